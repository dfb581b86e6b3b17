"""The Methods of a paper: the design, and what was done with the records. It gives no result."""

from survey_app.estimators.diagnostics import SIGNIFICANT
from survey_app.model.design import SITE
from survey_app.phrases import as_one_name, counted, listed, quoted, quoted_list, without_flags
from survey_app.reading.apply.records.name_notices import changes_in_words
from survey_app.reading.words.unit_words import ANY_UNIT, noun_of
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate
from survey_app.report.sections.dates import first_and_last, in_words
from survey_app.report.sections.groups.group_split import group_split_sentence
from survey_app.report.sections.paper import comparison_text
from survey_app.report.sections.paper.passage import Passage
from survey_app.resources import VERSION
from survey_app.taxa import known_names

# The text gives this many examples of the names changed, and the appendix gives them all.
_NAMES_IN_METHODS = 5
# Counting the sites takes the whole table of the design, which is slow to build for more units than this.
_MOST_UNITS_TO_PLACE = 200_000


def methods_passages(report: Report) -> list[Passage]:
    result = report.whole
    sentences_by_topic = {
        "design": [*_design(report), *_selection(report)],
        "names": _names(report),
        "richness": _richness(result),
        "phases": _phases(report),
        "diversity": [*_diversity(result), *_tests(result)],
        "curves": _curves(result),
    }
    passages = [Passage(topic, sentences) for topic, sentences in sentences_by_topic.items() if sentences]
    passages += comparison_text.methods_passages(report)
    return [*passages, Passage("software", [f"Calculations used survey-app {VERSION}."])]


def _design(report: Report) -> list[str]:
    result = report.whole
    survey, noun = result.survey, result.unit_noun
    units = survey.pooled_incidence.units if survey.pooled_incidence else 0
    if units > 1:
        sentences = [f"The survey comprised {counted(units, noun)}{_sites(report)}."]
        about = report.reading.sightings.design.about if report.reading.sightings.design else ""
        if not about or about.strip("“”").casefold() == noun:
            sentences.append(f"Each {noun} was one sample unit.")
        else:
            sentences.append(f"A sample unit, here called a {noun}, was one {about} in the data.")
    else:
        sentences = ["The records were analysed as one list, not divided into sample units."]
    if dates := first_and_last(survey.pooled.days):
        first, *last = map(in_words, dates)
        sentences.append(f"Records were dated from {first} to {last[0]}." if last else f"Records were dated {first}.")
    if not survey.counted:
        sentences.append("Only the presence of each species was used.")
    elif report.options.each_row_once:
        sentences.append("Each row of the data was one sighting, whatever its count.")
    else:
        sentences.append("Counts were added up, so that a count of three was three sightings.")
    return sentences


def _sites(report: Report) -> str:
    """As in " at 4 sites, with 2 at each". Empty with one site, or where the units are the sites themselves."""
    survey, column = report.whole.survey, report.reading.tables[0].roles.site
    if survey.all_units is None or survey.all_units.size > _MOST_UNITS_TO_PLACE:
        return ""
    design = survey.design
    if design is None or SITE not in design:
        return ""
    sizes = design[SITE].value_counts()
    if len(sizes) < 2 or (len(sizes) == len(design) and not report.whole.units_are_times):
        return ""
    noun = noun_of(column.name) if column else "site"
    sites = counted(len(sizes), noun)
    if column and noun in (ANY_UNIT, report.whole.unit_noun):
        sites = f"{counted(len(sizes), 'site')} ({quoted(column.name)} in the data)"
    if sizes.max() == 1:
        return f", one at each of {sites}"
    units_at_each = f"{sizes.min():,}" if sizes.min() == sizes.max() else f"{sizes.min():,} to {sizes.max():,}"
    return f" at {sites}, with {units_at_each} at each"


def _selection(report: Report) -> list[str]:
    options = report.options
    sentences = []
    if options.where:
        sentences.append(f"Only records with {quoted_list(options.where)} were used.")
    if options.exclude:
        sentences.append(f"Records with {quoted_list(options.exclude)} were left out.")
    if options.from_date:
        sentences.append(f"Records before {in_words(str(options.from_date))} were left out.")
    if options.to_date:
        sentences.append(f"Records after {in_words(str(options.to_date))} were left out.")
    if options.min_confidence:
        sentences.append(f"Detections with a confidence below {options.min_confidence:g} were left out.")
    left_out = (omission for omissions in report.reading.sightings.left_out for omission in omissions)
    if merged := next((omission for omission in left_out if omission.code == "same_event"), None):
        sentences.append(f"A detection was merged with the one before if it was {without_flags(merged.reason)}.")
    return sentences


