"""Each estimator's bias and error over many simulated surveys."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from survey_app.estimators.classical import chao_richness
from survey_app.estimators.simulation import Surveys, clumped_surveys, independent_surveys, unit_surveys
from survey_app.estimators.two_phase import m2, m4, m4_star, m4_star_by_units
from survey_app.model.survey import Floats, Units

# Few enough surveys for the progress bar to move.
_UNIT_BATCH, _INDEPENDENT_BATCH, _CLUMPED_BATCH = 100, 2000, 50
# A batch is a table of surveys by species. This bounds its memory.
_MOST_CELLS = 500_000


@dataclass(frozen=True)
class Trials:
    """`errors` has n, estimator, mean, bias, bias_se and rmse. `effort` has n, median_m, high_m (90%) and finished.

    A length of follow-up is missing where too few finished to reach that share.
    """

    truth: int
    errors: pd.DataFrame
    effort: pd.DataFrame


def run_trials(
    community: Floats | Units,
    sizes: Sequence[int],
    surveys: int,
    seed: int = 0,
    flock: float = 1.0,
    budget: int | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Trials:
    """Simulate `surveys` surveys for each first-sample size. A size's result does not depend on the other sizes.

    The `community` is each species' share of the sightings, or units to draw whole, whose species are then the truth.
    """
    if isinstance(community, Units):
        truth, batch = int(np.count_nonzero(community.totals)), _UNIT_BATCH
    else:
        truth = len(community)
        batch = max(1, min(_INDEPENDENT_BATCH if flock == 1 else _CLUMPED_BATCH, _MOST_CELLS // truth))
    errors, effort = [], []
    for step, n in enumerate(sizes):
        rng, batches = np.random.default_rng([seed, n]), []
        for start in range(0, surveys, batch):
            size = min(batch, surveys - start)
            if isinstance(community, Units):
                batches.append(_unit_estimates(islice(unit_surveys(community, n, rng, budget), size)))
            elif flock == 1:
                batches.append(_estimates(independent_surveys(community, n, size, rng, budget)))
            else:
                batches.append(_estimates(clumped_surveys(community, n, size, rng, flock, budget)))
            progress((step + (start + size) / surveys) / len(sizes))
        found = pd.concat(batches, ignore_index=True)
        lengths = found.pop("m").fillna(np.inf)  # a follow-up that was cut off has not ended
        effort.append((n, *np.quantile(lengths, [0.5, 0.9], method="inverted_cdf"), np.isfinite(lengths).mean()))
        for name, values in found.items():
            miss = values - truth
            if miss.count() > 1:
                errors.append((n, name, values.mean(), miss.mean(), miss.sem(), np.sqrt((miss**2.0).mean())))
    ended = pd.DataFrame(effort, columns=["n", "median_m", "high_m", "finished"]).replace(np.inf, np.nan)
    return Trials(
        truth,
        pd.DataFrame(errors, columns=["n", "estimator", "mean", "bias", "bias_se", "rmse"]),
        ended.astype({"median_m": "Int64", "high_m": "Int64"}),
    )


def _estimates(drawn: Surveys) -> pd.DataFrame:
    """A row for each survey. M4*, M2 and m exist only for those that finished."""
    r, s = drawn.r, drawn.s
    found = {"m3": (r > 0).sum(1), "m4": m4(r, s), "m4_star": m4_star(r, s), "m2": drawn.m2, "m": s.sum(1)}
    found |= {"observed": (r + s > 0).sum(1), "chao1_first": chao_richness(r), "chao1_both": chao_richness(r + s)}
    table = pd.DataFrame(found, dtype=float)
    table.loc[~drawn.finished, ["m4_star", "m2", "m"]] = np.nan
    return table


def _unit_estimates(drawn: Iterable[tuple[Units, Units]]) -> pd.DataFrame:
    """As `_estimates`. Every estimate from a first sample with no species is 0, which keeps M4* and M2 unbiased."""
    rows = []
    for first, follow_up in drawn:
        r, s, n, m = first.totals, follow_up.totals, first.size, follow_up.size
        by_the_rule: tuple[float, ...] = (np.nan, np.nan, np.nan)
        if s[r > 0].all():
            by_the_rule = (m4_star_by_units(r, n, follow_up) if m else 0, m2(first, follow_up), m)
        chao = chao_richness(r, n), chao_richness(r + s, n + m)
        rows.append(((r > 0).sum(), m4(r, s, (n, m)), *by_the_rule, (r + s > 0).sum(), *chao))
    names = ["m3", "m4", "m4_star", "m2", "m", "observed", "chao2_first", "chao2_both"]
    return pd.DataFrame(np.array(rows, dtype=float), columns=names)
