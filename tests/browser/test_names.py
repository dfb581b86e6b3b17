"""Untidy names: tidied unasked, one change undone, and a rename table loaded on top."""

from playwright.sync_api import expect

from tests.browser.steps import click, figure, open_tab, press, reload, upload
from tests.helpers import text
from tests.report.sections.test_name_review import SEEN, UNTIDY, tidy_by_hand

# The review is drawn on a canvas. Its first row's tick box is this far in.
FIRST_BOX = {"x": 40, "y": 53}


def undo_the_first_change(page):
    open_tab(page, "Data")
    review = page.get_by_test_id("stDataFrame").first
    expect(review.locator("td", has_text="Carex nirga")).to_have_count(1)
    click(review, position=FIRST_BOX, delay=100)
    expect(figure(page, "observed")).to_have_text(str(SEEN + 1))


def test_names_are_tidied_and_the_users_decisions_add_up(visit):
    page = visit()
    upload(page, text(UNTIDY))
    expect(page.get_by_text("4 names tidied")).to_be_visible()
    expect(figure(page, "observed")).to_have_text(str(SEEN))
    expect(figure(page, "best")).to_have_text(f"{tidy_by_hand():.0f}")
    undo_the_first_change(page)

    reload(page)
    expect(page.get_by_text(f"take the names counted from {SEEN + 4} to {SEEN + 1}")).to_be_visible()
    press(page, "Load a rename table")
    box = page.get_by_test_id("stPopoverBody")
    upload(page, b"from,to\nPoa annua,Carex flava\n", within=box)
    expect(figure(page, "observed")).to_have_text(str(SEEN))
    press(page, "Load a rename table")
    upload(page, b"from,to\nCarex flava,Poa annua\nHolcus lanatus,Carex nigra\n", within=box)
    expect(figure(page, "observed")).to_have_text(str(SEEN - 1))
