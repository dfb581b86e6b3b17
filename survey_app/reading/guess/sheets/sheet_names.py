"""Sheets that the user names, or whose own names say that they are the two phases."""

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.words.role_words import phase_hint, phase_of, squash


def phase_sheets(file: str, sheets: list[Sheet], options: Options) -> tuple[Sheet, Sheet] | None:
    """The sheets of the first sample and of the follow-up, if the file has one for each."""
    if options.follow_up_sheet:
        later = find_sheet(file, sheets, options.follow_up_sheet)
        others = [sheet for sheet in sheets if sheet is not later]
        first = find_sheet(file, sheets, options.sheet) if options.sheet else next(iter(others), later)
        if first is later:
            raise SurveyError(f"Both phases are set to {quoted(later.name)}. Choose two sheets (--follow-up-sheet).")
        return first, later
    if options.sheet or options.pool or options.pool_sheet:
        return None
    firsts, seconds, further = (_named_as(phase, sheets) for phase in (1, 2, 3))
    if len(firsts) == len(seconds) == 1 and not further:
        return firsts[0], seconds[0]
    if any(phase_of(sheet.name) for sheet in firsts) and seconds:
        names = quoted_list(sheet.name for sheet in (*firsts, *seconds, *further))
        raise SurveyError(
            f"{file} has more than two sheets named as phases: {names}. "
            "Choose one for each phase (--sheet, --follow-up-sheet)."
        )
    return None


def _named_as(phase: int, sheets: list[Sheet]) -> list[Sheet]:
    """A sheet may be a file in a zip, so its extension is ignored."""
    return [sheet for sheet in sheets if phase_hint(sheet.name.rsplit(".", 1)[0]) == phase]


def find_sheet(file: str, sheets: list[Sheet], name: str) -> Sheet:
    """The sheet of exactly this name, or else one that differs only in case, spaces or punctuation."""
    for spelled in (str, squash):
        for sheet in sheets:
            if spelled(sheet.name) == spelled(name):
                return sheet
    names = quoted_list((sheet.name for sheet in sheets), most=15)
    raise SurveyError(f"{file} has no sheet {quoted(name)}. Choose from {names}.")


def has_sheet(sheets: list[Sheet], name: str | None) -> bool:
    return name is not None and any(squash(sheet.name) == squash(name) for sheet in sheets)
