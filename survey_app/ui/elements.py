"""The pieces that every part of the page is made of."""

import base64
import re
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Source
from survey_app.report.panel import Chart, Panel
from survey_app.report.writers import as_html, plotly_charts
from survey_app.ui.controls import with_controls
from survey_app.ui.session import state
from survey_app.workbook_format import SPECIES

T = TypeVar("T")

# A table of groups is shown whole, since a row scrolled out of sight would be missed. Species scroll sooner.
_MOST_UNSCROLLED, _MOST_SPECIES_UNSCROLLED = 30, 12
# In pixels. Most scientific names fit, but a pinned column must leave a phone room for the numbers.
_ROW_HEIGHT, _SPECIES_WIDTH, _PINNED_SPECIES_WIDTH = 35, 230, 180
ASSETS = Path(__file__).resolve().parent / "assets"
# Streamlit rewrites these after it has read the escapes, so an unseen joiner goes in at each place to break them.
_REWRITTEN = re.compile(
    r"(?<=:)(?=//|[\w+/-]+[:\[])"  # addresses, and :codes: for emoji, icons and colours
    r"|(?<=[Ww]{3})(?=\.)"  # www.
    r"|(?<=[\w.+-]@)(?=[\w-])"  # e-mail
    r"|(?<!\S)(?=(?:<->|->|<-|--|>=|<=|~=)(?!\S))"  # arrows, a dash and signs
    r"|^(?=[©®\u203c-\u3299\U0001f000-\U0001faff])"  # an alert takes a leading emoji for its icon
)
# A table goes to the browser a second time for copying. Past this many rows that slows the page, and CSV serves better.
MOST_COPIED_ROWS = 5_000
# The bounds of boxes for numbers. The reader takes no larger count, and a coverage of 100% needs endless effort.
LARGEST_COUNT, COVERAGE_RANGE = 10**12, (1.0, 99.99)


def plain(text: str) -> str:
    """Text that Markdown shows as it is. Whatever may hold a user's words goes through this."""
    lines = (line.strip() for line in with_controls(text).splitlines())  # an indent would make a block of code
    text = _REWRITTEN.sub("\u2060", "\n\n".join(lines))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text)


def heading(text: str) -> None:
    st.subheader(plain(text), anchor=False)


def show_chart(chart: Chart) -> None:
    def png() -> bytes:
        from survey_app.report.writers.print_charts import png  # matplotlib is slow to import

        return png(chart)

    with st.container(key=f"drawing-{chart.key}", gap=None):
        st.plotly_chart(
            plotly_charts.figure(chart),
            config=plotly_charts.config(chart),
            key=f"chart-{chart.key}",
            height=chart.height,
        )
        _save("PNG", png, f"{chart.key}.png", type="tertiary", help="300 dpi, at a journal's column width")


def table(panel: Panel, shown: pd.DataFrame | None = None, leading: str = "", **options: Any) -> Any:
    """`shown` are the rows on show, if not all. A `leading` column comes next to the species, which stay in view."""
    assert panel.table is not None
    shown = panel.table if shown is None else shown
    if "Note" in shown:
        shown = shown.assign(Note=shown["Note"].map(with_controls))
    formats = {SPECIES: st.column_config.TextColumn(width=_SPECIES_WIDTH)}
    for name in shown:
        if (places := panel.decimals(name)) is not None:
            formats[name] = st.column_config.NumberColumn(format=f"%,.{places}f", alignment="right")
    if leading:
        formats[SPECIES] = st.column_config.TextColumn(width=_PINNED_SPECIES_WIDTH, pinned=True)
        options["column_order"] = sorted(shown.columns, key=lambda name: name not in (SPECIES, leading))
    most_unscrolled = _MOST_SPECIES_UNSCROLLED if leading else _MOST_UNSCROLLED
    height: Any = "content" if len(shown) <= most_unscrolled else _ROW_HEIGHT * (_MOST_SPECIES_UNSCROLLED + 1)
    with st.container(gap=None):
        picked = st.dataframe(shown, height=height, hide_index=True, column_config=formats, placeholder="–", **options)
        if 0 < len(panel.table) <= MOST_COPIED_ROWS:
            _copy_button(panel, has_species=SPECIES in shown)
    return picked


def _copy_button(panel: Panel, has_species: bool) -> None:
    is_scientific = state.current().report().whole.is_scientific if has_species else lambda name: False
    component = st.components.v2.component(
        "copy_table",
        html='<button title="To paste into Word or Excel">Copy table</button>',
        css=(ASSETS / "copy_button.css").read_text("utf-8"),
        js=as_html.copy_script() + (ASSETS / "copy_button.js").read_text("utf-8"),
    )
    component(key=f"copy-{panel.key}", data={"table": as_html.table_html(panel, is_scientific)})


