"""Where each name of `survey_app.__all__` is defined. The package imports this when one of them is first used."""

# ruff: noqa: F401
from survey_app.estimators.best_estimate import estimate_richness, predict_species, richness_interval
from survey_app.estimators.classical import classical_estimates
from survey_app.estimators.curves import diversity_curve
from survey_app.estimators.drift import drift_test
from survey_app.estimators.forecast import forecast_follow_up
from survey_app.estimators.indices import diversity_indices
from survey_app.estimators.overlap import similarity
from survey_app.estimators.two_phase import TwoPhase, two_phase
from survey_app.model.survey import Notice, Sample, Survey, SurveyError, SurveyWarning
from survey_app.notebook import SurveyReport, make_report
from survey_app.reading.arguments import read_survey