def _names(report: Report) -> list[str]:
    naming = report.reading.sightings.naming
    sentences = []
    if report.options.species_only:
        sentences.append("Subspecies were joined to their species, and records not named to species were left out.")
    if report.options.tidy_names:
        sentences.append(
            f"Names were checked against {known_names.SOURCE}. Likely misspellings, forms and subspecies were merged, "
            "unidentified records were left out, and a name above species was counted only if none of its members was."
        )
    if naming.changes:
        sentences.append(changes_in_words(naming.changes, _NAMES_IN_METHODS))
    if not sentences:
        sentences.append("Names were taken as recorded, ignoring case, spacing and any taxonomic author.")
    if naming.untidy:
        were = "was" if len(naming.untidy) == 1 else "were each"
        sentences.append(
            f"{counted(len(naming.untidy), 'name')} that may be no distinct species {were} counted as one: "
            f"{quoted_list(naming.untidy, _NAMES_IN_METHODS)}."
        )
    return sentences


def _richness(result: Result) -> list[str]:
    best, noun = result.best, result.unit_noun
    if best is None:
        return []
    if result.is_census:
        return [f"Every {noun} of the place was surveyed, so no species were added by estimation."]
    aim = "that far more sampling of the same kind would find"
    if best.extent:
        aim = f"that all {counted(best.extent, noun)} of the place would hold"
    fitted = {
        "units": f"the number of {noun}s that held each species",
        "flocks": "the number of flocks or clusters of each species",
        "sightings": "the number of sightings of each species",
    }[best.basis]
    source = "Chao 1987" if best.fit.by_units else "Chao 1984"
    if best.extent:
        source = "for sampling without replacement; Chao and Lin 2012"
    sentences = [
        f"We estimated the number of species {aim} (the best estimate) with survey-app's Bayesian mixed-Poisson model "
        f"of the rarest species, fitted to {fitted}.",
        "The page “The best estimate and its range” of its manual (docs/best-estimate.md) gives every step and "
        "constant.",
        f"The lower bound {about_best_estimate.chao_name(result)} ({source}) was calculated from the same counts.",
    ]
    if result.more and result.prediction_fit:
        later = ", allowing for change over time" if result.prediction_fit.ordered else ""
        sentences.append(f"The same model predicted the species that further {result.effort_noun}s would add{later}.")
    return sentences


def _phases(report: Report) -> list[str]:
    result = report.whole
    estimates = result.estimates
    if estimates.m4 is None:
        return []
    in_units = f", with {result.noun}s in place of sightings" if estimates.by_units else ""
    sentences = [
        _split(result),
        "The number of species in the first sample (M3) was corrected with the order-free estimator M4 of "
        f"Montgomery-Smith and Schürmann (2014){in_units}.",
    ]
    if result.has_fixed_size:
        sentences.append("With a follow-up of set size, M4 aims at the species seen, not those missed.")
    elif estimates.m4_star is not None:
        how = "on the follow-up as far as" if estimates.completed_at else "assuming that the follow-up ended at"
        sentences.append(f"M4*, which corrects M4 for the stopping rule, was calculated {how} the last re-sighting.")
    if report.groups and (by_group := group_split_sentence(report)):
        sentences.append(by_group)
    return sentences


def _split(result: Result) -> str:
    options = result.options
    first, later = counted(result.estimates.n, result.noun), counted(result.estimates.m, result.noun)
    if not result.survey.split_afterwards:
        fixed = ", whose size was fixed beforehand" if options.stopping == "fixed" else ""
        return f"The survey had two phases: a first sample of {first} and a follow-up of {later}{fixed}."
    if options.spread_units:
        chosen = "spread evenly through it"
    elif options.start_with:
        chosen = f"chosen by name ({listed(map(as_one_name, options.start_with))})"
    elif options.split_date:
        chosen = f"dated before {in_words(str(options.split_date))}"
    else:
        chosen = "from its start"
    return f"The survey was split afterwards into a first sample of {first}, {chosen}, and a follow-up of {later}."


def has_indices(result: Result) -> bool:
    basis = result.basis()
    return basis is not None and basis.size > 1 and basis.indices["observed"] > 1


def _diversity(result: Result) -> list[str]:
    if not has_indices(result):
        return []
    data = "the counts" if result.survey.counted else "the presences"
    return [
        "Sample coverage (Chao and Jost 2012), Shannon's index (natural logarithms), Simpson's index (as 1 − D) and "
        f"Pielou's evenness were calculated from {data}.",
        "Shannon's index was also estimated with allowance for unseen species (Chao and Jost 2015).",
    ]


def _tests(result: Result) -> list[str]:
    sentences = []
    if result.clumping:
        sentences.append("We tested whether sightings of a species were more clumped than chance would make them.")
    for test, parts in ((result.drift, "two phases"), (result.drift_in_time, "first and second half of the survey")):
        if test:
            how = f"a test that shuffled whole {result.unit_noun}s" if test.by_units else "a chi-squared test"
            sentences.append(f"The composition of the {parts} was compared by {how}.")
    if sentences:
        sentences.append(f"The level of significance was {SIGNIFICANT}.")
    return sentences


def _curves(result: Result) -> list[str]:
    basis = result.curve_basis
    if basis is None or basis.size < 2:
        return []
    return [
        f"Hill numbers of orders 0, 1 and 2 were rarefied and extrapolated by {basis.noun}s following "
        f"Chao et al. (2014), with 95% bands from 50 bootstrap replicates (seed {result.options.seed})."
    ]
