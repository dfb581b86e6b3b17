"""How the user points at rows, columns and cells: 7, 7:9, C:F or C7, each with or without "Sheet!" before it.

Where sheets of several files share a name, "file.xlsx!Sheet!" tells them apart.
"""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from survey_app.model.survey import Ints, Mask, SurveyError
from survey_app.phrases import quoted

Place = tuple[str, str]  # a file and one of its sheets


def on_table(references: Iterable[str], place: Place, places: Sequence[Place]) -> tuple[str, ...]:
    """The references that apply to this table, without its name. One that names none of `places` applies to all."""
    if not references:
        return ()

    def prefixes(file: str, sheet: str) -> list[str]:
        return [f"{file}!{sheet}!", f"{sheet}!", f"{file}!"]

    longest_first = sorted({start for other in places for start in prefixes(*other)}, key=len, reverse=True)
    applying = []
    for reference in references:
        start = next(filter(reference.startswith, longest_first), "")
        if not start or start in prefixes(*place):
            applying.append(reference.removeprefix(start))
    return tuple(applying)


def prefix_of(place: Place, places: Sequence[Place]) -> str:
    """The least that a reference must start with, to mean this one of the tables that are read."""
    file, sheet = place
    if len(places) < 2:
        return ""
    return f"{sheet}!" if sum(sheet in other for other in places) == 1 else f"{file}!{sheet}!"


def row_span(reference: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"(\d{1,9})(?:[:-](\d{1,9}))?", reference.strip())):
        raise SurveyError(
            f"{quoted(reference)} names no rows of the sheets that were read. Give a row's number, or a range such "
            "as 7:9."
        )
    first, last = sorted((int(found[1]), int(found[2] or found[1])))
    return first, last


def rows_named(references: Iterable[str], numbers: Ints) -> Mask:
    """Which of these row numbers the references name."""
    return rows_chosen(references, (), numbers)[0]


def rows_chosen(skip: Iterable[str], keep: Iterable[str], numbers: Ints) -> tuple[Mask, Mask]:
    """The rows to leave out and to count. Where both name a row, the narrower wins, and in a tie it is left out."""
    kept, skipped = 1, -1
    spans = [(*row_span(reference), kept) for reference in keep]
    spans += [(*row_span(reference), skipped) for reference in skip]
    choices = np.zeros(len(numbers), dtype=np.int8)
    for first, last, choice in sorted(spans, key=lambda span: span[0] - span[1]):  # the widest first
        choices[(numbers >= first) & (numbers <= last)] = choice
    return choices == skipped, choices == kept


def row_references(numbers: Ints, prefix: str = "") -> tuple[str, ...]:
    """Ascending row numbers as references, with each run as a range."""
    ends = np.flatnonzero(np.diff(numbers) != 1)
    runs = zip(numbers[np.append(0, ends + 1)].tolist(), numbers[np.append(ends, -1)].tolist(), strict=True)
    return tuple(f"{prefix}{first}:{last}" if last > first else f"{prefix}{first}" for first, last in runs)
