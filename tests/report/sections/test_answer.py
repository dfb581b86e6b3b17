"""The top of a report, for each kind of survey."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from survey_app import estimate_richness, predict_species
from survey_app.estimators.diagnostics import Finding
from survey_app.estimators.drift import Drift
from survey_app.report.sections import about_m4, answer, checks, contents, more_effort
from survey_app.report.sections.rounding import rough, rounded
from survey_app.report.writers.as_excel import report_excel
from survey_app.report.writers.as_json import report_json
from survey_app.report.writers.as_text import report_text
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import LOG, TALLY, A, B, C, D, estimate, recalculated, report, values_of

RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(RNG.poisson(8 / np.arange(1, 81) ** 1.4, (40, 80)), columns=[f"sp{i}" for i in range(80)])
PLOTS = [["Plot", *TABLE.columns], *([f"P{i}", *row] for i, row in enumerate(TABLE.to_numpy().tolist()))]
DAYS = [str(np.datetime64("2025-04-01") + 3 * i) for i in range(40)]
# Each species flies for a few weeks.
SEASONS = [["Date", "Species", "Count"]] + [
    [day, f"sp{i + RNG.integers(12)}", 1 + RNG.integers(9)] for i, day in enumerate(DAYS) for _ in range(10)
]
FLOCKS = [["Species", "Count"], *([f"sp{i}", 4] for i in RNG.integers(8, size=200))]
ONE_LIST = [["Species", "Cover"], [A, 0.5], [B, 20]]
WORKED = [["Visit", "Phase", "Species"]] + [
    [i, "first" if i < 3 else "follow-up", name]
    for i, names in enumerate([(A, B), (A, C), (A,), (A, D), (B,), (A, B), (A, C)])
    for name in names
]
KINDS = {
    "tally": (TALLY, {}),
    "unfinished": (LOG[:-1], {}),
    "one phase": (LOG[:7], {}),
    "flocks": (FLOCKS, {"first": 60}),
    "plots": (PLOTS, {}),
    "split plots": (PLOTS, {"first_units": 10}),
    "presence": (PLOTS, {"first_units": 10, "incidence": True}),
    "seasons": (SEASONS, {"first": 100}),
    "one list": (ONE_LIST, {"incidence": True}),
}


def result(kind):
    rows, options = KINDS[kind]
    return report(rows, **options).whole


@pytest.mark.parametrize("kind", KINDS)
def test_no_figure_is_a_dash_no_column_is_empty_and_the_advice_is_never_below_the_species_seen(kind):
    rows, options = KINDS[kind]
    whole = report(rows, **options)
    assert all(re.fullmatch(r"(\+|at least )?[\d,.]+", headline.value) for headline in answer.headlines(whole.whole))
    for panel in [contents.summary_panel(whole), *contents.table_panels(whole)]:
        assert not panel.text_table().isin(["–", ""]).all().any(), panel.key
    advice = "We recorded" + answer.text_to_quote(whole.whole).partition("We recorded")[2]
    species = re.findall(r"\d+", re.sub(r" in [\d,]+ \w+|95%|Chao\d", "", advice))
    assert min(map(int, species)) == whole.whole.estimates.observed


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("tally", ["m3", "m4", "observed", "best"]),
        ("split plots", ["observed", "best", "m3", "m4"]),
        ("plots", ["observed", "best", "more"]),
        ("one list", ["observed"]),
    ],
)
def test_the_figures_follow_the_phases(kind, keys):
    assert [headline.key for headline in answer.headlines(result(kind))] == keys


def test_the_report_gives_the_functions_figures_whatever_the_split():
    for options in ({}, {"first_units": 7}, {"start_with": ["P30", "P2"]}):
        found = json.loads(report_json(report(PLOTS, more=25, **options)))["results"][0]
        assert [found["best_estimate"][key] for key in ("estimate", "low", "high")] == list(estimate_richness(TABLE))
        assert [found["prediction"][key] for key in ("estimate", "low", "high")] == list(predict_species(TABLE, 25))
        assert (found["hindcast"]["low"], found["hindcast"]["high"]) == predict_species(TABLE[:20], 20)[1:]


def test_named_phases_keep_their_m4_by_sightings_with_that_by_units_beside_it():
    found = json.loads(report_json(report(WORKED)))["results"][0]
    assert (found["n"], found["m"], found["counted_in"]) == (5, 7, "sightings")
    assert [found["by_units"][key] for key in ("n", "m", "m4", "m4_star", "m2")] == pytest.approx(
        [3, 4, 113 / 36, 32 / 9, 4]
    )
    assert estimate(WORKED, by_units=True).m4 == pytest.approx(113 / 36)


def test_a_matrix_with_no_split_keeps_its_m3_and_offers_a_spread_quarter():
    found = json.loads(report_json(report(PLOTS)))["results"][0]
    assert (found["m3"], found["m4"]) == (TABLE.any().sum(), None)
    assert found["by_units"] is None
    assert found["spread"]["m3"] == TABLE[2::4].any().sum()
    assert found["spread"]["m4"] == pytest.approx(estimate(PLOTS, spread_units=10).m4)
    assert f"(--spread-units 10), M3 is {found['spread']['m3']}" in found["summary"]


def test_the_text_to_quote_tells_m3_and_m4_only_after_a_real_follow_up():
    assert answer.text_to_quote(result("tally")).startswith(
        "A first sample of 6 sightings held 3 species (M3), and a follow-up of 8 gave a corrected richness of 3.36 "
        "(M4). We recorded 4 species in 14 sightings."
    )
    assert "gave a provisional 3.85 (M4). We recorded 4" in answer.text_to_quote(result("unfinished"))
    assert "M4" not in answer.text_to_quote(result("split plots"))


def test_the_top_defines_n_and_m_and_leaves_out_m4_star():
    found = result("tally")
    top = " ".join([*(figure.detail for figure in answer.headlines(found)), *answer.explanation(found)])
    assert "first sample of n = 6 sightings" in top
    assert "follow-up of m = 8 sightings" in top
    assert "below the 4 species seen. It follows only the first sample's species" in top
    assert not re.search(r"M4\*|SE|on average", top)


def test_a_survey_split_afterwards_is_not_sent_back_to_the_field():
    split = report(PLOTS, first_units=20)
    assert split.whole.estimates.pending
    assert "M4 aims only at the 63 species seen" in " ".join(report_text(split).split())
    assert not re.search("(?i)pending|provisional|unfinished|finishing", report_text(split))
    assert about_m4.status_sentence(result("unfinished")).endswith(f"has not been seen again: {C}.")


def test_a_log_that_ends_at_its_last_re_sighting_was_run_by_the_rule():
    assert about_m4.status_name(report([row[:1] for row in LOG], first=6).whole) == "Complete"


def test_caveats():
    assert "raising its low results would bias an average" in checks.m4_star_sentence(result("tally"))
    assert "assumes that the follow-up stopped" in checks.m4_star_sentence(result("tally"))
    assert "uses the 8 sightings" in checks.m4_star_sentence(report([*LOG, LOG[-1]]).whole)
    assert checks.findings(result("flocks")) == ["clumped"]


def test_seasons_are_found_after_an_early_split_and_a_small_survey_cannot_tell():
    assert checks.drift_sentence(result("seasons")).startswith("A clear sign of change over time")
    assert checks.drift_sentence(result("split plots")).startswith("No sign of a difference")
    assert checks.drift_sentence(result("tally")).startswith("There is too little to tell")


def test_change_over_visits_may_be_a_difference_between_places():
    visits = [["Site", *SEASONS[0]], *([f"Plot {i // 20}", *row] for i, row in enumerate(SEASONS[1:]))]
    assert "Different places" in checks.drift_sentence(report(visits).whole)
    assert "Different places" not in checks.drift_sentence(report(SEASONS).whole)


def test_the_prediction_goes_on_from_the_last_unit():
    found = report(SEASONS, more=10).whole
    seen, predicted = more_effort.accumulation_panel(found).charts[0].series
    assert (seen.x[-1], seen.y[-1]) == (len(DAYS), found.estimates.observed)
    assert (predicted.x[-1], predicted.y[0], predicted.y[-1]) == (len(DAYS) + 10, seen.y[-1], found.prediction[0])


def test_a_prediction_stops_at_eight_times_the_effort_and_says_so():
    said = more_effort.prediction_sentence(report(PLOTS, more=1000).whole)
    assert said.startswith("Another 320 plots, which is as far as a prediction can reach, would add about")


@pytest.mark.parametrize(
    ("found", "least", "shown"),
    [
        ((27.4, 25, 46), 25, (27, 25, 46)),
        ((337, 286, 541), 263, (340, 280, 550)),
        ((264, 263, 402), 263, (263, 263, 410)),
        ((431, 194, 1873), 150, (430, 194, 1880)),
        ((5321, 2345, 20_001), 900, (5300, 2300, 21_000)),
    ],
)
def test_an_estimate_is_rounded_to_what_its_range_supports(found, least, shown):
    assert rounded(found, least) == shown


def test_rounding_never_moves_a_figure_by_more_than_a_twentieth():
    for low, middle, high in np.sort(np.exp(np.random.default_rng(1).uniform(0, 12, (500, 3))).astype(int)).tolist():
        shown = rounded((middle, low, high))
        assert shown == pytest.approx((middle, low, high), rel=0.05)
        assert shown[1] <= low and shown[1] <= shown[0] <= shown[2] and high <= shown[2]


@pytest.mark.parametrize(
    ("p_value", "said"), [(0.022, "A weak sign of"), (0.3, "No sign of"), (0.004, "A clear sign of")]
)
def test_a_p_value_that_readers_call_significant_is_never_called_no_sign(p_value, said):
    found = result("tally")
    found.drift = Drift(0.3, 0.2, p_value)
    found.clumping = Finding(0.004, 0.001, p_value)
    assert checks.drift_sentence(found).startswith(said)
    assert checks.clumping_sentence(found).startswith(said)
    facts = "0.4% of sightings repeat the species before, where a count of three is three in a row, against 0.1%"
    assert facts in checks.clumping_sentence(found)


def test_three_figures():
    assert list(map(rough, (3.361, 9.997, 36.44, 1450.2, -2.5))) == ["3.36", "10.0", "36.4", "1,450", "−2.50"]


@pytest.mark.parametrize("options", [{}, {"incidence": True}, {"by": "Side"}])
def test_a_workbook_by_units_opens_again_by_units(options):
    rows = [["Side", *PLOTS[0]], *(["ab"[i % 2], *row] for i, row in enumerate(PLOTS[1:])), ["a", "P40", *[0] * 80]]
    before = report(rows, first_units=5, **options)
    after = report(report_excel(before))
    for original, other in zip(before.results, after.results, strict=True):
        assert (other.estimates.n, other.estimates.m, other.survey.counted) == (
            5,
            original.estimates.m,
            original.survey.counted,
        )
        assert (other.estimates.m4, other.best.range) == (pytest.approx(original.estimates.m4), original.best.range)


def test_a_workbook_by_units_calculates_m4(tmp_path):
    sheet = values_of(recalculated(report_excel(report(WORKED, by_units=True)), tmp_path))["M3 and M4"]
    assert [cell.value for cell in sheet[2][1:5]] == pytest.approx([3, 4, 3, 113 / 36])


def test_an_m4_far_from_the_species_seen_is_not_called_near_them():
    assert "M4 is far below" in about_m4.warning(result("seasons"))
    assert about_m4.warning(report(PLOTS, first_units=20).whole) == ""


@pytest.mark.parametrize(("counts", "said"), [([1] * 9 + [2], "Far from complete"), ([50, 81, 90], "No sign of more")])
def test_a_best_estimate_with_little_to_go_on_says_so(counts, said):
    rows = [["Species", "Count"], *([f"sp{i}", count] for i, count in enumerate(counts))]
    assert said in answer.headlines(report(rows).whole)[1].detail


def test_numbered_groups_are_named_and_only_cited_works_are_listed():
    rows = [["Farm", *PLOTS[0]], *([317 + i % 2, *row] for i, row in enumerate(PLOTS[1:]))]
    found = json.loads(report_json(report(rows, by="Farm")))
    assert "We compared 2 groups (farm: 317 and 318)" in found["methods"]
    assert re.search(r"Farm 31[78] or Farm 31[78]", found["results_text"])
    assert [work for work in found["references"] if re.search("Montgomery|1984", work)] == []


def days_of(phase, dates, species):
    return [[phase, date, name] for date in dates for name in species]


LATER_BIRDS = [f"Anas {letter}ensis" for letter in "abcdef"]


@pytest.mark.parametrize(
    ("later_dates", "cause"),
    [
        (
            ["2023-08-20", "2024-05-22"],
            "the first sample is from 26 July 2023, and the follow-up ran on until 22 May 2024",
        ),
        (["2023-07-27", "2023-07-28"], "that sample may be too small or unlike the rest"),
    ],
    ids=["other seasons", "no fault found"],
)
def test_an_m4_far_below_the_species_seen_gives_its_cause(later_dates, cause):
    rows = [["Phase", "Date", "Species"], *days_of("first", ["2023-07-26"], [A, B, C])]
    found = report(rows + days_of("follow-up", later_dates, [A, B, C] * 3 + LATER_BIRDS))
    warning = about_m4.warning(found.whole)
    assert warning.startswith("M4 is far below the 9 species seen.")
    assert cause in warning
    assert warning in json.loads(report_json(found))["results"][0]["summary"]


def test_flocks_are_named_as_a_failed_assumption_and_a_sound_survey_has_none():
    rows = [[name, 12, phase] for phase in ("first", "follow-up") for name in (A, B, C) * 3]
    flocks = report([["Species", "Count", "Phase"], *rows]).whole
    assert "these came in flocks or clumps" in about_m4.warning(flocks)
    assert "though its assumptions were not met" in answer.text_to_quote(flocks)
    assert about_m4.warning(report(LOG).whole) == ""


def test_an_m4_far_above_names_the_species_that_drives_it():
    found = report([["Species", "First sample", "Follow-up"], [A, 5, 300], [B, 4, 250], [C, 1, 1]]).whole
    assert about_m4.warning(found).startswith(f"M4 is far above the 3 species seen. {C} was slow to come back")


def test_a_survey_with_no_phases_is_never_called_a_first_sample():
    found = report(PLOTS, no_phases=True)
    assert "first sample" not in report_text(found).casefold()
    assert EXPORTS["svg"].write(found)
