"""The field workbook's formulas for which spellings are one species, after taxa/spelling.py.

Case, spacing, apostrophes and a closing full stop are matched exactly. A formula has no patterns and no Unicode
tables, so authorships are matched by their common forms, and any name where the app could differ is flagged.
"""

import unicodedata
from functools import cache

from xlsxwriter.utility import xl_col_to_name

from survey_app.report.writers.workbook import Workbook
from survey_app.taxa import spelling

SHEET = "Spellings"
# The app calls a list scientific when half its names look so. The formulas count more roughly, so they flag names
# from a lower share.
_PERHAPS_LATIN_SHARE = 0.25
# Letters that the app's case folding changes and LOWER does not, and that are common enough to match outright.
_FOLDED = {"ß": "ss", "ς": "σ"}
# TRIM knows only the plain space.
_SPACES = ('"_"', '"\u00a0"', "CHAR(9)", "CHAR(10)", "CHAR(13)")
_NOT_EPITHETS = "sp spp cf nr aff de van von"
_PARTICLES = "de van von der auct auct."
_RANKS = "subsp ssp subspecies var f forma"
# These code points are no characters, and no file can hold them.
_SURROGATES = range(0xD800, 0xE000)


def searchable(text: str) -> str:
    """A formula for the text as a key for MATCH, COUNTIF and SUMIFS.

    They would read * and ? as wildcards and a leading > as an operator, and they fail past 255 characters.
    """
    escaped = _replaced(text, {"~": "¦t", "*": "¦s", "?": "¦q"})
    return f'"k"&LEFT({escaped},250)'


def typed_key(name: str) -> str:
    """A formula for a spelling's key, which ends in a digit for its pattern of capitals.

    MATCH ignores case, but "Parus major Smith" has an author and "Parus major smith" a subspecies.
    """
    rest = f"MID({name},2,250)"
    case = f"EXACT({rest},LOWER({rest}))+2*EXACT({name},UPPER({name}))+4*EXACT({name},PROPER({name}))"
    return f"{searchable(name)}&({case})"


def column(name: str, spellings: int) -> str:
    """One of the sheet's columns, without its header."""
    letter = xl_col_to_name(list(_steps()).index(name))
    return f"{SHEET}!${letter}$2:${letter}${spellings + 1}"


def add_spellings(book: Workbook, spellings: int, typed: str, numbered: str) -> None:
    """A row for each distinct spelling. The range `typed` has the log's names, and `numbered` counts the distinct."""
    sheet, steps = book.add_sheet(SHEET), _steps()
    sheet.hide()
    share, odd_letters, total = (f"${xl_col_to_name(len(steps) + i)}$1" for i in range(3))
    sheet.write_row(0, 0, steps)
    sheet.write_formula(share, f"SUM({column('latin', spellings)})/MAX(1,{total})", value="")
    sheet.write_string(odd_letters, _odd_letters())
    sheet.write_formula(total, f"MAX({numbered})", value="")
    cells = {"share": share, "odd_letters": odd_letters, "total": total, "typed": typed, "numbered": numbered}
    cells["all_family"] = column("family", spellings)
    for row in range(2, spellings + 2):
        cells |= {name: f"{xl_col_to_name(place)}{row}" for place, name in enumerate(steps)}
        for name, step in steps.items():
            formula = step if name == "row" else f'IF({{row}}="","",{step})'
            sheet.write_formula(cells[name], formula.format_map(cells), value="")


