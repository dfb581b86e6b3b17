"""What a caller may pass as a phase or as counts, and the checks of it."""

import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survey_app.model.gathering import summed
from survey_app.model.survey import MAX_INDIVIDUALS, Floats, Ints, Sample, Survey, SurveyError, SurveyWarning, Units

Phase: TypeAlias = Mapping[Any, Any] | Iterable[Any] | pd.DataFrame | Units | None
Counts: TypeAlias = ArrayLike | Mapping[Any, Any] | pd.DataFrame
_EMPTY = "The first sample is empty: it needs at least one sighting."


def whole_counts(counts: ArrayLike | Mapping[Any, Any], what: str = "counts") -> Ints:
    """Check that counts are whole, not negative and within the limit, and return them as integers."""
    try:
        values = np.asarray(list(counts.values()) if isinstance(counts, Mapping) else counts, dtype=float)
    except (TypeError, ValueError):
        raise SurveyError(f"The {what} must be numbers.") from None
    if values.ndim != 1:
        raise SurveyError(f"The {what} must be a flat list, with one count per species.")
    bad = ~np.isfinite(values) | (values < 0) | (values != np.floor(values))
    if bad.any():
        at = int(bad.argmax())
        raise SurveyError(f"The {what} must be whole numbers of 0 or more, but entry {at + 1} is {values[at]:g}.")
    if values.sum() > MAX_INDIVIDUALS:
        raise SurveyError(f"The {what} add up to more than the limit of 10^12 individuals.")
    return values.astype(np.int64)


def as_survey(first: Survey | Phase, follow_up: Phase = None) -> Survey:
    """Build a survey from two phases.

    Each is a name -> count mapping or a sequence of names in order, or both are tables of sample units by species.
    """
    if isinstance(first, Survey):
        if follow_up is not None:
            raise SurveyError("A survey already holds its follow-up, so pass it alone.")
        return first
    if any(isinstance(phase, pd.DataFrame | Units) for phase in (first, follow_up)):
        return _survey_of_units(first, follow_up)
    code_of: dict[str, int] = {}
    early = _sightings(first, "first sample", code_of)
    late = _sightings(follow_up, "follow-up", code_of)
    if not early.size:
        raise SurveyError(_EMPTY)
    return Survey(replace(early, names=late.names), late)


def _sightings(phase: Phase, what: str, code_of: dict[str, int]) -> Sample:
    """New names are added to `code_of`."""
    if isinstance(phase, Sample):
        names, counts, ordered = [phase.names[i] for i in phase.species], phase.counts, phase.ordered
    elif isinstance(phase, Mapping) or (isinstance(phase, pd.Series) and pd.api.types.is_numeric_dtype(phase)):
        names, counts, ordered = list(phase.keys()), whole_counts(phase, f"counts of the {what}"), False
    else:
        names = _names_in_order(phase, what)
        counts, ordered = np.ones(len(names), dtype=np.int64), True
    species = np.array([code_of.setdefault(str(name), len(code_of)) for name in names], dtype=np.int64)
    return Sample(tuple(code_of), species[counts > 0], counts[counts > 0], ordered)


def _names_in_order(phase: Phase, what: str) -> list[Any]:
    if isinstance(phase, set | frozenset) or not isinstance(phase, Iterable | None) or _is_grid(phase):
        raise SurveyError(
            f"The {what} must be a name -> count mapping, a sequence of names in order, or a DataFrame of sample units "
            "by species. To read a file, use read_survey."
        )
    names = [] if phase is None else list(phase)
    # Numbers and letters do serve as names, so these are warnings and no errors.
    if names and all(isinstance(name, Real) for name in names):
        _warn(
            f"The {what} is a list of numbers, so each was taken as one sighting's species. If they are counts, pass "
            "dict(enumerate(counts)). If they are species numbers, pass them as text."
        )
    elif isinstance(phase, str) and re.search(r"\.[A-Za-z]{2,4}$", phase):
        _warn(f"Each letter of {phase!r} was taken as one sighting's species. To read a file, use read_survey.")
    missing = pd.isna(pd.Series(names, dtype=object)).to_numpy()
    if missing.any():
        raise SurveyError(f"Sighting {missing.argmax() + 1} of the {what} has no name. Name it or leave it out.")
    return names


