"""The linear model of richness per site, of which every test per site is a contrast. See docs/comparing.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from survey_app.model.survey import Floats, Ints, Mask

ALPHA = 0.05
# Counts of species are whole numbers, so a few sites can agree exactly by chance. Their spread is taken as at least
# this, or the limits would have no width.
LEAST_SPREAD = 0.5
# A cause cannot be told from a contrast if allowing for it multiplies the contrast's variance by more than this.
_MOST_INFLATION = 10
# A jackknife needs so many sites or years. More than the most are left out in so many sets, which bounds the time.
_FEWEST_SETS, _MOST_SETS = 3, 50
_ROUNDING = 1e-9


class _Fit:
    """Least squares with an intercept for each `level`. Centring on each level's means saves a column for each."""

    def __init__(self, richness: Floats, terms: Floats, level: Ints) -> None:
        self.x, y = centred(terms, level), centred(richness[:, None], level)[:, 0]
        self._products = self.x.T @ self.x
        self._inverse = np.linalg.pinv(self._products, _ROUNDING, hermitian=True)
        self.weights = self._inverse @ self.x.T
        self.coefficients = self.weights @ y
        self.residuals = y - self.x @ self.coefficients

    def estimates(self, contrasts: Floats) -> Floats:
        """NaN where the data cannot separate a contrast from the other terms."""
        size = contrasts.shape[1]
        unknown = contrasts @ (np.eye(len(self._inverse)) - self._products @ self._inverse)[:size]
        return np.where((unknown**2).sum(1) < _ROUNDING, contrasts @ self.coefficients[:size], np.nan)

    def variances(self, contrasts: Floats) -> Floats:
        """For a residual variance of 1."""
        size = contrasts.shape[1]
        variances = (contrasts @ self._inverse[:size, :size] * contrasts).sum(1)
        return np.where(np.isnan(self.estimates(contrasts)), np.inf, variances)


