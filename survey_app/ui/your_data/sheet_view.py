"""The sheet itself, with its counted cells marked, a role above each column and a tick box on each row."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import partial

import streamlit as st

from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.interactive.line_choices import with_lines
from survey_app.reading.interactive.preview import Preview, SheetPreview
from survey_app.reading.interactive.role_choices import roles_offered, with_role
from survey_app.reading.interactive.sheet_choices import uses_of_a_sheet
from survey_app.reading.interactive.sheet_window import Cell, locate, opening_place, window
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, with_controls
from survey_app.ui.session.state import Session, bind, widget_key

_ABOUT_BOXES = (
    "An “other” column is not counted, but can make groups and filters. Untick a row to leave it out. To change "
    "several, click the first box and Shift-click the last."
)
_DESCRIBING = {"site_table": "table of sites", "species_table": "table of species"}
_COMPONENT = {
    "html": '<div class="sheet" tabindex="0"></div>',
    "css": (elements.ASSETS / "sheet.css").read_text("utf-8"),
    "js": (elements.ASSETS / "sheet.js").read_text("utf-8"),
}


@dataclass
class _View:
    """Which sheet is on show, and at which cell.

    The browser redraws only when what it is sent changes. So `clicks` counts the clicks on boxes and menus, which makes
    one spring back after a click that changed nothing. `message` is shown once, under the sheet.
    """

    sheet: int
    at: Cell | None = None
    sought: str = ""
    message: str = ""
    clicks: int = 0


def show(session: Session, preview: Preview, bad_cells: list[BadCell]) -> SheetPreview | None:
    """Returns the sheet on show, if any file could be opened."""
    if not preview.sheets:
        return None
    view = session.memory.get("view")
    if view is None or view.sheet >= len(preview.sheets):
        named = [sheet for sheet in preview.sheets if sheet.sheet.name == session.options.sheet]
        usual = preview.counted or named or sorted(preview.sheets, key=lambda sheet: -len(sheet.sheet.grid.rows))
        view = session.memory["view"] = _View(preview.sheets.index(usual[0]))
    on_show = preview.sheets[view.sheet]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(preview.sheets) > 1:
            _pick_sheet(session, preview, view)
        if on_show.has_siblings:
            _use_of_the_sheet(session, uses_of_a_sheet(preview, on_show, session.options))
        _go_to(on_show, view)
        if on_show.chosen:
            st.caption("Green cells are counted. Each column's menu sets its role.", help=_ABOUT_BOXES, width="content")
    _sheet(session, preview, view, bad_cells)
    if view.message:
        st.info(elements.plain(view.message))
        view.message = ""
    return on_show


def _pick_sheet(session: Session, preview: Preview, view: _View) -> None:
    def look_at(sheet: int) -> None:
        session.memory["view"] = _View(sheet)

    has_several_files = len({sheet.file for sheet in preview.sheets}) > 1
    names = {}
    for position, sheet in enumerate(preview.sheets):
        name = sheet.sheet.name
        if has_several_files:
            name = f"{sheet.file}: {name}" if sheet.has_siblings else sheet.file
        use = "counted" if sheet.chosen else _DESCRIBING.get(sheet.describes)
        names[f"{name} ({use})" if use else name] = position
    elements.choice("Sheet", names, view.sheet, look_at, label_visibility="collapsed", width=250)


def _use_of_the_sheet(session: Session, uses: dict[str, Options]) -> None:
    key, label = widget_key(f"use-{hash(tuple(uses))}"), LABELS["sheet"]
    if uses:
        st.menu_button(label, uses, key=key, on_click=lambda: session.set_options(uses[st.session_state[key]]))


def _go_to(on_show: SheetPreview, view: _View) -> None:
    def seek(text: str) -> None:
        view.sought = ""
        if found := locate(on_show.sheet.grid, text):
            row, column = view.at or (1, 1)
            view.at, view.sought = (found[0] or row, found[1] or column), text
        elif text.strip():
            view.message = f"This sheet has no row, column or text {quoted(text)}."

    binding, hint = bind("go-to", view.sought, seek), "Go to a row, column or name"
    st.text_input("Go to", placeholder=hint, label_visibility="collapsed", width=240, **binding)


def _sheet(session: Session, preview: Preview, view: _View, bad_cells: list[BadCell]) -> None:
    on_show, key = preview.sheets[view.sheet], widget_key("sheet-window")
    view.at = view.at or opening_place(on_show)
    part = window(on_show, session.options, view.at)
    if not part.rows:
        st.caption("This sheet is empty.")
        return
    part = replace(part, rows=[replace(row, why=with_controls(row.why)) for row in part.rows])
    data = asdict(part) | {
        "view": asdict(view),
        "struck": [(address, name, with_controls(why)) for address, name, why in part.struck],
        "has_counts": bool(on_show.chosen and on_show.chosen.roles.counts),
        "has_boxes": bool(on_show.chosen and len(on_show.chosen.roles.counts) > 1),
        "roles": roles_offered(on_show) if preview.can_be_set(on_show) else [],
        "bad": on_show.on_sheet(cell.address for cell in bad_cells) if on_show.chosen else [],
    }

    def clicked(event: str, change: Callable[..., tuple[Options, str]]) -> None:
        if asked := st.session_state[key].get(event):
            view.clicks += 1
            options, view.message = change(session.reader, session.options, view.sheet, **asked)
            session.set_options(options)

    def moved() -> None:
        if place := st.session_state[key].get("go"):
            view.at, view.sought = (int(place[0]), int(place[1])), ""

    component = st.components.v2.component("sheet", **_COMPONENT)  # type: ignore[arg-type]
    on_box, on_role = partial(clicked, "box", with_lines), partial(clicked, "role", with_role)
    component(key=key, data=data, on_box_change=on_box, on_role_change=on_role, on_go_change=moved)
