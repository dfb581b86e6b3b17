"""The walk-through: from a workbook with a sheet of sites to a Word report."""

import io

import docx
import pandas as pd
from playwright.sync_api import expect

from tests.browser.steps import download, open_tab, press, redrawing, upload_files
from tests.report.writers.test_word import cells, species_tables, styled
from tests.test_walk_through import WORKBOOK


def test_from_a_workbook_with_a_site_sheet_to_a_word_report(visit):
    page = visit()
    upload_files(page, WORKBOOK)
    expect(page.locator(".st-key-counted")).to_contain_text("1,400 sightings of 36 species in 40 traps")
    open_tab(page, "Compare")
    expect(page.get_by_role("combobox", name="Group by")).to_have_value("Habitat")
    with redrawing(page):
        press(page, "Put these groups in the report")
    open_tab(page, "Export")
    file = docx.Document(io.BytesIO(download(page, "Word report")))

    assert styled(file, "Heading 1")[:4] == ["Summary", "Methods", "Results", "References"]
    catch, traps = pd.read_excel(WORKBOOK, sheet_name=None, engine="openpyxl").values()
    expected = catch.merge(traps).pivot_table("Count", "Species", "Habitat", "sum", fill_value=0)
    header, *rows = cells(species_tables(file)[0])
    assert header == ["Species", *expected.columns, "Total", "Peak count", "Traps present"]
    assert {row[0]: list(map(int, row[1:-3])) for row in rows[:36]} == expected.T.to_dict("list")
