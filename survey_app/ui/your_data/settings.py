"""The sample unit and the effort, and the settings that are seldom needed, in folds that open one at a time."""

import datetime as dt
from functools import partial
from typing import Any

import streamlit as st

from survey_app.options import NO_COLUMN, Options
from survey_app.reading.apply.records.events import DEFAULT_GAP
from survey_app.reading.apply.units.sampling import EACH_COLUMN, EACH_DAY, EACH_ROW, unit_words
from survey_app.reading.cells.text import CODE_PAGES, DELIMITERS
from survey_app.reading.interactive.preview import Preview, SheetPreview
from survey_app.reading.interactive.role_choices import set_together, with_setting
from survey_app.report.sections.what_was_counted import LAYOUT_NAMES
from survey_app.ui import elements
from survey_app.ui.controls import FILTERS, LABELS, TABLE, VALUES
from survey_app.ui.session.state import Session, bind, bind_option, remembered

OPEN_FOLD = "controls"
_AUTOMATIC = "Automatic"
# Longer lists would slow the page, and help nobody choose.
_MOST_COLUMNS_LISTED, _MOST_PHASES_LISTED = 2000, 50
# Streamlit would offer only ten years on either side of today.
_EARLIEST, _LATEST = dt.date(1700, 1, 1), dt.date(2100, 1, 1)
_ABOUT_SWITCHES = {
    "each_row_once": "A flock is then one sighting, which reduces clumping.",
    "incidence": "For cover, proportions and presence–absence.",
    "individuals": "Even if they look like cover, or like codes such as 999.",
    "species_only": "Join subspecies to their species, and leave out vague names.",
    "trust_order": "Even if they look sorted by name.",
}


def show(session: Session, preview: Preview, on_show: SheetPreview | None) -> None:
    first = preview.counted[0] if preview.counted else None
    view = on_show if on_show and preview.can_be_set(on_show) else first
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if view and view.chosen:
            _unit_and_effort(session, preview, view)
        fold = st.pills("More settings", [TABLE, VALUES, FILTERS], wrap=True, **remembered(OPEN_FOLD, None))
        if session.options != Options():
            st.button("Undo all my choices", on_click=session.set_options, args=(Options(),), type="tertiary")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if fold == TABLE and view:
            _shape(session, preview, view)
        if fold == TABLE:
            _files(session, preview, first)
        elif fold == VALUES:
            _values(session, first)
        elif fold == FILTERS and first:
            _filters(session, first)


def _set(session: Session, view: SheetPreview, name: str, value: Any) -> None:
    session.set_options(with_setting(session.preview(), view, session.options, name, value))


def _label(session: Session, preview: Preview, view: SheetPreview, name: str) -> str:
    """A setting that does not hold for the whole survey says where it does."""
    sheets = set_together(preview, view, session.options, name)
    if sheets is None:
        return LABELS[name]
    others = f" and {len(sheets) - 1} like it" if len(sheets) > 1 else ""
    return elements.plain(f"{LABELS[name]} in {view.sheet.name if view.has_siblings else view.file}{others}")


def _unit_and_effort(session: Session, preview: Preview, view: SheetPreview) -> None:
    own, report = view.own(session.options), session.report_if_any()
    label = partial(_label, session, preview, view)
    design = report.reading.sightings.design if report else None
    columns = view.categories() or list(view.headers.values())[:_MOST_COLUMNS_LISTED]
    st.multiselect(
        label("unit"),
        list(dict.fromkeys([*columns, EACH_DAY, EACH_ROW, EACH_COLUMN, NO_COLUMN, *own.unit])),
        placeholder=unit_words(view.unit or (design.about if design else NO_COLUMN,)),
        help="One column, or several whose combination is one plot, trap or visit.",
        width=280,
        **bind("unit", list(own.unit), lambda new: _set(session, view, "unit", tuple(new))),
    )
    guess = ", ".join(view.effort) or NO_COLUMN
    if not view.effort and design and design.effort and view.chosen and view.chosen.roles.date:
        guess = _AUTOMATIC if any(other.effort for other in preview.counted) else "The span of the dates"
    offered: dict[str, str | None] = {name: name for name in (NO_COLUMN, *columns)}
    offered.setdefault(_AUTOMATIC if own.effort else guess, None)  # such as "Start, End", which is no single column
    about, store = "How hard each unit was surveyed, as in trap nights or area.", partial(_set, session, view, "effort")
    elements.choice(label("effort"), offered, own.effort or offered[guess], store, help=about, width=220)


