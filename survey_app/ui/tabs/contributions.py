"""Where the survey is split, and which species then drive M4."""

from dataclasses import replace
from typing import Any

import streamlit as st

from survey_app import workbook_format
from survey_app.report.model import Report
from survey_app.report.proposals import Mode, Way, mode_of, proposed_split, ways_to_split, with_split, without_phases
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, contents, contributions, wording
from survey_app.report.writers.files import csv_bytes
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

_ABOUT = "Split the survey only as you had planned to. Picking the split whose result you like best biases it."


def show(session: state.Session, report: Report) -> None:
    result = _result_on_show(session.with_proposed_split() or report)
    if about := about_m4.explanation(result):
        st.markdown(elements.plain(about))
    split_control(session, report)
    elements.show_panel(contributions.contributions_panel(result))
    if result.estimates.observed and not report.options.no_phases:
        _species(result)


def _result_on_show(report: Report) -> Result:
    if not report.groups:
        return report.whole
    results = {contents.POOLED: report.whole} | {str(group.group): group for group in report.groups}
    binding = state.remembered("contributions-of", among=results)
    return results[st.selectbox("Contributions in", results, width=290, **binding)]


def _species(result: Result) -> None:
    panel = contributions.species_panel(result)
    shown = elements.search_row(panel, lambda: csv_bytes(panel.table))
    if panel.note:
        st.caption(elements.plain(panel.note))
    names = tuple(shown[workbook_format.SPECIES])
    key = f"species-{hash(names)}"  # a new key drops the selection, which is by position
    picked = elements.table(
        panel, shown, contributions.CONTRIBUTION, on_select="rerun", selection_mode="single-row", key=key
    )
    if rows := picked["selection"]["rows"]:
        st.info(elements.plain(wording.arithmetic(result, names[rows[0]])))
    elif names:
        st.info(elements.plain(f"{wording.arithmetic(result, names[0])} Tick another row to see its arithmetic."))


def split_control(session: state.Session, report: Report | None) -> None:
    """With no `report`, the split may be what prevents one."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="split"):
        has_own_phases = report is not None and report.reading.sightings.has_phases
        if session.options.is_split or (report and not has_own_phases):
            _split(session, report)
        if report and report.whole.estimates.m and not (report.options.first or report.options.splits_by_units):
            _count_in(session, report)


def _split(session: state.Session, report: Report | None) -> None:
    options, proposal = session.options, {}
    if options.is_split:
        report = session.report_if_any(**vars(with_split(options, Mode.NO_PHASES, True)))
    elif report and session.with_proposed_split():
        proposal = proposed_split(report)
    if report is None:
        return
    ways, in_view = ways_to_split(report.reading), replace(options, **proposal)
    mode = mode_of(in_view)
    if mode:
        ways.setdefault(mode, Way(getattr(in_view, mode)))  # one that the survey does not allow is still shown
    noun = report.whole.unit_noun
    labels = {
        Mode.SPREAD: f"n {noun}s, spread evenly",
        Mode.UNITS: f"The first n {noun}s",
        Mode.SIGHTINGS: "The first n sightings",
        Mode.PICKED: f"Chosen {noun}s",
        Mode.DATE: "All before a date",
        Mode.WHOLE: "All of it: the follow-up is to come",
        Mode.NO_PHASES: "None: there are no phases",
    }

    def split(mode: Mode, value: Any) -> None:
        if value:
            session.set_options(with_split(session.options, mode, value))

    def change_mode(new: Mode | None) -> None:
        if new:
            split(new, ways[new].start)
        else:
            session.set_options(without_phases(session.options))

    binding = state.bind("mode", mode, change_mode)
    st.selectbox(LABELS["first"], ways, None, labels.__getitem__, help=_ABOUT, width=290, **binding)
    if mode is None or mode in (Mode.WHOLE, Mode.NO_PHASES):
        return
    value, way = getattr(in_view, mode), ways[mode]
    if mode is Mode.PICKED:
        units = report.whole.survey.all_units
        offered = dict.fromkeys([*(units.labels if units else ()), *value])
        picked = state.bind(mode, list(value), lambda new: split(mode, tuple(new)))
        st.multiselect(f"The {noun}s that come first", offered, **picked)
        return
    least, most = min(way.least or value, value), max(way.most or value, value)
    binding = state.bind(mode, value, lambda new: split(mode, new))
    if mode is Mode.DATE:
        st.date_input("The follow-up starts on", None, least, most, format="YYYY-MM-DD", width=190, **binding)
    else:
        st.number_input("n", least, most, width=150, **binding)


def _count_in(session: state.Session, report: Report) -> None:
    survey, noun = report.whole.survey, report.whole.unit_noun
    if survey.units is None or survey.units.size <= 2:
        return

    def store(by_units: bool) -> None:
        by_default = not survey.counted or report.reading.sightings.by_units
        session.choose(by_units=by_units, by_sightings=by_default and not by_units)

    labels = {False: "Sightings" if survey.counted else "Presence records", True: f"{noun.capitalize()}s"}
    about = f"What n, m, r and s count. Whole {noun}s allow for flocks and patches."
    binding = state.bind("by-units", survey.by_units, store)
    st.radio(LABELS["by_units"], labels, format_func=labels.__getitem__, horizontal=True, help=about, **binding)
