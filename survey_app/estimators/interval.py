"""The richness interval. docs/interval.md gives its measured coverage, and where it fails."""

from scipy.special import betainc

from survey_app.estimators.abundance import fit_rare_species
from survey_app.estimators.checks import check_share
from survey_app.estimators.classical import RARE
from survey_app.estimators.inputs import Phase, as_survey
from survey_app.estimators.search import smallest_size
from survey_app.survey import Survey

# Without a floor there is no upper limit. This one allows species that take 100 such surveys to be seen once.
_LOWEST_FLOOR = 0.01


def richness_interval(first: Survey | Phase, follow_up: Phase = None, level: float = 0.95) -> tuple[int, int]:
    """Limits for the true number of species, from both phases' counts. They never reach below the species seen.

    Under one abundance distribution, and a prior of 1/M on richness, the number of unseen species is negative
    binomial given the number of rare species seen. The limits are the equal-tailed quantiles of that law, averaged
    over the posterior of the distribution. With no species seen 10 times or fewer, both are the species seen.
    """
    check_share(level, "level")
    counts = as_survey(first, follow_up).pooled.totals
    counts = counts[counts > 0]
    rare = int((counts <= RARE).sum())
    if not rare:
        return len(counts), len(counts)
    posterior = fit_rare_species(counts, _LOWEST_FLOOR)
    chances = posterior.count_chances
    seen = chances[:, 1:].sum(1) / chances.sum(1)

    def limit(share: float) -> int:
        return len(counts) + smallest_size(lambda f0: posterior.weights @ betainc(rare, f0 + 1, seen) >= share, rare)

    return limit((1 - level) / 2), limit((1 + level) / 2)
