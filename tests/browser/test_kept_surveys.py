"""Surveys that outlive the app. Each test starts its own, since it kills it or reads its folder."""

import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import new_profile
from tests.browser.servers import free_port, printed_address, serving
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
    reload,
    upload_files,
)
from tests.browser.test_keeping import at_the_start, type_a_row
from tests.helpers import FIRST, FOLLOW_UP, TALLY, A, text


@pytest.fixture
def app(tmp_path):
    @contextmanager
    def app(*flags, port=None):
        """Gives the page's plain address and the printed one, and ends with a kill."""
        port = port or free_port()
        command = [sys.executable, "-m", "survey_app", "--port", str(port), "--no-browser", *flags]
        with serving(command, port, tmp_path / "log") as address:
            yield address, printed_address(tmp_path / "log")
        assert "Traceback" not in (tmp_path / "log").read_text()

    return app


@pytest.fixture
def new_user(browser):
    profiles = []

    def new_user(url):
        profiles.append(new_profile(browser))
        page = profiles[-1].new_page()
        page.goto(url)
        return page

    yield new_user
    for profile in profiles:
        profile.close()


def day(species, first_count=1):
    return text([["Species", "Count"], [species[0], first_count], *([name, 1] for name in species[1:])])


def test_a_survey_of_three_days_outlives_a_kill_and_goes_to_a_colleague(app, new_user):
    with app() as (address, printed):
        page = new_user(printed)
        upload_files(page, files(day1=day(FIRST, "l"), day2=day(FOLLOW_UP[:3])))
        click(page.get_by_text("Correct cells one by one"))
        enter(page.get_by_placeholder("Read it as"), "1")
        expect(line(page)).to_contain_text("9 sightings")
        assert page.url == f"{address}/"
        profile = page.context
        page.close()

    with app() as (address, _):  # on another port
        stranger = new_user(address)
        at_the_start(stranger)
        expect(stranger.get_by_text("not kept in this browser")).to_be_visible()
        expect(stranger.get_by_text("day1")).to_have_count(0)

        page = profile.new_page()
        page.goto(address)
        press(page, "day1 and day2")
        press(page, "Add another day")
        upload_files(page, files(day3=day(FOLLOW_UP[3:])), within=page.get_by_test_id("stPopoverBody"))
        expect(figure(page, "m4")).to_have_text(f"{121 / 36:.2f}")

        press(page, "Start page")
        press(page, "Manage")
        enter(page.get_by_label("The survey's name"), "*Wood* 2025")
        sent = download(page, "Save as one file")
        click(page.locator("summary", has_text="Delete"))
        press(page, "Delete for good")
        expect(page.get_by_text("reopen one of your surveys")).to_have_count(0)

        upload_files(stranger, files(sent=sent))
        expect(stranger.get_by_role("heading", name="*Wood* 2025")).to_be_visible()
        expect(figure(stranger, "m4")).to_have_text(f"{121 / 36:.2f}")


def test_a_tab_that_stays_open_gets_its_typed_tally_back_after_a_kill(app, new_user):
    port = free_port()
    with app(port=port) as (_, printed):
        page = new_user(printed)
        type_a_row(page, A, "7")
        page.wait_for_function("surveyAppTab.survey")
    with app(port=port):
        expect(line(page)).to_contain_text("7 sightings")
        reload(page)
        press(page, "Edit the tally")
        expect(page.get_by_role("tabpanel", name="Type a tally")).to_contain_text(A)


def test_a_hosted_app_writes_nothing_and_says_so(app, new_user, tmp_path, monkeypatch):
    for variable in ("HOME", "TMPDIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    with app("--allow-host", "survey.invalid") as (address, printed):
        assert printed == address
        page = new_user(address)
        expect(page.get_by_text("Your work is not kept here")).to_be_visible()
        upload_files(page, files(tally=text(TALLY)))
        expect(figure(page, "m4")).to_have_text("3.36")
        press(page, "Not kept")
        assert download(page, "Save as one file").startswith(b"PK")
    assert [path.name for path in tmp_path.iterdir()] == ["log"]


def test_a_reload_brings_another_tabs_change_and_a_stale_tab_loses_nothing(app, new_user):
    with app() as (address, printed):
        one = new_user(printed)
        upload_files(one, files(tally=text(TALLY)))
        other = one.context.new_page()
        other.goto(address)
        click(other.get_by_role("button", name="tally", exact=True))
        click(line(other))
        click_box_of(other, "row 2")
        expect(line(other)).to_contain_text("8 sightings")
        open_tab(one, "Data")
        reload(one)
        expect(line(one)).to_contain_text("8 sightings")
        expect(one.get_by_role("tab", name="Data")).to_have_attribute("aria-selected", "true")
        click(line(one))
        click_box_of(one, "row 3")
        expect(line(one)).to_contain_text("4 sightings")
        click_box_of(other, "row 4")
        expect(other.get_by_text("kept as a second survey")).to_be_visible()
        press(other, "Start page")
        expect(other.get_by_role("button", name="tally", exact=True)).to_have_count(2)
