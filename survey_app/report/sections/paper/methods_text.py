"""The Methods of a paper: the design, and what was done with the records. It gives no result."""

import re
from collections import Counter

import numpy as np

from survey_app.estimators.classical import RARE
from survey_app.estimators.standardised import FEWEST_UNITS, RESAMPLES
from survey_app.phrases import as_one_name, counted, listed, without_flags
from survey_app.reading.apply.records.categories import parse_filters
from survey_app.reading.apply.records.events import DEFAULT_GAP
from survey_app.reading.apply.records.ledger import LeftOut
from survey_app.reading.apply.units.sampling import EACH_COLUMN, EACH_ROW, key_word
from survey_app.reading.words.unit_words import ANY_UNIT
from survey_app.report.groups.pooled import Comparison
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, name_review
from survey_app.report.sections.groups import composition, design_words
from survey_app.report.sections.paper.bibliography import SOFTWARE
from survey_app.report.sections.rounding import amount, in_words, period, span
from survey_app.report.sections.species_table import by_site
from survey_app.report.sections.wording import effort_in_words, header_in_words, paragraph
from survey_app.resources import VERSION

# The omissions that lose a record of something. Totals and notes are no records, and filters are stated as such.
_LOSSES = {"export_rule", "no_species", "bad_cells", "non_species", "no_date", "not_surveyed", "skipped_row"}
_LOSSES |= {"repeated_rows", "shared_checklist"}
_REWORDED = {"skipped_row": "removed by hand", "no_species": "no species named"}
# Losing more than this share of the rows for one reason is worth a warning in the summary too.
_SLIGHT = 0.02
_MOST_NAMED_GROUPS = 6


def methods_passages(report: Report) -> dict[str, str]:
    result = report.whole
    passages = {
        "design": paragraph(*design_sentences(report)),
        "selection": paragraph(*selection_sentences(report), *name_review.methods_sentences(report)),
        "richness": _richness(result),
        "prediction": _prediction(result),
        "phases": _phases(report),
        "diversity": _diversity(result),
        "curves": _curves(result),
        **comparison_passages(report),
        "software": f"Calculations used survey-app, version {VERSION} ({SOFTWARE}).",
    }
    return {topic: text for topic, text in passages.items() if text}


def _richness(result: Result) -> str:
    best = result.best
    if best is None or result.is_census:
        return ""
    source = "Chao 1987" if best.fit.by_units else "Chao 1984"
    if best.extent:
        source = "for sampling without replacement; Chao and Lin 2012"
    text = (
        f"We estimated the number of {result.species_word} that {about_best_estimate.aim(result)} would find (the best "
        "estimate) with a Bayesian mixed-Poisson model. In it, each species is met at its own rate, and the rates "
        "follow a gamma distribution (Fisher et al. 1943). As in Chao and Bunge (2002), it was fitted only to the "
        f"rarer species, here those recorded in {RARE} or fewer {about_best_estimate.basis_name(result)}. "
        "Distributions from very uneven to even were weighted by their fit, and together gave the number of species "
        "missed and its 95% range. The model is the software's own, and assumes a lowest rate for the rarest species, "
        f"which matters most where many were missed. The standard estimator {about_best_estimate.chao_name(result)} "
        f"({source}) was calculated from the same data."
    )
    if result.species_word != "species":
        text += " The list is not of species alone, so here and below each taxon stands for one species."
    if result.more_sites:
        sites = f"{result.site_noun}s"
        text += f" For what more {sites} would add, the model was fitted to the number of {sites} with each species."
    return text


def _prediction(result: Result) -> str:
    if not result.more or result.prediction_fit is None:
        return ""
    later = ", allowing for change over time" if result.prediction_fit.ordered else ""
    return (
        f"The species that further {result.effort_noun}s would add were predicted from the same model (after Efron and "
        f"Thisted 1976){later}."
    )


def _phases(report: Report) -> str:
    result, estimates = report.whole, report.whole.estimates
    if estimates.m4 is None:
        return ""
    first, later = counted(estimates.n, result.noun), counted(estimates.m, result.noun)
    fixed = ", whose size was fixed beforehand" if result.has_fixed_size else ""
    split = f"The survey had two phases: a first sample of {first} and a follow-up of {later}{fixed}."
    if result.survey.split_afterwards:
        split = f"The survey was split afterwards. {about_m4.split_sentence(result)}"
    in_units = f", with {result.noun}s in place of sightings" if estimates.by_units else ""
    correction = (
        "The number of species in the first sample (M3) was corrected with the order-free estimator M4 of "
        f"Montgomery-Smith and Schürmann (2014){in_units}."
    )
    return paragraph(split, about_m4.group_split_sentence(report), correction)


def _diversity(result: Result) -> str:
    if result.best_basis is None or result.estimates.observed < 2:
        return ""
    return (
        "Shannon's index (natural logarithms), Simpson's index (as 1 − D) and Pielou's evenness were calculated from "
        f"the {result.record_noun}s. Shannon's index was also estimated with allowance for unseen species (Chao and "
        f"Jost 2015). Sample coverage (Chao and Jost 2012) was estimated by {result.best_basis.noun}s."
    )


