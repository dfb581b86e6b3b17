"""The pieces that every part of the page is made of."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from survey_app.reading.files.sources import Source
from survey_app.report.panel import Chart, Panel
from survey_app.report.writers import plotly_charts
from survey_app.survey import SurveyError
from survey_app.ui import state
from survey_app.ui.controls import with_controls

ASSETS = Path(__file__).resolve().parent / "assets"


def set_up_page() -> None:
    # An emoji or a Material icon here would be fetched from the web.
    st.set_page_config("Species richness", (ASSETS / "icon.svg").read_text("utf-8"), "wide")
    st.html(ASSETS / "page.css")


def plain(text: str) -> str:
    """Text that Markdown shows as it is. Links and :codes: survive escaping, so an unseen joiner breaks them."""
    text = re.sub(r":(?=//|[\w+/-]+[:\[])|(?<=www)\.|(?<=\w)@(?=\w)", "\\g<0>\u2060", with_controls(text))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text).replace("\n", "\n\n")


def say(element: Callable[..., Any], text: str, **options: Any) -> None:
    element(plain(text), **options)


def heading(text: str) -> None:
    st.subheader(plain(text), anchor=False)


def chart(one: Chart) -> None:
    st.plotly_chart(
        plotly_charts.figure(one), config=plotly_charts.config(one), key=f"chart-{one.key}", height=one.height
    )


def column_formats(panel: Panel) -> dict[str, Any]:
    assert panel.table is not None
    decimals = {name: panel.decimals(name) for name in panel.table.columns}
    names = {"Species": st.column_config.TextColumn(width=230)}
    return names | {
        name: st.column_config.NumberColumn(format=f"%,.{places}f", alignment="right")
        for name, places in decimals.items()
        if places is not None
    }


def table(panel: Panel) -> None:
    assert panel.table is not None
    shown = panel.table.assign(Note=panel.table["Note"].map(with_controls)) if "Note" in panel.table else panel.table
    st.dataframe(shown, hide_index=True, column_config=column_formats(panel), placeholder="–")


def show_panel(panel: Panel, fold_table: bool = False) -> None:
    heading(panel.title)
    show_body(panel, fold_table)


def show_body(panel: Panel, fold_table: bool = False) -> None:
    if panel.note:
        say(st.markdown, panel.note)
    for column, one in zip(st.columns(max(len(panel.charts), 1)), panel.charts, strict=False):
        with column:
            chart(one)
    if panel.table is not None:
        with st.expander("The numbers") if fold_table or panel.long else st.container():
            table(panel)


def download(label: str, make: Callable[[], bytes | str], name: str, of: object, **options: Any) -> None:
    """A button for a file that is made once for each object that it is `of`.

    Streamlit can make a file on the click, but then other visitors' page runs may delete it before it is fetched.
    """
    made = st.session_state.get(f"file-{label}")
    if made is None or made[0] is not of:
        try:
            with st.spinner(f"{label}…"):
                made = st.session_state[f"file-{label}"] = of, make()
        except SurveyError as error:
            say(st.error, str(error))
            return
    st.download_button(label, made[1], name, on_click="ignore", icon=":material/download:", **options)


def uploader(
    label: str, name: str, take: Callable[[list[Source]], object], several: bool = False, **options: Any
) -> None:
    key = state.widget_key(name)

    def changed() -> None:
        if key != state.widget_key(name):  # a quick click sends the last page's uploader once more
            return
        files = st.session_state[key]
        try:
            take([Source(file.name, file.getvalue()) for file in (files if several else [files]) if file])
        except SurveyError as error:
            st.session_state[f"{key}-refused"] = str(error)

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=changed, **options)
    if refused := st.session_state.pop(f"{key}-refused", None):
        say(st.error, refused)
