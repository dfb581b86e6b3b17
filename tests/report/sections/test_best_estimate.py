"""What a report says of its best estimate."""

import json
import random

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError, classical_estimates, estimate_richness
from survey_app.report.sections import answer, diversity
from survey_app.report.sections.groups import comparison
from survey_app.report.writers.as_json import report_json
from survey_app.report.writers.as_text import report_text
from tests.helpers import report
from tests.report.sections.test_answer import PLOTS, SEASONS, TABLE

COUNTS = np.random.default_rng(2).multinomial(400, (weights := 1 / np.arange(3, 123)) / weights.sum())


def as_json(rows, **options):
    return json.loads(report_json(report(rows, **options)))


def best(rows, **options):
    return as_json(rows, **options)["results"][0]["best_estimate"]


def text(rows, **options):
    return " ".join(report_text(report(rows, **options)).split())


def tally(*columns, header=("Count",)):
    return [["Species", *header], *([f"sp{i}", *row] for i, row in enumerate(np.transpose(columns).tolist()))]


def card(rows, **options):
    return next(figure for figure in answer.headlines(report(rows, **options).whole) if figure.key == "best")


def test_the_lower_bound_is_on_the_basis_of_the_estimate():
    by_units = classical_estimates(TABLE).loc["chao2", "estimate"]
    assert best(PLOTS)["lower_bound"] == {"name": "Chao2", "estimate": pytest.approx(by_units)}
    by_counts = classical_estimates(COUNTS).loc["chao1", "estimate"]
    assert best(tally(COUNTS))["lower_bound"] == {"name": "Chao1", "estimate": pytest.approx(by_counts)}
    assert f"Chao2: {by_units:.0f} (" in card(PLOTS).detail
    assert "Chao1" not in as_json(PLOTS)["methods"]


def test_dates_and_the_order_of_rows_leave_the_estimate_alone():
    rows = [[f"P{day}", *row] for day, row in zip(np.repeat(range(40), 10), SEASONS[1:], strict=True)]
    header = ["Plot", *SEASONS[0]]
    undated = [[row[0], *row[2:]] for row in [header, *rows]]
    shuffled = random.Random(0).sample(rows, len(rows))
    found = [best(table, unit="Plot") for table in (undated, [header, *rows], [header, *shuffled])]
    assert found[0] == found[1] == found[2]


def test_a_bounded_place_is_named_and_no_prediction_goes_past_it():
    said = text(PLOTS, extent=50, spread_units=10)
    assert "sampling all 50 plots of the place in the same way would find" in said
    assert "Another 10 plots would add" in said
    assert "Chao and Lin 2012" in said
    assert best(PLOTS, extent=50)["estimate"] < best(PLOTS)["estimate"]


def test_a_census_predicts_nothing():
    said = text(PLOTS, extent=40)
    assert "We recorded 63 species in 40 plots. No plot of the place was left out" in said
    assert "would add" not in said


def test_an_extent_with_no_units_is_refused():
    with pytest.raises(SurveyError, match=r"which sample unit.*--unit.*--extent"):
        report(tally(COUNTS), extent=50)


def test_tallies_of_flocks_get_only_a_minimum():
    rng = np.random.default_rng(0)
    met = [rng.choice(120, flocks, p=COUNTS / COUNTS.sum()) for flocks in (40, 400)]
    first, later = (np.bincount(species, rng.geometric(1 / 4, len(species)), 120).astype(int) for species in met)
    rows = tally(first, later, header=("First sample", "Follow-up"))
    found = best(rows)
    assert found["minimum"]
    assert card(rows).value == f"at least {found['low']}"
    assert "because the two phases differ by more than chance" in text(rows)
    assert "95% range" not in answer.text_to_quote(report(rows).whole)


def test_a_survey_far_from_complete_says_so_first_with_its_lower_limit():
    rows = tally([1] * 30 + [2, 2, 3, 9])
    found = best(rows)
    assert (found["far_from_complete"], found["minimum"]) == (True, False)
    assert answer.text_to_quote(report(rows).whole).startswith("The list of species is far from complete.")
    assert card(rows).value == f"at least {found['low']}"


@pytest.mark.parametrize(
    ("counts", "sign"), [(COUNTS * (COUNTS > 1), "as if the rarest had been removed"), (COUNTS * 8, "steps of about 8")]
)
def test_altered_rare_counts_get_a_warning_and_a_minimum(counts, sign):
    found = as_json(tally(counts))
    (warning,) = [notice for notice in found["notices"] if notice["warning"]]
    assert (warning["code"], sign in warning["message"]) == ("few_singletons", True)
    assert found["results"][0]["best_estimate"]["minimum"]


def test_removed_uniques_are_noticed_in_presence_data():
    table = TABLE.loc[:, (TABLE > 0).sum() > 1].clip(upper=1)
    rows = [["Plot", *table.columns], *([f"P{i}", *row] for i, row in enumerate(table.to_numpy().tolist()))]
    assert "few_singletons" in [notice.code for notice in report(rows).notices]
    assert "few_singletons" not in [notice.code for notice in report(PLOTS, incidence=True).notices]


def test_one_scaled_group_is_named():
    ponds = {"North": COUNTS, "South": 4 * np.append(COUNTS[:70], 0 * COUNTS[70:])}
    rows = [["Pond", "Species", "Count"]]
    rows += [[pond, *row] for pond, counts in ponds.items() for row in tally(counts)[1:]]
    found = report(rows, by="Pond")
    assert found.notices[0].message.startswith("In the group “South”, the counts rise in steps of about 4")
    table = comparison.groups_panel(found).table
    assert table["Best estimate"].isna().tolist() == [False, True]
    assert table["95% range"][1].startswith("at least ")


