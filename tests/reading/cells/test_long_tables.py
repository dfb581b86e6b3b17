"""Long tables are read a column at a time, and must give the same grid as reading them row by row."""

import datetime as dt

import numpy as np
import pyarrow as pa
import pytest

from survey_app import SurveyError
from survey_app.model.numbering import ranked
from survey_app.reading.cells import building, cell_dates, text, workbooks
from survey_app.reading.cells.building import grid_of_columns
from survey_app.reading.cells.grid import Kind
from survey_app.reading.opening import open_sheets
from tests.helpers import source, xlsx

CELLS = ["", "", "a", " b ", "12", "１２", "NA", "é", "2025-05-01", "\u00a0", "x y", "0.5"]
QUOTED = ['"q"', '"a,b;c"', '"a ""b"""', '""', '5" long', '"two\nlines"', '"a"b']
AWKWARD = [' "a,b"', '"', '"open', "a,b;c\td"]


def outcome(data, **choices):
    try:
        grid = open_sheets(source(data), **choices)[0].grid
    except SurveyError as error:
        return str(error)
    return grid.strings(grid.codes.ravel()), grid.kinds().tolist(), grid.rows.tolist(), grid.columns.tolist()


def both_ways(monkeypatch, module, data, **choices):
    """The outcome by rows, the outcome for a long table, and whether that was in fact read by columns."""
    by_rows, calls = outcome(data, **choices), []
    with monkeypatch.context() as patch:
        patch.setattr(module, "LONG_TABLE", 0)
        patch.setattr(building, "_PROBE", 2)
        patch.setattr(module, "grid_of_columns", lambda *args: calls.append(1) or building.grid_of_columns(*args))
        return by_rows, outcome(data, **choices), bool(calls)


@pytest.mark.parametrize(("cells", "least"), [(CELLS, 60), (CELLS + QUOTED, 20), (CELLS * 3 + QUOTED + AWKWARD, 5)])
def test_text_gives_the_same_grid_either_way(monkeypatch, cells, least):
    rng, by_columns = np.random.default_rng(0), 0
    for _ in range(100):
        name, end = rng.choice(["comma", "semicolon", "tab"]), str(rng.choice(["\n", "\r\n"]))
        rows = rng.choice(cells, (6, rng.integers(1, 5)))
        lines = [text.DELIMITERS[name].join(row) if rng.random() < 0.9 else "" for row in rows]
        lines.append("a" + text.DELIMITERS[name] * (rows.shape[1] - 1))
        content = end.join(lines) + end * rng.integers(3)
        data = content.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        slow, fast, used = both_ways(monkeypatch, text, data, delimiter=name)
        assert fast == slow, data
        by_columns += used
    assert by_columns >= least


def test_a_worksheet_gives_the_same_grid_either_way(monkeypatch):
    day = dt.datetime(2025, 5, 1)
    rows = [
        [],
        ["", "Whole", "Mixed", "Stamp", "Fine", "Other"],
        ["", 1, 1, day, day.replace(microsecond=500_000), True],
        ["", -20, 0.1 + 0.2, day.replace(hour=6), day.replace(second=1), 1],
        [],
        ["", 10**15, 1e300, day.replace(minute=5), " a ", dt.time(6, 30)],
    ]
    slow, fast, used = both_ways(monkeypatch, workbooks, xlsx(rows))
    assert (fast, used) == (slow, True)


@pytest.mark.parametrize(
    "stamps",
    [
        ["2025-05-18", "2025-05-18 06:41", "1950-02-28T23:59:59.25", "2025-05-18T06"],
        ["2025-05-18T23:30:00-05:00", "2025-05-18T00:10:00Z", "2025-05-18 01:00+0230", "2025-05-18T01:00:00+02"],
    ],
)
def test_arrow_reads_iso_stamps_as_the_patterns_do(stamps):
    fast = cell_dates.parse_dates(pa.array(["", *stamps]), None)
    slow = cell_dates.parse_dates(pa.array(["", *stamps, "2025-02-30"]), None)
    assert cell_dates._iso(pa.array(stamps))
    assert not cell_dates._iso(pa.array([*stamps, "2025-02-30"]))
    assert fast.days.tolist() == slow.days[:-1].tolist()
    assert fast.seconds == pytest.approx(slow.seconds[:-1], nan_ok=True)


def test_each_chunk_of_a_column_of_stamps_gets_its_own_kinds():
    stamps = np.arange("2025-05-18T00:00", "2025-05-21T00:00", dtype="datetime64[m]").astype(str).tolist()
    grid = grid_of_columns("log", [pa.chunked_array([["Date"], stamps, ["rained off", "2025-05-22"]])])
    assert grid.kinds()[:, 0].tolist() == [Kind.TEXT, *[Kind.DATE] * len(stamps), Kind.TEXT, Kind.DATE]


@pytest.mark.parametrize("keys", [[], [3, -2, 3, 0], [5, -(2**63), 2**62, 5]])
def test_ranks_are_numpys(keys):
    keys = np.array(keys, dtype=np.int64)
    assert [part.tolist() for part in ranked(keys)] == [part.tolist() for part in np.unique(keys, return_inverse=True)]
