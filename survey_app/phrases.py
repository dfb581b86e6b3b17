"""Small pieces of English that messages share.

A message names a command-line flag only inside brackets, as in "Choose the sheet (--sheet)", so that the page can
put its own control there, and a saved report can drop it and keep a whole sentence.
"""

import re
from collections.abc import Iterable

FLAGS = re.compile(r" \(--[a-z][^()]*\)")
# A longer quotation is cut short, so that a cell of notes does not swamp its message.
_LONGEST_QUOTATION = 60


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 plot" or "1,200 plots"."""
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"


def listed(items: Iterable[object], most: int = 5, total: int | None = None) -> str:
    """Items as "a, b and c", or as "a, b and 7 more" past `most`."""
    words = [str(item) for item in items]
    rest = (len(words) if total is None else total) - min(most, len(words))
    words = words[:most]
    if rest > 0:
        words.append(f"{rest:,} more")
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def quoted(text: str) -> str:
    text = " ".join(text.split())
    if len(text) > _LONGEST_QUOTATION:
        text = text[: _LONGEST_QUOTATION - 1] + "…"
    return f"“{text}”"


def as_one_name(name: str) -> str:
    """A name with a comma, such as "Park, 2024", is put in quotation marks, or in a list it would read as two."""
    return f"“{name}”" if "," in name else name


def quoted_list(texts: Iterable[str], most: int = 5) -> str:
    return listed(map(quoted, texts), most)


def without_flags(message: str) -> str:
    return FLAGS.sub("", message)