@cache
def _steps() -> dict[str, str]:
    """Each column's formula, in which {name} stands for that column's cell in the same row.

    The columns take a name apart from left to right. For "Carex nigra (L.) Reichard", `genus` is Carex, `second` is
    nigra and `rest` is the authorship, which `short` drops. `key` is what the log is counted by. `flag` is 2 for a
    character that the app may read as another, 1 for a name that the app may join to another, and otherwise 0.
    """
    clean = _replaced("INDEX({typed},{row})", dict.fromkeys(spelling.ZERO_WIDTH, "") | {"’": "'"})
    for space in _SPACES:
        clean = f'SUBSTITUTE({clean},{space}," ")'
    endings = "+".join(
        _among(f"RIGHT({{second}},{size})", " ".join(ending for ending in spelling.SURE_ENDINGS if len(ending) == size))
        for size in sorted(set(map(len, spelling.SURE_ENDINGS)))
    )
    bare = _replaced("{rest}", {"(": "", "[": ""})
    remarks = _listed([f" {word} " for word in spelling.NOT_AUTHORS])
    words = _replaced('" "&{rest}&" "', dict.fromkeys("().,", " "))
    ranks = _listed([f" {rank}{stop} " for rank in _RANKS.split() for stop in ("", ".")])
    centuries = _listed([f"{before}{century}" for before in " ," for century in (17, 18, 19, 20)])
    return {
        "row": 'IF(ROW()-1>{total},"",MATCH(ROW()-1,{numbered},0))',
        "clean": f"TRIM({clean})",
        "name": f'IF(AND(LEFT({{clean}})="\'",{_among("MID({clean},2,1)", "= + - @")}),MID({{clean}},2,999),{{clean}})',
        "genus": _first_word("{name}"),
        "after": _after("{name}", "{genus}"),
        "subgenus": f'AND(LEFT({{after}})="(",{_capital("MID({after},2,1)")},RIGHT({_first_word("{after}")})=")",'
        f'ISNUMBER(FIND(" ",{{after}})),ISERROR(FIND(".",{_first_word("{after}")})))',
        "lower": f"IF({{subgenus}},{_after('{after}', _first_word('{after}'))},{{after}})",
        "second": _first_word("{lower}"),
        "tail": _after("{lower}", "{second}"),
        "epithet": f"AND(LEN({{second}})>1,OR({_small('{second}')},EXACT({{second}},UPPER({{second}}))),"
        f"NOT({_among('{second}', _NOT_EPITHETS)}),{_unmarked('{genus}&{second}')})",
        "next": _first_word("{tail}"),
        "third": f"IF(AND({_small('{next}')},LEN({{next}})>2,{_unmarked('{next}')},"
        f'NOT({_among("{next}", _PARTICLES)})),{{next}},"")',
        "rest": f'IF({{third}}="",{{tail}},{_after("{tail}", "{third}")})',
        "rank_at": f'SUMPRODUCT(MAX(ISNUMBER(FIND({ranks}," "&{{tail}}))*FIND({ranks}," "&{{tail}}&{ranks})))',
        "ranked": 'IF({rank_at}=0,"",MID({tail},{rank_at},999))',
        "below": _first_word(_after("{ranked}", _first_word("{ranked}"))),
        "dated": f"SUMPRODUCT(--ISNUMBER(FIND({centuries},{{name}})))>0",
        "latin": f'IF(AND(LEN({{genus}})>2,LEN({{second}})>2,{endings}>0,NOT(EXACT({{genus}}&" "&{{second}},'
        'PROPER({genus}&" "&{second})))),1,0)',
        "author": f"AND(OR({_capital(f'LEFT({bare})')},{_among(_first_word(bare), 'de van von der')}),"
        f'OR({{rest}}="L",LEN({{rest}})>3,ISNUMBER(FIND(".",{{rest}}))),'
        'OR({dated},LEFT({rest})<>"(",ISERROR(FIND(" ",{rest})),ISNUMBER(FIND(".",{rest})),RIGHT({rest})<>")"),'
        f"SUMPRODUCT(--ISNUMBER(SEARCH({remarks},{words})))=0)",
        "of_genus": f'AND({{dated}},NOT({{epithet}}),ISNUMBER(FIND(",",{{after}})),NOT({_small("{second}")}))',
        "short": f"IF({{of_genus}},{{genus}},IF(AND({{epithet}},OR({{dated}},{{share}}>={spelling.LATIN_SHARE})),"
        f"IF(AND(LEN({{below}})>2,{_small('{below}')}),{{genus}}&{{second}}&{_first_word('{ranked}')}&{{below}},"
        'IF(OR({rest}="",{author}),{genus}&{second}&{third},{name})),{name}))',
        "key": f'IF({{name}}="","",{_key("{short}")})',
        "whole": _key("{name}"),
        # The key of the genus and the epithet, or of the genus alone. Two names that the app could join share it.
        "family": _key("IF({of_genus},{genus},{genus}&{second})"),
        "unsure": f"OR({{of_genus}},AND({{epithet}},OR({{dated}},{{share}}>={_PERHAPS_LATIN_SHARE}),"
        f"OR({{subgenus}},{{rank_at}}>0,NOT(EXACT({{tail}},LOWER({{tail}}))))))",
        "flag": "IF(SUMPRODUCT((ROW($A$1:$A$200)<=LEN({name}))*ISNUMBER(FIND(MID({name},ROW($A$1:$A$200),1),"
        "{odd_letters})))>0,2,IF({unsure},IF(COUNTIF({all_family},{family})>1,1,0),0))",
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
    letters = [chr(code) for code in range(0xA1, 0xFFFE) if code not in _SURROGATES]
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


def _after(text: str, word: str) -> str:
    return f"MID({text},LEN({word})+2,999)"


def _among(text: str, words: str) -> str:
    return f'ISNUMBER(FIND(" "&LOWER({text})&" "," {words} "))'


def _listed(texts: list[str]) -> str:
    return "{{" + ",".join(f'"{text}"' for text in texts) + "}}"


def _small(text: str) -> str:
    return f"AND(EXACT({text},LOWER({text})),NOT(EXACT({text},UPPER({text}))))"


def _capital(letter: str) -> str:
    return f"NOT(EXACT({letter},LOWER({letter})))"


def _unmarked(text: str) -> str:
    """Whether a text has none of the digits and marks that no scientific word holds."""
    marks = _listed([*"0123456789.,()[]/?'"])
    return f"SUMPRODUCT(--ISNUMBER(FIND({marks},{text})))=0"
