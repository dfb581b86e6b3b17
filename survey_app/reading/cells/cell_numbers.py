"""Cell texts to counts."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from survey_app.model.survey import MAX_INDIVIDUALS, Floats
from survey_app.reading.cells import cell_words
from survey_app.reading.cells.grid import Grid, matches
from survey_app.reading.cells.patches import UNCALCULATED

_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"
_DECIMAL = r"\d*{0}(?:\d{{1,2}}|\d{{4,}})|0{0}\d+"


class Form(IntEnum):
    """How a count was written."""

    PLAIN = 0
    BLANK = 1
    MISSING = 2  # NA
    MARK = 3  # X, present
    THOUSANDS = 4  # 1,200
    DITTO = 5
    UNCLEAR = 6  # 1.000, which may be one or a thousand
    SIZED = 7  # 2 (15), for two fish of 15 cm
    ADDED = 8  # 14+4


@dataclass(frozen=True)
class Numbers:
    """For each text, its value, which is NaN where it is no number, and the form that it was written in."""

    values: Floats
    forms: NDArray[np.uint8]


def numbers_in(grid: Grid, columns: list[int]) -> Floats:
    index, texts = grid.distinct(grid.codes[:, columns])
    return parse_numbers(texts, grid.delimiter).values[index]


def parse_numbers(texts: pa.Array, delimiter: str | None = None) -> Numbers:
    """Read distinct texts together, because whether 1,200 and 1.200 are thousands depends on the others.

    Blank and missing cells are 0 here. The layout decides what they count as.
    """
    values, forms = np.full(len(texts), np.nan), np.zeros(len(texts), dtype=np.uint8)
    plain = matches(texts, r"-?\d+(?:\.\d{1,2}|\.\d{4,})?(?:e[-+]?\d+)?")
    values[plain] = pc.cast(texts.filter(pa.array(plain)), pa.float64()).to_numpy()
    blank = pc.binary_length(texts).to_numpy() == 0
    values[blank], forms[blank] = 0, Form.BLANK
    if (plain | blank).all():  # as in most tables. Each further pattern takes time to compile
        return Numbers(values, forms)
    letters = {text.upper() for text in texts.filter(matches(texts, "[a-z]")).to_pylist()}
    beside_p = "|a" if letters == {"P", "A"} else ""  # among other letters, A is abundant
    for form, pattern, value in (
        (Form.MISSING, cell_words.MISSING, 0),
        (Form.PLAIN, f"{cell_words.ABSENT}|[-–—.]+{beside_p}", 0),
        (Form.MARK, f"{cell_words.PRESENT}|p", 1),
        (Form.DITTO, cell_words.DITTO, np.nan),
    ):
        found = matches(texts, pattern)
        values[found], forms[found] = value, form
    for form, pattern, part in ((Form.SIZED, cell_words.SIZED, r"(\d+) *\("), (Form.ADDED, cell_words.ADDED, r"\d+")):
        in_parts = np.flatnonzero(matches(texts, pattern))
        values[in_parts] = [sum(map(float, re.findall(part, text))) for text in texts.take(in_parts).to_pylist()]
        forms[in_parts] = form
    rest = np.flatnonzero(matches(texts, cell_words.NUMBER) & ~plain)
    has_whole_numbers = bool(matches(texts, r"[1-9]\d*").any())
    decimal_marks = [mark for mark in ".," if matches(texts, _DECIMAL.format(re.escape(mark))).any()]
    for position, text in zip(rest, texts.take(rest).to_pylist(), strict=True):
        values[position], forms[position] = _number(text, delimiter, has_whole_numbers, decimal_marks)
    return Numbers(values, forms)


def _number(text: str, delimiter: str | None, has_whole_numbers: bool, decimal_marks: list[str]) -> tuple[float, Form]:
    """A number with separators. The last two arguments say what the other cells show, as 12 or 1,5 would."""
    text = re.sub("[ '’\u00a0\u202f]", " ", text.lstrip("'+").removesuffix(".").replace("−", "-"))
    for group, point in ((" ", "[.,]"), (",", r"\."), (r"\.", ",")):
        found = re.fullmatch(f"(-?{_GROUPED.format(group)})(?:{point}(\\d+))?", text)
        if not found:
            continue
        mark = group[-1]
        if mark != " " and text.count(mark) == 1 and not found[2]:  # one mark before three digits reads both ways
            # A file with semicolons comes from a country that writes a thousand as 1.000, and any other as 1,000.
            groups_thousands = (mark == ".") == (delimiter == ";")
            if mark in decimal_marks or not (groups_thousands or has_whole_numbers):
                break
            if not groups_thousands and text.endswith("000"):
                return np.nan, Form.UNCLEAR
            if not groups_thousands and mark == ".":
                break
        return float(f"{re.sub(group, '', found[1])}.{found[2] or 0}"), Form.THOUSANDS
    try:
        return float(text.rstrip("% ").replace(",", ".")) / (100 if text.endswith("%") else 1), Form.PLAIN
    except ValueError:
        return np.nan, Form.PLAIN


def fault(text: str, value: float, form: int) -> str:
    """Why a cell is no count, and the remedy."""
    if text == UNCALCULATED:
        return "holds a formula with no saved result. Open the file in Excel or LibreOffice and save it again."
    if text.startswith("#") and len(text) > 1 and not text[1].isdigit():
        return f"holds “{text[:60]}”, a formula's error. Mend the formula, or put a whole number there."
    if form == Form.UNCLEAR:
        return f"holds {text}, which reads both as thousands and as a decimal. Write it without the separator."
    if np.isnan(value):
        return f"holds “{text[:60]}”, which is not a count. Put a whole number there, or X for present."
    if value < 0:
        return f"holds {text}, but a count cannot be negative. Correct it, or clear it if it means a missing value."
    if value > MAX_INDIVIDUALS:
        return f"holds {text[:30]}, which is past the limit of 10^12 individuals. Check that this is the count column."
    return (
        f"holds {text}, but counts must be whole numbers. Correct it or, for cover and proportions, read the table as "
        "presence (--incidence)."
    )
