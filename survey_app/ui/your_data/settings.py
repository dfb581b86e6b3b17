"""The sample unit and the effort, and the settings that are seldom needed, in folds that open one at a time."""

from dataclasses import replace

import streamlit as st

from survey_app.options import LAYOUTS, NO_COLUMN, Options
from survey_app.reading.apply.records.events import DEFAULT_GAP
from survey_app.reading.apply.units.sampling import EACH_COLUMN, EACH_DAY, EACH_ROW, unit_words
from survey_app.reading.cells.text import CODE_PAGES, DELIMITERS
from survey_app.reading.interactive.cell_choices import for_another_sheet, with_corrections_of
from survey_app.reading.interactive.preview import Preview
from survey_app.report.model import Report
from survey_app.report.sections.paper.methods import LAYOUT_NAMES
from survey_app.ui.controls import FILTERS, LABELS, TABLE, VALUES, YOUR_DATA, named_in
from survey_app.ui.session.state import Session, bind, bind_option, remembered
from survey_app.ui.your_data import filters

_AUTOMATIC = "Automatic"
_OPEN_GROUP = "controls"
# Longer lists would slow the page, and help nobody choose.
_MOST_COLUMNS_LISTED = 2000
_MOST_PHASES_LISTED = 50


def show(session: Session, preview: Preview, report: Report | None) -> None:
    folds = {TABLE: _table, VALUES: _values, FILTERS: filters.show}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if preview.table:
            _unit_and_effort(session, preview.categories() or preview.table.labels[:_MOST_COLUMNS_LISTED], report)
        name = st.pills("More settings", list(folds), wrap=True, **remembered(_OPEN_GROUP, None))
        if session.options != Options():
            st.button("Undo all my choices", on_click=session.set_options, args=(Options(),), type="tertiary")
    if name:
        folds[name](session, preview)


def open_for(session: Session, message: str) -> None:
    """Open the fold that holds the first control that a message names."""
    for control in named_in(message):
        if len(control.within) > 1 and control.within[0] == YOUR_DATA:
            session.memory[_OPEN_GROUP] = control.within[1]
            return


def _unit_and_effort(session: Session, columns: list[str], report: Report | None) -> None:
    design = report.reading.sightings.design if report else None
    chosen = list(session.options.unit)
    st.multiselect(
        LABELS["unit"],
        list(dict.fromkeys([*columns, EACH_DAY, EACH_ROW, EACH_COLUMN, NO_COLUMN, *chosen])),
        placeholder=unit_words(design.columns or (design.about,)) if design else NO_COLUMN,
        help="One column, or several whose combination is one plot, trap or visit.",
        width=280,
        **bind("unit", chosen, lambda new: session.choose(unit=tuple(new))),
    )
    in_use = None
    if report and design and design.effort:
        in_use = ", ".join(report.reading.sightings.effort_columns) or "The span of the dates"
    with st.container(width=220):
        about = "How hard each unit was surveyed, such as its trap nights, minutes or area."
        _choice(session, "effort", [NO_COLUMN, *columns], in_use or NO_COLUMN, about)


def _choice(session: Session, name: str, choices: list[str], guess: str | None, about: str | None = None) -> None:
    """A list that shows what is in use, be it the user's choice or the reader's guess."""
    value = getattr(session.options, name) or guess
    derived = None if guess in choices else guess  # such as "Genus + species", which is no single column
    entries = list(dict.fromkeys(filter(None, [derived, *choices, value])))
    binding = bind(name, value, lambda new: session.choose(**{name: None if new == derived else new}))
    st.selectbox(
        LABELS[name],
        entries,
        index=0 if value else None,
        format_func=lambda entry: LAYOUT_NAMES.get(entry, entry) if name == "layout" else entry,
        help=about,
        **binding,
    )


