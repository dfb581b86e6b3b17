"""A workbook with a sheet of sites: its unit changed from the line, and its groups taken from the other sheet."""

from playwright.sync_api import expect
from tests.reading.apply.test_finding_units import DAYS, log

from tests.browser.steps import click, open_tab, press, upload
from tests.helpers import xlsx

PONDS = [f"Pond {letter}" for letter in "ABCDEF"]
RECORDS = log(["Site", "Date"], [[pond, day] for day in DAYS for pond in PONDS])
SITES = [["Site", "Habitat"], *([pond, "Shaded" if i < 2 else "Open"] for i, pond in enumerate(reversed(PONDS)))]


def test_change_the_unit_from_the_line_and_group_by_a_column_of_another_sheet(visit):
    page = visit()
    upload(page, xlsx(Records=RECORDS, Ponds=SITES))
    counted = page.locator(".st-key-counted")
    expect(counted).to_contain_text("108 sightings of 8 species in 18 visits")
    expect(counted).to_contain_text("Dates: 2025-05-13 to 2025-05-20")
    press(page, "Sample units: Site × day")
    other = page.get_by_role("button", name="Site: 6 sites, best estimate")
    expect(other).to_be_visible()
    click(other)
    expect(counted).to_contain_text("108 sightings of 8 species in 6 sites")

    open_tab(page, "Compare")
    expect(page.get_by_role("combobox", name="Group by")).to_have_value("Habitat")
    click(page.get_by_role("radio", name="Similarity"))
    expect(page.get_by_role("tabpanel", name="Compare")).to_contain_text("Open and Shaded share 8 species")
