"""Adding, replacing and removing a survey's files. The reader settles their parts afresh each time."""

from collections.abc import Sequence
from dataclasses import replace

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.cells.file_names import free_name
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import is_choices, read_choices
from survey_app.reading.choices.survey_file import lone_survey_file
from survey_app.reading.interactive import carried_choices
from survey_app.report.model import Report
from survey_app.report.panel import shortened
from survey_app.ui.files.file_parts import Part, parts
from survey_app.ui.session.state import Note, Session

_ADDED = {
    Part.FOLLOW_UP: "Added {} to the follow-up.",
    Part.FIRST: "Added {} to the first sample.",
    Part.BOTH_PHASES: "Added {}, with phases as named there.",
    Part.WHOLE: "Added {} to the survey.",
    Part.SITES: "Added {}, as a table of sites.",
    Part.SPECIES: "Added {}, as a table of species.",
    Part.HELD: "Another file holds the sightings of {} already.",
}
# In letters, so that the note fits beside the files.
_LONGEST_NAME = 24


def new_session(sources: Sequence[Source]) -> Session:
    return Session(_with_free_names(sources, []))


def _with_free_names(added: Sequence[Source], taken: Sequence[str]) -> list[Source]:
    """Each is numbered after the `taken` names like it, and after one of the same name that came with it."""
    named: dict[str, Source] = {}
    for source in added:
        name = free_name(source.name, taken)
        if name in named or name in taken:
            name = free_name(source.name, [*taken, *named])
        named[name] = replace(source, name=name)
    return list(named.values())


def add(session: Session, added: Sequence[Source]) -> None:
    lone_survey_file([*session.sources, *added])  # refuses a whole survey among them
    if mistaken := next(filter(is_choices, added), None):
        raise SurveyError(f"{mistaken.name} is no survey. If it holds saved choices, load it under Change files.")
    before, named = session.report_if_any(), _with_free_names(added, session.names)
    options = carried_choices.with_files(session.sources, named, session.preview(), session.options)
    session.change([*session.sources, *named], options)
    now = parts(session)
    sentences = []
    for part, sentence in _ADDED.items():
        if names := [source.name for source in named if now[source.name] is part]:
            sentences.append(sentence.format(_briefly(names)))
    if sentences:
        session.note = _note(sentences, before, session.report_if_any())
    if session.note and len(added) == 1 and named[0].name != added[0].name and now[named[0].name] is not Part.HELD:
        session.note = replace(session.note, namesake=named[0].name)


def _briefly(names: Sequence[str]) -> str:
    return shortened(names[0], _LONGEST_NAME) if len(names) == 1 else counted(len(names), "file")


def remove(session: Session, name: str) -> None:
    before = session.report_if_any()
    options = carried_choices.without_file(name, session.preview(), session.options)
    session.change([source for source in session.sources if source.name != name], options)
    session.note = _note([f"Removed {_briefly([name])}."], before, session.report_if_any())


def use_instead(session: Session, older: str, newer: str) -> None:
    """The file that was just added takes another's name, and those of its choices that still fit."""
    (replacement,) = (replace(source, name=older) for source in session.sources if source.name == newer)
    session.undo()
    before = session.report_if_any()
    sources = [replacement if source.name == older else source for source in session.sources]
    if choices := session.choices_with_recipe():
        options = Options(saved=read_choices(choices))
    else:
        options = carried_choices.without_file(older, session.preview(), session.options)
    session.change(sources, options)
    session.note = _note([f"The newer file has replaced {older}."], before, session.report_if_any())


def _note(sentences: list[str], before: Report | None, after: Report | None) -> Note:
    """The note also says whether the first sample is what it was, since M4 rests on that."""
    text = " ".join(sentences)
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
