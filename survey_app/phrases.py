"""Small pieces of English that messages share.

A message names a command-line flag only inside brackets, as in "Choose the sheet (--sheet)", so that the page can
put its own control there, and a saved report can drop it and keep a whole sentence.
"""

import re
from collections.abc import Iterable

FLAGS = re.compile(r" \(--[a-z][^()]*\)")


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 5, total: int | None = None) -> str:
    """Items as "a, b and c", or as "a, b and 7 more" past `most`."""
    words = [str(item) for item in items]
    rest = (len(words) if total is None else total) - min(most, len(words))
    words = words[:most] + ([f"{rest:,} more"] if rest > 0 else [])
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def quoted_list(texts: Iterable[str], most: int = 5) -> str:
    return listed(map(quoted, texts), most)


def without_flags(message: str) -> str:
    return FLAGS.sub("", message)
