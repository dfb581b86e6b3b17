"""The richness interval. docs/best-estimate.md gives its measured coverage, and where it fails."""

from survey_app.estimators.inputs import Phase, as_survey
from survey_app.estimators.outlook import Outlook, estimate_richness
from survey_app.survey import Survey


def richness_interval(first: Survey | Phase, follow_up: Phase = None, level: float = 0.95) -> tuple[int, int]:
    """Limits for the true number of species, from both phases. They never reach below the species seen.

    Where n and m count sightings, so do the limits, and with no species seen 10 times or fewer both are the species
    seen. Where n and m count units, as for tables of them, the limits are those of `estimate_richness`.
    """
    survey = as_survey(first, follow_up)
    _, low, high = estimate_richness(survey, level=level) if survey.by_units else Outlook(survey.pooled).richness(level)
    return low, high
