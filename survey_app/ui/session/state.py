"""One visitor's files and choices. They live in the browser session's own state, and no cache is shared."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from survey_app.model.survey import Answer, SurveyError
from survey_app.options import Options
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import saved_files
from survey_app.reading.choices.saving import saved_choices
from survey_app.reading.interactive.cell_choices import with_answer
from survey_app.reading.interactive.preview import Preview, preview
from survey_app.reading.reader import Reader
from survey_app.report.groups.group_choice import proposed_groups
from survey_app.report.model import Report
from survey_app.report.split_choice import proposed_split
from survey_app.ui.kept.folder import Stamp
from survey_app.ui.session import releasing

# Where the session's state holds the secret by which its browser tab is known.
TAB_KEY = "tab-secret"
# Where it holds the tally that is being typed on the start page, as a Session.
TALLY = "typed-tally"
# Enough to go back through a sitting, and a bound on the memory that it takes.
MOST_UNDOS = 200


@dataclass(frozen=True)
class Note:
    """What last happened to the files. With `doubt`, the user should check it.

    `namesake` is a file that came under the name of an earlier one, and so may be meant to replace it.
    """

    text: str
    doubt: bool = False
    namesake: str = ""


@dataclass
class Kept:
    """A survey's name, and what one tab knows of its file: its `stamp` and `contents` when last opened or saved.

    It `lacks_recipe` if it was saved before the survey had been read. `problem` is why the last save failed.
    With `is_copy`, it made a second survey, as another tab had changed this one.
    """

    name: str = ""
    path: Path | None = None
    stamp: Stamp = None
    contents: object = None
    lacks_recipe: bool = False
    problem: str = ""
    is_copy: bool = False


@dataclass(frozen=True)
class Step:
    """What Undo goes back to. That may be another survey, which is kept apart."""

    sources: Sequence[Source]
    about: str
    options: Options
    kept: Kept


@dataclass
class Session:
    """A survey's files and the user's own choices, from which alone the report follows.

    What the page only proposes, as it does a split or groups, has a report of its own and is never among the
    `options`. `memory` holds what changes the view but not the report, such as which sheet is on show.
    """

    sources: Sequence[Source]
    about: str = ""
    options: Options = field(default_factory=Options)
    memory: dict[str, Any] = field(default_factory=dict)
    undo_steps: list[Step] = field(default_factory=list)
    note: Note | None = None
    kept: Kept = field(default_factory=Kept)
    file_changes: int = 0  # a count, which gives the files' widgets new keys
    _reader: Reader | None = None
    _reports: dict[Options, Report] = field(default_factory=dict)  # the report, and those of its proposals

    @property
    def names(self) -> list[str]:
        return [source.name for source in self.sources]

    @property
    def is_example(self) -> bool:
        """Only an example has an `about`, and it loses that when the user changes its files."""
        return bool(self.about)

    @property
    def is_read(self) -> bool:
        return self.options in self._reports

    @property
    def reader(self) -> Reader:
        if self._reader is None:
            self._reader = Reader(self.sources, uploaded=True)
        return self._reader

    def choose(self, **choices: Any) -> None:
        self.set_options(replace(self.options, **choices))

    def set_options(self, options: Options) -> None:
        if options != self.options:
            self.change(self.sources, options)

    def change(self, sources: Sequence[Source], options: Options) -> None:
        """Change the files or the options, as one step for Undo."""
        self.undo_steps = [*self.undo_steps, self._step()][-MOST_UNDOS:]
        about = self.about if sources is self.sources else ""
        self._go_to(Step(sources, about, options, self.kept))

    def undo(self) -> None:
        if self.undo_steps:
            self._go_to(self.undo_steps.pop())

    def inherit_undo(self, other: "Session") -> None:
        """Let Undo lead back to the survey that this one takes the place of."""
        self.undo_steps = [*other.undo_steps, other._step(), *self.undo_steps][-MOST_UNDOS:]

    def _step(self) -> Step:
        return Step(self.sources, self.about, self.options, self.kept)

    def _go_to(self, step: Step) -> None:
        if step.sources is not self.sources:
            self._reader = None
            self.file_changes += 1
            self.memory.pop("view", None)
        self.sources, self.about, self.options, self.kept = step.sources, step.about, step.options, step.kept
        self.note, self._reports = None, {}

    def load_choices(self, source: Source) -> None:
        """Saved choices take the place of all that were made here."""
        options, saved = make_options(choices=source), saved_files(source)
        has_follow_up = any(choice.option == "follow_up_files" for choice in options.saved)
        if len(saved) > 1 and set(saved) == set(self.names):
            options = replace(options, file_order=saved)
        options = self.reader.fitted(options)
        if has_follow_up:
            first = tuple(name for name in self.names if name not in options.follow_up_files)
            options = replace(options, first_files=first, follow_up_files=())
        self.change(self.sources, options)
        self.memory.pop("view", None)

    def choices_with_recipe(self) -> Source | None:
        """The user's own choices as a file, with the recipe of their report. None until that has been computed."""
        if report := self._reports.get(self.options):
            reading = replace(report.reading, options=self.options, sources=self.sources)
            return Source("choices.json", saved_choices(reading))
        return None

    def without_results(self) -> "Session":
        """A copy with the files and choices, and nothing that was computed from them."""
        kept, *earlier = deepcopy([self.kept, *(step.kept for step in self.undo_steps)])  # what was shared still is
        steps = [replace(step, kept=its_own) for step, its_own in zip(self.undo_steps, earlier, strict=True)]
        return replace(self, memory=deepcopy(self.memory), undo_steps=steps, kept=kept, _reader=None, _reports={})

    def size(self) -> int:
        """About how many bytes a copy without results holds. What several steps of Undo share counts once."""
        steps = [self._step(), *self.undo_steps]
        values = {id(value): value for step in steps for value in vars(step.options).values()}
        file_sizes = {id(source.data): len(source.data) for step in steps for source in step.sources}
        return sum(file_sizes.values()) + len(repr(list(values.values())))

    def preview(self) -> Preview:
        return preview(self.reader, self.options)

    def answer(self, answer: Answer) -> None:
        self.set_options(with_answer(self.preview(), self.options, answer))
        self.memory.pop("view", None)  # the answer may be another sheet, which is then the one to look at

    def report(self) -> Report:
        self.options = self.reader.fitted(self.options)  # a saved choice may have come to fit
        return self.report_under(self.options)

    def report_under(self, options: Options) -> Report:
        if options not in self._reports:
            with st.spinner("Reading the survey…"):
                self._reports[options] = Report(self.reader.read(options))
        return self._reports[options]

    def report_if_any(self, **choices: Any) -> Report | None:
        """The report, or the one that these further choices would give."""
        try:
            return self.report_under(replace(self.options, **choices)) if choices else self.report()
        except SurveyError:
            return None

    def with_proposed_split(self) -> Report | None:
        choices = proposed_split(self.report())
        return self.report_if_any(**choices) if choices else None

    def with_proposed_groups(self) -> Report | None:
        choices = proposed_groups(self.reader, self.options)
        return self.report_if_any(**choices) if choices else None


def current() -> Session | None:
    return st.session_state.get("session")


def begin(session: Session | None) -> None:
    """Put another survey, or the start page, in place of this one, with a new generation of widgets."""
    tab_key = st.session_state.get(TAB_KEY)
    generation = st.session_state.get("generation", 0) + 1
    releasing.release_all_uploads()
    st.session_state.clear()
    st.session_state.update({TAB_KEY: tab_key}, generation=generation, session=session)


def widget_key(name: str) -> str:
    """A key that no earlier file's widgets share, so that nothing of theirs lingers in the browser."""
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


def remembered(session: Session | None, name: str, default: Any) -> dict[str, Any]:
    """Arguments for a widget that is no option, but keeps its value while its tab is closed."""
    memory = session.memory if session else st.session_state.setdefault("memory", {})
    return bind(name, memory.get(name, default), lambda value: memory.update({name: value}))
