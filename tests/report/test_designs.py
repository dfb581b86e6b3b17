"""Effort, other causes, blocks and changes over time, from the file to the JSON. All the data are invented."""

import pytest

from survey_app.report.sections.groups import site_panels
from survey_app.report.writers.as_json import comparison_json
from tests.helpers import report


def table(headers, plots, count=3):
    """Each plot is its labels, and then how many species it has."""
    rows = [[*labels, f"Taxon {i:03}", count] for *labels, species in plots for i in range(species)]
    return [[*headers, "Species", "Count"], *rows]


def compared(headers, plots, **options):
    return comparison_json(report(table(headers, plots), **options))


def claims(found):
    return [pair["richer"] for pair in found["per_site"] + (found["differences"] or []) if pair["clear"]]


def two_habitats(of_wood, of_fen):
    """The wood has ten species more. Each site takes its further label from these."""
    woods = [["Wood", f"Wood {i}", label, 20 + i] for i, label in enumerate(of_wood)]
    return woods + [["Fen", f"Fen {i}", label, 10 + i] for i, label in enumerate(of_fen)]


def test_sites_are_thinned_to_the_least_effort():
    found = compared(["Habitat", "Site", "Trap nights"], two_habitats([40] * 5, [20] * 5), by="Habitat")
    assert [group["alpha"] for group in found["site_richness"]["groups"]] == pytest.approx([12, 22 * 7 / 8])
    assert found["verdict"].startswith("Per site, in 20 trap nights at each, ")
    assert (found["differences"][0]["confounded"], found["differences"][0]["clear"]) == (True, False)


def test_presence_with_unequal_effort_gets_no_claim():
    plots = two_habitats([40] * 3, [20] * 3)
    found = compared(["Habitat", "Site", "Minutes"], plots, by="Habitat", incidence=True)
    assert (claims(found), found["confounded_with"]) == ([], ["effort (minutes)"])


@pytest.mark.parametrize("header", ["Observer", "Method", "Season"])
def test_a_cause_that_goes_with_the_groups_stops_every_claim(header):
    found = compared(["Habitat", "Site", header], two_habitats(["wet"] * 4, ["dry"] * 4), by="Habitat")
    assert (claims(found), found["confounded_with"], found["adjusted_for"]) == ([], [header], [])
    assert f"cannot be compared, because they also differed in {header.lower()}" in found["verdict"]


def test_a_cause_that_crosses_the_groups_is_allowed_for():
    found = compared(["Habitat", "Site", "Observer"], two_habitats(["Al", "Bo"] * 2, ["Al", "Bo"] * 2), by="Habitat")
    assert (claims(found)[0], found["confounded_with"], found["adjusted_for"]) == ("Wood", [], ["Observer"])


def test_an_observer_for_each_site_is_no_cause():
    plots = two_habitats(["Al", "Bo", "Cy"], ["Di", "Ed", "Fay"])
    assert claims(compared(["Habitat", "Site", "Observer"], plots, by="Habitat"))[0] == "Wood"


def test_groups_surveyed_in_different_months_get_no_claim():
    found = compared(["Habitat", "Site", "Date"], two_habitats(["2024-06-01"] * 3, ["2024-10-01"] * 3), by="Habitat")
    assert (claims(found), found["confounded_with"]) == ([], ["the time of year"])


def test_plots_are_compared_within_their_blocks():
    plots = [
        [f"P{b}{name}", f"B{b}", name, 10 * b + more] for b in range(1, 5) for name, more in (("Cut", 3), ("Left", 0))
    ]
    found = compared(["Plot", "Block", "Treatment"], plots, by="Treatment")
    (pair,) = found["per_site"]
    assert (pair["difference"], pair["freedom"]) == pytest.approx((3, 3))
    assert (pair["clear"], found["adjusted_for"]) == (True, ["Block"])


def test_several_plots_of_one_treatment_in_a_block_are_one_replicate():
    plots = [[f"P{b}{name}{i}", b, name, 10 * b + i] for b in range(1, 5) for name in ("Cut", "Left") for i in range(3)]
    found = compared(["Plot", "Block", "Treatment"], plots, by="Treatment")
    assert (found["replicate"], found["per_site"][0]["freedom"]) == ("block", pytest.approx(3))


def impact(periods, loss_at_controls=2):
    losses = {"Impact": 7, "Control": loss_at_controls}
    return [
        [name, period, f"{name} {site}", 30 + 3 * site - step * loss]
        for name, loss in losses.items()
        for step, period in enumerate(periods)
        for site in range(3)
    ]


@pytest.mark.parametrize("by", [["Treatment", "Period"], ["Period", "Treatment"], "Treatment"], ids=str)
def test_the_answer_is_whether_the_changes_differ(by):
    found = compared(["Treatment", "Period", "Site"], impact(["Before", "After"]), by=by)
    assert (found["interaction"]["difference"], found["interaction"]["clear"]) == (pytest.approx(-5), True)
    assert found["verdict"].startswith(
        "From Before to After, richness per site changed differently in the groups. It changed by −7.0 species in "
        "Impact and −2.0 in Control (the difference has 95% limits −"
    )


def test_a_loss_everywhere_is_no_impact():
    found = compared(["Treatment", "Year", "Site"], impact(range(2020, 2024), 7), by=["Treatment", "Year"])
    assert (found["interaction"]["per_year"], found["interaction"]["clear"]) == (True, False)
    assert [(change["group"], change["clear"]) for change in found["changes"]] == [("Control", True), ("Impact", True)]


def monthly(months_of):
    days = [(year, month) for year, months in months_of.items() for month in months]
    return table(["Date"], [[f"{year}-{month:02}-10", 10 + month + year % 2] for year, month in days])


def test_a_part_year_cuts_no_other_years_effort_and_the_band_does_not_pinch():
    found = report(monthly({2017: [11, 12]} | dict.fromkeys(range(2018, 2023), range(1, 13))), by="year")
    assert (
        "found in 12 days. This rests on 5 years. The comparison leaves out 2017 (only part"
        in comparison_json(found)["verdict"]
    )
    line = site_panels.site_panels(found)[0].charts[0].series[0]
    assert (line.high - line.low).min() > 1


def test_a_lost_species_has_its_years():
    plots = [[f"S{site}", year, 12 - (year > 2020)] for site in range(5) for year in range(2016, 2023)]
    (loss,) = compared(["Site", "Year"], plots, by="Year")["gained_and_lost"]
    assert [loss[key] for key in ("change", "first_year", "last_year", "could_be_chance")] == [
        "lost",
        2016,
        2020,
        False,
    ]


def test_birds_and_mammals_have_no_contest():
    rows = [
        [f"S{site}", kind, f"{kind} {i:03}", 2]
        for site in range(5)
        for kind, species in (("Birds", 30), ("Mammals", 6))
        for i in range(species - site)
    ]
    found = comparison_json(report([["Site", "Taxon group", "Species", "Count"], *rows], by="Taxon group"))
    assert (found["per_site"], found["differences"]) == ([], None)
    assert found["verdict"].endswith("The numbers seen were 30 in Birds and 6 in Mammals.")
    assert [group["alpha"] for group in found["site_richness"]["groups"]] == [28, 4]
