"""The answer: a few figures, one sentence to quote, and the caveats in a fold."""

import streamlit as st

from survey_app.estimators.two_phase import Status
from survey_app.phrases import without_flags
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import answer, checks, more_effort
from survey_app.ui import elements, group_on_show, state

_COLOURS = {
    Status.COMPLETE: "green",
    Status.INCOMPLETE: "orange",
    Status.NO_FOLLOW_UP: "blue",
    Status.TOO_SMALL: "gray",
}


def show(report: Report) -> Result:
    """Returns the result on show, which is the whole survey or the group that the user picked."""
    with st.container():
        result = group_on_show.at_the_top(report)
    with st.container(key="figures"):
        figures = answer.headlines(result)
        for column, one in zip(
            st.columns([5 if one.key in ("m3", "m4") else 4 for one in figures]), figures, strict=True
        ):
            with column.container(border=True, key=f"figure-{one.key}", height="stretch"):
                st.metric(elements.plain(one.label), one.value, help=elements.plain(one.meaning))
                st.caption("  \n".join(map(elements.plain, one.detail.splitlines())))
    with st.container(key="verdict"):
        st.markdown(f"**{elements.plain(answer.advice(result))}**")
        if more := more_effort.lines(result):
            elements.say(st.markdown, more)
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            colour = "gray" if result.has_fixed_size else _COLOURS[result.status]
            status = elements.plain(without_flags(answer.status_sentence(result)))
            st.caption(f":{colour}-badge[{answer.status_name(result)}] {status}")
            found = "".join(f" :orange-badge[{finding}]" for finding in checks.findings(result))
            with st.popover(checks.TITLE + found, type="tertiary", key=state.widget_key("checks")):
                elements.say(st.markdown, "\n".join(checks.sentences(result)))
    return result
