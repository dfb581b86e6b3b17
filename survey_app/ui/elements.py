"""The pieces that every part of the page is made of."""

import base64
import re
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Source
from survey_app.report.panel import Chart, Panel
from survey_app.report.writers import as_html, plotly_charts
from survey_app.ui.controls import with_controls
from survey_app.ui.session import state

# A table of groups is shown whole, since a row scrolled out of sight would be missed.
_MOST_UNSCROLLED = 30
# In pixels. Most scientific names fit.
_SPECIES_WIDTH = 230
# A pinned column wider than this would leave a phone no room for the numbers.
PINNED_NAME_WIDTH = 180
THE_NUMBERS = "The numbers"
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
LARGEST_COUNT = 10**12
LARGEST_SEED = 10**9
COVERAGE_RANGE = (1.0, 99.99)


def set_up_page() -> None:
    # An emoji or a Material icon here would be fetched from the web.
    st.set_page_config("Species richness", (ASSETS / "icon.svg").read_text("utf-8"), "wide")
    st.html(ASSETS / "page.css")
    st.html(ASSETS / "files.css")


def plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    lines = (line.strip() for line in with_controls(text).splitlines())  # an indent would make a block of code
    text = _REWRITTEN.sub("\u2060", "\n\n".join(lines))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", text)


def show_text(element: Callable[..., Any], text: str, **options: Any) -> None:
    """Show text that may hold a user's words in an element that reads Markdown, such as `st.warning`."""
    element(plain(text), **options)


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


def column_formats(panel: Panel) -> dict[str, Any]:
    assert panel.table is not None
    decimals = {name: panel.decimals(name) for name in panel.table.columns}
    names = {workbook_format.SPECIES: st.column_config.TextColumn(width=_SPECIES_WIDTH)}
    return names | {
        name: st.column_config.NumberColumn(format=f"%,.{places}f", alignment="right")
        for name, places in decimals.items()
        if places is not None
    }


def table(panel: Panel) -> None:
    assert panel.table is not None
    shown = panel.table
    if "Note" in shown:
        shown = shown.assign(Note=shown["Note"].map(with_controls))
    height: Any = "content" if len(shown) <= _MOST_UNSCROLLED else "auto"
    with st.container(gap=None):
        st.dataframe(shown, hide_index=True, column_config=column_formats(panel), placeholder="–", height=height)
        copy_button(panel)


def copy_button(panel: Panel) -> None:
    """Copies the panel's table for Word or Excel."""
    assert panel.table is not None
    if not 0 < len(panel.table) <= MOST_COPIED_ROWS:
        return
    has_names = workbook_format.SPECIES in panel.table
    is_scientific = state.current().report().whole.is_scientific if has_names else lambda name: False
    component = st.components.v2.component(
        "copy_table",
        html='<button title="To paste into Word or Excel">Copy table</button>',
        css=(ASSETS / "copy_button.css").read_text("utf-8"),
        js=as_html.copy_script() + (ASSETS / "copy_button.js").read_text("utf-8"),
    )
    component(key=f"copy-{panel.key}", data={"table": as_html.table_html(panel, is_scientific)})


def show_panel(panel: Panel, fold_table: bool = False) -> None:
    heading(panel.title)
    show_body(panel, fold_table)


def show_body(panel: Panel, fold_table: bool = False) -> None:
    if panel.note:
        show_text(st.markdown, panel.note)
    for column, chart in zip(st.columns(max(len(panel.charts), 1)), panel.charts, strict=False):
        with column:
            show_chart(chart)
    if panel.table is None:
        return
    if fold_table or panel.long:
        fold(THE_NUMBERS, panel.key, lambda: table(panel))
    else:
        table(panel)


def fold(title: str, name: str, show: Callable[[], None]) -> None:
    """A fold whose content is computed and drawn only while it is open."""
    expander = st.expander(title, **state.remembered(f"{name}-fold", False))
    if expander.open:
        with expander:
            show()


def tabs(name: str, contents: Mapping[str, Callable[..., None]], *arguments: object) -> None:
    """Only the open tab computes."""
    bar = st.tabs(list(contents), **state.remembered_among(name, contents))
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
        show_text(st.error, str(error))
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
        show_text(st.error, refusal)
