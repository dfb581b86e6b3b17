"""A survey that grows by a file a day."""

import re
from fractions import Fraction

from playwright.sync_api import expect

from tests.browser.steps import click, enter, figure, line, press, reload, upload_files
from tests.helpers import A, B, C, D, text

E, F = "Pica pica", "Erithacus rubecula"
DAYS = {
    "day1.csv": [A, B, A, C, A, E, B, F],
    "day2.csv": [A, D, B, A],
    "day3.csv": [C, A, D],
    "day4.csv": [B, F, C, A, E],
}


def log(name):
    rows = [["Date", "Species"], *([f"2025-05-1{name[3]}", species] for species in DAYS[name])]
    return {"name": name, "mimeType": "text/csv", "buffer": text(rows)}


def add(page, file):
    press(page, "Add another day")
    upload_files(page, [file], within=page.get_by_test_id("stPopoverBody"))


def change(page, name, to):
    click(page.locator(".st-key-file-list").get_by_role("button", name=name))
    page.get_by_role("menuitem", name=to).click()


def expect_parts(page, *parts):
    buttons = page.locator(".st-key-file-list button:visible")
    expect(buttons).to_have_text([re.compile(rf"day{day}\.csv\s*{part}") for day, part in enumerate(parts, 1)])


def expect_pending(page, *names):
    verdict = page.locator(".st-key-verdict")
    expect(verdict.get_by_text("Unfinished", exact=True)).to_be_visible()
    expect(verdict).to_contain_text("not been seen again")
    status = verdict.locator("p", has_text="not been seen again").last
    for name in (A, B, C, E, F):
        (expect(status).to_contain_text if name in names else expect(status).not_to_contain_text)(name)


def expect_figures(page, m4):
    expect(figure(page, "m3")).to_have_text("5")
    expect(figure(page, "m4")).to_have_text(f"{float(m4):.2f}")


# n = 8, and r is 3, 2, 1, 1 and 1, so the sum of (n + 1)/(r + 1) is 75/4.
# M4 = 5 + (the sum of (m + 1)/(s + 1) − 75/4)/8.
AFTER_DAY_2 = 5 + (Fraction(5, 3) + Fraction(5, 2) + 5 + 5 + 5 - Fraction(75, 4)) / 8
AFTER_DAY_3 = 5 + (Fraction(8, 4) + Fraction(8, 2) + Fraction(8, 2) + 8 + 8 - Fraction(75, 4)) / 8
AFTER_DAY_4 = 5 + (Fraction(13, 5) + 2 * Fraction(13, 3) + 2 * Fraction(13, 2) - Fraction(75, 4)) / 8


def test_four_days_from_three_species_pending_to_complete(visit):
    page = visit()
    upload_files(page, [log("day2.csv"), log("day1.csv")])
    expect_parts(page, "First sample", "Follow-up")
    expect_pending(page, C, E, F)
    expect_figures(page, AFTER_DAY_2)

    reload(page)
    expect_pending(page, C, E, F)
    add(page, log("day3.csv"))
    expect(page.get_by_text("Added day3.csv (follow-up). n is still 8.")).to_be_visible()
    expect_pending(page, E, F)
    expect_figures(page, AFTER_DAY_3)

    reload(page)
    expect_parts(page, "First sample", "Follow-up", "Follow-up")
    add(page, log("day3.csv") | {"name": "copy.csv"})
    expect(page.get_by_text("copy.csv holds the same rows as day3.csv")).to_be_visible()
    press(page, "It looks right")
    expect_figures(page, AFTER_DAY_3)
    change(page, "copy.csv", "Remove this file")
    add(page, log("day4.csv"))
    expect(page.locator(".st-key-verdict").get_by_text("Complete", exact=True)).to_be_visible()

    reload(page)
    expect_parts(page, "First sample", "Follow-up", "Follow-up", "Follow-up")
    expect_figures(page, AFTER_DAY_4)
    assert page.get_by_role("tab", name="Contributions").bounding_box()["y"] < 560
    expect(page.locator(".st-key-verdict").get_by_text("Complete", exact=True)).to_be_visible()
    enter(page.get_by_placeholder("Search", exact=True), C)
    arithmetic = page.get_by_test_id("stAlert").filter(has_text=f"{C}: r = 1 and s = 2")
    expect(arithmetic).to_contain_text(f"{float(abs(Fraction(13, 3) - Fraction(9, 2)) / 8):.4f}")

    change(page, "day3.csv", "Remove this file")
    expect(line(page)).to_contain_text("17 sightings")
    reload(page)
    press(page, "Undo")
    expect(line(page)).to_contain_text("20 sightings")
    expect_figures(page, AFTER_DAY_4)


def test_days_uploaded_together_show_their_parts_and_one_click_changes_them(visit):
    page = visit()
    page.set_viewport_size({"width": 390, "height": 844})
    upload_files(page, [log("day3.csv"), log("day1.csv"), log("day2.csv")])
    expect_parts(page, "First sample", "Follow-up", "Follow-up")
    expect_pending(page, E, F)
    expect(figure(page, "m3")).to_be_in_viewport()
    change(page, "day2.csv", "First sample")
    expect_parts(page, "First sample", "First sample", "Follow-up")
    expect(figure(page, "m3")).to_have_text("6")
    press(page, "They are one survey, with no phases")
    expect_parts(page, "One survey", "One survey", "One survey")
    expect(figure(page, "m4")).to_have_count(0)