def search_row(panel: Panel, as_csv: Callable[[], bytes]) -> pd.DataFrame:
    """A table's title, search box and download. Returns the rows that match, or else all, with the totals first."""
    assert panel.table is not None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        heading(panel.title)
        search = st.text_input("Search the table", placeholder="Search", label_visibility="collapsed", width=240)
        save("CSV", as_csv, f"{panel.key}.csv", help="Download the whole table.")
    end = len(panel.table) - panel.total_rows
    species, totals = panel.table.iloc[:end], panel.table.iloc[end:]
    if not search.strip():
        return pd.concat([totals, species])
    found = pd.Series(False, species.index)
    for column in species:
        if panel.decimals(column) is None:
            found |= species[column].str.contains(search.strip(), case=False, regex=False)
    return species[found]


def choice(label: str, offered: Mapping[str, T], current: T, store: Callable[[T], object], **options: Any) -> None:
    """A list of values, each under its own text. The `current` one is shown even if it is not on offer."""
    shown = next((text for text, value in offered.items() if value == current), str(current))
    values = {**offered, shown: current}
    st.selectbox(label, values, **state.bind(label, shown, lambda text: store(values[text])), **options)


def show_panel(panel: Panel, fold_table: bool = False) -> None:
    heading(panel.title)
    show_body(panel, fold_table)


def show_body(panel: Panel, fold_table: bool = False) -> None:
    if panel.note:
        st.markdown(plain(panel.note))
    for column, chart in zip(st.columns(max(len(panel.charts), 1)), panel.charts, strict=False):
        with column:
            show_chart(chart)
    if panel.table is None:
        return
    if fold_table or panel.long:
        fold("The numbers", panel.key, lambda: table(panel))
    else:
        table(panel)


def fold(title: str, name: str, show: Callable[[], object]) -> None:
    """A fold whose content is computed and drawn only while it is open."""
    expander = st.expander(title, **state.remembered(f"{name}-fold", False))
    if expander.open:
        with expander:
            show()


def tabs(name: str, contents: Mapping[str, Callable[..., None]], *arguments: object) -> None:
    """Only the open tab computes."""
    bar = st.tabs(list(contents), **state.remembered(name, among=contents))
    for tab, show in zip(bar, contents.values(), strict=True):
        if tab.open:
            with tab, st.spinner("Working…"):
                show(*arguments)


def save(label: str, make: Callable[[], bytes], name: str, **options: Any) -> None:
    """A button for a file, which is made on the click. Nothing else on the page runs again."""
    with st.container(width="content"):
        _save(label, make, name, **options)


@st.fragment
def _save(label: str, make: Callable[[], bytes], name: str, **options: Any) -> None:
    """With Streamlit's own button, other visitors' page runs may delete the file, and a refusal cannot say why."""
    key = re.sub(r"[\W_]+", "-", name)
    if not st.button(label, key=f"save-{key}", icon=":material/download:", **options):
        return
    try:
        with st.spinner("Making the file…"):
            content = base64.b64encode(make()).decode()
    except SurveyError as error:
        st.error(plain(str(error)))
        return
    component = st.components.v2.component("save_file", js=(ASSETS / "save_file.js").read_text("utf-8"))
    component(key=f"saving-{key}", data={"name": name, "content": content, "click": uuid.uuid4().hex})


def uploader(label: str, name: str, take: Callable[[list[Source]], object], **options: Any) -> None:
    """Hands its files to `take`, and is then empty again. Files that are refused stay in it, above the reason."""
    key = state.widget_key(name)

    def changed() -> None:
        value = st.session_state.get(key)
        # A file that has been released leaves a mere marker.
        files = [file for file in (value if isinstance(value, list) else [value]) if isinstance(file, UploadedFile)]
        if files and key == state.widget_key(name):  # a quick click sends the last page's uploader once more
            with refusable(name):
                take([Source(file.name, file.getvalue()) for file in files])
                state.renew_widgets()

    st.file_uploader(label, key=key, on_change=changed, **options)
    show_refusal(name)


@contextmanager
def refusable(place: str) -> Iterator[None]:
    """A callback cannot draw beside its control, so its refusal waits for `show_refusal` there."""
    try:
        yield
    except SurveyError as error:
        st.session_state[f"refused-{place}"] = str(error)
    except OSError as error:
        st.session_state[f"refused-{place}"] = f"{error.filename or 'The file'} cannot be changed: {error.strerror}."


def show_refusal(place: str) -> None:
    if refusal := st.session_state.pop(f"refused-{place}", None):
        st.error(plain(refusal))
