"""What cells hold beyond plain values, in each kind of file."""

import io
import re
import zipfile

import pytest

from survey_app import SurveyError
from survey_app.reading.cells.building import build_grid
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.cells.grid import Kind
from survey_app.reading.opening import open_sheets
from tests.helpers import A, B, C, libreoffice, notices, read, reading, source, xlsx, zipped


def cells(sheet):
    return [sheet.grid.row(row) for row in range(len(sheet.grid.rows))]


@pytest.mark.parametrize(
    ("text", "value"),
    [("１２", 12), ("３．５", 3.5), ("8.75.", 8.75), ("3 (20)", 3), ("1 (15), 2(25)", 3), ("4 (7.5 cm); 10 (>30)", 14)],
)
def test_other_ways_to_write_a_number(text, value):
    grid = build_grid("here", [(1, [text])])
    assert (grid.kinds()[0, 0], parse_numbers(grid.texts).values[1]) == (Kind.NUMBER, value)


def test_sizes_beside_counts_are_mentioned():
    survey = read([["Species", "Count"], [A, "1 (15), 2 (25)"], [B, 4]])
    assert dict(survey.first) == {A: 3, B: 4}
    assert "B2" in notices(survey, "count_and_size")


def test_a_count_in_parts_is_added_up_and_an_open_ended_one_is_refused():
    survey = read([["Species", "Plot 1", "Plot 2"], [A, "14+4", "0 + 2 + 1"], [B, 4, "2+1"]])
    assert dict(survey.first) == {A: 21, B: 7}
    assert "B2" in notices(survey, "count_in_parts")
    with pytest.raises(SurveyError, match=r"B2 holds “10\+”"):
        read([["Species", "Count"], [A, "10+"], [B, 4]])


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_errors_merged_names_and_hidden_lines(kind, tmp_path):
    def edit(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("C2:C3")
        sheet.row_dimensions[4].hidden = sheet.row_dimensions[9].hidden = sheet.column_dimensions["C"].hidden = True

    rows = [["Species", "May", "June"], [A, 1, 5], ["", 2, ""], [B, 3, 1], [C, 4, "=1/0"]]
    (sheet,) = open_sheets(source(libreoffice(xlsx(rows, edit), tmp_path, kind)))
    assert cells(sheet)[1:] == [[A, "1", "5"], [A, "2", ""], [B, "3", "1"], [C, "4", "#DIV/0!"]]
    assert (sheet.grid.hidden_rows, sheet.grid.hidden_columns) == ({4}, {3})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_each_table_of_a_web_page_is_a_sheet(encoding):
    page = """<meta name="x"><style>td {}</style><table><tr><td>Exported today</table>
        <TABLE><tr><th>Species<th colspan=2>Count
        <tr><td rowspan="2"><i>Parus</i>&nbsp;major</td><td>3</td><td rowspan=2>1</td></tr>
        <tr><td>2</td></tr><tr><td>Zaunkönig<br>&amp; co<td><td>4<script>x</script></TABLE>"""
    first, second = open_sheets(source(page.encode(encoding)))
    assert cells(first) == [["Exported today"]]
    assert cells(second) == [["Species", "Count", ""], [A, "3", "1"], [A, "2", ""], ["Zaunkönig & co", "", "4"]]


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param("<tr><td>Wren<td><b>1" * 3_000, id="tags that are never closed"),
        pytest.param("<tr><td>Wren<td>1</tr></body></html>" * 3_000, id="the page's end inside its table"),
    ],
)
def test_a_careless_web_page_loses_no_row(rows):
    (sheet,) = open_sheets(source(f"<html><body><table>{rows}<tr><td>Robin<td>2"))
    assert cells(sheet) == [*[["Wren", "1"]] * 3_000, ["Robin", "2"]]


def test_the_users_encoding_overrules_a_web_pages_own():
    page = '<meta charset="utf-8"><table><tr><td>Kėkštas</table>'
    (sheet,) = open_sheets(source(page.encode("cp1257")), "cp1257")
    assert cells(sheet) == [["Kėkštas"]]


