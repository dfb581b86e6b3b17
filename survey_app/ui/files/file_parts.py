"""Each file's part in the survey as the page names it, and the choice that gives a file another."""

from dataclasses import replace
from enum import StrEnum

from survey_app.model.survey import SurveyError
from survey_app.options import NO_COLUMN
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.words.role_words import phase_of
from survey_app.report.split_choice import Mode, with_split, without_phases
from survey_app.ui.session.state import Session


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
