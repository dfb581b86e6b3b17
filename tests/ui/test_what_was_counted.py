"""Questions, bad cells and corrections, under Streamlit's AppTest."""

import pytest

from survey_app.options import Options
from survey_app.ui.files.file_parts import Part, add, set_part
from survey_app.ui.session.state import Session
from tests.helpers import TALLY, A, B, C, D, source, xlsx
from tests.reading.guess.test_side_tables import MATRIX, SITES
from tests.report.sections.test_what_was_counted import ONE_SLIP
from tests.ui.test_grouping_control import report_of
from tests.ui.test_page import figures, labelled, page, use_sheet, words

SLIPS = [["Species", "Count"], [A, "l2"], [B, 4], [C, "?3"], [D, 2], ["Pica pica", 1]]


def site(*counts):
    return [["Species", "Count"], *zip((A, B, C), counts, strict=True)]


def line(app):
    assert not app.exception
    return app.button(key="counted-line-0").label.replace("\\", "")


def session(*contents, **options):
    sources = [source(content, f"file{i}") for i, content in enumerate(contents)]
    return Session(sources, options=Options(**options))


def test_an_answer_is_one_click_and_can_be_undone():
    app = page(SLIPS)
    assert "2 cells cannot be counted" in words(app)
    assert not app.metric
    assert not app.error
    labelled(app.button, "Leave them out").click().run()
    assert "7 sightings of 3 species" in line(app)
    assert "cannot be counted" not in words(app)
    labelled(app.button, "Undo").click().run()
    labelled(app.button, "Count them as present").click().run()
    assert "9 sightings of 5 species" in line(app)


def test_the_answer_waits_for_a_doubt_and_a_plain_file_goes_straight_through():
    app = page(ONE_SLIP)
    assert (figures(app), words(app).count("cannot be counted")) == ([], 1)
    assert [button.label for button in app.button if "in use" in button.label] == ["Leave it out :green-badge[in use]"]
    labelled(app.button, "It looks right: show the answer").click().run()
    assert (figures(app)[0], report_of(app).questions) == ("60", ())
    assert line(app).startswith("**What was counted:**")
    assert figures(page(TALLY))[0] == "3"


def test_bad_cells_are_corrected_or_left_out_one_by_one():
    app = page(SLIPS)
    labelled(app.text_input, "Read B2 as").input("12").run()
    labelled(app.button, "Leave out").click().run()
    assert f"19 sightings of 4 species. Commonest: {A} (12), {B} (4), {D} (2)" in line(app)


def test_leaving_out_a_cell_of_a_log_does_not_change_what_its_blanks_mean():
    log = [["Species", "Count"], [A, 2], [B, ""], [A, "few?"], [C, 3], [B, 1], [A, 1], [C, ""]]
    assert "9 sightings of 3 species" in line(labelled(page(log).button, "Leave out").click().run())


def test_every_bad_cell_can_be_reached():
    app = page([SLIPS[0], *([f"sp{i}", "l2" if i < 8 else i % 3 + 1] for i in range(40))])
    first = [box.label for box in app.text_input if box.label.startswith("Read")]
    app.session_state["session"].memory["cell-page"] = 2
    second = [box.label for box in app.run().text_input if box.label.startswith("Read")]
    assert first + second == [f"Read B{row} as" for row in range(2, 10)]


def test_the_line_says_how_many_names_were_tidied_and_states_a_filter():
    app = page([*TALLY, ["Parus majro", 1, 0]], exclude=f"Species={D}")
    assert f"Without Species “{D}”. 1 name tidied." in line(app)
    assert not app.warning


def test_a_correction_stays_on_its_own_sheet_as_sheets_come_and_go():
    app = page(xlsx(Wood=site("l2", 2, 1), Fen=site(3, 4, 6)), controls="Table", sheet="Wood")
    labelled(app.text_input, "Read B2 as").input("12").run()
    labelled(app.selectbox, "Sheet").select("Fen").run()
    use_sheet(app, "Count it too")
    assert f"{A} (15), {C} (7), {B} (6)" in line(app)
    app.session_state["session"].choose(skip_row=("Fen!3",))
    use_sheet(app.run(), "Leave it out")
    assert f"{A} (12), {B} (2), {C} (1)" in line(app)
    labelled(app.button, "Undo").click().run()
    use_sheet(app, "Count it alone")
    assert f"“Fen”. Commonest: {C} (6), {A} (3)." in line(app)


def test_a_sheet_becomes_the_follow_up_and_then_part_of_one_survey():
    app = page(xlsx(Wood=site(5, 2, 1), Fen=site(3, 4, 6)), controls="Table", sheet="Wood")
    labelled(app.selectbox, "Sheet").select("Fen").run()
    estimates = use_sheet(app, "Count it as the follow-up").session_state["session"].report().whole.estimates
    assert (estimates.n, estimates.m) == (8, 13)
    estimates = use_sheet(app, "Count all the sheets of one layout").session_state["session"].report().whole.estimates
    assert (estimates.n, estimates.m) == (21, 0)


