"""The report workbook: its stored values, its columns, its printing and its long texts."""

import io
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest

from survey_app import SurveyError
from survey_app.report.writers import workbook
from survey_app.report.writers.as_excel import report_excel
from survey_app.report.writers.workbook import Workbook
from tests.helpers import COUNTS, LOG, TALLY, A, B, C, D, counts, read, recalculated, report, values_of

# The worked example, a survey of names that look like formulas, and a site with no follow-up.
SITES = [
    ["Site", *TALLY[0]],
    *(["worked example", *row] for row in TALLY[1:]),
    *(["=1+1", name, i + 1, 2] for i, name in enumerate(["=1+1", "@SUM(A1)", "-2+3"])),
    ["no follow-up", A, 4, 0],
]


def tables(data):
    sheets = pd.read_excel(io.BytesIO(data), sheet_name=None, engine="openpyxl")
    return {name: table for name, table in sheets.items() if name not in ("Summary", "About")}


def test_pandas_reads_the_exact_values_of_the_formulas():
    data = report_excel(report(LOG))
    species, estimates = tables(data)["Species"].set_index("Species"), tables(data)["M3 and M4"]
    n, m = 6, 8
    for name in (A, B, C):
        r, s = COUNTS[name]
        later, earlier = Fraction(m + 1, s + 1), Fraction(n + 1, r + 1)
        assert species.loc[name].tolist() == pytest.approx([r, s, later, earlier, (later - earlier) / n], rel=1e-14)
    assert species.loc[D].isna().tolist() == [False, False, True, True, True]
    assert estimates.loc[0, ["n", "m", "M3", "M4"]].tolist() == pytest.approx([n, m, 3, Fraction(121, 36)], rel=1e-14)
    formulas = openpyxl.load_workbook(io.BytesIO(data))
    assert formulas["Species"]["F2"].data_type == formulas["M3 and M4"]["E2"].data_type == "f"


def test_libreoffice_calculates_the_values_that_are_stored(tmp_path):
    data = report_excel(report(SITES, by="Site"))
    again = recalculated(data, tmp_path)
    for sheet in ("Species", "M3 and M4"):
        pd.testing.assert_frame_equal(tables(data)[sheet], tables(again)[sheet], rtol=1e-12)
    assert tables(again)["M3 and M4"].set_index("Result").loc["worked example", "M4"] == pytest.approx(121 / 36)
    assert counts(read(again).groups["worked example"]) == COUNTS


@pytest.mark.parametrize(("rows", "options"), [(LOG, {}), (LOG[:7], {}), (SITES, {"by": "Site"})], ids=range(3))
def test_no_column_is_empty(rows, options):
    for name, table in tables(report_excel(report(rows, **options))).items():
        assert table.notna().any().all(), name


def test_each_sheet_is_set_to_print():
    sites = [["Site", "Species"], *([f"Pond {i}", name] for i in range(60) for name in (A, B))]
    book = openpyxl.load_workbook(io.BytesIO(report_excel(report(sites))))
    for sheet in book:
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
        assert sheet.print_title_rows == (None if sheet.title in ("Summary", "About") else "$1:$1")
    wide = book["Species table"]
    assert (wide.page_setup.orientation, wide.page_setup.fitToWidth, wide.print_title_cols) == ("landscape", 3, "$A:$A")
    assert book["Species"].page_setup.orientation == "portrait"


def test_a_long_fact_runs_on_in_the_rows_below():
    text = " ".join(f"name{i}" for i in range(9_000))
    book = Workbook()
    book.add_facts("Facts", [("Names", text), ("Next", 3)])
    sheet = values_of(book.close())["Facts"]
    *pieces, last = sheet.values
    assert 250 < sheet.row_dimensions[1].height < 409
    assert len(text) > workbook.MOST_CHARACTERS
    assert "".join(piece for _, piece in pieces) == text
    assert last == ("Next", 3)


@pytest.mark.parametrize("letter", ["a", "🐟"])
def test_a_cell_that_must_be_cut_says_so(letter):
    book = Workbook()
    book.add_table("Table", pd.DataFrame({"Name": [letter * 40_000]}), {})
    text = values_of(book.close())["Table"]["A2"].value
    assert text.endswith("the CSV tables have it whole]")
    assert len(text.encode("utf-16-le")) // 2 <= workbook.MOST_CHARACTERS


def test_a_table_too_long_for_a_sheet_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 5)
    with pytest.raises(SurveyError, match="“Species table” needs 7 rows"):
        report_excel(report(LOG))


def test_names_that_look_like_markup_or_links_come_back_as_written():
    names = ["<r><t>x</t></r>", "{=1+1}", "https://example.org/a", "007"]
    before = report([TALLY[0], *([name, 2, 1] for name in names)], species="Species")
    data = report_excel(before)
    cells = openpyxl.load_workbook(io.BytesIO(data))["Species"]["A"][1:]
    assert {(cell.value, cell.data_type, cell.hyperlink) for cell in cells} == {(name, "s", None) for name in names}
    assert counts(read(data)) == counts(before.whole.survey)
