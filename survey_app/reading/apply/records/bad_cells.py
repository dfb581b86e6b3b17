"""Cells that should hold a count or a name, and do not."""

from dataclasses import dataclass, field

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
_AS_PRESENCE = Answer("Read the whole table as presence, as for cover or classes", {"incidence": True})


@dataclass(frozen=True)
class BadCell:
    """`address` is the cell as the `set_cell` option takes it, with its sheet where several tables are read.

    `place` is its table, and its row if it is a count, as a message names them.
    """

    address: str
    text: str
    species: str
    why: str
    place: str


class BadCells(Undecided):
    """Too many cells are unreadable for a result to be shown meanwhile."""

    def __init__(self, message: str, question: Question, cells: list[BadCell]) -> None:
        super().__init__(message, question)
        self.cells = cells


@dataclass
class Faults:
    """A survey's bad cells. Only the first `MOST_LISTED` of a table are kept in `cells`.

    `filled` counts the cells that could have been bad, and `amounts` those of them that are not 0. Of the `number` of
    bad cells, `classes` hold a class of cover, such as r or 2a, and `codes` a code for a missing value, such as 999.
    """

    cells: list[BadCell] = field(default_factory=list)
    number: int = 0
    fractions: int = 0
    classes: int = 0
    codes: int = 0
    filled: int = 0
    amounts: int = 0


def review_bad_cells(faults: Faults, options: Options) -> tuple[list[BadCell], list[Question], list[Notice]]:
    """All bad cells, and what to ask and say about them. Raises `BadCells` if they are too many to go on."""
    cells = faults.cells[:MOST_LISTED]
    if not cells or options.bad_cells:
        return cells, [], []
    them = "them" if faults.number > 1 else "it"
    examples = [f"{cell.address} ({quoted(cell.text)})" for cell in cells[:_MOST_NAMED]]
    what = f"{counted(faults.number, 'cell')} cannot be counted"
    summary = f"{what}: {listed(examples, _MOST_NAMED, faults.number)}."
    ask = f"{what}, {'such as ' if faults.number > 1 else ''}{examples[0]}. What should be done with {them}?"
    answers = _answers(faults, them)
    if _are_slips(faults):
        message = f"{summary} Taken for now: {answers[0].label} (--bad-cells, --set-cell)."
        return cells, [Question("bad_cells", ask, tuple(answers))], [Notice("bad_cells", message, warning=True)]
    refusal = [f"{cells[0].place}: cell {cells[0].address} {cells[0].why}"]
    if faults.number > 1:
        refusal.append(f"In all, {summary}")
    if faults.classes > faults.number / 2:
        refusal.append("If these are classes of cover or abundance, read the table as presence (--incidence).")
    refusal.append(
        f"Without editing the file, you can correct {them} (--set-cell), or leave {them} out (--bad-cells skip)."
    )
    if faults.fractions + faults.classes > faults.number / 2:
        answers = [_AS_PRESENCE, *(answer for answer in answers if answer is not _AS_PRESENCE)]
    raise BadCells(" ".join(refusal), Question("bad_cells", ask, tuple(answers)), cells)


def _are_slips(faults: Faults) -> bool:
    """Whether the other cells can be trusted as counts, so that a result can be shown while the user is asked."""
    # However sparse a table is, amounts that are mostly fractions are no slips of the pen.
    mostly_fractions = faults.fractions > 1 and faults.fractions > faults.amounts / 2
    nothing_left = 0 < faults.amounts <= faults.number - faults.fractions
    # Codes were typed on purpose, so even many of them cast no doubt on the other cells.
    are_few = faults.number - faults.codes <= _FEW * faults.filled
    return are_few and not mostly_fractions and not nothing_left


def _answers(faults: Faults, them: str) -> list[Answer]:
    """The first is what is done until the user chooses."""
    skip = Answer(f"Leave {them} out", {"bad_cells": "skip"})
    if faults.fractions == faults.number:
        return [Answer(f"Round {them} up", {"bad_cells": "present"}), skip, _AS_PRESENCE]
    answers = [skip, Answer(f"Count {them} as present", {"bad_cells": "present"})]
    if faults.fractions:
        answers.insert(0, Answer("Round fractions up, and leave out the rest", {"bad_cells": "round"}))
    if any(cell.why == LIKE_A_CODE for cell in faults.cells):
        answers.append(Answer("Count numbers such as 999 as individuals", {"individuals": True}))
    return answers
