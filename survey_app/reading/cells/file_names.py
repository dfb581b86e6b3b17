"""Options and groups name a survey's files, so each needs a name of its own."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path, PurePath

from survey_app.reading.cells.sources import Source


def as_label(name: str) -> str:
    """A file's name as text that a table can hold. Bytes that are not UTF-8 are spelt out, so names stay distinct."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def free_name(name: str, taken: Collection[str]) -> str:
    """The name itself or, after others of that name, one such as "log (2).csv" that sorts after them all."""
    suffix = PurePath(name).suffix
    stem = name.removesuffix(suffix)
    numbered = re.compile(rf"{re.escape(stem)}(?: \((\d{{1,9}})\))?{re.escape(suffix)}")
    numbers = [int(found[1] or 1) for found in map(numbered.fullmatch, taken) if found]
    return f"{stem} ({max(numbers) + 1}){suffix}" if numbers else name


def with_distinct_names(sources: Sequence[Source], given: Sequence[object] = ()) -> list[Source]:
    """Files that share a name go by the paths that were `given` for them, and failing that are numbered."""
    times = Counter(source.name for source in sources)
    named: dict[str, Source] = {}
    for source, path in zip(sources, given or sources, strict=True):
        name = source.name
        if times[name] > 1 and isinstance(path, str | PathLike):
            name = Path(path).as_posix()
        if name in named:
            name = free_name(name, named)
        named[name] = replace(source, name=name)
    return list(named.values())
