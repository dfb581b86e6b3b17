"""What a paper needs: a methods paragraph with this survey's figures, its references, and how to reproduce it."""

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, quoted_list
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections.wording import figure
from survey_app.resources import VERSION

LAYOUT_NAMES = {
    "log": "log of sightings",
    "frequency-counts": "number of species with each abundance",
    "tally": "tally",
    "species-rows": "matrix, species in rows",
    "species-columns": "matrix, species in columns",
}
REFERENCES = (
    "Montgomery-Smith, S. and Schürmann, T. (2014). Unbiased estimators for entropy and class number. arXiv:1410.5002.",
    "Chao, A. (1984). Nonparametric estimation of the number of classes in a population. Scandinavian Journal of "
    "Statistics 11:265–270.",
    "Chao, A. (1987). Estimating the population size for capture-recapture data with unequal catchability. Biometrics "
    "43:783–791.",
    "Chao, A., Gotelli, N. J., Hsieh, T. C., Sander, E. L., Ma, K. H., Colwell, R. K. and Ellison, A. M. (2014). "
    "Rarefaction and extrapolation with Hill numbers: a framework for sampling and estimation in species diversity "
    "studies. Ecological Monographs 84:45–67.",
)


def methods_paragraph(report: Report) -> str:
    result = report.whole
    sentences = ["With all groups pooled:"] if report.groups else []
    sentences += _two_phase(result)
    if basis := result.basis():
        name, source = ("chao1", "Chao 1984") if basis.units is None else ("chao2", "Chao 1987")
        row = basis.estimates.loc[name]
        if not row["note"]:
            sentences.append(
                f"On all {counted(basis.size, basis.noun)}, {name.capitalize()} ({source}) was "
                f"{figure(row['estimate'])} "
                f"(95% interval {figure(row['low'])} to {figure(row['high'])}) and sample coverage was "
                f"{basis.coverage:.4f}."
            )
        sentences.append(
            "Hill numbers of orders 0, 1 and 2 were rarefied and extrapolated following Chao et al. (2014), with 95% "
            f"bands from 50 bootstrap replicates (seed {report.options.seed})."
        )
    if report.groups:
        sentences.append(f"The same analysis was made for each of {counted(len(report.groups), 'group')}.")
    if report.mean_m4_star:
        mean, se, groups = report.mean_m4_star
        sentences.append(f"The mean of M4* over the {groups} groups that had one was {figure(mean)} (SE {figure(se)}).")
    return " ".join([*sentences, f"Calculations used survey-app {VERSION}."])


def _two_phase(result: Result) -> list[str]:
    found = result.estimates
    noun = "sighting" if result.survey.counted else "presence record"
    sentences = [f"A first sample of {counted(found.n, noun)} held {found.m3:,} species (M3)."]
    if found.m4 is not None:
        fixed = ", its size fixed beforehand," if result.options.stopping == "fixed" else ""
        again = "all" if found.status is Status.COMPLETE else f"{found.m3 - len(found.pending):,}"
        provisional = " This is provisional, and runs low." if found.pending else ""
        sentences.append(
            f"A follow-up of {counted(found.m, noun)}{fixed} saw {again} of them again, and brought the species "
            "seen to "
            f"{found.observed:,}. The order-free estimator M4 of Montgomery-Smith and Schürmann (2014) gave "
            f"{figure(found.m4)} species.{provisional}"
        )
    if found.m4_star is not None:
        cut = (
            f"on the {found.completed_at:,} sightings up to"
            if found.completed_at
            else "assuming that the follow-up ended at"
        )
        sentences.append(
            f"M4*, which corrects M4 for the stopping rule, was {figure(found.m4_star)} (SE "
            f"{figure(found.m4_star_se)}), "
            f"{cut} the last re-sighting."
        )
    if found.m2 is not None:
        sentences.append(f"The order-based M2 was {figure(found.m2)}.")
    if result.interval:
        sentences.append(
            "The 95% interval for richness, from a Bayesian mixed-Poisson model of the species seen 10 times or fewer, "
            "was {:,} to {:,}.".format(*result.interval)
        )
    if result.is_clumped:
        sentences.append("A runs test found the sightings clumped (P < 0.01), against the assumption of independence.")
    if result.has_drifted:
        sentences.append("A chi-squared test found that the phases differed in composition (P < 0.01).")
    return sentences


def provenance(report: Report) -> list[tuple[str, str]]:
    options = report.options
    facts = [pair for source in report.reading.sources for pair in (("Input", source.name), ("SHA-256", source.sha256))]
    facts += [("Version", f"survey-app {VERSION}"), ("Seed", str(options.seed)), ("Command", report.command)]
    if options.rename:
        facts.append((options.rename_file, "; ".join(f"{old} → {new or '(left out)'}" for old, new in options.rename)))
    if options.checklist is not None:
        facts.append((options.checklist_file, counted(len(options.checklist), "name")))
    return facts


def reading_summary(report: Report) -> str:
    """One line on how the files were read."""
    reading, lines = report.reading, []
    for one, account in list(zip(reading.tables, reading.sightings.left_out, strict=True))[:2]:
        left_out = sum(len(item.rows) for item in account)
        where = one.table.place if len(reading.sources) > 1 else f"sheet “{one.sheet.name}”"
        sheet = ("", "first sample in ", "follow-up in ")[one.phase] + f"{where}, " * (one.sheet.name != report.title)
        species = "" if one.roles.species.across else f", species from “{one.roles.species.name}”"
        if one.roles.counts and not (one.roles.phase and one.roles.phase.across):
            columns = quoted_list((one.table.labels[column] for column in one.roles.counts), 3)
            species += f", counts from {columns}"
        lines.append(
            f"{sheet}{LAYOUT_NAMES[one.roles.layout]}{species}, "
            f"{counted(one.table.height - left_out, 'row')} used, {left_out:,} left out"
        )
    more = len(reading.tables) - 2
    return " · ".join(lines + [counted(more, "more table")] * (more > 0))
