import pytest

from survey_app.options import Options
from survey_app.reading.interactive.preview import left_out_rows, preview
from survey_app.reading.interactive.sheet_window import COLUMNS, ROWS, locate, opening_place, window
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from tests.helpers import A, B, C, source


def sheet(rows):
    return preview(Reader([source(rows)]), Options()).sheets[0]


@pytest.fixture(scope="module")
def large():
    header = ["Species", *(f"Plot {j}" for j in range(2 * COLUMNS))]
    body = ([f"Taxon {i}", *((i * j) ** 2 % 7 for j in range(1, 2 * COLUMNS + 1))] for i in range(2 * ROWS))
    return sheet([header, *body])


def test_rows_and_columns_say_whether_they_are_counted():
    rows = [["Birds of the fen"], ["Species", "Habitat", "Count"], [A, "wood", 4], [B, "fen", 0], [C, "fen", 2]]
    view = sheet([*rows, ["Total", "", 6]])
    shown = window(view, Options())
    assert [row.counted for row in shown.rows] == [False, None, True, True, True, False]
    assert "total" in shown.rows[-1].why
    assert [(column.name, column.counted) for column in shown.columns] == [("A", None), ("B", False), ("C", True)]
    assert (shown.cells[2], shown.more, opening_place(view)) == ([A, "wood", "4"], {}, (2, 3))


def test_a_row_of_several_names_is_counted_if_any_of_them_is():
    pins = [[1, A, "litter"], [1, B, A], [2, "litter", ""], [2, C, B], [3, A, C], [3, "litter", B]]
    rows = [["Quadrat", "Hit 1", "Hit 2"], *pins]
    shown = window(sheet(rows), Options())
    assert [row.counted for row in shown.rows] == [None, True, True, False, True, True, True]
    assert [(address, name) for address, name, _ in shown.struck] == [("C2", "litter"), ("B7", "litter")]
    reading = Reader([source(rows)]).read(Options())
    listed = left_out_rows(reading)
    assert listed[["Row", "Cells"]].to_numpy().tolist() == [[2, "1 | litter"], [4, "2 | litter"], [7, "3 | litter"]]
    assert any("3 records left out (rows 2, 4 and 7)" in notice.message for notice in Report(reading).notices)


def test_every_cell_is_within_reach_and_keeps_its_header_and_name(large):
    def walk(place, way):
        while place:
            shown = window(large, Options(), place)
            assert shown.cells[0][0] == "Species"
            yield shown
            place = shown.more.get(way)

    for place, vertical, horizontal in (((1, 1), "down", "right"), ((999, 999), "up", "left")):
        rows = {row.number for shown in walk(place, vertical) for row in shown.rows}
        columns = {column.number for shown in walk(place, horizontal) for column in shown.columns}
        assert (len(rows), len(columns)) == (2 * ROWS + 1, 2 * COLUMNS + 1)


@pytest.mark.parametrize(
    ("text", "place"),
    [("200", (200, 0)), ("ab", (0, 28)), ("AB7", (7, 28)), ("taxon 15", (17, 1)), ("lot 10", (1, 12)), ("(.*", None)],
)
def test_a_place_is_found_by_number_letters_or_text(large, text, place):
    assert locate(large.sheet.grid, text) == place
