"""How the user points at rows, columns and cells: 7, 7:9, C:F or C7, each with or without "Sheet!" before it."""

import re
from collections.abc import Iterable

import numpy as np

from survey_app.phrases import quoted
from survey_app.survey import Ints, Mask, SurveyError


def on_sheet(references: Iterable[str], sheet: str, sheets: Iterable[str]) -> tuple[str, ...]:
    """The references that apply to this sheet, without its name. One that names none of `sheets` applies to all."""
    names, own = sorted(sheets, key=len, reverse=True), []
    for reference in references:
        named = next((name for name in names if reference.startswith(f"{name}!")), None)
        if named in (None, sheet):
            own.append(reference.removeprefix(f"{named}!") if named else reference)
    return tuple(own)


def rows_named(references: Iterable[str], numbers: Ints) -> Mask:
    """Which of these row numbers the references name."""
    named = np.zeros(len(numbers), dtype=bool)
    for reference in references:
        if not (found := re.fullmatch(r"(\d{1,9})(?:[:-](\d{1,9}))?", reference.strip())):
            raise SurveyError(f"{quoted(reference)} names no rows. Give a row's number, or a range such as 7:9.")
        first, last = sorted((int(found[1]), int(found[2] or found[1])))
        named |= (numbers >= first) & (numbers <= last)
    return named
