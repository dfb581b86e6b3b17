"""Saves the survey on the page whenever it has changed, and opens one that was saved."""

import threading
from pathlib import Path

from survey_app.reading.arguments import make_options
from survey_app.reading.choices.survey_file import SurveyFile
from survey_app.ui.kept import folder, owner
from survey_app.ui.session.state import Kept, Session

# Streamlit may start a page's next run while its last is still saving.
_SAVING = threading.Lock()


def as_file(session: Session) -> SurveyFile:
    """With the recipe, a later release's guesses cannot change the survey."""
    if choices := session.choices_with_recipe():
        return SurveyFile(session.name, session.sources, choices)
    return SurveyFile.of(session.name, session.sources, session.options)


def as_session(survey: SurveyFile) -> Session:
    session = Session(survey.sources, name=survey.name)
    session.options = session.reader.fitted(make_options(choices=survey.choices))
    return session


def reopen(path: Path) -> Session:
    """Merely opening a survey changes nothing on the disk."""
    stamp = folder.stamp(path)
    session = as_session(folder.load(path))
    session.kept = Kept(path, stamp, _contents(session))
    return session


def keep(session: Session) -> None:
    """A change is saved before it is read, which may be slow or fail, and again with its recipe.

    A save that fails is tried again at the next call.
    """
    if session.about or not session.sources or not owner.is_here():
        return
    with _SAVING:
        kept, contents, is_read = session.kept, _contents(session), session.is_read
        if contents == kept.contents and not (kept.lacks_recipe and is_read):
            kept.problem = ""
            return
        try:
            path = folder.save(as_file(session), kept.path, kept.stamp)
        except OSError as error:
            kept.problem = error.strerror or str(error)
            return
        if contents != kept.contents or path != kept.path:
            kept.is_copy = kept.path not in (None, path) and folder.stamp(kept.path) is not None
        kept.lacks_recipe = not is_read
        kept.path, kept.stamp, kept.contents, kept.problem = path, folder.stamp(path), contents, ""


def _contents(session: Session) -> object:
    return [(source.name, source.sha256) for source in session.sources], session.options
