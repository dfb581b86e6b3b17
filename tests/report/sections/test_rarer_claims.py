"""Sentences that only some surveys call for. All the data are invented."""

import pytest

from survey_app.report.sections.groups.comparison import mean_m4_star_sentences
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.writers.as_html import checklist_html
from tests.helpers import A, B, C, D, report
from tests.report.test_designs import compared, table

CAMERA = [["Site", "Date", "Time", "Species", "Count"], ["C2", "2020-05-01", "01:02", "Badger", 1]]
CAMERA += [["C1", "2020-05-01", time, "Red fox", count] for time, count in (("01:00", 1), ("01:05", 3), ("03:00", 1))]
RECORDER = [["Start (s)", "End (s)", "Scientific name", "Common name", "Confidence"]]
RECORDER += [[0, 3, A, "Great Tit", 0.9], [3, 6, C, "Blackbird", 0.3], [6, 9, B, "Nuthatch", 0.8]]
FORMS = [["Species", "Count"], [f"{A} major", 3], [A, 2], ["Turdus sp.", 1], [B, 1]]
TIMED = table(["Site", "Minutes"], [["P1", 10, 2], ["P2", "", 2], ["P3", 15, 3], ["P4", 20, 2]], count=1)


@pytest.mark.parametrize(
    ("rows", "options", "sightings", "sentence"),
    [
        (CAMERA, {"event_gap": 20}, 5, "less than 20 minutes apart were one event"),
        (RECORDER, {"min_confidence": 0.5}, 2, "with a confidence below 0.5 were left out"),
        (FORMS, {"species_only": True}, 6, "Subspecies were joined to their species"),
        (TIMED, {}, 9, "45 minutes (10 to 20 in each site), taken from the recorded minutes. That leaves out 1 site"),
    ],
    ids=["events", "confidence", "species only", "unknown effort"],
)
def test_the_methods_say_what_was_done_to_the_records(rows, options, sightings, sentence):
    found = report(rows, **options)
    assert found.whole.survey.pooled.size == sightings
    assert sentence in write_up(found).methods_text


def test_groups_are_compared_in_the_months_that_they_share():
    plots = []
    for habitat, more, months in (("Wood", 5, range(4, 7)), ("Fen", 0, range(4, 10))):
        plots += [[habitat, f"{habitat} {i}", f"2020-0{m}-15", i + m + more] for m in months for i in range(4)]
    verdict = compared(["Habitat", "Site", "Date"], plots, by="Habitat")["verdict"]
    assert "in 3 visits from April to June at each, Wood had 5.0 more species than Fen" in verdict


def test_seasons_are_compared_though_they_differ_in_the_time_of_year():
    seasons = (("Spring", 4), ("Summer", 7))
    plots = [[season, f"P{i}", f"2020-0{month}-15", i + month] for season, month in seasons for i in range(4)]
    assert (
        "Summer had 3.0 more species than Spring" in compared(["Season", "Site", "Date"], plots, by="Season")["verdict"]
    )


def test_the_mean_of_m4_star_says_in_how_many_groups_it_is_biased():
    phases = {"first": [A] * 20 + [B] * 3 + [C], "follow-up": [B] * 30 + [A, D, C]}
    rows = [[site, phase, name] for site in ("North", "South") for phase in phases for name in phases[phase]]
    found = report([["Site", "Phase", "Species"], *rows], by="Site", trust_order=True)
    assert "Clumping or drift, which bias M4*, was found in 2 groups." in mean_m4_star_sentences(found)


def test_the_checklist_to_print_has_only_the_pending_species():
    found = report([["Species", "First sample", "Follow-up"], [A, 5, 2], [B, 1, 0], [C, 2, 0], [D, 0, 1]])
    page = checklist_html(found.whole, "Wood")
    assert [name in page for name in (A, B, C, D)] == [False, True, True, False]