def test_a_table_of_sites_is_left_out_and_joined_again():
    app = page(xlsx(spe=MATRIX, env=SITES), controls="Table")
    labelled(app.selectbox, "Sheet").select("env (table of sites)").run()
    assert labelled(use_sheet(app, "Leave it out").selectbox, "Sheet").value == "env"
    assert labelled(use_sheet(app, "It is a table of sites").selectbox, "Sheet").value == "env (table of sites)"


@pytest.mark.parametrize(
    ("contents", "by", "groups"),
    [
        ([xlsx(Wood=site(5, 2, 1), Fen=site(3, 4, 0))], "sheet", {"Wood": 3, "Fen": 2}),
        ([site(5, 2, 1), site(3, 4, 0)], "file", {"file0": 3, "file1": 2}),
    ],
    ids=["sheets", "files"],
)
def test_pooled_tables_can_be_compared(contents, by, groups):
    app = page()
    app.session_state["session"] = opened = session(*contents)
    app.session_state["session"].memory["tabs"] = "Compare"
    if by == "file":
        assert app.run().metric[1].label.startswith("M4")
        set_part(opened, "file0", Part.WHOLE)
    assert (figures(app.run())[0], app.metric[0].label) == ("3", "Species seen")
    labelled(app.selectbox, "Group by").select(by).run()
    assert {result.group: result.estimates.observed for result in report_of(app).groups} == groups


def test_files_that_only_their_dates_put_in_phases_are_asked_about():
    months = [
        [["Date", "Species"], *([f"2025-0{month}-15", name] for name in (A, B, A, C, A, D)[month:])]
        for month in (1, 2, 3)
    ]
    app = page()
    app.session_state["session"] = Session(
        [source(rows, f"birds 2025-0{i}-15.csv") for i, rows in enumerate(months, 1)]
    )
    assert (figures(app.run()), "Are these 3 files a survey in two phases?" in words(app)) == ([], True)
    assert labelled(app.button, "One survey\\, with no phases").click().run().metric[0].label == "Species seen"
    labelled(app.button, "Undo").click().run()
    assert labelled(app.button, "It looks right: show the answer").click().run().metric[0].label.startswith("M3")


PLOTS = [["Plot", "Species", "Count", "P"], ["N1", A, 3, 2], ["N1", B, 1, 2], ["N2", A, 2, 4], ["N3", C, 1, 5]]


def settings_of(file, *contents):
    app = page()
    app.session_state["session"] = opened = session(*contents, pool=True)
    opened.memory.update({"reading-open": True, "controls": "Table"})
    sheets = labelled(app.run().selectbox, "Sheet")
    return sheets.select(next(name for name in sheets.options if name.startswith(file))).run(), opened


def test_a_unit_and_an_effort_reach_only_the_file_on_show_and_those_like_it():
    later = [["K", "Species", "Count", "Q"], ["x", A, 4, 7], ["y", B, 2, 9], ["y", C, 1, 9]]
    app, opened = settings_of("file1", PLOTS, later)
    labelled(app.multiselect, "Sample unit in file1").select("K").run()
    labelled(app.selectbox, "Effort in file1").select("Q").run()
    labelled(app.selectbox, "Sheet").select("file0 (counted)").run()
    assert labelled(app.multiselect, "Sample unit in file0").value == []
    labelled(app.selectbox, "Effort in file0").select("P").run()
    assert opened.report().whole.survey.all_units.effort.tolist() == [2, 4, 5, 7, 9]
    add(opened, [source([later[0], ["z", D, 1, 11], ["w", A, 5, 12]], "file2")])
    assert opened.report().whole.survey.all_units.effort.tolist() == [2, 4, 5, 7, 9, 11, 12]
    labelled(app.run().selectbox, "Sheet").select("file1 (counted)").run()
    assert labelled(app.selectbox, "Effort in file1 and 1 like it").value == "Q"


def test_a_header_row_reaches_only_its_file_and_can_be_cleared():
    two_tables = [["Species", "Count"], [A, 90], [B, 80], ["Taxon", "Number"], [A, 4], [C, 1]]
    app, opened = settings_of("file1", PLOTS, two_tables)
    labelled(app.number_input, "Header row in file1").set_value(4).run()
    assert "12 sightings of 3 species" in line(app)
    labelled(app.number_input, "Header row in file1").set_value(None).run()
    assert opened.options == Options(pool=True)


def test_a_file_that_was_not_read_is_given_its_layout():
    app, _ = settings_of("file1", PLOTS, [["k", "f"], [1, 3], [2, 1]])
    labelled(app.selectbox, "Layout in file1").select("Number of species with each abundance").run()
    assert "12 sightings of 7 species" in line(app)


def test_files_of_one_shape_take_a_setting_together():
    app, opened = settings_of("file1", PLOTS, [PLOTS[0], ["S1", A, 4, 7], ["S2", D, 2, 9]])
    labelled(app.selectbox, "Effort").select("P").run()
    assert opened.options == Options(pool=True, effort="P")
