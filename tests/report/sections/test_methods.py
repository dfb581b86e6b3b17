"""The Methods give the design and no result, and the Results give the figures."""

import datetime as dt
import itertools
from pathlib import Path

import pytest

from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.sections.wording import header_in_words
from survey_app.resources import VERSION
from tests.helpers import LOG, TALLY, A, B, C, D, report

VISITS = [
    ["Site", "Date", "Species", "Count"],
    *(
        [site, day, name, count]
        for site in ("North", "South", "East")
        for day in ("2025-05-13", "2025-06-02")
        for name, count in ((A, 5), (B, 3), (C, 2))
    ),
    ["East", "2025-06-02", D, 1],
]


def test_the_methods_give_the_design():
    design = write_up(report(VISITS)).methods["design"]
    assert "6 visits at 3 sites, with 2 at each" in design
    assert "one combination of site and date" in design
    assert "from 13 May 2025 to 2 June 2025" in design


def test_individuals_are_said_to_be_counted_only_where_the_file_has_counts():
    assert "Each individual counted was one sighting" in write_up(report(VISITS)).methods_text
    said = write_up(report([row[:3] for row in VISITS])).methods_text
    assert "Each record was one sighting." in said
    assert "individual counted" not in said


def test_the_methods_give_the_split_and_the_filters():
    said = write_up(report(VISITS, spread_units=2, exclude="Site=North", to_date=dt.date(2025, 7, 1))).methods_text
    assert "split afterwards. The first sample was 2 of the 4 visits, spread evenly among them, and the rest" in said
    assert "We left out the records in which site was “North”. Records after 1 July 2025 were left out." in said


def test_a_filter_is_stated_whole():
    rows = [["Site", "Method", "Species"], *([site, method, A] for site in "PQRSTUVW" for method in ("net", "lamp"))]
    said = write_up(report(rows, where={"Site": list("PQRSTUV"), "Method": "net"})).methods_text
    assert "in which site was “P”, “Q”, “R”, “S”, “T”, “U” or “V” and method was “net”." in said


def test_no_header_is_given_as_the_file_has_it():
    rows = [["plot_id", "habitat_type", "visitDate", "observer_name", "trap_nights", "Species", "Count"]]
    for plot, day, name in itertools.product(range(8), (1, 2), (A, B, C)):
        rows.append([f"P{plot}", ("Fen", "Wood")[plot % 2], f"2025-06-0{day}", ("Al", "Bo")[plot // 4], 3, name, 2])
    written = write_up(report(rows, by="habitat_type", exclude="plot_id=P0"))
    assert "one combination of plot and date" in written.methods_text
    assert "taken from the recorded trap nights" in written.methods_text
    assert "allows for observer name" in written.results_text
    assert "_" not in written.methods_text + written.results_text


def test_a_header_that_is_run_together_is_taken_apart():
    words = {"idplot": "plot", "Stationid": "station", "habitattype": "habitat type", "Orchid": "orchid"}
    assert {header: header_in_words(header) for header in words} == words


def test_an_effort_of_no_known_unit_is_given_none():
    written = write_up(report([[*row, 5 if place else "Effort"] for place, row in enumerate(VISITS)]))
    assert "had an effort of 30 (5 in each visit), taken from the recorded effort" in written.methods_text
    assert "in 6 visits (an effort of 30)" in written.results_text


def test_the_model_is_cited_from_the_literature_and_the_software_by_its_version():
    written = write_up(report(VISITS))
    assert "docs/" not in written.methods_text
    assert [work.split(",")[0] for work in written.references if "(19" in work] == ["Chao", "Efron", "Fisher"]
    assert f"survey-app, version {VERSION}." in written.references[-1]
    assert f"version: {VERSION}\n" in (Path(__file__).parents[3] / "CITATION.cff").read_text()


def test_the_results_describe_the_units_and_name_the_rarest():
    said = write_up(report(VISITS)).results_text
    assert "Single visits had 3 to 4 species (mean 3.2)." in said
    assert f"We found 1 species in only one visit: {D}." in said


def test_figures_are_in_the_results_alone():
    written = write_up(report(LOG))
    assert "a first sample of 6 sightings and a follow-up of 8" in written.methods_text
    for figure in ("4 species", "3 species (M3)", "3.36"):
        assert figure in written.results_text
        assert figure not in written.methods_text


def test_a_tie_names_no_commonest_species():
    assert f"were {A} (30 sightings), {B} (18) and {C} (12)." in write_up(report(VISITS)).results_text
    tied = [["Species", "Count"], [A, 9], [B, 2], [C, 2], [D, 2]]
    assert f"The most often recorded was {A} (9 sightings)." in write_up(report(tied)).results_text


def test_the_references_come_from_the_text_already_written(monkeypatch):
    found = report(TALLY)
    write_up(found)
    monkeypatch.delattr("survey_app.report.sections.paper.write_up.methods_passages")
    assert any("arXiv:1410.5002" in work for work in write_up(found).references)


@pytest.mark.parametrize(("cell", "said"), [("2015", "2015"), ("2015-06", "June 2015"), ("2015-06-12", "12 June 2015")])
def test_one_year_or_month_is_not_given_a_day(cell, said):
    rows = [["Year" if cell.isdigit() else "Date", "Plot", A, B, C], [cell, "P1", 4, 0, 1], [cell, "P2", 1, 2, 0]]
    assert f"Records were dated {said}." in write_up(report(rows)).methods_text


def test_points_at_two_sites_are_not_called_sites():
    rows = [[point, site, name, 2] for site in ("Fen", "Wood") for point in range(1, 7) for name in (A, B, C)]
    design = write_up(report([["Point", "Site", "Species", "Count"], *rows], unit=["Point", "Site"])).methods["design"]
    assert "comprised 12 samples" in design


def test_presence_alone_says_nothing_of_blank_counts():
    said = write_up(report([*VISITS, ["North", "2025-06-02", D, None]], incidence=True)).methods_text
    assert "Only the presence of each species was used." in said
    assert "taken as one individual" not in said
