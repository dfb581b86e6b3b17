"""A survey with some of its names counted as others, or left out, without reading its file again."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from survey_app.model.gathering import summed
from survey_app.model.survey import Incidence, Ints, Sample, Survey, Units


def with_names_changed(survey: Survey, changes: Mapping[str, str]) -> Survey:
    """`changes` say what each name counts as, with an empty text for nothing. Sightings keep their phase and unit."""
    counted_as = [changes.get(name, name) for name in survey.names]
    names = tuple(dict.fromkeys(filter(None, counted_as)))
    number = {name: i for i, name in enumerate(names)}
    new_index = np.array([number.get(name, -1) for name in counted_as], dtype=np.int64)
    first, follow_up = _sample(survey.first, names, new_index), _sample(survey.follow_up, names, new_index)
    changed = replace(survey, first=first, follow_up=follow_up, groups={})
    if survey.all_sightings is not None:
        changed = replace(changed, all_sightings=_sample(survey.all_sightings, names, new_index))
    if survey.units and survey.all_units:
        all_units = in_phases = _units(survey.all_units, names, new_index, survey.counted)
        if survey.units is not survey.all_units:
            in_phases = _units(survey.units, names, new_index, survey.counted)
        return changed.with_units(all_units, in_phases, survey.first_units)
    return replace(
        changed,
        first_incidence=survey.first_incidence and _incidence(survey.first_incidence, names, new_index),
        pooled_incidence=survey.pooled_incidence and _incidence(survey.pooled_incidence, names, new_index),
    )


def _sample(sample: Sample, names: tuple[str, ...], new_index: Ints) -> Sample:
    """`new_index` gives each old name's position in `names`, or −1 if it is left out."""
    species = new_index[sample.species]
    kept = species >= 0
    if kept.all():
        return replace(sample, names=names, species=species)
    days = None if sample.days is None else sample.days[kept]
    return Sample(names, species[kept], sample.counts[kept], sample.ordered, days)


def _units(units: Units, names: tuple[str, ...], new_index: Ints, counted: bool) -> Units:
    """Two names in one unit that become one species are one presence."""
    species, counts = new_index[units.species], units.counts
    if (left_out := species < 0).any():
        counts = np.where(left_out, 0, counts)
    unit, species, counts = summed(units.unit, species, counts, len(names))
    return replace(units, names=names, unit=unit, species=species, counts=counts if counted else counts.clip(max=1))


def _incidence(incidence: Incidence, names: tuple[str, ...], new_index: Ints) -> Incidence:
    """Bare frequencies do not say which units two names share, so a merged name takes the larger of the two."""
    counts = np.zeros(len(names), dtype=np.int64)
    np.maximum.at(counts, new_index[new_index >= 0], incidence.counts[new_index >= 0])
    return Incidence(counts, incidence.units)
