"""One visitor's files and choices. They live in the browser session's own state, and no cache is shared."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from survey_app.options import Options
from survey_app.reading.files.sources import Source
from survey_app.reading.pointing import with_answer
from survey_app.reading.preview import Preview, preview
from survey_app.reading.reader import Reader, make_options
from survey_app.report.group_choice import with_group_size, with_likeliest_groups
from survey_app.report.model import Report
from survey_app.report.split_choice import Bounds, Mode, Split, bounds_of, settle, wishes_for, without_split
from survey_app.survey import Answer

# Where the session's state holds the secret by which its browser tab is known.
TAB_KEY = "tab-secret"
# Enough to go back through a sitting, and a bound on the memory that it takes.
MOST_UNDOS = 200


@dataclass
class Session:
    """The split is `wanted` apart from `options`, and applies only while the file has no phases.

    Only a saved split that the page's control cannot show stays in `options`.
    """

    reader: Reader
    about: str = ""
    options: Options = field(default_factory=Options)
    wanted: dict[str, Any] = field(default_factory=dict)
    split: Split | None = None
    memory: dict[str, Any] = field(default_factory=dict)
    earlier: list[Options] = field(default_factory=list)
    compared: bool = False  # once Compare has been opened, the report has the likeliest groups unless others are chosen
    _report: Report | None = None
    _bounds: tuple[Options, Bounds] | None = None

    def adopt(self, options: Options) -> None:
        if options != self.options:
            self.earlier = [*self.earlier, self.options][-MOST_UNDOS:]
            self.options = options

    def undo(self) -> None:
        if self.earlier:
            self.options = self.earlier.pop()

    def choose(self, **choices: Any) -> None:
        self.adopt(replace(self.options, **choices))

    def load_choices(self, source: Source) -> None:
        """Saved choices take the place of all that were made here."""
        self.adopt(make_options(choices=source))
        self.wanted = {"mode": Mode.UNSPLIT, "by_units": False}
        self.compared = False
        self.memory.pop("view", None)

    def bare(self) -> "Session":
        """A copy with the files and choices, and nothing that was computed from them."""
        copy = replace(self, wanted=deepcopy(self.wanted), memory=deepcopy(self.memory), earlier=list(self.earlier))
        return replace(copy, reader=Reader(self.reader.sources), split=None, _report=None, _bounds=None)

    def size(self) -> int:
        """About how many bytes a bare copy holds. A value that several steps of the history share counts once."""
        values = {id(value): value for options in (self.options, *self.earlier) for value in vars(options).values()}
        return sum(len(source.data) for source in self.reader.sources) + len(repr(list(values.values())))

    def preview(self) -> Preview:
        return preview(self.reader, self.options)

    def answer(self, answer: Answer) -> None:
        self.adopt(with_answer(self.preview(), self.options, answer))
        self.memory.pop("view", None)  # the answer may be another sheet, which is then the one to look at

    def report(self) -> Report:
        self.split = None
        with st.spinner("Reading the file…"):
            self.options = self.reader.fitted(self.options)
            unsplit = without_split(self.options)
            if self._bounds is None or self._bounds[0] != unsplit:
                self._bounds = unsplit, bounds_of(self.reader, unsplit)
        if unsplit != self.options and (wishes := wishes_for(self._bounds[1], self.options)):
            self.options, self.wanted = unsplit, wishes
        if unsplit != self.options:
            return self._report_under(self.options)
        self.split = settle(self._bounds[1], self.wanted)
        options = with_likeliest_groups(self.reader, self.options) if self.compared else self.options
        options = with_group_size(self.reader, replace(options, **self.split.choices), self.split.mode in self.wanted)
        return self._report_under(options)

    def _report_under(self, options: Options) -> Report:
        options = self.reader.fitted(options)
        if self._report is None or self._report.options != options:
            with st.spinner("Reading the survey…"):
                self._report = Report(self.reader.read(options))
        return self._report


def current() -> Session | None:
    return st.session_state.get("session")


def open_files(sources: Sequence[Source], about: str = "", options: Options | None = None) -> None:
    """Start afresh with these files, or return to the start page with none."""
    begin(Session(Reader(sources), about, options or Options()) if sources else None)


def begin(session: Session | None) -> None:
    kept = {name: st.session_state[name] for name in ("typed", TAB_KEY) if name in st.session_state}
    visit = st.session_state.get("visit", 0) + 1
    st.session_state.clear()
    st.session_state.update(kept, visit=visit, session=session)


def forget() -> None:
    """Return to the start page with nothing kept."""
    st.session_state.pop("typed", None)
    begin(None)


def widget_key(name: str) -> str:
    """A key that no earlier file's widgets share, so that nothing of theirs lingers in the browser."""
    return f"{name}-{st.session_state.get('visit', 0)}"


def bound(name: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand what the user enters to `store`."""
    key = widget_key(name)
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def bound_option(session: Session, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        session.choose(**{name: None if value == "" else value})

    return bound(name, getattr(session.options, name), store)


def remembered(session: Session | None, name: str, default: Any) -> dict[str, Any]:
    """Arguments for a widget that is no option, but keeps its value while its tab is closed."""
    memory = session.memory if session else st.session_state.setdefault("memory", {})
    return bound(name, memory.get(name, default), lambda value: memory.__setitem__(name, value))
