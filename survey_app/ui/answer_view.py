"""The answer: a few figures, one sentence to quote, the status, and the caveats in a fold."""

from functools import partial

import streamlit as st

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, without_flags
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, answer, checks
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

_COLOURS = {Status.COMPLETE: "green", Status.INCOMPLETE: "orange", Status.NO_FOLLOW_UP: "blue"}


def show(session: state.Session, report: Report) -> None:
    result, trial = report.whole, session.with_proposed_split()
    proposed = trial.whole if trial else None
    with st.container(key="figures"):
        figures = answer.headlines(result, proposed)
        for column, figure in zip(st.columns(len(figures), gap="xsmall"), figures, strict=True):
            with column.container(border=True, key=f"figure-{figure.key}", height="stretch"):
                value = figure.value.replace("at least", ":small[at least]")  # so that a long figure fits its card
                st.metric(elements.plain(figure.label), value, help=elements.plain(figure.meaning))
                st.caption("  \n".join(map(elements.plain, figure.detail.splitlines())))
    with st.container(key="verdict"):
        if warning := about_m4.warning(proposed or result):
            with st.container(key="m4-warning"):
                st.markdown(elements.plain(warning))
        st.markdown(elements.plain(answer.text_to_quote(result)))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="status"):
            _status(result, proposed)
            with st.container(horizontal=True, vertical_alignment="center", width="content", key="status-controls"):
                if proposed:
                    act, about = partial(session.choose, no_phases=True), "Takes M3 and M4 off the page."
                    st.button("No phases", on_click=act, type="tertiary", icon=":material/close:", help=about)
                _extent_and_checks(session, result)


def _status(result: Result, proposed: Result | None) -> None:
    colour = "gray" if result.has_fixed_size or result.options.no_phases else _COLOURS.get(result.status, "gray")
    status = about_m4.proposal_sentence(proposed) if proposed else without_flags(about_m4.status_sentence(result))
    if result.as_first_sample.forecast and not (result.has_fixed_size or result.options.no_phases):
        status += " The Plan tab has a forecast." if result.is_unfinished else " The Plan tab forecasts a follow-up."
    st.caption(f":{colour}-badge[{about_m4.status_name(result)}] {elements.plain(status)}")


def _extent_and_checks(session: state.Session, result: Result) -> None:
    surveyed = result.survey.pooled_incidence
    if surveyed and (result.may_be_bounded or session.options.extent):
        extent_control(session, result.unit_noun, surveyed.units)
    found = "".join(f" :orange-badge[{finding}]" for finding in checks.findings(result))
    with st.popover(checks.TITLE + found, type="tertiary", key=state.widget_key("checks")):
        st.markdown(elements.plain("\n".join(checks.sentences(result))))


def extent_control(session: state.Session, noun: str = "sample unit", surveyed: int = 1) -> None:
    label = LABELS["extent"]
    if session.options.extent:
        label += f": {counted(session.options.extent, noun)}"
    with st.popover(label, type="tertiary", key=state.widget_key("extent-fold")):
        st.markdown(
            f"If the place is bounded, as a reserve or a mapped plot is, say how many {noun}s it holds in all. The "
            "best estimate is then for that place, and is usually lower."
        )
        extent = state.bind_option(session, "extent")
        least = min(surveyed, session.options.extent or surveyed)
        st.number_input(
            f"{noun.capitalize()}s in the place", least, elements.LARGEST_COUNT, None, placeholder="No bounds", **extent
        )
