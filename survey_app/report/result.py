"""The figures of one survey."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.best_estimate import (
    REACH,
    BestEstimate,
    Range,
    RichnessFit,
    best_estimate,
    estimate_for_more_sites,
    fit_richness,
)
from survey_app.estimators.diagnostics import Finding, clumping
from survey_app.estimators.drift import Drift, drift_in_time, drift_test
from survey_app.estimators.forecast import Forecast
from survey_app.estimators.rare_counts import lacks_rarest, scale_factor
from survey_app.estimators.two_phase import Status, TwoPhase, two_phase
from survey_app.model.gathering import gathered
from survey_app.model.survey import Survey
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.cells.cell_dates import are_whole_periods
from survey_app.reading.guess.replicates import site_labels
from survey_app.reading.words.evidence_words import is_sequence_variant
from survey_app.reading.words.unit_words import ANY_UNIT, IN_TIME, noun_of
from survey_app.report.basis import KINDS, Basis
from survey_app.report.starting import spread_survey, starts_by_units
from survey_app.taxa.parsing import are_species
from survey_app.taxa.spelling import is_latin, is_vague, mostly_latin, sampled

# In fewer units, so few species are found in exactly two, three or four that the lack of uniques cannot be judged.
_UNITS_TO_JUDGE_UNIQUES = 10
# With fewer units than this to a site, most units are new ground, and the units stand for sites already.
_FEWEST_UNITS_PER_SITE = 1.5


@dataclass(eq=False)
class Result:
    """All that is known of one survey, or of one group in it."""

    group: str | None
    survey: Survey
    options: Options

    def __post_init__(self) -> None:
        survey, options = self.survey, self.options
        self.unit_noun = survey.units.noun if survey.units else "sample"
        self.record_noun = "sighting" if survey.counted else "presence record"
        self.noun = self.unit_noun if survey.by_units else self.record_noun  # what n, m, r and s count
        self.unit_count = int(survey.pooled_incidence.units) if survey.pooled_incidence else 1
        noun = noun_of(survey.units.design.site_header) if survey.units and survey.units.design else ANY_UNIT
        self.site_noun = "site" if noun in (ANY_UNIT, self.unit_noun, *IN_TIME) else noun
        # More effort then means more nights or visits, for which any place has room.
        self.units_are_times = self.unit_noun in IN_TIME
        # It then makes sense to ask how many such units the place holds.
        self.may_be_bounded = self.group is None and self.unit_count > 1 and not self.units_are_times
        self.is_census = survey.extent == self.unit_count

        self.estimates = estimates = two_phase(survey)
        self.status = estimates.status
        # A finished survey that was cut in two has made-up phases, but not a log that ends at its last re-sighting.
        ended_by_the_rule = estimates.completed_at == estimates.m and not options.spread_units
        self.has_made_up_phases = estimates.m4 is not None and survey.split_afterwards and not ended_by_the_rule
        self.has_field_phases = estimates.m4 is not None and not self.has_made_up_phases
        # If the follow-up ended for any reason but the rule, a pending species is no work left undone.
        self.has_fixed_size = self.has_made_up_phases or (self.has_field_phases and options.stopping == "fixed")
        self.is_unfinished = self.status is Status.INCOMPLETE and not self.has_fixed_size
        # There is no follow-up, and the user has not said whether one is to come.
        has_said = options.is_split or options.no_phases or options.first_files
        self.has_unknown_phases = self.status is Status.NO_FOLLOW_UP and not has_said

    @property
    def effort_noun(self) -> str:
        """What the prediction counts."""
        return self.unit_noun if self.prediction_fit and self.prediction_fit.by_units else "sighting"

    @cached_property
    def estimates_by_units(self) -> TwoPhase | None:
        """For two phases that are counted in sightings: the same phases, counted in units."""
        survey, units = self.survey, self.survey.units
        if units is None or units.size <= 2 or survey.by_units or self.options.first or self.estimates.m4 is None:
            return None
        return two_phase(replace(survey, by_units=True))

    @cached_property
    def spread_estimates(self) -> TwoPhase | None:
        """For a survey with no phases: what a quarter of its units, spread through it, give as a first sample."""
        if not self.has_unknown_phases or not starts_by_units(self.survey):
            return None
        return two_phase(spread_survey(self.survey))

    @cached_property
    def _fit(self) -> RichnessFit | None:
        """Its counts cost little. Its posterior is weighed, and then kept, only when a figure is asked for."""
        return fit_richness(self.survey)

    @cached_property
    def best(self) -> BestEstimate | None:
        return best_estimate(self._fit, self.unit_count, self.survey.extent) if self._fit else None

    @property
    def leads_with_chao(self) -> bool:
        return self.options.headline == "chao" and self.best is not None and not self.is_census

    @cached_property
    def site_labels(self) -> pd.Series | None:
        """The site of each of the survey's sample units."""
        units = self.survey.all_units
        return site_labels(units) if units else None

    @cached_property
    def more_sites(self) -> BestEstimate | None:
        """Where sites were revisited, `best` is for more visits to them, and this is for more sites like them."""
        units, labels = self.survey.all_units, self.site_labels
        if units is None or labels is None or self.best is None:
            return None
        placed = np.flatnonzero(labels != "")
        site_of_unit, names = pd.factorize(labels.iloc[placed])
        if not 2 <= len(names) <= len(placed) / _FEWEST_UNITS_PER_SITE:
            return None
        sites = gathered(units if len(placed) == units.size else units.take(placed), site_of_unit)
        return estimate_for_more_sites(sites, self.best) if sites.totals.any() else None

    @cached_property
    def prediction_fit(self) -> RichnessFit | None:
        """The fit for predictions. Later visits bring change, but the rest of a bounded place does not."""
        units = self.survey.all_units
        if units and units.ordered and not self.survey.extent:
            return fit_richness(self.survey, ordered=True)
        return self._fit

    @cached_property
    def scale_factor(self) -> int | None:
        """What the counts look multiplied by, if they do."""
        return scale_factor(self.survey.pooled.totals) if self.survey.counted else None

    @cached_property
    def lacks_rarest(self) -> bool:
        """Whether the rarest species look removed."""
        fit = self._fit
        if self.scale_factor or fit is None:
            return False
        if not fit.by_units:
            return lacks_rarest(fit.counts)
        # Flocks alone can leave few single individuals, so counts are a sign only where they have none at all.
        totals = self.survey.pooled.totals
        if self.survey.counted and not (totals == 1).any() and lacks_rarest(totals):
            return True
        return fit.size >= _UNITS_TO_JUDGE_UNIQUES and lacks_rarest(fit.counts)

    @property
    def is_minimum(self) -> bool:
        """Whether the counts under the best estimate hide rare species, so that only its lower limit can be given."""
        if self.best is None or self.is_census:
            return False
        if self.best.basis != "sightings":
            return self.lacks_rarest
        if self.lacks_rarest or self.scale_factor or self.is_clumped:
            return True
        # Phases that differ by more than chance are the only sign of flocks in a tally.
        is_tally = not (self.survey.split_afterwards or self.survey.pooled.ordered)
        return is_tally and self.drift is not None and self.drift.found

    @property
    def has_only_a_minimum(self) -> bool:
        """Whether its richness is given as "at least", in place of a best estimate."""
        return self.is_minimum or (self.best is not None and self.best.is_far_from_complete)

    @property
    def most_further_effort(self) -> int:
        """As far as a prediction reaches, or what is left of a bounded place."""
        size = self.prediction_fit.size if self.prediction_fit else 0
        if self.survey.extent:
            return min(REACH * size, size * (self.survey.extent - self.unit_count) // self.unit_count)
        return REACH * size

    @property
    def more(self) -> int:
        """The further effort to predict for: the user's figure, or as much again."""
        fit = self.prediction_fit
        return min(self.options.more or fit.size, self.most_further_effort) if fit else 0

    @cached_property
    def prediction(self) -> Range | None:
        return self.prediction_fit.predict(self.more) if self.prediction_fit else None

    @cached_property
    def clumping(self) -> Finding | None:
        return clumping(self.survey) if self.survey.counted else None

    @cached_property
    def drift(self) -> Drift | None:
        return drift_test(self.survey) if self.estimates.m4 is not None else None

    @cached_property
    def drift_in_time(self) -> Drift | None:
        """The test of a dated survey's earlier half against its later half.

        It is made only where `drift` cannot show a change in time: the phases are missing, small or spread evenly.
        """
        units = self.survey.all_units
        if units is None or units.days is None or not len(units.unit):
            return None
        if self.drift and not self.drift.powerless and not self.options.spread_units:
            return None
        return drift_in_time(units)

    @property
    def is_clumped(self) -> bool:
        return self.clumping is not None and self.clumping.found

    @property
    def has_drifted(self) -> bool:
        return any(test and test.found for test in (self.drift, self.drift_in_time))

    @cached_property
    def bases(self) -> dict[tuple[str, str], Basis]:
        """The counts that the survey supplies, keyed by kind (abundance or incidence) and phases (first or both)."""
        survey, bases = self.survey, {}
        samples = {"first": (survey.first, survey.first_incidence)} if survey.first.size else {}
        if survey.follow_up.size:
            samples["both"] = survey.pooled, survey.pooled_incidence
        for phases, (sample, incidence) in samples.items():
            if survey.counted:
                bases["abundance", phases] = Basis(sample.totals, None, self.options)
            if incidence and incidence.units > 1:
                bases["incidence", phases] = Basis(incidence.counts, incidence.units, self.options, self.unit_noun)
        return bases

    def basis(self, kind: str | None = None) -> Basis | None:
        """All the sightings, as abundance where there are counts and otherwise as incidence."""
        kind = kind or ("abundance" if self.survey.counted else "incidence")
        return self.bases.get((kind, "both")) or self.bases.get((kind, "first"))

    @cached_property
    def best_basis(self) -> Basis | None:
        """The counts under the best estimate. By sightings, a survey of flocks or patches looks too near complete."""
        if self._fit and self._fit.by_flocks:
            return Basis(self._fit.counts, None, self.options, "flock")
        return self.basis("incidence" if self._fit and self._fit.by_units else None)

    @property
    def curve_basis(self) -> Basis | None:
        """What the user chose for the curves and the coverage, where the survey supplies it."""
        chosen = self.options.curves_by and self.basis(KINDS[self.options.curves_by])
        return chosen or self.best_basis

    @cached_property
    def as_first_sample(self) -> "Result":
        """What a follow-up is planned from. That of presence will be counted in sample units."""
        survey = self.survey
        if self.status is Status.NO_FOLLOW_UP and not survey.counted and survey.units and survey.units.size > 1:
            return replace(self, survey=replace(survey, by_units=not self.options.by_sightings))
        return self

    @cached_property
    def forecast(self) -> Forecast | None:
        unfinished = self.status in (Status.NO_FOLLOW_UP, Status.INCOMPLETE)
        return Forecast(self.survey) if unfinished and (self.survey.counted or self.survey.by_units) else None

    @cached_property
    def rate(self) -> float | None:
        """Sightings in a field day: the user's figure, or the mean over the days that have any."""
        pooled = self.survey.pooled
        if self.options.rate or pooled.days is None:
            return self.options.rate
        dated = ~np.isnat(pooled.days)
        days = np.unique(pooled.days[dated])
        if are_whole_periods(days, "month"):  # months or years alone say nothing of field days
            return None
        return float(pooled.counts.sum(where=dated) / len(days))

    @cached_property
    def has_scientific_names(self) -> bool:
        return mostly_latin(sampled(self.survey.names))

    @cached_property
    def species_word(self) -> str:
        """What the names are: a list of orders, families or OTUs is of taxa."""
        names = self.survey.names
        return "species" if are_species(names) and not all(map(is_sequence_variant, sampled(names))) else "taxa"

    @cached_property
    def commonest(self) -> pd.Series:
        """The records of each species seen, by its name, from the most to the fewest."""
        totals = pd.Series(self.survey.pooled.totals, self.survey.names)
        return totals[totals > 0].sort_values(ascending=False, kind="stable")

    def species_counted(self, number: int) -> str:
        return counted(number, "taxon" if self.species_word == "taxa" else "species", self.species_word)

    def is_scientific(self, name: str) -> bool:
        """Whether to set a name in italics."""
        if " of " in name or not self.has_scientific_names:  # "of" is English, as in a table's "Number of species"
            return False
        return is_latin(name) or (" " in name and not is_vague(name, True) and name[1:].islower())
