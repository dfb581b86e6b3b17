"""The field workbook's formulas for which spellings are one species, after taxa/spelling.py.

Case, spacing, apostrophes and a closing full stop are matched exactly. A formula has no patterns and no Unicode
tables, so a name is flagged where an authorship or an odd character could make the app count otherwise.
"""

import unicodedata
from functools import cache

from xlsxwriter.utility import xl_col_to_name

from survey_app.report.writers.workbook import Workbook
from survey_app.taxa import spelling

SHEET = "Spellings"
# Letters that the app's case folding changes and LOWER does not, and that are common enough to match outright.
_FOLDED = {"ß": "ss", "ς": "σ"}
# TRIM knows only the plain space.
_SPACES = ('"_"', '"\u00a0"', "CHAR(9)", "CHAR(10)", "CHAR(13)")
_NOT_EPITHETS = "sp sp. spp spp. cf cf. nr nr. aff aff."


def searchable(text: str) -> str:
    """A formula for the text as a key for MATCH, COUNTIF and SUMIFS.

    They would read * and ? as wildcards and a leading > as an operator, and they fail past 255 characters.
    """
    escaped = _replaced(text, {"~": "¦t", "*": "¦s", "?": "¦q"})
    return f'"k"&LEFT({escaped},250)'


def column(name: str, spellings: int) -> str:
    """One of the sheet's columns, without its header."""
    letter = xl_col_to_name(list(_steps()).index(name))
    return f"{SHEET}!${letter}$2:${letter}${spellings + 1}"


def add_spellings(book: Workbook, spellings: int, typed: str, numbered: str) -> None:
    """A row for each distinct spelling. The range `typed` has the log's names, and `numbered` counts the distinct."""
    sheet, steps = book.add_sheet(SHEET), _steps()
    sheet.hide()
    odd_letters = f"${xl_col_to_name(len(steps))}$1"
    sheet.write_row(0, 0, steps)
    sheet.write_string(odd_letters, _odd_letters())
    cells = {"odd_letters": odd_letters, "typed": typed, "numbered": numbered}
    cells |= {"all_keys": column("key", spellings), "all_stems": column("stem", spellings)}
    for row in range(2, spellings + 2):
        cells |= {name: f"{xl_col_to_name(place)}{row}" for place, name in enumerate(steps)}
        for name, step in steps.items():
            formula = step if name == "row" else f'IF({{row}}="","",{step})'
            sheet.write_formula(cells[name], formula.format_map(cells), value="")


@cache
def _steps() -> dict[str, str]:
    """Each column's formula, in which {name} stands for that column's cell in the same row.

    `key` is what the log is counted by. "Carex nigra (L.) Reichard" has the `stem` Carex nigra, which any name that the
    app could join to it shares. `flag` is 2 for a character that the app may read as another, 1 for a name that the
    app may join to another, and otherwise 0.
    """
    clean = _replaced("INDEX({typed},{row})", dict.fromkeys(spelling.ZERO_WIDTH, "") | {"’": "'"})
    for space in _SPACES:
        clean = f'SUBSTITUTE({clean},{space}," ")'
    return {
        "row": 'IFERROR(MATCH(ROW()-1,{numbered},0),"")',
        "clean": f"TRIM({clean})",
        "name": f'IF(AND(LEFT({{clean}})="\'",{_among("MID({clean},2,1)", "= + - @")}),MID({{clean}},2,999),{{clean}})',
        "key": f'IF({{name}}="","",{_key("{name}")})',
        "genus": _first_word("{name}"),
        "after": _after_first_word("{name}"),
        "subgenus": 'AND(LEFT({after})="(",ISNUMBER(FIND(") ",{after})))',
        "lower": f"IF({{subgenus}},{_after_first_word('{after}')},{{after}})",
        "second": _first_word("{lower}"),
        "tail": _after_first_word("{lower}"),
        "is_small": "EXACT({second},LOWER({second}))",
        "author_of_genus": 'AND(NOT({is_small}),ISNUMBER(FIND(",",{after})))',
        "author": f"AND(NOT({_among('{second}', _NOT_EPITHETS)}),"
        'OR(AND({is_small},NOT(EXACT({tail},LOWER({tail})))),ISNUMBER(FIND(".",{tail})),ISNUMBER(FIND(",",{tail}))))',
        "stem": _key("IF({author_of_genus},{genus},{genus}&{second})"),
        "twins": 'IF(OR({subgenus},{author_of_genus},{author}),COUNTIFS({all_stems},{stem},{all_keys},"<>"&{key}),0)',
        "flag": "IF(SUMPRODUCT((ROW($A$1:$A$200)<=LEN({name}))*ISNUMBER(FIND(MID({name},ROW($A$1:$A$200),1),"
        "{odd_letters})))>0,2,IF({twins}>0,1,0))",
    }


def doubt(spellings: int) -> str:
    """A formula for the sentence on the first flagged name, or for no text."""
    flags, names, rows = (column(name, spellings) for name in ("flag", "name", "row"))
    at = f"MATCH(MAX({flags}),{flags},0)"
    why = (
        f'IF(MAX({flags})=2,"It has a character that the app may read as another: type it afresh.",'
        '"It may hold an author, and the log has a name like it: write each species one way.")'
    )
    which = f'"Check “"&INDEX({names},{at})&"” in row "&INDEX({rows},{at})&", or the app may count otherwise. "'
    return f'IF(MAX({flags})=0,"",{which}&{why})'


@cache
def _odd_letters() -> str:
    """Characters that the app's key changes in a way that ours does not, and accents that it joins to their letter."""
    letters = list(map(chr, range(0xA1, 0xFFFE)))
    letters += map(chr, range(0x1D400, 0x1D800))  # the italic and bold letters of mathematics
    pairs = (parts for letter in letters if len(parts := unicodedata.decomposition(letter).split()) == 2)
    joined = {chr(int(second, 16)) for first, second in pairs if not first.startswith("<")}
    joined |= set(map(chr, range(0x1161, 0x11C3)))  # Korean vowels and finals, which join by rule
    changed = {letter for letter in letters if spelling.key(letter) != letter.lower()}
    return "".join(sorted((joined | changed) - {*spelling.ZERO_WIDTH, *_FOLDED, "’"}))


def _key(text: str) -> str:
    squeezed = _replaced(f"LOWER({text})", {" ": ""} | _FOLDED)
    return searchable(f'LEFT({squeezed},LEN({squeezed})-(RIGHT({text})="."))')


def _replaced(text: str, changes: dict[str, str]) -> str:
    for old, new in changes.items():
        text = f'SUBSTITUTE({text},"{old}","{new}")'
    return text


def _first_word(text: str) -> str:
    return f'LEFT({text},FIND(" ",{text}&" ")-1)'


def _after_first_word(text: str) -> str:
    return f'MID({text},FIND(" ",{text}&" ")+1,999)'


def _among(text: str, words: str) -> str:
    return f'ISNUMBER(FIND(" "&LOWER({text})&" "," {words} "))'