def _curves(result: Result) -> str:
    basis = result.curve_basis
    if basis is None or basis.size < 2:
        return ""
    return (
        f"Hill numbers of orders 0, 1 and 2 were rarefied and extrapolated by {basis.noun}s following "
        f"Chao et al. (2014), with 95% bands from 50 bootstrap replicates (seed {result.options.seed})."
    )


def design_sentences(report: Report) -> list[str]:
    survey = report.whole.survey
    sentences = [_units(report), _effort(report)]
    if dates := period(survey.pooled.days):
        sentences.append(f"Records were dated {'from ' if ' to ' in dates else ''}{dates}.")
    if any(omission.code == "same_event" for omission in _omissions(report)):
        sentences.append(
            f"Detections of a species at one place less than {report.options.event_gap or DEFAULT_GAP:g} minutes "
            "apart were one event, which took the largest of their counts."
        )
    if not survey.counted:
        return [*sentences, "Only the presence of each species was used."]
    if report.options.each_row_once or not any(chosen.roles.counts for chosen in report.reading.tables):
        return [*sentences, "Each record was one sighting."]
    sentences.append("Each individual counted was one sighting, so that a group of three was three sightings.")
    if any(notice.code == "blank_count" and "read as 1" in notice.message for notice in report.notices):
        sentences.append("A record with no count was taken as one individual.")
    return sentences


def _units(report: Report) -> str:
    result, design = report.whole, report.reading.sightings.design
    if result.unit_count < 2 or design is None:
        return "The records were analysed as one list, not divided into sample units."
    place = f" of {report.options.site_name}" if report.options.site_name else ""
    text = f"The survey{place} comprised {counted(result.unit_count, result.unit_noun)}"
    sites = by_site(report)
    if sites and sites.units is not None and sites.noun == "site" and (sites.units.max() > 1 or result.units_are_times):
        places = counted(len(sites.labels), result.site_noun)
        text += f" at {places}, with {span(sites.units.min(), sites.units.max())} at each"
    if len(design.columns) > 1 and not {EACH_ROW, EACH_COLUMN} & set(design.columns):  # which mean nothing to a reader
        parts = listed(header_in_words(key_word(name)) for name in design.columns)
        return f"{text}. The sample unit was one combination of {parts}."
    return f"{text}." if result.unit_noun == ANY_UNIT else f"{text}. The sample unit was the {result.unit_noun}."


def _effort(report: Report) -> str:
    units = report.whole.survey.all_units
    if not (units and units.design and units.design.effort) or units.effort is None or np.isnan(units.effort).all():
        return ""
    effort, known = units.design.effort, units.effort[~np.isnan(units.effort)]
    headers = map(header_in_words, re.findall("“(.*?)”", effort.about))
    source = f"from the recorded {listed(headers)}" if effort.about.startswith("“") else f"as {effort.about}"
    each = f"{span(known.min(), known.max(), amount)} in each {units.noun}"
    text = f"In all, the survey had {effort_in_words(amount(known.sum()), effort.name)} ({each}), taken {source}."
    if unknown := units.size - len(known):
        text += f" That leaves out {counted(unknown, units.noun)} whose effort was not recorded."
    return text


def selection_sentences(report: Report) -> list[str]:
    options = report.options
    sentences = []
    if options.where:
        sentences.append(f"We used only the records in which {' and '.join(_conditions(options.where))}.")
    if options.exclude:
        sentences.append(f"We left out the records in which {', or in which '.join(_conditions(options.exclude))}.")
    if options.from_date:
        sentences.append(f"Records before {in_words(str(options.from_date))} were left out.")
    if options.to_date:
        sentences.append(f"Records after {in_words(str(options.to_date))} were left out.")
    if options.min_confidence:
        sentences.append(f"Detections with a confidence below {options.min_confidence:g} were left out.")
    lost: Counter[str] = Counter()
    for omission in _omissions(report):
        if omission.code in _LOSSES:
            lost[_REWORDED.get(omission.code) or without_flags(omission.reason)] += len(omission.rows)
    if lost:
        reasons = [f"{counted(rows, 'record')} ({reason})" for reason, rows in lost.most_common()]
        sentences.append(f"We {'also ' if sentences else ''}left out {listed(reasons, len(reasons))}.")
    return sentences


def _conditions(filters: tuple[str, ...]) -> list[str]:
    """Every value in full, as in: habitat was “Fen” or “Wood”."""
    conditions = []
    for column, values in parse_filters(filters).items():
        *others, last = (f"“{value}”" if value.strip() else "blank" for value in values)
        conditions.append(f"{header_in_words(column)} was {', '.join(others)}{' or ' if others else ''}{last}")
    return conditions


def _omissions(report: Report) -> list[LeftOut]:
    return [omission for omissions in report.reading.sightings.left_out for omission in omissions]


