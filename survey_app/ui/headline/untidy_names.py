"""Untidy names: their cost at the top of the page, and their review in the Data tab."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.name_lists import read_renames
from survey_app.report.cautions import NAMES_MATTER, cost_of_names
from survey_app.report.model import Report
from survey_app.report.sections import name_review
from survey_app.report.sections.name_review import APPLY, COUNT_AS, ESTIMATE, NAME, SEEN
from survey_app.report.writers.spreadsheets import renames_csv
from survey_app.taxa.spelling import key
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state


def warning(session: state.Session, report: Report) -> None:
    """One line with one button, if the names move the estimate by much."""
    if _names_matter(report):
        with st.container(horizontal=True, vertical_alignment="center", key="names-matter"):
            _cost_and_button(session, report)


def remark(session: state.Session, report: Report) -> None:
    """Otherwise they take a word or two, beside the columns that were read."""
    if report.whole.tidied and not _names_matter(report):
        label = f"Names: **{len(report.whole.untidy):,} to tidy**"
        with st.popover(label, type="tertiary", key=state.widget_key("names-fold")):
            _cost_and_button(session, report)
    elif report.options.tidy_names:
        st.markdown("Names: **tidied**", help="The Data tab lists each change, and can undo it.", width="content")


def _names_matter(report: Report) -> bool:
    return any(notice.code == NAMES_MATTER for notice in report.notices)


def _cost_and_button(session: state.Session, report: Report) -> None:
    elements.show_text(st.markdown, cost_of_names(report.whole), width="content")
    about = "Merges likely typos, and leaves out vague names. The Data tab lists each change, and can undo it."
    st.button(LABELS["tidy_names"], help=about, on_click=session.choose, kwargs={"tidy_names": True})


def review(session: state.Session, report: Report) -> None:
    options = report.options
    as_written = report
    if options != options.with_names_as_written():
        as_written = Report(session.reader.read(options.with_names_as_written()))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        elements.heading(LABELS["rename"])
        st.toggle("Apply all suggestions", **state.bind_option(session, "tidy_names"))
        every_name = st.toggle("Show every name", **state.remembered(session, "every-name", False))
    table = name_review.review_table(report, as_written, every_name)
    if len(table):
        st.caption(
            f"A ticked name counts as the one under “{COUNT_AS}”, or is left out if that is empty. The last two "
            "columns give each row's effect alone."
        )
        name = f"names-{hash((options.rename, options.tidy_names, options.keep_name, tuple(table[NAME])))}"
        _editor(table, lambda edited: session.choose(**name_review.decisions(edited, report)), name)
    else:
        st.markdown("No name looks like a typo, or like another way to write a listed species.")
    if outcome := name_review.outcome(report, as_written):
        st.success(outcome)
    with st.container(horizontal=True):
        decided = {key(old) for old, _ in options.rename}
        changes = report.reading.sightings.naming.changes
        if renames := (*options.rename, *(pair for pair in changes.items() if key(pair[0]) not in decided)):
            elements.download("Download the rename table", lambda: renames_csv(renames), "renames.csv", report)

        def load(sources: list[Source]) -> None:
            if sources:
                session.choose(rename=read_renames(sources[0]), rename_file=sources[0].name)

        with st.popover("Load a rename table"):
            elements.uploader("A table with the columns “from” and “to”", "renames", load)


def _editor(table: pd.DataFrame, decide: Callable[[pd.DataFrame], None], name: str) -> None:
    editor = state.widget_key(name)

    def changed() -> None:
        edited = table.copy()
        for row, cells in st.session_state[editor]["edited_rows"].items():
            for column, value in ({APPLY: True} | cells).items():  # typing a name applies it
                edited.loc[int(row), column] = value
        decide(edited)

    formats = {column: st.column_config.NumberColumn(format="%+d") for column in (SEEN, ESTIMATE)}
    formats[APPLY] = st.column_config.CheckboxColumn(width=80, pinned=True)
    fixed = list(table.columns.drop([APPLY, COUNT_AS]))
    st.data_editor(
        table, hide_index=True, disabled=fixed, column_config=formats, key=editor, on_change=changed, placeholder=""
    )
