"""One visitor's files and choices. They live in the browser session's own state, and no cache is shared."""

import secrets
from collections.abc import Callable, Collection, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import saved_choices
from survey_app.reading.interactive.preview import Preview, preview
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.proposals import proposed_groups, proposed_split
from survey_app.ui.kept.folder import Stamp
from survey_app.ui.session import releasing

# Where the session's state holds the secret by which its browser tab is known.
TAB_KEY = "tab-secret"
# Enough to go back through a sitting, and a bound on the memory that it takes.
MOST_UNDOS = 200


class Note(NamedTuple):
    """What last happened to the files. With `doubt`, the user should check it."""

    text: str
    doubt: bool = False


class Step(NamedTuple):
    """What Undo goes back to."""

    sources: Sequence[Source]
    about: str
    options: Options


@dataclass
class Kept:
    """What one tab knows of its survey's file: its `stamp` and `contents` when it was last opened or saved.

    It `lacks_recipe` if it was saved before the survey had been read. `problem` is why the last save failed.
    With `is_copy`, it made a second survey, as another tab had changed this one.
    """

    path: Path | None = None
    stamp: Stamp = None
    contents: object = None
    lacks_recipe: bool = False
    problem: str = ""
    is_copy: bool = False


@dataclass
class Session:
    """A survey's files and the user's own choices, from which alone the report follows.

    What the page only proposes, as it does a split or groups, has a report of its own and is never among the
    `options`. `memory` holds what changes the view but not the report, such as which sheet is on show.
    Only an example has an `about`. The start page is on show while there are no files, or a tally `is_being_typed`.
    """

    sources: Sequence[Source] = ()
    about: str = ""
    options: Options = field(default_factory=Options)
    name: str = ""
    is_being_typed: bool = False
    memory: dict[str, Any] = field(default_factory=dict)
    undo_steps: list[Step] = field(default_factory=list)
    note: Note | None = None
    kept: Kept = field(default_factory=Kept)
    _reader: Reader | None = None
    _reports: dict[Options, Report] = field(default_factory=dict)  # the report, and those of its proposals

    @property
    def names(self) -> list[str]:
        return [source.name for source in self.sources]

    @property
    def is_kept(self) -> bool:
        return self.kept.path is not None and not self.kept.problem

    @property
    def is_read(self) -> bool:
        return self.options in self._reports

    @property
    def reader(self) -> Reader:
        if self._reader is None or self._reader.sources is not self.sources:
            self._reader = Reader(self.sources, uploaded=True)
        return self._reader

    def choose(self, **choices: Any) -> None:
        self.set_options(replace(self.options, **choices))

    def set_options(self, options: Options) -> None:
        if options != self.options:
            self.change(self.sources, options)

    def change(self, sources: Sequence[Source], options: Options) -> None:
        """One step for Undo. An example whose files change becomes the user's own survey."""
        self.undo_steps = [*self.undo_steps, Step(self.sources, self.about, self.options)][-MOST_UNDOS:]
        self._go_to(Step(sources, self.about if sources is self.sources else "", options))

    def undo(self) -> None:
        if self.undo_steps:
            self._go_to(self.undo_steps.pop())

    def _go_to(self, step: Step) -> None:
        tried = self._reports.get(step.options)
        self._reports = {step.options: tried} if tried and step.sources is self.sources else {}
        if step.sources is not self.sources:
            self.memory.pop("view", None)
        self.sources, self.about, self.options = step
        self.note = None

    def choices_with_recipe(self) -> Source | None:
        """The user's own choices as a file, with the recipe of their report. None until that has been computed."""
        if not self.is_read:
            return None
        reading = replace(self._reports[self.options].reading, options=self.options, sources=self.sources)
        return Source("choices.json", saved_choices(reading))

    def without_results(self) -> "Session":
        """A copy with the files and choices, and nothing that was computed from them."""
        memory, steps, kept = deepcopy(self.memory), list(self.undo_steps), replace(self.kept)
        return replace(self, memory=memory, undo_steps=steps, kept=kept, _reader=None, _reports={})

    def size(self) -> int:
        """About how many bytes a copy without results holds. What several steps of Undo share counts once."""
        steps = [Step(self.sources, self.about, self.options), *self.undo_steps]
        values = {id(value): value for step in steps for value in vars(step.options).values()}
        file_sizes = {id(source.data): len(source.data) for step in steps for source in step.sources}
        return sum(file_sizes.values()) + len(repr(list(values.values())))

    def preview(self) -> Preview:
        return preview(self.reader, self.options)

    def report(self, **further_choices: Any) -> Report:
        self.options = self.reader.fitted(self.options)  # a saved choice may have come to fit
        options = replace(self.options, **further_choices)
        if options not in self._reports:
            with st.spinner("Reading the survey…"):
                self._reports[options] = Report(self.reader.read(options))
        return self._reports[options]

    def report_if_any(self, **further_choices: Any) -> Report | None:
        try:
            return self.report(**further_choices)
        except SurveyError:
            return None

    def with_proposed_split(self) -> Report | None:
        choices = proposed_split(self.report())
        return self.report_if_any(**choices) if choices else None

    def with_proposed_groups(self) -> Report | None:
        choices = proposed_groups(self.reader, self.options)
        return self.report_if_any(**choices) if choices else None


def current() -> Session:
    return st.session_state.setdefault("session", Session())


def begin(session: Session | None = None) -> None:
    """Put another survey, or else the start page, in place of this one."""
    tab_key = st.session_state.get(TAB_KEY)
    st.session_state.clear()
    st.session_state.update({TAB_KEY: tab_key}, session=session or Session())
    renew_widgets()


def renew_widgets() -> None:
    """Give every widget a new key, so that nothing of the old ones lingers in the browser, and empty the uploaders."""
    st.session_state["generation"] = secrets.token_hex(4)
    releasing.release_uploads()


def widget_key(name: str) -> str:
    return f"{name}-{st.session_state.get('generation', 0)}"


def bind(name: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand what the user enters to `store`."""
    key = widget_key(name)
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def bind_option(session: Session, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        session.choose(**{name: None if value == "" else value})

    return bind(name, getattr(session.options, name), store)


def remembered(name: str, default: Any = None, among: Collection[str] = ()) -> dict[str, Any]:
    """Arguments for a widget that is no option, but keeps its value while it is off the page.

    One that must be `among` some choices is the first of them otherwise.
    """
    memory = current().memory
    value = memory.get(name, default)
    if among and value not in among:
        value = next(iter(among))
    return bind(name, value, lambda new: memory.update({name: new}))
