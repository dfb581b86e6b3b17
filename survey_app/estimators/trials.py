"""Each estimator's bias and error over many simulated surveys."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from survey_app.estimators.classical import chao1, chao2
from survey_app.estimators.simulation import Surveys, clumped_surveys, independent_surveys, unit_surveys
from survey_app.estimators.two_phase import m2_by_units, m4, m4_star, m4_star_by_units
from survey_app.model.survey import Floats, Mask, Units

# Few enough surveys for the progress bar to move.
_UNIT_BATCH, _INDEPENDENT_BATCH, _CLUMPED_BATCH = 100, 2000, 50
# A batch is a table of surveys by species. This bounds its memory.
_MOST_CELLS = 500_000


@dataclass(frozen=True)
class Trials:
    """`errors` has n, estimator, mean, bias, bias_se and rmse. `effort` has n, median_m, high_m (90%) and finished.

    A length of follow-up is missing where too few finished to reach that share.
    """

    errors: pd.DataFrame
    effort: pd.DataFrame


def _estimates(drawn: Surveys) -> dict[str, Floats]:
    """M4* and M2 exist only for the surveys that finished."""
    r, s, finished = drawn.r, drawn.s, drawn.finished
    found = {"m3": (r > 0).sum(1), "m4": m4(r, s), "m4_star": m4_star(r, s)[finished]}
    if drawn.m2 is not None:
        found["m2"] = drawn.m2[finished]
    found |= {"observed": (r + s > 0).sum(1), "chao1_first": chao1(r), "chao1_both": chao1(r + s)}
    return found | {"m": s.sum(1), "finished": finished.astype(float)}


def _unit_estimates(drawn: Iterable[tuple[Units, Units]]) -> dict[str, Floats]:
    """As `_estimates`. Every estimate from a first sample with no species is 0, which keeps M4* and M2 unbiased."""
    rows = []
    for first, follow_up in drawn:
        r, s, n, m = first.totals, follow_up.totals, first.size, follow_up.size
        m2 = m2_by_units(first, follow_up)
        finished = m2 is not None
        if not finished:
            star = np.nan
        elif m:
            star = m4_star_by_units(r, n, follow_up)
        else:
            star = 0.0
        from_the_paper = (r > 0).sum(), m4(r, s, (n, m)), star, m2
        rows.append((*from_the_paper, (r + s > 0).sum(), chao2(r, n), chao2(r + s, n + m), m, finished))
    names = "m3", "m4", "m4_star", "m2", "observed", "chao2_first", "chao2_both", "m", "finished"
    return {name: found[~np.isnan(found)] for name, found in zip(names, np.array(rows, dtype=float).T, strict=True)}


def run_trials(
    p: Floats,
    sizes: Sequence[int],
    surveys: int,
    seed: int = 0,
    flock: float = 1.0,
    budget: int | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Trials:
    """Simulate `surveys` surveys for each first-sample size. A size's result does not depend on the other sizes."""

    def draw(n: int, size: int, rng: np.random.Generator) -> dict[str, Floats]:
        if flock == 1:
            return _estimates(independent_surveys(p, n, size, rng, budget))
        return _estimates(clumped_surveys(p, n, size, rng, flock, budget))

    batch = max(1, min(_INDEPENDENT_BATCH if flock == 1 else _CLUMPED_BATCH, _MOST_CELLS // len(p)))
    return _trials(draw, len(p), batch, sizes, surveys, seed, progress)


def run_unit_trials(
    units: Units,
    sizes: Sequence[int],
    surveys: int,
    seed: int = 0,
    budget: int | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Trials:
    """As `run_trials`, drawing whole `units` with replacement. Their species are the truth, and sizes count units."""

    def draw(n: int, size: int, rng: np.random.Generator) -> dict[str, Floats]:
        return _unit_estimates(islice(unit_surveys(units, n, rng, budget), size))

    return _trials(draw, int(np.count_nonzero(units.totals)), _UNIT_BATCH, sizes, surveys, seed, progress)


def _trials(
    draw: Callable[[int, int, np.random.Generator], dict[str, Floats]],
    truth: int,
    batch: int,
    sizes: Sequence[int],
    surveys: int,
    seed: int,
    progress: Callable[[float], object],
) -> Trials:
    errors, effort = [], []
    for step, n in enumerate(sizes):
        rng, batches = np.random.default_rng([seed, n]), []
        for start in range(0, surveys, batch):
            size = min(batch, surveys - start)
            batches.append(draw(n, size, rng))
            progress((step + (start + size) / surveys) / len(sizes))
        values = {name: np.concatenate([drawn[name] for drawn in batches]) for name in batches[0]}
        lengths, finished = values.pop("m"), values.pop("finished") > 0
        effort.append(
            (n, _ended_within(lengths, finished, 0.5), _ended_within(lengths, finished, 0.9), finished.mean())
        )
        for name, found in values.items():
            if len(found) > 1:
                miss = found - truth
                bias_se = miss.std(ddof=1) / np.sqrt(len(miss))
                errors.append((n, name, found.mean(), miss.mean(), bias_se, np.sqrt(np.mean(miss**2.0))))
    return Trials(
        pd.DataFrame(errors, columns=["n", "estimator", "mean", "bias", "bias_se", "rmse"]),
        pd.DataFrame(effort, columns=["n", "median_m", "high_m", "finished"]).astype(
            {"median_m": "Int64", "high_m": "Int64"}
        ),
    )


def _ended_within(lengths: Floats, finished: Mask, share: float) -> int | None:
    """The length within which this share of all the follow-ups finished. One that was cut off has not ended."""
    length = np.quantile(np.where(finished, lengths, np.inf), share, method="inverted_cdf")
    return int(length) if np.isfinite(length) else None
