"""A workbook with a sheet of sites: its unit changed on the page, and its groups taken from the other sheet."""

from playwright.sync_api import expect

from tests.browser.steps import choose, click, line, open_tab, redrawing, upload
from tests.helpers import xlsx
from tests.reading.guess.test_finding_units import DAYS, log

PONDS = [f"Pond {letter}" for letter in "ABCDEF"]
RECORDS = log(["Site", "Date"], [[pond, day] for day in DAYS for pond in PONDS])
SITES = [["Site", "Habitat"], *([pond, "Shaded" if i < 2 else "Open"] for i, pond in enumerate(reversed(PONDS)))]


def test_change_the_unit_and_group_by_a_column_of_another_sheet(visit):
    page = visit()
    upload(page, xlsx(Records=RECORDS, Ponds=SITES))
    counted = page.locator(".st-key-counted")
    expect(counted).to_contain_text("108 sightings of 8 species in 18 visits")
    expect(counted).to_contain_text("2025-05-13 to 2025-05-20")
    click(line(page))
    with redrawing(page):
        choose(page, "Sample unit", "Site")
    page.keyboard.press("Escape")
    expect(counted).to_contain_text("108 sightings of 8 species in 6 sites")

    open_tab(page, "Compare")
    expect(page.get_by_role("combobox", name="Group by")).to_have_value("Habitat")
    click(page.get_by_role("radio", name="Similarity"))
    expect(page.get_by_role("tabpanel", name="Compare")).to_contain_text("Open and Shaded shared 8 species")