@pytest.mark.parametrize(
    "table",
    [
        pytest.param("<table><tr><td>Wren &inner; &outer;</table>", id="web page"),
        pytest.param(
            '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>'
            "<Row><Cell><Data>Wren &inner; &outer;</Data></Cell></Row></Table></Worksheet></Workbook>",
            id="Excel 2003 XML",
        ),
    ],
)
def test_a_files_own_entities_are_not_expanded(table, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("Robin", "utf-8")
    (sheet,) = open_sheets(source(f'<!DOCTYPE a [<!ENTITY inner "Rook"><!ENTITY outer SYSTEM "{other}">]>{table}'))
    assert cells(sheet) == [["Wren &inner; &outer;"]]


def test_excel_2003_xml():
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="May"><Table>
        <Column ss:Index="3" ss:Hidden="1"/>
        <Row ss:Index="2"><Cell ss:MergeDown="1"><Data ss:Type="String">{A}</Data></Cell>
            <Cell><Data ss:Type="DateTime">2025-05-01T00:00:00.000</Data></Cell></Row>
        <Row ss:Hidden="1"><Cell ss:Index="3"><Data ss:Type="Number">2</Data></Cell></Row>
        </Table></Worksheet></Workbook>"""
    (sheet,) = open_sheets(source(book))
    assert (sheet.name, cells(sheet)) == ("May", [[A, "2025-05-01", ""], [A, "", "2"]])
    assert (sheet.grid.hidden_rows, sheet.grid.hidden_columns) == ({3}, {3})


def rewritten(book, change, member="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return zipped(members | {member: change(members[member].decode())})


@pytest.mark.parametrize(("cell", "fault"), [("#REF!", "holds “#REF!”"), ("=4+4", "holds a formula with no saved")])
def test_a_sheet_whose_tags_have_a_prefix(cell, fault):
    def prefixed(xml):
        return re.sub(r"<(/?)(?=\w)", r"<\1ss:", xml).replace("xmlns=", "xmlns:ss=")

    with pytest.raises(SurveyError, match=f"B3 {fault}"):
        read(rewritten(xlsx([["Species", "Count"], [A, 7], [B, cell], [C, 1]]), prefixed))


def with_results(rows, *results):
    """A workbook that asks to be calculated on opening, with these values stored for its formulas."""
    stored = iter(results)
    return rewritten(xlsx(rows), lambda xml: re.sub(r"<v ?/>|<v></v>", lambda _: f"<v>{next(stored)}</v>", xml))


FORMULAS = [["Species", "Count"], [A, 7], [B, "=D1"], [C, "=D2"]]


def test_formulas_that_all_store_zero_were_never_calculated():
    with pytest.raises(SurveyError, match="B3 holds a formula with no saved result"):
        read(with_results(FORMULAS, 0, 0))


def test_a_calculated_zero_is_an_absence():
    assert dict(read(with_results(FORMULAS, 0, 4)).first) == {A: 7, C: 4}
    saved = rewritten(
        with_results(FORMULAS, 0, 0), lambda xml: xml.replace('fullCalcOnLoad="1"', ""), "xl/workbook.xml"
    )
    assert dict(read(saved).first) == {A: 7}


def test_an_uncalculated_total_does_not_stop_a_matrix():
    rows = [["Species", "Plot 1", "Plot 2", "Total"], [A, 3, 0, "=B2+C2"], [B, 1, 2, "=B3+C3"], [C, 0, 1, "=B4+C4"]]
    assert dict(read(with_results(rows, 0, 0, 0)).first) == {A: 3, B: 3, C: 1}


@pytest.mark.parametrize("write", [int, "{}.0".format, "'{}".format])
def test_a_column_of_eight_digit_dates_needs_no_known_header(write):
    days = [20190812, 20190812, 20190812, 20190730, 20190730, 20190730]
    rows = [[name, write(day)] for name, day in zip([C, A, C, A, B, A], days, strict=True)]
    survey = read([["Species", "Päivä"], *rows], split_date="2019-08-01")
    assert (dict(survey.first), dict(survey.follow_up)) == ({A: 2, B: 1}, {A: 1, C: 2})


def test_eight_digit_dates_may_head_a_matrix():
    survey = read([["Species", 20190730, 20190812], [A, 2, 1], [B, 1, 0], [C, 0, 2]], split_date="2019-08-01")
    assert (dict(survey.first), dict(survey.follow_up)) == ({A: 2, B: 1}, {A: 1, C: 2})


def test_numbers_of_which_only_some_could_be_dates_are_none():
    rows = [[[A, B, A, C][i % 4], 20190801 + i] for i in range(40)]
    assert reading([["Species", "Rengas"], *rows]).tables[0].roles.date is None
