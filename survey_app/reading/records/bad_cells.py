"""Cells that should hold a count or a name, and do not."""

from dataclasses import dataclass

from survey_app.survey import Question, Undecided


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
