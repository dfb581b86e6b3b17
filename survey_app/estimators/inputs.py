"""What a caller may pass as a phase, and the survey that it makes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survey_app.survey import MAX_INDIVIDUALS, Ints, Sample, Survey, SurveyError

Phase = Mapping[Any, Any] | Iterable[Any] | None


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
    """Build a survey from two phases, each a name -> count mapping or a sequence of names in order."""
    if isinstance(first, Survey):
        if follow_up is not None:
            raise SurveyError("A survey already holds its follow-up, so pass it alone.")
        return first
    phases = [_phase_rows(first, "first sample"), _phase_rows(follow_up, "follow-up")]
    index: dict[str, int] = {}
    codes = [[index.setdefault(str(name), len(index)) for name in names] for names, _, _ in phases]
    one, two = (
        Sample(tuple(index), np.array(species, dtype=np.int64)[counts > 0], counts[counts > 0], ordered)
        for species, (_, counts, ordered) in zip(codes, phases, strict=True)
    )
    if not one.size:
        raise SurveyError("The first sample is empty: it needs at least one sighting.")
    return Survey(one, two)


def _phase_rows(phase: Phase, what: str) -> tuple[list[Any], Ints, bool]:
    if isinstance(phase, Sample):
        return [phase.names[i] for i in phase.species], phase.counts, phase.ordered
    if isinstance(phase, pd.Series) and pd.api.types.is_numeric_dtype(phase):
        return list(phase.index), whole_counts(phase.to_numpy(), f"counts of the {what}"), False
    if isinstance(phase, Mapping):
        return list(phase), whole_counts(phase, f"counts of the {what}"), False
    if isinstance(phase, set | frozenset | pd.DataFrame):
        raise SurveyError(f"The {what} must be a name -> count mapping, or a sequence of names in order.")
    names = [] if phase is None else list(phase)
    missing = pd.isna(pd.Series(names, dtype=object)).to_numpy()
    if missing.any():
        raise SurveyError(f"Sighting {missing.argmax() + 1} of the {what} has no name. Name it or leave it out.")
    return names, np.ones(len(names), dtype=np.int64), True
