"""How long each click in the Compare tab takes in Chromium, from the click until the page is drawn.

python -m tests.benchmarks.clicks SURVEY_FILE [COLUMN]

With a COLUMN, each part is shown a second time, for the groups crossed with that column.
"""

import sys
import tempfile
import timeit
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.conftest import BROWSERS, FLAGS, new_profile
from tests.browser.servers import free_port, serving
from tests.browser.steps import choose, click, redrawing, upload_files, wait_until_drawn
from tests.helpers import needed_program


def timed(name, target):
    page = target.page
    target.scroll_into_view_if_needed()
    wait_until_drawn(page)
    asked, start = page.evaluate("runs.asked"), timeit.default_timer()
    target.click()
    wait_until_drawn(page, asked + 1)
    print(f"{timeit.default_timer() - start:5.2f} s  {name}")


def choose_each(page, label):
    """Every other choice of a menu, and then the one that it began with."""
    menu = page.get_by_role("combobox", name=label)
    if not menu.count():
        return
    current = menu.input_value()
    click(menu)
    others = [text for text in page.get_by_role("option").all_inner_texts() if text != current]
    page.keyboard.press("Escape")
    for text in [*others, current]:
        click(menu)
        menu.fill(text)
        timed(f"{label}: {text}", page.get_by_role("option", name=text, exact=True))


def compare(page, survey, second_column=None):
    upload_files(page, survey)
    timed("Open Compare", page.get_by_role("tab", name="Compare"))
    for label in ("Replicates", "And by", "Group by"):
        choose_each(page, label)
    show_each_part(page)
    if second_column:
        print(f"Crossed with {second_column}:")
        with redrawing(page):
            choose(page, "And by", second_column)
        show_each_part(page)


def show_each_part(page):
    parts = page.locator("[class*=st-key-compare-part] button")
    for name in parts.all_inner_texts()[::-1]:
        timed(f"Show {name}", parts.filter(has_text=name))
        choose_each(page, "Curves of")
        for text in ("Sørensen", "Jaccard"):
            if (choice := page.get_by_role("radiogroup").get_by_text(text, exact=True)).count():
                timed(text, choice)


if __name__ == "__main__":
    port = free_port()
    command = [sys.executable, "-m", "survey_app", "--port", str(port), "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as scratch,
        serving(command, port, Path(scratch) / "log") as address,
        sync_playwright() as playwright,
    ):
        chromium = playwright.chromium.launch(executable_path=needed_program("Chromium", BROWSERS), args=FLAGS)
        tab = new_profile(chromium).new_page()
        tab.goto(address)
        compare(tab, *sys.argv[1:])