def _table(session: Session, preview: Preview) -> None:
    places = st.columns(5)
    with places[0]:
        _choice(session, "layout", list(LAYOUTS), preview.roles.layout if preview.roles else None)
    row = session.options.header_row
    if row is None and preview.table:
        row = preview.table.header_rows[0] if preview.table.header_rows else 0
    binding = bind("header-row", row, lambda new: session.choose(header_row=new))
    places[1].number_input(LABELS["header_row"], 0, value=None, help="0 means no header.", **binding)
    places[2].text_input(LABELS["cells"], placeholder="such as B3:D40", value=None, **bind_option(session, "cells"))
    phase = preview.roles.phase if preview.roles else None
    if phase and preview.table and not phase.across and phase.name in preview.table.labels:
        with st.container(width=260):
            _choice(session, "first_phase", preview.values(phase.name, _MOST_PHASES_LISTED), _AUTOMATIC)
    if len(preview.sheets) > 1:
        _side_tables(session, preview)
    if len(preview.sheets) > 1 and len(session.sources) == 1:

        def follow_up(name: str | None) -> None:
            first = preview.sheet.name if preview.sheet else None
            session.set_options(replace(for_another_sheet(session.options), sheet=first, follow_up_sheet=name))

        def pool(on: bool) -> None:
            options = with_corrections_of(preview, session.options, names)
            session.set_options(replace(options, pool=on, sheet=None, pool_sheet=(), follow_up_sheet=None))

        names = [read.sheet.name for read in preview.sheets]
        binding = bind("follow-up-sheet", preview.follow_up_sheet, follow_up)
        places[3].selectbox(LABELS["follow_up_sheet"], names, index=None, placeholder="The same sheet", **binding)
        about = "Count every sheet that has this layout."
        st.checkbox(LABELS["pool"], help=about, **bind("pool-sheets", session.options.pool, pool))
    elif preview.sheet is None or preview.sheet.grid.delimiter:
        with places[3]:
            _choice(session, "delimiter", list(DELIMITERS), _AUTOMATIC)
        with places[4]:
            _choice(session, "encoding", ["utf-8", "utf-16", *CODE_PAGES], _AUTOMATIC)


def _side_tables(session: Session, preview: Preview) -> None:
    names = [NO_COLUMN, *(read.sheet.name for read in preview.sheets if not read.chosen)]
    *places, last = st.columns(3, vertical_alignment="bottom")
    for place, name in zip(places, ("site_table", "species_table"), strict=True):
        lookup = getattr(preview.roles, name, None)
        with place:
            _choice(session, name, names, lookup.sheet.name if lookup else NO_COLUMN)
    if preview.roles and preview.roles.site_table:
        report = session.report_if_any()
        count = bool(report and report.reading.sightings.empty_units)
        binding = bind("empty-units", count, lambda on: session.choose(empty_units="count" if on else "skip"))
        last.checkbox(LABELS["empty_units"], help="They were surveyed, and nothing was found.", **binding)


def _values(session: Session, preview: Preview) -> None:
    left, middle, right = st.columns(3)
    for place, name, about in (
        (left, "each_row_once", "A flock is then one sighting, which reduces clumping."),
        (left, "incidence", "For cover, proportions and presence–absence."),
        (left, "species_only", "Join subspecies to their species, and leave out vague names."),
        (middle, "individuals", "Even if they look like cover, or like codes such as 999."),
        (middle, "trust_order", "Even if they look sorted by name."),
    ):
        place.checkbox(LABELS[name], help=about, **bind_option(session, name))
    fixed = bind(
        "stopping", session.options.stopping == "fixed", lambda on: session.choose(stopping="fixed" if on else "rule")
    )
    middle.checkbox(LABELS["stopping"], help="M4 is then the one to use, not M4*.", **fixed)
    orders = {_AUTOMATIC: None, "Day first": True, "Month first": False}
    now = next(name for name, value in orders.items() if value is session.options.day_first)
    right.selectbox(
        LABELS["day_first"],
        list(orders),
        **bind("day-first", now, lambda new: session.choose(day_first=orders[new])),
    )
    portal = preview.roles and preview.roles.portal
    if portal and portal.confidence:
        right.number_input(
            LABELS["min_confidence"], 0.0, 1.0, None, 0.05, placeholder="Any", **bind_option(session, "min_confidence")
        )
    if preview.roles and (preview.roles.date or (portal and portal.events)):
        usual = f"{DEFAULT_GAP:g}" if portal and portal.events else "0"
        about = "Rows of one species at one site are one sighting until a gap this long. 0 counts every row."
        right.number_input(
            LABELS["event_gap"],
            0.0,
            None,
            None,
            5.0,
            placeholder=usual,
            help=about,
            **bind_option(session, "event_gap"),
        )
