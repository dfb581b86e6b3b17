"""The answer: M3 and M4, then M4* and the species seen, the survey's status and which number to report."""

import streamlit as st

from survey_app.estimators.two_phase import Status
from survey_app.report.model import Report, Result
from survey_app.report.sections import wording
from survey_app.ui import elements, state

POOLED = "All groups pooled"
_ABOUT_NAMES = ("likely_typo", "likely_variant", "vague_names", "subspecies")
_COLOURS = {
    Status.COMPLETE: "green",
    Status.INCOMPLETE: "orange",
    Status.NO_FOLLOW_UP: "blue",
    Status.TOO_SMALL: "gray",
}


def show_warnings(report: Report) -> None:
    """What may change the result comes before it."""
    if warnings := [notice for notice in report.notices if notice.warning]:
        names_too = any(notice.code in _ABOUT_NAMES for notice in warnings)
        messages = [notice.message for notice in warnings] + ["Review the names in the Data tab."] * names_too
        st.warning("  \n".join(map(elements.plain, messages)))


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
