"""The report as files, and what a paper needs to cite it."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from survey_app.report.model import Report
from survey_app.report.proposals import proposed_split
from survey_app.report.sections.about_best_estimate import chao_name
from survey_app.report.sections.paper.client_report import PARTS_OF_RESULTS, SECTIONS, USUAL_SECTIONS, chosen_sections
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.writers.exports import EXPORTS
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state
from survey_app.ui.tabs import grouping_control


def show(session: state.Session, report: Report) -> None:
    stem = PurePath(report.reading.sources[0].name).stem
    _front_matter(session, report)
    _not_in_the_report(session, report)
    with st.container(horizontal=True):
        for kind, export in EXPORTS.items():
            if export.about and (kind != "units" or report.whole.survey.all_units):
                name, look = f"{stem}-report{export.suffix}", "primary" if kind == "docx" else "secondary"
                elements.save(export.label, partial(export.write, report), name, help=export.about, type=look)
        export = EXPORTS["choices"]
        about = "One small file. Upload it with this survey, or a longer one, to get this report again."
        elements.save(export.label, partial(export.write, report), stem + export.suffix, help=about)
    written = write_up(report)
    texts = {
        "Methods, for your paper": written.methods_text,
        "Results": written.results_text,
        "References": "\n\n".join(written.references),
    }
    for title, text in texts.items():
        if text:
            elements.heading(title)
            st.code(text, language=None, wrap_lines=True)
    with st.expander("To reproduce this report"):
        st.code(report.command, language=None, wrap_lines=True)
        st.number_input(LABELS["seed"], 0, elements.LARGEST_COUNT, width=220, **state.bind_option(session, "seed"))


def _front_matter(session: state.Session, report: Report) -> None:
    widths = {"title": 5, "site_name": 3, "author": 3, "client": 3, "report_date": 2}
    for name, column in zip(widths, st.columns(list(widths.values())), strict=True):
        column.text_input(LABELS[name], **state.bind_option(session, name))
    topics = write_up(report).results
    offered = [name for name in SECTIONS if name in topics or name not in PARTS_OF_RESULTS]
    chosen = chosen_sections(session.options)

    def store(names: list[str]) -> None:
        # A part that this survey lacks stays chosen, for when the user adds groups or phases.
        wanted = [name for name in SECTIONS if name in names or (name in chosen and name not in offered)]
        if names:
            session.choose(section=() if wanted == USUAL_SECTIONS else wanted)

    with st.container(horizontal=True):
        shown = state.bind("section", [name for name in offered if name in chosen], store)
        title_of = SECTIONS.__getitem__
        st.pills(LABELS["section"], offered, selection_mode="multi", format_func=title_of, wrap=True, **shown)
        if report.whole.best:
            leads = {"best": "Best estimate", "chao": chao_name(report.whole)}
            lead = state.bind_option(session, "headline")
            st.segmented_control(LABELS["headline"], list(leads), format_func=leads.__getitem__, required=True, **lead)


def _not_in_the_report(session: state.Session, report: Report) -> None:
    """What the page only proposes is left out of every export until the user asks for it."""
    groups, split = session.with_proposed_groups(), session.with_proposed_split()
    if not groups and not split:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Not in the report yet:", width="content")
        if groups:
            grouping_control.use_button(session, groups, f"Add the comparison by {groups.options.grouped_by}")
        if split:
            st.button("Add M3 and M4 of the trial split", on_click=session.choose, kwargs=proposed_split(report))
