"""Adding and removing a survey's files, and the part that each has, which the reader settles afresh each time."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum

from survey_app.model.survey import SurveyError
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted, listed
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source, free_name
from survey_app.reading.choices.file import is_choices, read_choices
from survey_app.reading.choices.survey_file import lone_survey_file
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.interactive import sheet_choices
from survey_app.reading.words.role_words import phase_of
from survey_app.report.model import Report
from survey_app.report.panel import shortened
from survey_app.report.proposals import Mode, with_split, without_phases
from survey_app.ui.kept import keeping
from survey_app.ui.session.state import Note, Session

# In letters, so that the note fits beside the files.
_LONGEST_NAME = 24


class Part(StrEnum):
    FIRST = "First sample"
    FOLLOW_UP = "Follow-up"
    WHOLE = "One survey"
    BOTH_PHASES = "Its own phases"
    SITES = "Table of sites"
    SPECIES = "Table of species"
    HELD = "In another file"
    UNREAD = "Not read"


# The option that names each table which only describes the survey.
_SIDE_TABLES = {Part.SITES: "site_table", Part.SPECIES: "species_table"}


def settled(session: Session) -> FileParts:
    """Where the reader refuses the files, they are still listed, so that the user can remove one."""
    try:
        return session.reader.parts(session.options)
    except SurveyError:
        return FileParts(session.names)


def parts(session: Session) -> dict[str, Part]:
    """The counted files come first, in order."""
    found, preview, options = settled(session), session.preview(), session.options
    tables = [view.chosen for view in preview.sheets if view.chosen]
    phased = {table.file for table in tables if table.roles.phase or table.phase == 2}
    describing = {(view.file, view.describes) for view in preview.sheets}
    is_first_sample = options.first_files or all(phase_of(name) == 1 for name in found.counted)

    def part(name: str) -> Part:
        if name in found.left_out:
            return Part.UNREAD if name in found.unread else Part.HELD
        if name not in found.counted:
            return Part.SPECIES if (name, "species_table") in describing else Part.SITES
        if options.is_split or options.no_phases:
            return Part.WHOLE
        if name in found.follow_up:
            return Part.FOLLOW_UP
        if name in phased:
            return Part.BOTH_PHASES
        return Part.FIRST if found.follow_up or is_first_sample else Part.WHOLE

    return {name: part(name) for name in [*found.counted, *session.names]}


def set_part(session: Session, name: str, part: Part) -> None:
    options = session.options
    if part in _SIDE_TABLES:
        session.choose(**{_SIDE_TABLES[part]: name})
        return
    for view in session.preview().sheets:
        if view.file == name and view.describes and name not in settled(session).counted:
            options = options.answered({view.describes: NO_COLUMN})
    if part is Part.WHOLE:
        session.set_options(with_split(options, Mode.NO_PHASES, True))
        return
    if "file" in options.by:
        options = replace(options, by=(), group=())
    first = _first_sample(settled(session), name, part)
    session.set_options(replace(without_phases(options), first_files=first, pool=False))


def _first_sample(found: FileParts, name: str, part: Part) -> tuple[str, ...]:
    """The files of the first sample, once this one has its new part.

    Where there is no follow-up yet, one of the first sample is that alone, and one of the follow-up starts it.
    Otherwise only this file moves, unless that would leave no first sample.
    """
    names = list(dict.fromkeys([*found.counted, name]))
    first, place = [other for other in names if other not in found.follow_up], names.index(name)
    if part is Part.FIRST:
        first = [*first, name] if found.follow_up else [name]
    else:
        first = [other for other in first if other != name] if found.follow_up else names[:place]
        first = first or [other for other in names if other != name][:1]
    held = [other for other, holder in found.held_by.items() if holder in first]
    return tuple(sorted({*first, *held}))


def new_session(uploads: Sequence[Source]) -> Session:
    if survey := lone_survey_file(uploads):
        return keeping.as_session(survey)
    files, choices = _files_and_choices(uploads, [])
    if choices and not files:
        read_choices(choices)  # a fault in the file is the more useful message
        raise SurveyError(f"{choices.name} holds only choices. Add the survey that they are for.")
    session = Session(files)
    if choices:
        load_choices(session, choices)
    return session


def add(session: Session, uploads: Sequence[Source]) -> None:
    lone_survey_file([*session.sources, *uploads])  # refuses a whole survey among them
    files, choices = _files_and_choices(uploads, session.names)
    if files:
        before = session.report_if_any()
        options = sheet_choices.with_files(session.sources, files, session.preview(), session.options)
        session.change([*session.sources, *files], options)
        now = parts(session)
        if names := [file.name for file in files if now[file.name] is not Part.UNREAD]:
            their_parts = ", ".join(dict.fromkeys(now[name].lower() for name in names))
            session.note = _note(f"Added {_briefly(names)} ({their_parts}).", before, session.report_if_any())
    if choices:
        load_choices(session, choices)


def remove(session: Session, name: str) -> None:
    before = session.report_if_any()
    options = sheet_choices.without_file(name, session.preview(), session.options)
    session.change([source for source in session.sources if source.name != name], options)
    session.note = _note(f"Removed {_briefly([name])}.", before, session.report_if_any())


def load_choices(session: Session, source: Source) -> None:
    """Saved choices take the place of all that were made here."""
    options = make_options(choices=source)
    saved = options.saved[0].files if options.saved else ()
    has_follow_up = any(choice.option == "follow_up_files" for choice in options.saved)
    if len(saved) > 1 and set(saved) == set(session.names):
        options = replace(options, file_order=saved)
    options = session.reader.fitted(options)
    if has_follow_up:
        first = tuple(name for name in session.names if name not in options.follow_up_files)
        options = replace(options, first_files=first, follow_up_files=())
    session.change(session.sources, options)
    session.memory.pop("view", None)


def _files_and_choices(uploads: Sequence[Source], taken: Sequence[str]) -> tuple[list[Source], Source | None]:
    """Each file is numbered after the `taken` names like it, and after one of the same name that came with it."""
    files: dict[str, Source] = {}
    choices = []
    for source in uploads:
        if is_choices(source):
            choices.append(source)
            continue
        name = free_name(source.name, taken)
        if name in files or name in taken:
            name = free_name(source.name, [*taken, *files])
        files[name] = replace(source, name=name)
    if len(choices) > 1:
        raise SurveyError(f"{listed(file.name for file in choices)} cannot all apply. Give one file of saved choices.")
    return list(files.values()), choices[0] if choices else None


def _briefly(names: Sequence[str]) -> str:
    return shortened(names[0], _LONGEST_NAME) if len(names) == 1 else counted(len(names), "file")


def _note(text: str, before: Report | None, after: Report | None) -> Note:
    """The note also says whether the first sample is what it was, since M4 rests on that."""
    if before is None or after is None:
        return Note(text)
    old, new = before.whole, after.whole
    if not new.estimates.m:
        return Note(f"{text} There is no follow-up now.", doubt=True) if old.estimates.m else Note(text)
    if dict(old.survey.first) == dict(new.survey.first):
        return Note(f"{text} n is still {new.estimates.n:,}.")
    if after.options.spread_units:
        return Note(f"{text} Your first sample is spread through all the files.")
    return Note(f"{text} The first sample has changed, and now has n = {new.estimates.n:,}.", doubt=True)
