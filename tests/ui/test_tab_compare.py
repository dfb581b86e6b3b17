"""Compare shows its verdict, and under it one part of the evidence at a time."""

import pytest

from survey_app.report.sections.contents import comparison_panels
from survey_app.report.sections.groups.comparison import equal_coverage_panel
from survey_app.ui.controls import CONTROLS
from tests.report.test_study import scheme_rows, woods_and_meadows
from tests.report.writers.test_exports import AWKWARD
from tests.ui.test_grouping_control import PLOTS, compare, report_of
from tests.ui.test_page import figures, labelled, page


def parts(app):
    return labelled(app.segmented_control, "Show")


def show(app, label):
    parts(app).set_value(label)
    return compare(app)


def headings(app):
    return [heading.value.replace("\\", "") for heading in app.subheader]


def headings_of_every_part(app):
    found = []
    for label in parts(app).options:
        assert figures(show(app, label))
        found += headings(app)
    return found


def test_habitats_open_on_their_richness_and_years_on_their_trend():
    habitats = page(woods_and_meadows(), "Compare")
    labels = ["Per site", "Richness compared", "Diversity by group", "Curves", "Similarity"]
    assert parts(habitats).options == labels
    assert headings(habitats) == ["Richness per site", "Tests"]
    years = page(scheme_rows(loss=1), "Compare", by="year")
    assert headings(years) == ["Trend over the years", "Tests"]


@pytest.mark.parametrize(("rows", "by"), [(woods_and_meadows(), "Habitat"), (scheme_rows(loss=1), "year")])
def test_the_parts_hold_every_panel_of_the_exported_report(rows, by, open_folds):
    app = page(rows, "Compare", by=by)
    shown = headings_of_every_part(app)
    # The verdict has no heading on the page, and the species of one group only are a fold under Similarity.
    panels = [panel for panel in comparison_panels(report_of(app)) if panel.key not in ("verdict", "one-group-only")]
    assert sorted(shown) == sorted(panel.title for panel in panels)


@pytest.mark.parametrize("case", [case for case, (_, options) in AWKWARD.items() if "by" in options])
def test_every_part_opens_for_awkward_groups(case, open_folds):
    rows, options = AWKWARD[case]
    app = page(rows, "Compare", **{key: value for key, value in options.items() if key != "first"})
    assert "Diversity by group" in headings_of_every_part(app)


def test_only_the_chosen_part_computes():
    app = page(PLOTS, "Compare")
    assert "pairs" not in vars(report_of(app).overlap)
    assert "pairs" in vars(report_of(show(app, "Similarity")).overlap)


def test_the_groups_best_estimates_wait_for_their_table():
    app = page(woods_and_meadows(), "Compare")
    assert not any("best" in vars(group) for group in report_of(app).groups)
    assert all("best" in vars(group) for group in report_of(show(app, "Diversity by group")).groups)


def test_each_groups_m3_and_m4():
    (table,) = [
        table.value
        for table in show(page(PLOTS, "Compare", spread_units=2, by="Habitat", group_first=1), "M3 and M4").dataframe
        if "M4*" in table.value
    ]
    assert table[["Group", "n"]].to_numpy().tolist() == [["Fen", 1], ["Wood", 1]]


def test_the_chosen_part_stays_for_other_groups_that_have_it():
    app = show(page(scheme_rows(loss=1), "Compare", by="year"), "Curves")
    labelled(app.selectbox, "Group by").select("Site")
    assert headings(compare(app)) == ["Curves by group"]
    labelled(app.selectbox, "Group by").select("year")
    show(compare(app), "Change over time")
    labelled(app.selectbox, "Group by").select("Site")
    assert headings(compare(app))[0] == "Diversity at equal coverage"


def test_messages_name_the_part_that_holds_a_control():
    app = page(woods_and_meadows(), "Compare")
    control = CONTROLS["compare_coverage"]
    assert labelled(show(app, control.within[1]).number_input, control.label)


def test_the_numbers_at_equal_coverage_are_computed_once_their_fold_is_open():
    def tables(app):
        return [table.value for table in app.dataframe if "exp(Shannon)" in table.value]

    app = show(page(woods_and_meadows(), "Compare"), "Richness compared")
    assert tables(app) == []
    assert not any("hill_numbers" in vars(group) for group in report_of(app).comparison.at_standard.values())
    app.session_state["session"].memory["equal-coverage-fold"] = True
    (table,) = tables(compare(app))
    assert table.equals(equal_coverage_panel(report_of(app)).table)


def test_a_size_and_a_coverage_take_each_others_place():
    app = show(page(woods_and_meadows(), "Compare"), "Richness compared")
    labelled(app.number_input, "Or size").set_value(2).run()
    assert headings(app)[0] == "Diversity at equal size"
    labelled(app.number_input, "Coverage, %").set_value(80).run()
    assert (report_of(app).options.compare_size, report_of(app).options.compare_coverage) == (None, 0.8)


def test_contributions_can_be_seen_for_each_group():
    rows = [["Site", "Species", "First sample", "Follow-up"]]
    rows += [["Fen", "Wren", 3, 4], ["Fen", "Rook", 1, 1], ["Wood", "Wren", 2, 1], ["Wood", "Jay", 1, 5]]
    app = page(rows, "Contributions", by="Site")
    assert sorted(app.dataframe[0].value["Species"]) == ["Jay", "Rook", "Wren"]
    labelled(app.selectbox, "Contributions in").select("Wood").run()
    table = app.dataframe[0].value.set_index("Species")
    assert table[["First sample (r)", "Follow-up (s)"]].to_dict("split")["data"] in ([[2, 1], [1, 5]], [[1, 5], [2, 1]])
