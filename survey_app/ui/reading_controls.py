"""How the file was read: one line, which opens into a preview and a control for each guess."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from survey_app.options import LAYOUTS, NO_COLUMN, Options
from survey_app.reading.files.text import CODE_PAGES, DELIMITERS
from survey_app.reading.preview import Preview, preview
from survey_app.reading.reader import AmbiguousDates
from survey_app.reading.records.events import DEFAULT_GAP
from survey_app.report.model import Report
from survey_app.report.sections.methods import LAYOUT_NAMES, reading_summary
from survey_app.survey import SurveyError
from survey_app.ui import elements, filters
from survey_app.ui.state import Session, bound, bound_option, widget_key

_GUESSES = (
    "guessed_species",
    "guessed_count",
    "guessed_layout",
    "guessed_phases",
    "no_names",
    "no_header",
    "other_sheets",
)
_AUTOMATIC = "Automatic"


def show(session: Session, report: Report | None, problem: SurveyError | None) -> None:
    if isinstance(problem, AmbiguousDates):
        with st.container(horizontal=True):
            st.button("Day first: 03/07 is 3 July", on_click=session.choose, kwargs={"day_first": True})
            st.button("Month first: 03/07 is 7 March", on_click=session.choose, kwargs={"day_first": False})
    guesses = [notice.code for notice in report.notices if notice.warning and notice.code in _GUESSES] if report else []
    decision, key = str(problem or "") or " ".join(guesses), widget_key("reading")
    # Its label changes with each choice, so its being open is kept apart from the widget.
    is_open = session.memory.get("reading-open", False) or decision not in ("", session.memory.get("decision"))
    session.memory |= {"decision": decision, "reading-open": is_open}
    label = "**How the file was read**" + (f": {elements.plain(reading_summary(report))}" if report else "")
    st.session_state[key] = is_open
    with st.expander(
        label, is_open, key=key, on_change=lambda: session.memory.update({"reading-open": st.session_state[key]})
    ):
        if is_open:
            _controls(session, preview(session.reader, session.options))


def _controls(session: Session, seen: Preview) -> None:
    if seen.sheet and len(seen.sheet.grid.rows):
        _preview(seen)
    tabs = st.tabs(["Columns", "Sheet and header", "Counts and dates", "Filters"], key=widget_key("guesses"))
    for tab, content in zip(tabs, (_columns, _table, _values, filters.show), strict=True):
        with tab:
            content(session, seen)
    if session.options != Options():
        st.button("Undo all my choices", on_click=lambda: setattr(session, "options", Options()), type="tertiary")


def _preview(seen: Preview) -> None:
    cells, marked = seen.cells()
    styles = pd.DataFrame("", index=cells.index, columns=cells.columns)
    styles[marked] = "background-color: rgba(55, 160, 107, 0.13)"
    styles[styles.index.isin(seen.table.header_rows if seen.table else [])] = (
        "background-color: rgba(55, 160, 107, 0.4); font-weight: bold"
    )
    st.dataframe(cells.style.apply(lambda _: styles, axis=None), height=min(len(cells), 6) * 28 + 40, row_height=28)


def _choice(
    session: Session, name: str, label: str, choices: list[str], guess: str | None, about: str | None = None
) -> None:
    """A list that shows what is in use, be it the user's choice or the reader's guess."""
    value = getattr(session.options, name) or guess
    derived = None if guess in choices else guess  # such as "Genus + species", which is no single column
    entries = list(dict.fromkeys(filter(None, [derived, *choices, value])))
    store = bound(name, value, lambda new: session.choose(**{name: None if new == derived else new}))
    st.selectbox(
        label,
        entries,
        index=0 if value else None,
        format_func=lambda entry: LAYOUT_NAMES.get(entry, entry) if name == "layout" else entry,
        help=about,
        **store,
    )


def _columns(session: Session, seen: Preview) -> None:
    if seen.table is None:
        st.caption("No table was found. Check the sheet and the header.")
        return
    labels, roles = seen.table.labels[:2000], seen.roles
    counts = [seen.table.labels[column] for column in roles.counts] if roles else []
    places = [*st.columns(4), *st.columns(4)]
    with places[0]:
        _choice(session, "species", "Species", labels, roles.species.name if roles else None)
    with places[1]:
        several = f"{len(counts):,} columns" if len(counts) > 1 else None
        _choice(
            session,
            "count",
            "Count",
            [NO_COLUMN, *labels],
            several or next(iter(counts), NO_COLUMN),
            "With none, each row is one sighting.",
        )
    for place, name in zip(places[2:], ("phase", "date", "time", "site"), strict=False):
        with place:
            source = getattr(roles, name, None)
            _choice(session, name, name.capitalize(), [NO_COLUMN, *labels], source.name if source else NO_COLUMN)
    with places[6]:
        _choice(
            session,
            "unit",
            "Sample unit",
            [NO_COLUMN, *labels],
            _AUTOMATIC,
            "For Chao2 and the other incidence estimators.",
        )
    with places[7]:
        _choice(session, "layout", "Layout", list(LAYOUTS), roles.layout if roles else None)
    if roles and roles.phase and not roles.phase.across and roles.phase.name in labels:
        _choice(
            session, "first_phase", "The phase that is the first sample", seen.values(roles.phase.name, 50), _AUTOMATIC
        )
    lists = {"sample_column": "Count columns"}
    if not (roles and roles.species.across):
        lists |= {"first_column": "First-sample columns", "follow_up_column": "Follow-up columns"}
    for place, (name, label) in zip(st.columns(3), lists.items(), strict=False):
        chosen = list(getattr(session.options, name))
        store = bound(name, chosen, lambda new, name=name: session.choose(**{name: tuple(new), "count": None}))  # type: ignore[misc]
        place.multiselect(label, list(dict.fromkeys(labels + chosen)), placeholder=_AUTOMATIC, **store)


def _table(session: Session, seen: Preview) -> None:
    places = st.columns(4)
    if len(seen.sheets) > 1:

        def choose_sheet(**sheets: str | None) -> None:
            """Another sheet has other columns, so the choices about this one are dropped."""
            both = {"sheet": seen.sheet and seen.sheet.name, "follow_up_sheet": seen.follow_up_sheet} | sheets
            session.options = replace(Options(), rename=session.options.rename, **both)  # type: ignore[arg-type]

        places[0].selectbox(
            "Sheet",
            seen.sheets,
            index=0 if seen.sheet else None,
            **bound("sheet", seen.sheet and seen.sheet.name, lambda name: choose_sheet(sheet=name)),
        )
        if len(session.reader.sources) == 1:
            store = bound("follow-up-sheet", seen.follow_up_sheet, lambda name: choose_sheet(follow_up_sheet=name))
            places[1].selectbox("Follow-up sheet", seen.sheets, index=None, placeholder="The same sheet", **store)
    elif seen.sheet is None or seen.sheet.grid.delimiter:
        with places[0]:
            _choice(session, "delimiter", "Delimiter", list(DELIMITERS), _AUTOMATIC)
        with places[1]:
            _choice(session, "encoding", "Encoding", ["utf-8", "utf-16", *CODE_PAGES], _AUTOMATIC)
    found = seen.table and (seen.table.header_rows or [0])[0]
    row = found if session.options.header_row is None else session.options.header_row
    places[2].number_input(
        "Header row",
        0,
        value=None,
        help="0 means no header.",
        **bound("header-row", row, lambda new: session.choose(header_row=new)),
    )
    places[3].text_input("Only these cells", placeholder="such as B3:D40", value=None, **bound_option(session, "cells"))


def _values(session: Session, seen: Preview) -> None:
    left, middle, right = st.columns(3)
    for place, name, label, about in (
        (left, "each_row_once", "Count each row once", "A flock is then one sighting, which reduces clumping."),
        (left, "incidence", "Read as presence", "For cover, proportions and presence–absence."),
        (left, "species_only", "Species only", "Join subspecies to their species, and leave out vague names."),
        (middle, "trust_order", "Rows are in order of sighting", "Even if they look sorted by name."),
        (middle, "keep_totals", "Keep unlabelled sums", "Rows and columns that only happen to equal a sum of others."),
    ):
        place.checkbox(label, help=about, **bound_option(session, name))
    fixed = bound(
        "stopping", session.options.stopping == "fixed", lambda on: session.choose(stopping="fixed" if on else "rule")
    )
    middle.checkbox("The follow-up's size was fixed beforehand", help="M4 is then the one to use, not M4*.", **fixed)
    orders = {_AUTOMATIC: None, "Day first": True, "Month first": False}
    now = next(name for name, value in orders.items() if value is session.options.day_first)
    right.selectbox(
        "Dates such as 03/07",
        list(orders),
        **bound("day-first", now, lambda new: session.choose(day_first=orders[new])),
    )
    portal = seen.roles and seen.roles.portal
    if portal and portal.confidence:
        right.number_input(
            "Least confidence", 0.0, 1.0, None, 0.05, placeholder="Any", **bound_option(session, "min_confidence")
        )
    if seen.roles and (seen.roles.date or (portal and portal.events)):
        usual = f"{DEFAULT_GAP:g}" if portal and portal.events else "0"
        about = "Rows of one species at one site are one sighting until a gap this long. 0 counts every row."
        right.number_input(
            "Event gap, in minutes",
            0.0,
            None,
            None,
            5.0,
            placeholder=usual,
            help=about,
            **bound_option(session, "event_gap"),
        )