def _is_grid(phase: Phase) -> bool:
    """Tuples may be names, as (genus, epithet) is, but lists are rows of a table."""
    nested = isinstance(phase, list | tuple) and any(isinstance(row, list | np.ndarray) for row in phase[:1])
    return nested or getattr(phase, "ndim", 1) > 1


def _warn(message: str) -> None:
    """The warning points at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("survey_app."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SurveyWarning, stacklevel=level)


def _survey_of_units(first: Phase, follow_up: Phase) -> Survey:
    early, early_is_whole = _unit_rows(first, "first sample")
    late, late_is_whole = _unit_rows(pd.DataFrame() if follow_up is None else follow_up, "follow-up")
    if not len(early.unit):
        raise SurveyError(_EMPTY)
    codes, distinct = pd.Index([*early.names, *late.names]).factorize()  # two columns of one name are one species
    names, n = tuple(distinct.tolist()), early.size
    species = codes[np.append(early.species, late.species + len(early.names))]
    unit, counts = np.append(early.unit, late.unit + n), np.append(early.counts, late.counts)
    unit, species, counts = summed(unit, species, counts, len(names))
    counted = early_is_whole and late_is_whole and bool((counts > 1).any())
    ordered = early.ordered and (late.ordered or not late.size)
    units = Units(names, unit, species, counts if counted else counts.clip(max=1), np.arange(n + late.size), ordered)
    before, after = (Sample(names, species[rows], units.counts[rows], False) for rows in (unit < n, unit >= n))
    return Survey(before, after, counted=counted, by_units=True).with_units(units, units, n)


def _unit_rows(phase: Phase, what: str) -> tuple[Units, bool]:
    """A phase's units, and whether its amounts are whole. Any amount above 0 is a presence, and a blank is none."""
    if isinstance(phase, Units):
        return phase, True
    if not isinstance(phase, pd.DataFrame):
        raise SurveyError(f"The {what} must be a table of sample units by species, as the other phase is.")
    amounts = _amounts(phase, what)
    unit, species = np.nonzero(amounts > 0)
    found = amounts[unit, species]
    counts = whole_counts(np.ceil(found), f"counts of the {what}")
    units = Units(tuple(map(str, phase.columns.tolist())), unit, species, counts, np.arange(len(phase)))
    return units, bool((counts == found).all())


def _amounts(table: pd.DataFrame, what: str) -> Floats:
    for name, kind in table.dtypes.items() if len(table) else ():
        if kind.kind not in "biuf":
            raise SurveyError(
                f"Column {name!r} of the {what} does not hold numbers. Give a row for each sample unit and a column "
                "for each species, with any labels as the index. For a log of sightings, use read_survey."
            )
    amounts = table.to_numpy(dtype=float, na_value=0)
    if (bad := np.argwhere((amounts < 0) | np.isinf(amounts))).size:
        row, column = bad[0]
        raise SurveyError(
            f"Amounts must be 0 or more, but row {row + 1} of the {what} has {amounts[row, column]:g} for "
            f"{table.columns[column]!r}."
        )
    return amounts


def seen_counts(counts: Counts, units: int | None) -> tuple[Ints, int | None]:
    """The counts above zero, and the number of units if they are incidences, as a table of units by species gives."""
    if isinstance(counts, pd.DataFrame):
        if units not in (None, len(counts)):
            raise SurveyError(f"The table has {len(counts):,} rows, one for each unit, so leave out units={units}.")
        counts, units = as_survey(counts).phases[0].totals, len(counts)
    values = whole_counts(counts)
    values = values[values > 0]
    if not len(values):
        raise SurveyError("The counts hold no sightings.")
    if units is not None and (units != int(units) or values.max() > units):
        raise SurveyError(f"units must be a whole number of at least the largest incidence, {values.max()}.")
    return values, units


def check_share(value: float, what: str) -> None:
    if not 0 < value < 1:
        raise SurveyError(f"{what} must lie between 0 and 1, such as 0.95, but it is {value:g}.")
