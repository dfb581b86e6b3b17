"""The review of the names, in which each change can be undone and others made, and the account of the reading."""

import pandas as pd
import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.name_lists import read_renames
from survey_app.reading.interactive.preview import left_out_rows
from survey_app.report.model import Report
from survey_app.report.sections import name_review, what_was_counted
from survey_app.report.sections.name_review import APPLY, COUNT_AS, NAME
from survey_app.report.writers.files import renames_csv
from survey_app.taxa.spelling import key
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, with_controls
from survey_app.ui.session import state


def show(session: state.Session, report: Report) -> None:
    _review_names(session, report)
    elements.heading("What the reader did")
    summary = what_was_counted.reading_summary(report)
    lines = [f"{summary[0].upper()}{summary[1:]}.", *(notice.message for notice in what_was_counted.notices(report))]
    st.markdown("\n".join(f"- {elements.plain(line)}" for line in lines))
    rows = left_out_rows(report.reading)
    if len(rows):
        total = sum(len(reason.rows) for account in report.reading.sightings.left_out for reason in account)
        title = f"{counted(total, report.reading.tables[0].table.row_noun)} left out"
        if total > len(rows):
            title += f", of which {len(rows):,} are shown"
        elements.heading(title)
        st.dataframe(rows.assign(Reason=rows["Reason"].map(with_controls)), hide_index=True)


def _review_names(session: state.Session, report: Report) -> None:
    changes = report.reading.sightings.naming.changes
    with st.container(horizontal=True, vertical_alignment="bottom"):
        elements.heading(LABELS["rename"])
        st.toggle(LABELS["tidy_names"], **state.bind_option(session, "tidy_names"))
        every_name = st.toggle("Show every name", **state.remembered("every-name", False))
    table = name_review.review_table(report, every_name)
    if len(table):
        st.caption(
            f"A ticked name counts as the one under “{COUNT_AS}”, or is left out if that is empty. Untick it to count "
            "it as written."
        )
        _editor(session, report, table)
    else:
        st.markdown("No name looks like a typo, or like another way to write a listed species.")
    if changes:
        as_written = Report(session.reader.read(report.options.with_names_as_written()))
        st.markdown(elements.plain(name_review.outcome(report, as_written)))
    with st.container(horizontal=True):
        decided = {key(old) for old, _ in report.options.rename}
        if renames := (*report.options.rename, *(pair for pair in changes.items() if key(pair[0]) not in decided)):
            elements.save("Download the rename table", lambda: renames_csv(renames), "renames.csv")
        with st.popover("Load a rename table"):
            elements.uploader("A table with the columns “from” and “to”", "renames", lambda new: _load(session, new))


def _load(session: state.Session, sources: list[Source]) -> None:
    for source in sources:
        renames = read_renames(source)
        if name_review.with_renames(Options(), renames).rename != renames:
            raise SurveyError(f"{source.name} renames some names in a circle, as A to B and B to A. Keep one way.")
        options = name_review.with_renames(session.options, renames)
        file = source.name if options.rename == renames else Options.rename_file
        session.choose(rename=options.rename, keep_name=options.keep_name, rename_file=file)


def _editor(session: state.Session, report: Report, table: pd.DataFrame) -> None:
    editor = state.widget_key(f"names-{hash(table.to_csv())}")

    def changed() -> None:
        options = session.options
        for row, cells in st.session_state[editor]["edited_rows"].items():
            name, target = table.loc[int(row), [NAME, COUNT_AS]]
            applied = cells.get(APPLY, True)  # typing a name applies it
            counts_as = (cells.get(COUNT_AS, target) or "").strip() if applied else name
            options = name_review.with_decision(report, options, name, counts_as)
        session.set_options(options)

    formats = {APPLY: st.column_config.CheckboxColumn(width=80, pinned=True)}
    fixed = list(table.columns.drop([APPLY, COUNT_AS]))
    st.data_editor(
        table, hide_index=True, disabled=fixed, column_config=formats, key=editor, on_change=changed, placeholder=""
    )
