"""The walk-through: from a workbook with a sheet of sites to a Word report."""

import io
import re

import docx
import pandas as pd
from playwright.sync_api import expect

from tests.browser.steps import download, enter, open_tab, press, redrawing, upload, upload_files
from tests.browser.test_names import undo_the_first_change
from tests.helpers import text
from tests.report.sections.test_name_review import SEEN, UNTIDY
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


def test_an_undone_change_of_name_and_the_title_reach_the_word_report(visit):
    page = visit()
    upload(page, text(UNTIDY))
    undo_the_first_change(page)
    open_tab(page, "Export")
    enter(page.get_by_label("Title", exact=True), "Sedges of the fen")
    file = docx.Document(io.BytesIO(download(page, "Word report")))

    assert styled(file, "Title") == ["Sedges of the fen"]
    header, *rows = cells(species_tables(file)[0])
    listed = {row[0]: row[header.index("Total")] for row in rows}
    assert "Carex nirga" in listed
    assert listed["Number of species"] == str(SEEN + 1)
    prose = " ".join(styled(file, "Normal"))
    assert re.search(r"as recorded[^.]*“Carex nirga”", prose)
    assert "“Carex nirga” as" not in prose
