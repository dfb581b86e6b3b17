"""What was counted: one line that opens into the sheet, and under it any questions and warnings."""

from collections.abc import Sequence

import streamlit as st

from survey_app.model.survey import Question, SurveyError, Undecided
from survey_app.reading.apply.records.bad_cells import BadCell, BadCells
from survey_app.report.model import Report
from survey_app.report.panel import shortened
from survey_app.report.sections import what_was_counted
from survey_app.report.unit_question import in_use
from survey_app.ui import elements
from survey_app.ui.session.state import Session, widget_key
from survey_app.ui.your_data import cells_to_check, settings, sheet_view

# In characters, so that the guesses fit on one line.
_LONGEST_GUESS = 40


def show(session: Session, report: Report | None, problem: SurveyError | None) -> None:
    bad_cells = _bad_cells(report, problem)
    _refusal(session, problem)
    _line_and_sheet(session, report, bad_cells)
    with st.container(key="doubts", gap="xsmall"):
        for number, question in enumerate(_questions(report, problem)):
            with st.container(key=f"question-{number}", gap="xsmall"):
                _question(session, question, number, first_is_in_use=report is not None)
                if question.code == "bad_cells":
                    cells_to_check.show(session, bad_cells)
        if report:
            _warnings(report)


def _bad_cells(report: Report | None, problem: SurveyError | None) -> list[BadCell]:
    if report:
        return report.reading.sightings.bad_cells
    return problem.cells if isinstance(problem, BadCells) else []


def _questions(report: Report | None, problem: SurveyError | None) -> Sequence[Question]:
    if report:
        return report.questions
    return [problem.question] if isinstance(problem, Undecided) else []


def _refusal(session: Session, problem: SurveyError | None) -> None:
    """A new refusal also opens the sheet, at the control that it names. The user may then close it."""
    refusal = "" if problem is None or isinstance(problem, Undecided) else str(problem)
    with st.container():
        if refusal:
            elements.show_text(st.error, refusal)
    if refusal and refusal != session.memory.get("refusal"):
        session.memory["reading-open"] = True
        settings.open_for(session, refusal)
    session.memory["refusal"] = refusal


def _line_and_sheet(session: Session, report: Report | None, bad_cells: list[BadCell]) -> None:
    # An expander would be rebuilt whenever the line changed, and the sheet in it would lose its place.
    is_open = session.memory.get("reading-open", False)
    line = elements.plain(what_was_counted.totals(report)) if report else "nothing yet. The sheet is in here."
    with st.container(border=True, key="counted"):
        st.button(
            f"**{what_was_counted.TITLE}:** {line}",
            key=widget_key("counted-line"),
            on_click=session.memory.update,
            args=({"reading-open": not is_open},),
            type="tertiary",
            icon=":material/keyboard_arrow_down:" if is_open else ":material/keyboard_arrow_right:",
            width="stretch",
            wrap=True,
        )
        if report:
            _columns(session, report)
        if is_open:
            preview = session.preview()
            sheet_view.show(session, preview, bad_cells)
            if session.options.bad_cells:
                cells_to_check.show(session, bad_cells)
            settings.show(session, preview)


def _columns(session: Session, report: Report) -> None:
    """The columns that the reader chose, each a button that lists its alternatives."""
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="counted-columns"):
        for option, words in in_use(report.reading).items():
            label = f"{what_was_counted.HEADINGS[option]}: **{elements.plain(shortened(words, _LONGEST_GUESS))}**"
            # A new key closes the list once a choice is made.
            key = widget_key(f"guess-{option}-{len(session.undo_steps)}")
            if (fold := st.popover(label, type="tertiary", key=key, on_change="rerun")).open:
                with fold, st.spinner("Trying the others…"):
                    _alternatives(session, report, option, key)


def _alternatives(session: Session, report: Report, option: str, key: str) -> None:
    found = report.alternatives(option)
    st.caption("Use instead:" if found else "No other column could serve.")
    for number, alternative in enumerate(found):
        label, choices = elements.plain(alternative.label), dict(alternative.choices)
        st.button(label, key=f"{key}-{number}", on_click=session.choose, kwargs=choices, wrap=True)
    st.caption("For anything else, click the line above to open the sheet.")


def _warnings(report: Report) -> None:
    """A message drops its opening name of the file, or of a lone sheet, since the page has just named it."""
    tables = report.reading.tables
    lines = []
    opening = f"{tables[0].table.place}: " if len(tables) == 1 else f"{report.title}, "
    for notice in what_was_counted.warnings(report):
        message = notice.message
        if message.startswith(opening):
            message = message.removeprefix(opening)
            message = message[0].upper() + message[1:]
        lines.append(elements.plain(message))
    if lines:
        st.warning("  \n".join(lines))


def _question(session: Session, question: Question, number: int, first_is_in_use: bool) -> None:
    st.markdown(f"**{elements.plain(question.ask)}**")
    with st.container(horizontal=True, gap="xsmall"):
        for i, answer in enumerate(question.answers):
            label = elements.plain(answer.label)
            if first_is_in_use and i == 0:
                label += " :green-badge[in use]"
            st.button(
                label,
                key=widget_key(f"answer-{number}-{question.code}-{i}"),
                on_click=session.answer,
                args=(answer,),
                wrap=True,
            )