def _shape(session: Session, preview: Preview, view: SheetPreview) -> None:
    own, label = view.own(session.options), partial(_label, session, preview, view)
    layout, row = own.layout, own.header_row
    if view.chosen:
        layout = layout or view.chosen.roles.layout
        row = next(iter(view.chosen.table.header_rows), 0) if row is None else row
    layouts = {_AUTOMATIC: None} | {text.capitalize(): name for name, text in LAYOUT_NAMES.items()}
    elements.choice(label("layout"), layouts, layout, partial(_set, session, view, "layout"), width=280)
    binding, about = bind("header-row", row, partial(_set, session, view, "header_row")), "0 means no header."
    st.number_input(label("header_row"), 0, value=None, help=about, width=220, **binding)
    binding = bind("cells", own.cells or "", lambda text: _set(session, view, "cells", text.strip() or None))
    st.text_input(label("cells"), placeholder="such as B3:D40", width=220, **binding)


def _files(session: Session, preview: Preview, first: SheetPreview | None) -> None:
    """The settings of the table that hold for every file."""
    lists = {}
    if not preview.sheets or any(view.sheet.grid.delimiter for view in preview.counted or preview.sheets):
        lists = {"delimiter": list(DELIMITERS), "encoding": ["utf-8", "utf-16", *CODE_PAGES]}
    roles = first.chosen.roles if first and first.chosen else None
    if first and roles and roles.phase and not roles.phase.across and roles.phase.name in first.headers.values():
        lists["first_phase"] = first.values(roles.phase.name, _MOST_PHASES_LISTED)
    for name, values in lists.items():
        binding = bind_option(session, name)
        offered = dict.fromkeys(filter(None, [*values, getattr(session.options, name)]))
        st.selectbox(LABELS[name], offered, None, placeholder=_AUTOMATIC, width=160, **binding)
    if roles and roles.site_table:
        report = session.report_if_any()
        count = bool(report and report.reading.sightings.empty_units)
        binding = bind("empty-units", count, lambda on: session.choose(empty_units="count" if on else "skip"))
        st.checkbox(LABELS["empty_units"], help="They were surveyed, and nothing was found.", **binding)


def _values(session: Session, first: SheetPreview | None) -> None:
    with st.container(horizontal=True, width=1100):
        for name, about in _ABOUT_SWITCHES.items():
            st.checkbox(LABELS[name], help=about, **bind_option(session, name))
        is_fixed = session.options.stopping == "fixed"
        binding = bind("stopping", is_fixed, lambda on: session.choose(stopping="fixed" if on else "rule"))
        st.checkbox(LABELS["stopping"], help="M4 is then the one to use, not M4*.", **binding)
    orders, day_first = {_AUTOMATIC: None, "Day first": True, "Month first": False}, session.options.day_first
    elements.choice(LABELS["day_first"], orders, day_first, lambda new: session.choose(day_first=new), width=200)
    roles = first.chosen.roles if first and first.chosen else None
    portal = roles.portal if roles else None
    if portal and portal.confidence:
        binding = bind_option(session, "min_confidence")
        st.number_input(LABELS["min_confidence"], 0.0, 1.0, None, 0.05, placeholder="Any", width=200, **binding)
    if roles and (roles.date or (portal and portal.events)):
        usual, binding = f"{DEFAULT_GAP:g}" if portal and portal.events else "0", bind_option(session, "event_gap")
        about = "Rows of one species at one site are one sighting until a gap this long. 0 counts every row."
        st.number_input(LABELS["event_gap"], 0.0, None, None, 5.0, placeholder=usual, help=about, width=200, **binding)


def _filters(session: Session, first: SheetPreview) -> None:
    """Every column that has a filter stays on show, beside the one that the user picks."""
    kept: dict[str, list[str]] = {}
    for text in session.options.where:
        name, _, value = text.partition("=")
        kept.setdefault(name, []).append(value)

    def keep(name: str, values: list[str]) -> None:
        filters = kept | {name: values}
        session.choose(where=[f"{column}={value}" for column in filters for value in filters[column]])

    if first.chosen and first.chosen.roles.date:
        for name in ("from_date", "to_date"):
            binding = bind_option(session, name)
            st.date_input(LABELS[name], None, _EARLIEST, _LATEST, format="YYYY-MM-DD", width=140, **binding)
    if categories := first.categories():
        picked = st.selectbox(LABELS["where"], categories, width=200, **remembered("filter", among=categories))
        kept.setdefault(picked, [])
    for name, chosen in kept.items():
        values = dict.fromkeys([*(first.values(name) if name in categories else ()), *chosen])
        binding = bind(f"keep-{name}", chosen, partial(keep, name))
        st.multiselect(elements.plain(f"Keep only these of {name}"), values, placeholder="All", width=340, **binding)