@dataclass(frozen=True, eq=False)
class Model:
    """Each `richness` is the sum of its `level` (a site or a block), the `terms` that are tested, and other `causes`.

    A cause has a column for each of its values, such as each observer's share of the effort. Rows with the same
    `spread` have the same residual variance. A contrast is a row of weights, one for each column of `terms`.
    Each richness may be too high by its `bias`, and what that would do to a contrast is added to the contrast's error.
    """

    richness: Floats
    terms: Floats
    level: Ints
    spread: Ints
    causes: Mapping[str, Floats]
    bias: Floats

    def _fit_with(self, causes: Sequence[str], rows: Mask | slice = slice(None)) -> _Fit:
        terms = np.hstack([self.terms, *(self.causes[name] for name in causes)])
        return _Fit(self.richness[rows], terms[rows], self.level[rows])

    @cached_property
    def allowed_for(self) -> list[str]:
        """The causes that vary within a level. The levels take care of the others."""
        return [name for name, shares in self.causes.items() if np.abs(centred(shares, self.level)).max() > _ROUNDING]

    @cached_property
    def fit(self) -> _Fit:
        return self._fit_with(self.allowed_for)

    @cached_property
    def _plain_fit(self) -> _Fit:
        return self._fit_with([]) if self.allowed_for else self.fit

    def _hides(self, fit: _Fit, contrasts: Floats) -> Mask:
        return fit.variances(contrasts) > _MOST_INFLATION * self._plain_fit.variances(contrasts)

    def confounded_with(self, contrasts: Floats) -> list[str]:
        """The causes that cannot be told from some contrast. If none is to blame alone, they all are."""
        if not self._hides(self.fit, contrasts).any():
            return []
        alone = [name for name in self.allowed_for if self._hides(self._fit_with([name]), contrasts).any()]
        return alone or self.allowed_for

    def test(self, contrasts: Floats, left_out_in_turn: Sequence[Ints] = ()) -> pd.DataFrame:
        """Each contrast's estimate, error and freedom, and whether it is `confounded` with a cause.

        A confounded one has no error, and its estimate allows for no cause. Each of `left_out_in_turn`, such as the
        sites or the years, gives a jackknife, which stands in for the residuals wherever its limits are wider.
        """
        error, freedom = self._residual_error(contrasts)
        for labels in left_out_in_turn:
            other_error, other_freedom = self._jackknife_error(contrasts, labels)
            is_wider = margin(other_error, other_freedom) > margin(error, freedom)
            error, freedom = np.where(is_wider, other_error, error), np.where(is_wider, other_freedom, freedom)
        error = np.hypot(error, contrasts @ (self.fit.weights @ self.bias)[: contrasts.shape[1]])
        confounded = self._hides(self.fit, contrasts)
        table = pd.DataFrame({"estimate": self.fit.estimates(contrasts), "error": error, "freedom": freedom})
        table.loc[confounded, "estimate"] = self._plain_fit.estimates(contrasts[confounded])
        table.loc[confounded, ["error", "freedom"]] = np.nan
        return table.assign(confounded=confounded)

    def _residual_error(self, contrasts: Floats) -> tuple[Floats, Floats]:
        """With Satterthwaite's degrees of freedom. Separate groups so get Welch's test, and one spread gets lm's."""
        fit = self.fit
        leverage = 1 / np.bincount(self.level)[self.level] + (fit.x * fit.weights.T).sum(1)
        variance, doubt = np.zeros((2, len(contrasts)))
        for spread in np.unique(self.spread):
            rows = self.spread == spread
            # The triangular factor gives the same sums of squares as the weights do, from far fewer columns.
            factor = np.asarray(np.linalg.qr(fit.weights[: contrasts.shape[1], rows].T, mode="r"))
            load = ((contrasts @ factor.T) ** 2).sum(1)
            freedom = (1 - leverage[rows]).sum()
            if freedom < _ROUNDING:
                variance[load > _ROUNDING] = np.nan
                continue
            part = load * max((fit.residuals[rows] ** 2).sum() / freedom, LEAST_SPREAD**2)
            variance += part
            doubt += part**2 / freedom
        return np.sqrt(variance), variance**2 / np.where(doubt > 0, doubt, np.nan)

    def _jackknife_error(self, contrasts: Floats, labels: Ints) -> tuple[Floats, Floats]:
        sets = np.unique(labels, return_inverse=True)[1] % _MOST_SETS
        estimates = []
        for out in np.unique(sets):
            bears_on = contrasts[:, self.terms[sets == out].any(0)].any(1)
            if bears_on.any() and (sets != out).any():
                without = self._fit_with(self.allowed_for, sets != out).estimates(contrasts)
                estimates.append(np.where(bears_on, without, np.nan))
        table = pd.DataFrame(estimates, columns=range(len(contrasts)), dtype=float)
        freedom = table.count().where(table.count() >= _FEWEST_SETS) - 1
        return np.sqrt(freedom * table.var(ddof=0)).to_numpy(), freedom.to_numpy()


def centred(columns: Floats, level: Ints) -> Floats:
    return columns - pd.DataFrame(columns).groupby(level).transform("mean").to_numpy()


def margin(error: float | Floats, freedom: float | Floats, tests: int = 1) -> Floats:
    """Half the width of 95% limits that hold for so many tests at once."""
    return error * stdtrit(freedom, 1 - ALPHA / (2 * tests))


def with_limits(tests: pd.DataFrame) -> pd.DataFrame:
    """Adds low, high, t, p_value and clear to a family of tests. They hold for all of it at once (Bonferroni)."""
    estimate, error, freedom = tests["estimate"], tests["error"], tests["freedom"]
    reach, t = margin(error, freedom, len(tests)), estimate / error
    p_value = np.minimum(2 * len(tests) * stdtr(freedom, -t.abs()), 1)
    return tests.assign(low=estimate - reach, high=estimate + reach, t=t, p_value=p_value, clear=p_value < ALPHA)
