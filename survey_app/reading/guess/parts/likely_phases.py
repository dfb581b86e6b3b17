"""The order of files that come with none, and which of them look like a follow-up."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from survey_app.model.label_order import natural_ranks
from survey_app.reading.cells.sources import as_label
from survey_app.reading.guess.parts.lone_file import LoneFile, Span
from survey_app.reading.guess.parts.name_series import Series, series_of, stem, wording
from survey_app.reading.words.role_words import phase_hint, phase_of

# More files than this are a monitoring scheme, unless their names count days.
_MOST_DAYS = 31
# A longer first sample, or a longer break between two files, is no single spell of fieldwork.
_LONGEST_SPELL = np.timedelta64(180, "D")
# Files that name no phase go between those of the first sample and those of the follow-up.
_PHASE_ORDER = {1: 0, 0: 1, 2: 2}

# The names of a file, and of one that holds all its rows and more.
Growth = Collection[tuple[str, str]]


def by_name(files: Sequence[LoneFile]) -> list[LoneFile]:
    """With day2 before day10. A name unlike the others, such as that of a stray copy, comes last."""
    stems = [stem(as_label(file.name)) for file in files]
    ranks = dict(zip(files, natural_ranks(stems).tolist(), strict=True))
    alike = Counter(wording(file.name) for file in files)
    return sorted(files, key=lambda file: (-alike[wording(file.name)], ranks[file], file.name))


def in_order(files: Sequence[LoneFile], growth: Growth) -> list[LoneFile]:
    """By the phase that they name, then by their dates, then by name. A log comes just before its longer versions."""
    ranks = {file.name: rank for rank, file in enumerate(by_name(files))}
    versions: Counter[str] = Counter()
    for shorter, longer in sorted(growth, key=lambda pair: min(ranks[name] for name in pair)):
        ranks[shorter] = ranks[longer] = min(ranks[shorter], ranks[longer])
        versions[longer] += 1
    phases, spans = _phases(files), _spans(files)

    def position(file: LoneFile) -> tuple[object, ...]:
        return _PHASE_ORDER[phases[file]], spans.get(file, ()), ranks[file.name], versions[file.name]

    return sorted(files, key=position)


def likely_follow_up(files: Sequence[LoneFile], growth: Growth) -> list[LoneFile]:
    """The follow-up among files that are `in_order`. There is none where they look like parts of one survey."""
    phases = _phases(files)
    if 1 in phases.values():
        return [file for file in files if phases[file] != 1]
    longer = {name for _, name in growth}
    unnamed = [file for file in files if phases[file] == 0 and file.name not in longer]
    if unnamed and _look_like_days(unnamed):
        return list(files[1:])
    return [file for file in files[1:] if phases[file] == 2]


def are_named_as_phases(files: Sequence[LoneFile]) -> bool:
    """Whether the files say so themselves. By their dates alone, they may as well be a year of monthly counts."""
    return any(_phases(files).values()) or series_of([file.name for file in files]) is Series.DAYS


def _phases(files: Sequence[LoneFile]) -> dict[LoneFile, int]:
    """1 or 2 where a file's content or name says in which phase it starts, and otherwise 0."""
    hints = {phase_hint(stem(file.name)) for file in files}
    phase_in_name = phase_hint if hints == {1, 2} else phase_of  # r and s say so only as a pair
    return {file: min(file.own_phases, default=min(phase_in_name(stem(file.name)), 2)) for file in files}


def _spans(files: Sequence[LoneFile]) -> dict[LoneFile, Span]:
    """Each file's first and last day, or none unless all are dated.

    Where no file says whether day or month comes first, the reading that keeps the fieldwork shorter is taken.
    """
    if len(files) > _MOST_DAYS:
        return {}
    readings = []
    for day_first in sorted(set().union(*(file.date_orders for file in files)) or {True, False}):
        spans = {file: span for file in files if (span := file.span(day_first))}
        if len(spans) == len(files):
            readings.append(spans)
    return min(readings, key=lambda spans: np.ptp(list(spans.values())), default={})


def _look_like_days(files: Sequence[LoneFile]) -> bool:
    if len(files) == 1:
        return True
    sites = [file.only_site for file in files[:_MOST_DAYS]]
    if None not in sites and len(set(sites)) == len(sites):
        return False
    series = series_of([file.name for file in files])
    if series in (Series.DAYS, Series.PLACES_OR_YEARS):
        return series is Series.DAYS
    # A camera or a sound recorder writes files in turn, whatever the design.
    portals = filter(None, (chosen.roles.portal for file in files for chosen in file.tables))
    if len(files) > _MOST_DAYS or any(portal.events or portal.confidence for portal in portals):
        return False
    spans = list(_spans(files).values())
    is_one_day = len(spans) == 2 and np.ptp(spans) == np.timedelta64(0, "D")  # as are a morning and its afternoon
    if not spans or is_one_day:
        return series is Series.NUMBERS
    (start, end), (follow_up_start, _) = spans[:2]
    if start == follow_up_start or end > follow_up_start or end - start > _LONGEST_SPELL:
        return False
    return all(next_start - end <= _LONGEST_SPELL for (_, end), (next_start, _) in pairwise(spans))