def slight_omissions(report: Report) -> set[str]:
    """The codes of the omissions that the Methods state, and that lose few rows."""
    lost: Counter[str] = Counter()
    for omission in _omissions(report):
        lost[omission.code] += len(omission.rows)
    rows = sum(chosen.table.height for chosen in report.reading.tables)
    return {code for code in _LOSSES if 0 < lost[code] <= _SLIGHT * rows}


def comparison_passages(report: Report) -> dict[str, str]:
    """Where the groups are years, their pooled richness is only a detail, and has a topic of its own."""
    if len(report.groups) < 2:
        return {}
    comparison = report.comparison
    passages = {"comparison": paragraph(_groups(report), _equal_effort(comparison), *_models(comparison))}
    passages["pooled"] = _pooled(comparison)
    if not comparison.answers_by_time:
        passages["comparison"] = f"{passages['comparison']}\n\n{passages.pop('pooled')}".strip()
    return passages | {"similarity": _similarity(report)}


def _groups(report: Report) -> str:
    comparison = report.comparison
    names = listed((as_one_name(str(group.group)) for group in report.groups), _MOST_NAMED_GROUPS)
    if len(years := list(comparison.study.years)) > _MOST_NAMED_GROUPS:
        names = f"{years[0]} to {years[-1]}"
    columns = listed(map(header_in_words, report.options.grouped_by.split(", ")))
    text = f"We compared {counted(len(report.groups), 'group')} ({columns}: {names})."
    if comparison.resamples_sites:
        text += f" The replicates were the {comparison.replicate_noun}s, not the {comparison.study.unit_noun}s."
    return text


def _equal_effort(comparison: Comparison) -> str:
    by_site, study = comparison.by_site, comparison.study
    if not (by_site.applies or comparison.change) or not (effort := design_words.effort_phrase(by_site)):
        return ""
    whose = f"each {study.site_noun} in " if study.sites else ""
    source = " (Coleman 1981)" if by_site.effort_name else ""
    text = f"The richness of {whose}each {study.group_noun} was rarefied to that expected {effort}{source}."
    if by_site.months:
        text += f" Only those months were surveyed in every {study.group_noun}."
    return text


def _models(comparison: Comparison) -> list[str]:
    study, change, pairs = comparison.study, comparison.change, comparison.site_pairs
    sentences, measure = [], design_words.measure(study)
    if change and change.changes:
        terms = [change.noun + (" in each group" if len(change.series) > 1 else "")]
        if study.sites:
            terms.append(study.site_noun)
        sentences.append(f"Change in {measure} was tested in {_model(terms + change.changes.adjusted_for)}.")
        if change.is_trend:
            parts = f"jackknives over {study.site_noun}s and over years" if study.sites else "a jackknife over years"
            sentences.append(f"Its limits were the widest of those from the residuals and from {parts}.")
    if pairs and not comparison.answers_by_time:
        terms = ["group", study.site_noun] if pairs.table["paired"].any() else ["group"]
        sentences.append(f"The groups' {measure} was compared in {_model(terms + pairs.adjusted_for)}.")
    if any((tests.table["freedom"].round(6) % 1 > 0).any() for tests in comparison.tests):
        sentences.append("Each group had its own variance, with Satterthwaite's degrees of freedom (Welch's test).")
    if comparison.tests and not np.allclose(comparison.by_site.cells["bias"], 0):
        sentences.append("Errors were widened by the change that rarefying flocks, and not individuals, would make.")
    if any(len(table) > 1 for table in comparison.test_tables):
        sentences.append("Limits and P values were Bonferroni-adjusted for the number of pairs.")
    if comparison.over_time and comparison.over_time.turnover is not None:
        sentences.append(
            "A species' absence since its last record, or before its first, was tested against the chance of that, "
            "given how often it was found and the effort made (hypergeometric, at P < 0.05 divided by the number of "
            "species)."
        )
    return sentences


def _model(terms: list[str]) -> str:
    names = list(dict.fromkeys(map(header_in_words, terms)))
    return f"a linear model with {'terms' if len(names) > 1 else 'a term'} for {listed(names, len(names))}"


def _pooled(comparison: Comparison) -> str:
    if not comparison.at_standard:
        return ""
    source = "Chao et al. 2014" if comparison.standard.size else "Chao and Jost 2012"
    resized = "" if comparison.standard.size else ", with the size for that coverage found again in each"
    text = (
        f"Each group's pooled richness was rarefied or extrapolated to {design_words.standard_phrase(comparison)} "
        f"({source}). Its 95% limits were taken on a log scale from {RESAMPLES} bootstrap replicates{resized}."
    )
    if any(units.size >= FEWEST_UNITS for units in comparison.replicates.values()):
        text += f" They used Student's t, and a jackknife over {comparison.replicate_noun}s if that varied more."
    return text


def _similarity(report: Report) -> str:
    keys = composition.indices(report)
    if "chao_jaccard" not in keys:
        return "Composition was compared by the Jaccard and Sørensen indices." if keys else ""
    return (
        "Composition was compared by the Jaccard, Sørensen, Bray–Curtis and Chao–Jaccard indices (Chao et al. 2005), "
        "and shared species were estimated following Pan et al. (2009)."
    )
