"""Cells that should hold a count or a name, and do not."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from survey_app.model.survey import Answer, Notice, Question, Undecided
from survey_app.options import Options
from survey_app.phrases import counted, listed, quoted

# More than anyone would correct one by one.
MOST_LISTED = 1000
_MOST_NAMED = 10
# Up to this share of the filled cells, bad ones are slips. More suggest that the column holds no counts at all.
_FEW = 1 / 50
LIKE_A_CODE = (
    "holds what looks like a code for a missing value, far above the other counts. Clear it or, if it is a count, "
    "say so (--individuals)."
)
_AS_COVER = Answer("Read the whole table as presence, as for cover", {"incidence": True})


@dataclass(frozen=True)
class BadCell:
    """`address` is the cell as the `set_cell` option takes it, with its sheet where several tables are read."""

    address: str
    text: str
    species: str
    why: str


class BadCells(Undecided):
    """Too many cells are unreadable for a result to be shown meanwhile."""

    def __init__(self, message: str, question: Question, cells: list[BadCell]) -> None:
        super().__init__(message, question)
        self.cells = cells


@dataclass
class Faults:
    """One table's bad cells. Only the first `MOST_LISTED` are kept in `cells`.

    `opening` tells the first one's place, cause and remedy. `filled` counts the cells that could have been bad, and
    `amounts` those of them that are not 0. Of the bad cells, `classes` hold a class of cover, such as r or 2a, and
    `codes` a code for a missing value, such as 999.
    """

    cells: list[BadCell] = field(default_factory=list)
    opening: str = ""
    number: int = 0
    fractions: int = 0
    classes: int = 0
    codes: int = 0
    filled: int = 0
    amounts: int = 0

    @property
    def pronoun(self) -> str:
        return "them" if self.number > 1 else "it"

    def add(self, cells: Iterable[BadCell], number: int, opening: str) -> None:
        self.cells += islice(cells, MOST_LISTED - len(self.cells))
        self.number += number
        self.opening = self.opening or opening


def review_bad_cells(tables: list[Faults], options: Options) -> tuple[list[BadCell], list[Question], list[Notice]]:
    """All bad cells, and what to ask and say about them. Raises `BadCells` if they are too many to go on."""
    faults = _pooled(tables)
    if not faults.cells or options.bad_cells:
        return faults.cells, [], []
    are_slips = _are_slips(faults)
    answers, meanwhile = _answers(faults)
    if not are_slips and faults.fractions + faults.classes > faults.number / 2:
        answers = [_AS_COVER, *(answer for answer in answers if answer is not _AS_COVER)]
    examples = [f"{cell.address} ({quoted(cell.text)})" for cell in faults.cells[:_MOST_NAMED]]
    what = f"{counted(faults.number, 'cell')} cannot be counted"
    example = f"such as {examples[0]}" if faults.number > 1 else examples[0]
    question = Question("bad_cells", f"{what}, {example}. What should be done with {faults.pronoun}?", tuple(answers))
    summary = f"{what}: {listed(examples, _MOST_NAMED, faults.number)}."
    if not are_slips:
        raise BadCells(_refusal(faults, summary), question, faults.cells)
    warning = Notice("bad_cells", f"{summary} {meanwhile} (--bad-cells, --set-cell).", warning=True)
    return faults.cells, [question], [warning]


def _pooled(tables: list[Faults]) -> Faults:
    total = Faults()
    for faults in tables:
        total.add(faults.cells, faults.number, faults.opening)
        total.fractions += faults.fractions
        total.classes += faults.classes
        total.codes += faults.codes
        total.filled += faults.filled
        total.amounts += faults.amounts
    return total


def _are_slips(faults: Faults) -> bool:
    """Whether the other cells can be trusted as counts, so that a result can be shown while the user is asked."""
    # However sparse a table is, amounts that are mostly fractions are no slips of the pen.
    mostly_fractions = faults.fractions > 1 and faults.fractions > faults.amounts / 2
    nothing_left = 0 < faults.amounts <= faults.number - faults.fractions
    # Codes were typed on purpose, so even many of them cast no doubt on the other cells.
    are_few = faults.number - faults.codes <= _FEW * faults.filled
    return are_few and not mostly_fractions and not nothing_left


def _answers(faults: Faults) -> tuple[list[Answer], str]:
    """What the user may choose, and a sentence on what is done until they do, which is the first answer."""
    them = faults.pronoun
    skip = Answer(f"Leave {them} out", {"bad_cells": "skip"})
    if faults.fractions == faults.number:
        answers = [Answer(f"Round {them} up", {"bad_cells": "present"}), skip, _AS_COVER]
        meanwhile = "Fractions were rounded up"
    elif faults.fractions:
        answers = [
            Answer("Round fractions up, and leave out the rest", {"bad_cells": "round"}),
            skip,
            Answer(f"Count {them} as present, rounding fractions up", {"bad_cells": "present"}),
        ]
        meanwhile = "Fractions were rounded up, and the rest left out"
    else:
        answers = [skip, Answer(f"Count {them} as present", {"bad_cells": "present"})]
        meanwhile = "They were left out" if faults.number > 1 else "It was left out"
    if any(cell.why == LIKE_A_CODE for cell in faults.cells):
        answers.append(Answer("Count numbers such as 999 as individuals", {"individuals": True}))
    return answers, meanwhile


def _refusal(faults: Faults, summary: str) -> str:
    sentences, them = [faults.opening], faults.pronoun
    if faults.number > 1:
        sentences.append(f"In all, {summary}")
    if faults.classes > faults.number / 2:
        sentences.append("If these are classes of cover, read the table as presence (--incidence).")
    sentences.append(
        f"Without editing the file, you can correct {them} (--set-cell), or leave {them} out (--bad-cells skip)."
    )
    return " ".join(sentences)
