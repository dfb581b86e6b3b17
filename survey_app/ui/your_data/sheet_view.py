"""The sheet itself, with its counted cells marked, a role above each column and a tick box on each row."""

from dataclasses import asdict, dataclass, replace

import streamlit as st

from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.interactive import cell_choices
from survey_app.reading.interactive.line_choices import with_lines
from survey_app.reading.interactive.preview import Preview, SheetPreview
from survey_app.reading.interactive.role_choices import roles_offered, with_role
from survey_app.reading.interactive.sheet_window import Cell, locate, opening_place, window
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, with_controls
from survey_app.ui.session.state import Session, bind, widget_key

_ABOUT_BOXES = (
    "An “other” column is not counted, but can make groups and filters. Untick a row to leave it out. To change "
    "several, click the first box and Shift-click the last."
)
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


def show(session: Session, preview: Preview, bad_cells: list[BadCell]) -> None:
    if not preview.sheets:
        return
    view = session.memory.get("view")
    if view is None or view.sheet >= len(preview.sheets):
        usual = next((i for i, read in enumerate(preview.sheets) if read.sheet is preview.sheet or read.chosen), 0)
        view = session.memory["view"] = _View(usual)
    on_show = preview.sheets[view.sheet]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(preview.sheets) > 1:
            _pick_sheet(session, preview, view)
        if on_show.has_siblings:
            _count_sheet(session, preview, on_show)
        _go_to(on_show, view)
        if on_show.chosen:
            st.caption(
                "Green cells are counted. Each column's menu changes its role.", help=_ABOUT_BOXES, width="content"
            )
    _sheet(session, preview, view, bad_cells)
    if view.message:
        elements.show_text(st.info, view.message)
        view.message = ""


def _pick_sheet(session: Session, preview: Preview, view: _View) -> None:
    def look_at(name: str) -> None:
        session.memory["view"] = _View(names.index(name))

    names = _sheet_names(preview)
    binding = bind("sheet", names[view.sheet], look_at)
    st.selectbox(LABELS["sheet"], names, label_visibility="collapsed", width=250, **binding)


def _count_sheet(session: Session, preview: Preview, on_show: SheetPreview) -> None:
    counted = list(dict.fromkeys(other.sheet.name for other in preview.counted))
    pooling = len(session.sources) == 1 and not preview.follow_up_sheet

    def offer(label: str, options: Options, sheets: list[str]) -> None:
        st.button(label, on_click=session.set_options, args=(cell_choices.with_sheets(preview, options, sheets),))

    if not on_show.chosen:
        offer("Count this sheet instead", cell_choices.for_another_sheet(session.options), [on_show.sheet.name])
        if pooling and counted:
            offer("Count it too", session.options, [*counted, on_show.sheet.name])
    elif pooling and len(counted) > 1:
        offer("Count it alone", session.options, [on_show.sheet.name])
        offer("Leave this sheet out", session.options, [name for name in counted if name != on_show.sheet.name])


def _sheet_names(preview: Preview) -> list[str]:
    has_several_files = len({read.file for read in preview.sheets}) > 1
    names: list[str] = []
    for read in preview.sheets:
        if not has_several_files:
            name = read.sheet.name
        elif read.has_siblings:
            name = f"{read.file}: {read.sheet.name}"
        else:
            name = read.file
        if read.chosen:
            name += " (counted)"
        names.append(f"{name} {len(names) + 1}" if name in names else name)
    return names


def _go_to(on_show: SheetPreview, view: _View) -> None:
    def seek(text: str) -> None:
        view.sought = ""
        if found := locate(on_show.sheet.grid, text):
            row, column = view.at or (1, 1)
            view.at, view.sought = (found[0] or row, found[1] or column), text
        elif text.strip():
            view.message = f"This sheet has no row, column or text {quoted(text)}."

    st.text_input(
        "Go to",
        placeholder="Go to a row, column or name",
        label_visibility="collapsed",
        icon=":material/search:",
        width=240,
        **bind("go-to", view.sought, seek),
    )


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
        "has_counts": bool(on_show.chosen and on_show.chosen.roles.counts),
        "has_boxes": bool(on_show.chosen and len(on_show.chosen.roles.counts) > 1),
        "roles": roles_offered(on_show) if on_show.chosen or not preview.counted else [],
        "bad": on_show.on_sheet(cell.address for cell in bad_cells) if on_show.chosen else [],
    }

    def box_clicked() -> None:
        if asked := st.session_state[key].get("box"):
            view.clicks += 1
            options, view.message = with_lines(session.reader, session.options, view.sheet, **asked)
            session.set_options(options)

    def role_chosen() -> None:
        if asked := st.session_state[key].get("role"):
            view.clicks += 1
            options, view.message = with_role(session.reader, session.options, view.sheet, **asked)
            session.set_options(options)

    def moved() -> None:
        if place := st.session_state[key].get("go"):
            view.at, view.sought = (int(place[0]), int(place[1])), ""

    component = st.components.v2.component("sheet", **_COMPONENT)  # type: ignore[arg-type]
    component(key=key, data=data, on_box_change=box_clicked, on_role_change=role_chosen, on_go_change=moved)
