"""The counts that the standard estimators and the curves rest on, and what follows from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.classical import chao_richness, classical_estimates
from survey_app.estimators.curves import Observed, diversity_curve
from survey_app.estimators.indices import diversity_indices, diversity_profile
from survey_app.model.survey import Ints
from survey_app.options import Options

# The kind of counts that each value of `curves_by` asks for.
KINDS = {"sightings": "abundance", "units": "incidence"}


@dataclass(eq=False)
class Basis:
    """Counts for the standard estimators and the curves: of individuals or, with `units`, of sample units."""

    counts: Ints
    units: int | None
    options: Options
    noun: str = "sighting"

    def __post_init__(self) -> None:
        self.size = int(self.counts.sum()) if self.units is None else self.units
        self.chao = "chao1" if self.units is None else "chao2"  # its row of `estimates`

    @cached_property
    def estimates(self) -> pd.DataFrame:
        return classical_estimates(self.counts, self.units)

    @cached_property
    def curves(self) -> pd.DataFrame:
        return _falling_with_q(diversity_curve(self.counts, units=self.units, seed=self.options.seed))

    @cached_property
    def bare_curves(self) -> pd.DataFrame:
        """Without bands, which take most of the time."""
        return _falling_with_q(diversity_curve(self.counts, units=self.units, bootstrap=0))

    @cached_property
    def indices(self) -> pd.Series:
        """As `diversity_indices`, but with no estimate above that of a lower order."""
        indices = diversity_indices(self.counts, self.units)
        shannon = np.minimum(indices["shannon_estimated"], np.log(chao_richness(self.counts, self.units)))
        inverse_simpson = np.minimum(indices["inverse_simpson_estimated"], np.exp(shannon))
        indices["shannon_estimated"] = shannon
        indices["simpson_estimated"], indices["inverse_simpson_estimated"] = 1 - 1 / inverse_simpson, inverse_simpson
        return indices

    @cached_property
    def profile(self) -> pd.DataFrame:
        profile = diversity_profile(self.counts, self.units)
        return profile.assign(estimated=profile["estimated"].cummin())

    @cached_property
    def coverage(self) -> float:
        return Observed(self.counts, self.units).coverage_at(self.size)

    @cached_property
    def size_for_target(self) -> int | None:
        return Observed(self.counts, self.units).size_for_coverage(self.options.target_coverage)


def _falling_with_q(curves: pd.DataFrame) -> pd.DataFrame:
    """Hill numbers never rise with q, but in an even sample the estimate of 1/Simpson can pass that of richness."""
    figures = ["estimate", "low", "high"]
    capped = curves.groupby("size")["estimate"].cummin()
    curves[figures] = curves[figures].sub(curves["estimate"] - capped, axis=0)
    return curves