def test_a_table_of_groups_says_what_each_column_rests_on():
    rows = [["Side", *PLOTS[0]], *(["ab"[i % 2], *row] for i, row in enumerate(PLOTS[1:]))]
    panel = comparison.groups_panel(report(rows, by="Side"))
    assert panel.table["Chao2"][0] == pytest.approx(classical_estimates(TABLE[::2]).loc["chao2", "estimate"])
    assert "Chao's rest on its own plots alone" in panel.note
    assert "The indices rest on sightings" in panel.note


def test_only_a_real_order_in_time_is_said_to_differ():
    assert "A clear sign of change over time: the earlier and the later days" in text(SEASONS)
    undated = [["Plot", *SEASONS[0][1:]], *([f"P{i // 10}", *row[1:]] for i, row in enumerate(SEASONS[1:]))]
    for options in ({}, {"first_units": 10}, {"unit": "none", "first": 100}):
        said = text(undated, **options)
        assert [words for words in ("earlier", "first half", "over time") if words in said] == []


def test_a_tally_with_one_date_is_no_clumped_log():
    rows = [["Date", "Species", "Count"], *(["2024-06-01", *row] for row in tally(COUNTS)[1:] if row[1])]
    random.Random(1).shuffle(body := [*rows[1:], rows[5]])
    said = text([rows[0], *body])
    assert [
        words for words in ("earlier", "--each-row-once", "clear sign", "are clumped", "at least") if words in said
    ] == []


def test_chao_stands_beside_the_best_estimate_and_can_lead():
    chao = classical_estimates(TABLE).loc["chao2"]
    said = (
        f"The Chao2 estimate was {chao['estimate']:.0f} (95% interval {int(chao['low'])} to {int(chao['high']) + 1})."
    )
    usual, chosen = report(PLOTS).whole, report(PLOTS, headline="chao").whole
    assert answer.text_to_quote(usual).endswith(said)
    assert answer.text_to_quote(chosen).startswith(f"We recorded 63 species in 40 plots. {said}")
    figure = answer.headlines(chosen)[1]
    assert (figure.label, figure.number) == ("Chao2 estimate", pytest.approx(chao["estimate"]))
    assert f"Best estimate: {card(PLOTS).value}. 95% range " in figure.detail


def test_revisited_sites_get_an_estimate_for_more_sites():
    rng = np.random.default_rng(3)
    found = rng.poisson(0.5, (6, 5, 40)) * (rng.random((6, 1, 40)) < 0.35)
    cells = zip(*np.nonzero(found), strict=True)
    rows = [["Site", "Date", "Species"], *([f"S{i}", f"2024-05-0{day + 1}", f"Taxon {k}"] for i, day, k in cells)]
    by_site = estimate_richness(pd.DataFrame(found.any(1).astype(int)))
    assert tuple(best(rows)["more_sites"].values()) == by_site
    assert by_site[0] > best(rows)["estimate"]
    assert "far more sampling at the same 6 sites would find" in text(rows)
    assert f"Far more sites like them would hold {by_site[0]:.0f} in all" in text(rows)
    assert best(rows, unit="Site")["more_sites"] is best(PLOTS)["more_sites"] is None


def test_coverage_is_on_the_basis_of_the_estimate():
    """Three of seven species are each in one tank, though in great numbers."""
    rows = [
        ["Tank", *"ABCDEFG"],
        ["T1", 9, 9, 9, 9, 50, 0, 0],
        ["T2", 9, 9, 0, 9, 0, 50, 0],
        ["T3", 9, 9, 9, 9, 0, 0, 50],
    ]
    options = {"layout": "species-columns", "site": "Tank"}
    coverage = as_json(rows, **options)["results"][0]["diversity"]["coverage"]
    assert coverage == pytest.approx(1 - 3 / 14 * (2 * 3) / (2 * 3 + 2 * 1))
    assert as_json(rows, curves_by="sightings", **options)["results"][0]["diversity"]["coverage"] == 1


@pytest.mark.parametrize("counts", [[5, 5, 5, 5], [2, 1, 1, 1, 1], [3, 3, 2]], ids=str)
def test_richness_is_never_below_the_inverse_of_simpsons_index(counts):
    result = report(tally(counts)).whole
    table = diversity.indices_panel(result).table
    assert (table["Richness"] + 1e-9 >= table["exp(Shannon)"]).all()
    assert (table["exp(Shannon)"] + 1e-9 >= table["1/Simpson"]).all()
    curves = result.curve_basis.curves.pivot(index="size", columns="q", values="estimate")
    assert (curves[0] + 1e-9 >= curves[2]).all()


def test_otus_are_not_called_species():
    result = report([["OTU", "Count"], *([f"OTU_{number}", number**2] for number in range(1, 6))]).whole
    assert "We recorded 5 taxa" in answer.text_to_quote(result)


def test_orders_and_families_are_not_called_species():
    result = report([["Taxon", "Count"], ["Diptera", 51], ["Apoidea", 2], ["Miridae", 1], ["Nabidae", 1]]).whole
    figures = answer.headlines(result)
    assert "We recorded 4 taxa in 55 sightings." in answer.text_to_quote(result)
    assert "species" not in f"{answer.text_to_quote(result)} {figures}".lower()


def test_chao_has_no_interval_where_its_limits_meet():
    common = report([["Species", "Count"], *([f"sp{number}", 800 + number] for number in range(5))]).whole
    assert answer.text_to_quote(common).endswith("The Chao1 estimate was 5.")
