"""Signs that the smallest counts are not those that were recorded. Every estimate of richness rests on them.

docs/validation/best-estimate.md gives how often each sign is found, in altered and in honest surveys.
"""

import numpy as np
from scipy.special import bdtr, gammaln, logsumexp, ndtr

from survey_app.estimators.classical import RARE
from survey_app.estimators.diagnostics import SIGNIFICANT
from survey_app.model.survey import Ints

# The counts from 1 up to this many past the smallest ordinary one are compared. Further up, even a real community
# departs from one Poisson law.
_NEIGHBOURS = 2
_RATES = np.geomspace(0.05, 60, 300)
# A smooth tail thins out as counts rise, so it gives the gaps between multiples only this share of their even due.
_THINNING = 2 / 3
# With fewer species than this to go on, a pattern in their counts is put down to chance.
_FEWEST_SPECIES = 8


def scale_factor(counts: Ints) -> int | None:
    """The factor by which the counts look multiplied, as when a subsample is scaled up, or None.

    With a factor of 4, every count is a multiple of 4. With 3.3 and rounding, many species still have the smallest
    count, and few lie between that and twice it.
    """
    counts = counts[counts > 0]
    if len(counts) < _FEWEST_SPECIES or (step := int(counts.min())) == 1:
        return None
    if (divisor := int(np.gcd.reduce(counts))) > 1:
        return divisor
    # Rounding may put twice the factor one count either side of twice the step.
    on_multiples = np.count_nonzero((counts == step) | (abs(counts - 2 * step) <= 1))
    in_the_gap = np.count_nonzero((counts > step) & (counts < 2 * step - 1))
    due = _THINNING * (step - 2) / (step + 2)
    return step if bdtr(in_the_gap, in_the_gap + on_multiples, due) < SIGNIFICANT else None


def lacks_rarest(counts: Ints) -> bool:
    """Whether too few species have the very smallest counts, as when singletons were removed.

    Beside given numbers of species seen 2, 3 and 4 times, a community has the fewest singletons if all those species
    are equally common. So one Poisson law is fitted to the small counts, and a likelihood ratio asks whether the
    singletons fall short even of that. If the smallest count is 5, the same is asked of the counts 1 to 4.
    """
    counts = counts[counts > 0]
    if not len(counts) or counts.min() > RARE:
        return False
    first_kept = max(int(counts.min()), 2)
    values = np.arange(1, first_kept + _NEIGHBOURS + 1)
    species = np.bincount(counts[counts <= values[-1]], minlength=values[-1] + 1)[1:]
    kept = values >= first_kept
    if species[kept].sum() < _FEWEST_SPECIES:
        return False
    log_weights = np.log(_RATES)[:, None] * values - gammaln(values + 1)
    log_chances = log_weights - logsumexp(log_weights, axis=1, keepdims=True)
    fits = log_chances @ species
    share_below = species[~kept].sum() / species.sum()
    if share_below >= np.exp(log_chances[fits.argmax(), ~kept]).sum():
        return False
    # The rival leaves the share of the smallest counts free, and fits the law to the others alone.
    log_kept = log_weights[:, kept] - logsumexp(log_weights[:, kept], axis=1, keepdims=True)
    rival = (log_kept @ species[kept]).max() + species[kept].sum() * np.log1p(-share_below)
    if share_below:
        rival += species[~kept].sum() * np.log(share_below)
    return bool(ndtr(-np.sqrt(2 * max(rival - fits.max(), 0))) < SIGNIFICANT)
