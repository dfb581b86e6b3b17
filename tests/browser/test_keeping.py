"""Work that outlives a reload, and choices that outlive the app."""

import json
import re

from playwright.sync_api import expect

from survey_app.cli import main
from survey_app.reading.choices.file import saved_choices
from tests.browser.steps import (
    click,
    click_box_of,
    download,
    enter,
    figure,
    files,
    line,
    open_tab,
    press,
    redrawing,
    reload,
    select_first_cell,
    upload,
    upload_files,
    wait_until_drawn,
)
from tests.helpers import LOG, TALLY, A, B, C, D, reading, text

TYPO = "Parus majro"
NAMES = [A, B, A, C, A, B, A, D, B, A, A, D, B, C]
ROWS = [["Species", "Count"], *([name, 1 + i % 2] for i, name in enumerate(NAMES * 3)), [TYPO, 1], [C, "l2"], [D, 50]]


def at_the_start(page):
    """The start page also shows for a moment before work returns, so wait until the tab is known."""
    page.wait_for_function("window.surveyAppTab?.earlier === null")
    wait_until_drawn(page)
    expect(page.get_by_role("heading", name="How many species")).to_be_visible()


def test_correct_split_reload_save_and_run_the_command(visit, tmp_path, capsys):
    page = visit()
    upload(page, text(ROWS))
    expect(line(page)).to_contain_text("nothing is counted yet")
    click(page.get_by_text("Correct cells one by one"))
    enter(page.get_by_placeholder("Read it as"), "12")
    expect(line(page)).to_contain_text("126 sightings of 4 species")
    click(line(page))
    click_box_of(page, "row 46")
    expect(line(page)).to_contain_text("76 sightings of 4 species")
    click(line(page))
    expect(page.get_by_role("checkbox", name="Count row 46", exact=True)).to_have_count(0)
    enter(page.get_by_role("spinbutton", name="n", exact=True), "9")
    expect(page.locator(".st-key-figure-m3")).to_contain_text("n = 9 sightings")
    open_tab(page, "Data")

    reload(page)
    expect(line(page)).to_contain_text("76 sightings of 4 species")
    expect(page.locator(".st-key-figure-m3")).to_contain_text("n = 9 sightings")
    expect(page.get_by_role("tab", name="Data")).to_have_attribute("aria-selected", "true")
    open_tab(page, "Export")
    choices = download(page, "Save choices")
    shown = figure(page, "m4").inner_text()
    press(page, "Undo")
    expect(page.locator(".st-key-figure-m3")).not_to_contain_text("n = 9 sightings")

    def command_line(*flags):
        assert main(["report", str(tmp_path / "survey0"), "--format", "json", *map(str, flags)]) == 0
        return json.loads(capsys.readouterr().out)

    (tmp_path / "survey0").write_bytes(text(ROWS))
    (tmp_path / "saved.json").write_bytes(choices)
    found = command_line("--choices", tmp_path / "saved.json")
    assert found == command_line("--first", 9, "--set-cell", "B45=12", "--skip-row", 46)
    assert f"{found['results'][0]['m4']:.2f}" == shown

    later = visit()
    at_the_start(later)
    upload_files(later, files(saved=choices, survey0=text(ROWS)))
    expect(line(later)).to_contain_text("76 sightings of 4 species")
    open_tab(later, "Export")
    expect(later.locator("code", has_text="survey-app report")).to_have_text(found["command"])
    expect(later.locator("code", has_text="Calculations used")).to_contain_text(found["methods"])


def test_choices_before_or_after_their_survey(visit):
    choices = saved_choices(reading(LOG, rename={D: ""}))
    page = visit()
    upload(page, choices)
    expect(page.get_by_text("holds only choices")).to_be_visible()
    upload_files(page, files(log=text(LOG)))
    expect(line(page)).to_contain_text("12 sightings of 3 species")

    page = visit()
    upload(page, text(LOG))
    press(page, "Add another day")
    upload(page, choices, within=page.get_by_test_id("stPopoverBody"))
    expect(line(page)).to_contain_text("12 sightings of 3 species")
    press(page, "Undo")
    expect(line(page)).to_contain_text("14 sightings of 4 species")


def test_another_visitor_at_the_same_address_sees_nothing(visit, address):
    first = visit()
    upload(first, text(TALLY))
    expect(figure(first, "m3")).to_have_text("3")
    assert first.url.rstrip("/") == address
    second = visit(first.url, own_profile=True)
    at_the_start(second)
    reload(second)
    at_the_start(second)
    expect(second.get_by_text(A)).to_have_count(0)
    reload(first)
    expect(figure(first, "m3")).to_have_text("3")


def test_tabs_of_one_browser_keep_their_own_work(visit, address):
    first = visit()
    upload(first, text(TALLY))
    expect(line(first)).to_contain_text("14 sightings")
    wait_until_drawn(first)
    fresh = first.context.new_page()
    fresh.goto(address)
    at_the_start(fresh)
    with first.context.expect_page() as opened:
        first.evaluate("void window.open(location.href)")  # as Duplicate does, this copies the tab's storage
    copy = opened.value
    expect(line(copy)).to_contain_text("14 sightings")
    click(line(copy))
    click_box_of(copy, "row 2")
    expect(line(copy)).to_contain_text("8 sightings")
    for page, sightings in ((first, "14 sightings"), (copy, "8 sightings")):
        reload(page)
        expect(line(page)).to_contain_text(sightings)
    press(copy, "Start page")
    press(copy, "Forget this survey")
    at_the_start(copy)
    reload(copy)
    at_the_start(copy)


def type_a_row(page, *cells):
    open_tab(page, "Type a tally")
    select_first_cell(page)
    for cell in cells:
        with redrawing(page):
            page.keyboard.press("Enter")
            page.locator("#portal textarea").fill(cell)
            page.keyboard.press("Tab")


def test_a_typed_tally_outlives_a_reload(visit):
    page = visit()
    type_a_row(page, A, "7")
    reload(page)
    press(page, "Estimate richness")
    expect(line(page)).to_contain_text(f"{A} (7)")


def test_waking_after_the_server_has_dropped_the_session(visit, address):
    page = visit("about:blank")
    # Streamlit names its old session when it reconnects. Without the name it gets a new one, as after a long sleep.
    page.add_init_script(
        """window.WebSocket = class extends WebSocket {
            constructor(url, protocols) { super(url, protocols.slice(0, 2)); (window.sockets ??= []).push(this); }
        }"""
    )
    page.goto(address)
    upload(page, text(TALLY))
    click(line(page))
    click_box_of(page, "row 2")
    open_tab(page, "Data")
    for _ in range(2):
        holder = page.locator("[class*=st-key-counted-line]")
        earlier = re.search(r"st-key-counted-line-\w+", holder.get_attribute("class"))[0]
        page.evaluate("sockets.at(-1).close()")
        expect(page.locator(f"[class*=st-key-counted-line]:not(.{earlier})")).to_be_visible()  # the new session's page
        wait_until_drawn(page)
        expect(line(page)).to_contain_text("8 sightings")
        expect(page.get_by_role("tab", name="Data")).to_have_attribute("aria-selected", "true")
    press(page, "Undo")
    expect(line(page)).to_contain_text("14 sightings")
