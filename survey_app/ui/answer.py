"""The answer: M3 and M4, then M4* and the species seen, the survey's status and which number to report."""

import streamlit as st

from survey_app.estimators.two_phase import Status
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import wording
from survey_app.ui import elements, state

POOLED = "All groups pooled"
_COLOURS = {
    Status.COMPLETE: "green",
    Status.INCOMPLETE: "orange",
    Status.NO_FOLLOW_UP: "blue",
    Status.TOO_SMALL: "gray",
}


def show(report: Report) -> Result:
    """Returns the result on show, which is the whole survey or the group that the user picked."""
    result = report.whole
    with st.container():
        if report.groups:
            names = [POOLED, *(f"{report.options.by or 'Group'}: {group.group}" for group in report.groups)]
            name = st.selectbox("Showing", names, key=state.widget_key("group"), width=320)
            result = [report.whole, *report.groups][names.index(name)]
    with st.container(key="figures"):
        for column, one in zip(st.columns([5, 5, 4, 4]), wording.headlines(result), strict=True):
            with column.container(border=True, key=f"figure-{one.key}", height="stretch"):
                st.metric(one.label.replace("*", r"\*"), one.value, help=elements.plain(wording.MEANINGS[one.key]))
                elements.say(st.caption, one.detail)
    with st.container(key="verdict"):
        badge = f":{_COLOURS[result.status]}-badge[{wording.STATUS_NAMES[result.status]}]"
        st.markdown(f"{badge} {elements.plain(wording.status_sentence(result))}")
        st.markdown(f"**What to report.** {elements.plain(wording.recommendation(result))}")
        if caveat := wording.caveat(result):
            elements.say(st.caption, caveat)
    return result
