"""The sheet itself, with its counted cells marked and a tick box on each row and column."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading import pointing
from survey_app.reading.preview import Preview, SheetRead, preview
from survey_app.reading.records.bad_cells import BadCell
from survey_app.reading.sheet_window import Line, column_lines, locate, opening_place, row_lines, window
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.state import Session, bound, widget_key

_PARTS = {
    "html": '<div class="sheet" tabindex="0"></div>',
    "css": (elements.ASSETS / "sheet.css").read_text("utf-8"),
    "js": (elements.ASSETS / "sheet.js").read_text("utf-8"),
}


def show(session: Session, seen: Preview, bad_cells: list[BadCell]) -> None:
    if not seen.sheets:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        index = _pick_sheet(session, seen)
        one = seen.sheets[index]
        _go_to(session, one)
        if one.chosen:
            st.caption("Green cells are counted. Tick a row or column to put it in; Shift-click for several.")
    _sheet(session, seen, index, bad_cells)
    if said := session.memory.pop("sheet-says", None):
        elements.say(st.info, said)


def _pick_sheet(session: Session, seen: Preview) -> int:
    usual = next((i for i, one in enumerate(seen.sheets) if one.sheet is seen.sheet or one.chosen), 0)
    index = min(session.memory.get("sheet", usual), len(seen.sheets) - 1)
    if len(seen.sheets) == 1:
        return index

    def look_at(name: str) -> None:
        session.memory |= {"sheet": names.index(name), "at": None, "sought": ""}

    names = _sheet_names(seen)
    store = bound("sheet", names[index], look_at)
    st.selectbox(LABELS["sheet"], names, label_visibility="collapsed", width=270, **store)
    one, counted = seen.sheets[index], list(dict.fromkeys(other.sheet.name for other in seen.counted))
    if not one.has_siblings:
        return index
    pooling = len(session.reader.sources) == 1 and not seen.follow_up_sheet

    def offer(label: str, options: Options, sheets: list[str]) -> None:
        st.button(label, on_click=session.adopt, args=(pointing.with_sheets(options, sheets),))

    if not one.chosen:
        offer("Count this sheet instead", pointing.for_another_sheet(session.options), [one.sheet.name])
        if pooling and counted:
            offer("Count it too", session.options, [*counted, one.sheet.name])
    elif pooling and len(counted) > 1:
        offer("Leave this sheet out", session.options, [name for name in counted if name != one.sheet.name])
    return index


def _sheet_names(seen: Preview) -> list[str]:
    several = len({one.file for one in seen.sheets}) > 1
    names: list[str] = []
    for one in seen.sheets:
        name = (
            f"{one.file}: {one.sheet.name}" if several and one.has_siblings else one.file if several else one.sheet.name
        )
        name += " (counted)" * bool(one.chosen)
        names.append(f"{name} {len(names) + 1}" if name in names else name)
    return names


def _go_to(session: Session, one: SheetRead) -> None:
    def seek(text: str) -> None:
        at = locate(one.sheet.grid, text)
        session.memory |= {"at": at and (max(at[0], 1), max(at[1], 1)), "sought": text if at else ""}
        if text.strip() and not at:
            session.memory["sheet-says"] = f"This sheet has no row, column or text {quoted(text)}."

    st.text_input(
        "Go to",
        placeholder="Go to a row, column or name",
        label_visibility="collapsed",
        icon=":material/search:",
        width=260,
        **bound("go-to", session.memory.get("sought", ""), seek),
    )


def _sheet(session: Session, seen: Preview, index: int, bad_cells: list[BadCell]) -> None:
    one, at, key = seen.sheets[index], session.memory.get("at"), widget_key("sheet-window")
    if at is None:
        # Kept, so that the sheet does not slide away under a tick that changes the first counted column.
        at = session.memory.setdefault("openings", {}).setdefault(index, opening_place(one))
    shown = window(one, session.options, at)
    if not shown.rows:
        st.caption("This sheet is empty.")
        return
    data = asdict(shown) | {
        "at": at,
        "view": f"{index} {at}",
        "sought": bool(session.memory.get("sought")),
        "has_counts": bool(one.chosen and one.chosen.roles.counts),
        "bad": one.own(cell.address for cell in bad_cells),
        # The same window must be drawn again after a tick that changed nothing, so that the box springs back.
        "ticks": session.memory.get("ticks", 0),
    }

    def ticked() -> None:
        if tick := st.session_state[key].get("tick"):
            _apply(session, seen, index, tick)

    def moved() -> None:
        if place := st.session_state[key].get("go"):
            session.memory |= {"at": tuple(map(int, place)), "sought": ""}

    component = st.components.v2.component("sheet", **_PARTS)  # type: ignore[arg-type]
    component(key=key, data=data, on_tick_change=ticked, on_go_change=moved)


def _apply(session: Session, seen: Preview, index: int, tick: dict[str, Any]) -> None:
    """Make the least change that does what a tick asks, or say why none does."""
    session.memory |= {"ticks": session.memory.get("ticks", 0) + 1, "sheet": index}
    one, axis, counted = seen.sheets[index], tick["axis"], bool(tick["counted"])
    lines = one.sheet.grid.rows if axis == "row" else one.sheet.grid.columns
    span = lines[(lines >= min(tick["ends"])) & (lines <= max(tick["ends"]))]

    def unchanged(sheet: SheetRead, options: Options) -> list[Line]:
        found = row_lines(sheet, options, span) if axis == "row" else column_lines(sheet, span)
        return [line for line in found if line.counted is (not counted)]

    left = before = unchanged(one, session.options)
    numbers = {line.number for line in before}
    if axis == "row":
        attempts = pointing.with_rows(one, session.options, numbers, counted)
    else:
        attempts = pointing.with_columns(seen, one, session.options, numbers, counted)
    options = session.options
    for options in attempts:
        if options != session.options and not (
            left := unchanged(preview(session.reader, options).sheets[index], options)
        ):
            break
    if len(left) < len(before):
        session.adopt(options)
    if left:
        why = f": {left[0].why}" if left[0].why else ""
        session.memory["sheet-says"] = f"{axis.capitalize()} {left[0].name} stays {'out' if counted else 'in'}{why}."
