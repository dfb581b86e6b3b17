"""A report workbook opens to the same answer. The surveys are simulated."""

import io
import json

import numpy as np
import openpyxl
import pytest

from survey_app import SurveyError
from survey_app.options import Options
from survey_app.reading.reader import Reader
from survey_app.report.writers import survey_sheets
from survey_app.report.writers.as_excel import report_excel
from survey_app.report.writers.as_json import report_json
from tests.helpers import LOG, TALLY, A, B, C, D, counts, notices, read, report, saved, source, xlsx
from tests.reading.apply.test_effort import CATCHES, STATIONS, VISITS


def scheme():
    """Six sites in two habitats, visited twice a year for three years."""
    rng = np.random.default_rng(4)
    shares, rows = rng.lognormal(0, 1.3, 25), [["Date", "Site", "Habitat", "Minutes", "Species", "Count"]]
    for date in (f"{year}-{month}-14" for year in (2021, 2022, 2023) for month in ("05", "07")):
        for site in range(6):
            minutes = int(rng.choice([20, 30]))
            found = rng.poisson(shares / shares.sum() * minutes)
            visit = [date, f"Site {site + 1}", ("Wood", "Heath")[site % 2], minutes]
            rows += [[*visit, f"Taxon {i:02}", found[i]] for i in rng.permutation(np.flatnonzero(found))]
    return rows


SCHEME = scheme()
PRESENCE = [["Plot", A, B, C, D], *([f"P{i}", 1, i % 2, int(i % 3 == 0), int(i == 4)] for i in range(9))]
FREQUENCIES = [["Species", "Wood", "Fen"], ["units", 10, 8], [A, 9, 2], [B, 1, 1], [C, 2, 0], [D, 1, 5]]


def answer(found):
    figures = json.loads(report_json(found))
    return figures["results"], figures.get("comparison")


@pytest.mark.parametrize(
    ("contents", "options"),
    [
        pytest.param([LOG], {}, id="a log with phases"),
        pytest.param([TALLY], {"stopping": "fixed"}, id="a tally of fixed size"),
        pytest.param([SCHEME], {"first": 90}, id="split inside a visit"),
        pytest.param([SCHEME], {"by": "Habitat", "spread_units": 8, "group_first": 4}, id="groups, split by units"),
        pytest.param([SCHEME], {"by": ["Habitat", "year"], "exclude": "Site=Site 6"}, id="crossed and filtered"),
        pytest.param([SCHEME], {"group": ["West=Site 4,Site 5,Site 6", "East=Site 1,Site 2,Site 3"]}, id="own groups"),
        pytest.param([xlsx(log=CATCHES, stations=STATIONS)], {"by": ["Habitat", "year"]}, id="cameras over New Year"),
        pytest.param([VISITS], {"by": "Class"}, id="groups of species"),
        pytest.param([PRESENCE, PRESENCE[:6]], {"keep_repeats": ["file1", "file2"]}, id="presence in two files"),
        pytest.param([FREQUENCIES], {"incidence": True, "by": "site"}, id="incidence frequencies"),
    ],
)
def test_the_same_answer(contents, options):
    before = report(*contents, **options)
    assert answer(report(report_excel(before))) == answer(before)


def test_it_can_be_grouped_anew_and_a_dropped_choice_stays_dropped():
    book = report_excel(report(SCHEME, by="Habitat", first=90))
    assert answer(report(book, by="year", first=50)) == answer(report(SCHEME, by="year", first=50))
    reader = Reader([source(book)])
    options = reader.fitted(Options())
    assert (options.by, options.first) == (("Habitat",), 90)
    assert not reader.read(options.answered({"first": None})).survey.follow_up.size


def test_a_later_day_extends_its_follow_up():
    survey = read(report_excel(report(LOG[:-1])), [["Species"], [C], [A]], follow_up_files=("file2",))
    assert (counts(survey)[A], counts(survey)[C]) == ((3, 4), (1, 1))


def test_what_a_filter_left_out_is_not_in_the_workbook_and_the_filter_is_stated():
    book = report_excel(report(SCHEME, where="Habitat=Wood"))
    sheets = openpyxl.load_workbook(io.BytesIO(book))
    assert not any("Heath" in str(row) for sheet in sheets for row in sheet.values)
    assert "Only Habitat “Wood”" in notices(read(book), "filtered")


def test_a_workbook_whose_sheets_were_changed_says_where(monkeypatch):
    book = openpyxl.load_workbook(io.BytesIO(report_excel(report(VISITS))))
    book["Sightings"]["D2"] = "Elsewhere"
    with pytest.raises(SurveyError, match="cell D2: “Elsewhere” is not on the sheet"):
        read(saved(book))
    monkeypatch.setattr(survey_sheets, "MOST_ROWS", 3)
    with pytest.raises(SurveyError, match="a report without its records"):
        read(report_excel(report(LOG)))


def test_the_other_names_of_the_species_and_their_status_come_back():
    birds = [["Great Tit", A, "Green", 3], ["Nuthatch", B, "", 1], ["Buzzard", D, "Amber", 2]]
    found = report([["Common name", "Scientific name", "Red List status", "Count"], *birds], species="Common name")
    details = report(report_excel(found)).reading.sightings.species_details
    assert details["Red List status"] == {"Great Tit": "Green", "Buzzard": "Amber"}
    assert details["Scientific name"] == {"Great Tit": A, "Nuthatch": B, "Buzzard": D}


def test_a_report_that_was_emptied_of_its_sightings_says_so():
    book = openpyxl.load_workbook(io.BytesIO(report_excel(report(TALLY))))
    book["Sightings"].delete_rows(2, 100)
    with pytest.raises(SurveyError, match=r"has no sightings\. "):
        read(saved(book))
