"""The view as a whole. It opens by itself while a doubt could change the answer, and the answer then waits."""

import math

import streamlit as st

from survey_app.model.survey import Answer, Question, SurveyError, Undecided
from survey_app.phrases import counted, quoted
from survey_app.reading.apply.records.bad_cells import MOST_LISTED, BadCell, BadCells
from survey_app.reading.choices.fitting import unfit_notices
from survey_app.reading.interactive.role_choices import with_cell
from survey_app.reading.interactive.sheet_choices import with_answer
from survey_app.report.model import Report
from survey_app.report.sections import what_was_counted
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, TABLE, YOUR_DATA
from survey_app.ui.files import file_list
from survey_app.ui.session.state import Session, bind, widget_key
from survey_app.ui.your_data import settings, sheet_view

# Keys of the session's memory: whether the user opened the view, and the questions that they have let stand.
_OPEN, _ACCEPTED = "reading-open", "accepted"
# As many as fit on a laptop under the question.
_CELLS_A_PAGE = 6


def is_waiting(session: Session, report: Report) -> bool:
    accepted = session.memory.get(_ACCEPTED, ())
    return any(question.ask not in accepted for question in what_was_counted.doubts(report))


def show(session: Session, report: Report | None, problem: SurveyError | None) -> None:
    """A part that may draw nothing keeps an empty container, or the sheet would be rebuilt and lose its place."""
    must_be_open = report is None or is_waiting(session, report)
    is_open = must_be_open or session.memory.get(_OPEN, False)
    with st.container():
        if problem and not isinstance(problem, Undecided):
            st.error(elements.plain(str(problem)))
            session.memory[_OPEN] = True  # so that the view stays, to show what the remedy did
            session.memory[settings.OPEN_FOLD] = session.memory.get(settings.OPEN_FOLD) or TABLE
    with st.container(border=True, key="counted"):
        _line(session, report, is_open, must_be_open)
        with st.container():
            file_list.show(session)
        if is_open:
            _opened(session, report, problem, must_be_open)
    with st.container(key="warnings"):
        if report:
            _warnings(report)
        _unfit_choices(session, problem)


def _opened(session: Session, report: Report | None, problem: SurveyError | None, is_doubtful: bool) -> None:
    questions = [problem.question] if isinstance(problem, Undecided) else []
    bad_cells = problem.cells if isinstance(problem, BadCells) else []
    if report:
        questions, bad_cells = list(report.questions), report.reading.sightings.bad_cells
    with st.container(key="doubts", gap="xsmall"):
        for number, question in enumerate(questions):
            _question(session, question, number, report is not None, bad_cells)
        if report and is_doubtful:
            st.button("It looks right: show the answer", on_click=_accept, args=(session, report), type="primary")
    preview = session.preview()
    on_show = sheet_view.show(session, preview, bad_cells)
    if session.options.bad_cells:
        _cells_to_check(session, bad_cells)
    settings.show(session, preview, on_show)


def _accept(session: Session, report: Report) -> None:
    """Each answer in use becomes the user's own, in one step."""
    options, doubts = session.options, what_was_counted.doubts(report)
    for question in doubts:
        options = with_answer(session.preview(), options, question.answers[0])
    session.set_options(options)
    session.memory[_ACCEPTED] = (*session.memory.get(_ACCEPTED, ()), *(question.ask for question in doubts))
    session.memory[_OPEN] = False


def _answer(session: Session, answer: Answer) -> None:
    session.set_options(with_answer(session.preview(), session.options, answer))
    session.memory.pop("view", None)  # the answer may be another sheet, which is then the one to look at


def _line(session: Session, report: Report | None, is_open: bool, must_be_open: bool) -> None:
    label = f"**{YOUR_DATA if is_open else what_was_counted.TITLE}:** "
    label += elements.plain(what_was_counted.totals(report)) if report else "nothing is counted yet."
    if report and report.questions and not is_open:
        label += f" :blue-badge[{counted(len(report.questions), 'question')}]"
    st.button(
        label,
        key=widget_key("counted-line"),
        on_click=session.memory.update,
        args=({_OPEN: must_be_open or not is_open},),
        type="tertiary",
        icon=":material/keyboard_arrow_down:" if is_open else ":material/keyboard_arrow_right:",
        width="stretch",
        wrap=True,
    )


def _warnings(report: Report) -> None:
    """A message drops its opening name of the file, or of a lone sheet, since the page has just named it."""
    tables = report.reading.tables
    opening = f"{tables[0].table.place}: " if len(tables) == 1 else f"{report.title}, "
    lines = []
    for notice in what_was_counted.warnings(report):
        message = notice.message.removeprefix(opening)
        lines.append(elements.plain(message if message == notice.message else message[0].upper() + message[1:]))
    if lines:
        st.warning("  \n".join(lines))


def _unfit_choices(session: Session, problem: SurveyError | None) -> None:
    """A report warns of them by itself, and a refusal may have named them."""
    if problem:
        for notice in unfit_notices(session.options):
            if isinstance(problem, Undecided) or notice.message not in str(problem):
                st.warning(elements.plain(notice.message))
    if session.options.saved:
        about = "Until then they stay in the file when you save it again."
        st.button("Drop the choices that do not fit", on_click=session.choose, kwargs={"saved": ()}, help=about)


def _question(session: Session, question: Question, number: int, has_an_answer: bool, bad_cells: list[BadCell]) -> None:
    with st.container(key=f"question-{number}", gap="xsmall"):
        st.markdown(f"**{elements.plain(question.ask)}**")
        with st.container(horizontal=True, gap="xsmall"):
            for place, answer in enumerate(question.answers):
                label = elements.plain(answer.label)
                if has_an_answer and place == 0:
                    label += " :green-badge[in use]"
                key = widget_key(f"answer-{number}-{question.code}-{place}")
                st.button(label, key=key, on_click=_answer, args=(session, answer), wrap=True)
        if question.code == "bad_cells":
            _cells_to_check(session, bad_cells)


def _cells_to_check(session: Session, cells: list[BadCell]) -> None:
    if not cells:
        return
    pages = math.ceil(len(cells) / _CELLS_A_PAGE)
    page = min(session.memory.get("cell-page", 1), pages)
    with st.expander(LABELS["set_cell"], key=widget_key("cells-to-check"), type="compact"), st.container(gap="xsmall"):
        for cell in cells[(page - 1) * _CELLS_A_PAGE : page * _CELLS_A_PAGE]:
            _cell(session, cell)
        if pages > 1:
            st.pagination(pages, **bind("cell-page", page, lambda new: session.memory.update({"cell-page": new})))
        if len(cells) == MOST_LISTED:
            st.caption(f"These are the first {MOST_LISTED:,}.")


def _cell(session: Session, cell: BadCell) -> None:
    def read_as(text: str) -> None:
        session.set_options(with_cell(session.preview(), session.options, cell, text.strip()))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        what = elements.plain(f"{cell.species}: {quoted(cell.text)}" if cell.species else quoted(cell.text))
        st.markdown(f"**{elements.plain(cell.address)}** {what}", help=elements.plain(f"It {cell.why}"), width=360)
        label = elements.plain(f"Read {cell.address} as")
        binding = bind(f"cell-{cell.address}", "", read_as)
        st.text_input(label, placeholder="Read it as…", label_visibility="collapsed", width=150, **binding)
        st.button("Leave out", key=widget_key(f"skip-{cell.address}"), on_click=read_as, args=("",))
