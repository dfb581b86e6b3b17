"""What a comparison rests on, and what is uneven in its design, in words."""

import calendar
from collections.abc import Iterable

from survey_app.phrases import counted, listed
from survey_app.report.groups.by_site import BySite
from survey_app.report.groups.study import Study
from survey_app.report.model import Report
from survey_app.report.sections.groups.ranking_words import MOST_NAMED


def replicates_phrase(report: Report) -> str:
    """Such as "3 sites in Forest and 3 in Meadow". The numbers are those of the table that the answer starts with."""
    comparison = report.comparison
    study, by_site = comparison.study, comparison.by_site
    if comparison.change and comparison.answers_by_time:
        cells = comparison.change.cells
        times = counted(cells["time"].nunique(), "year" if comparison.change.are_years else "period")
        if study.sites is None:
            return times
        sites = cells["site"].nunique()
        return f"{counted(sites, study.site_noun)}{', each compared with itself,' * (sites > 1)} in {times}"
    if by_site.applies:
        numbers, in_all = by_site.groups["sites"].to_dict(), by_site.cells["site"].nunique()
        if set(numbers.values()) == {in_all}:
            return f"the same {counted(in_all, study.site_noun)} in each {group_noun(study)}"
        return _in_each_group(report, numbers, study.site_noun)
    numbers = {name: units.size for name, units in comparison.replicates.items() if name in comparison.tested}
    return _in_each_group(report, numbers, comparison.replicate_noun) if len(numbers) > 1 else ""


def group_noun(study: Study) -> str:
    return "year" if study.years else "group"


def _in_each_group(report: Report, numbers: dict[str, int], noun: str) -> str:
    if len(numbers) > MOST_NAMED:
        plural = "" if max(numbers.values()) == 1 else "s"
        return f"{_least_to_most(numbers.values())} {noun}{plural} in each {group_noun(report.comparison.study)}"
    (first, number), *others = numbers.items()
    parts = [f"{counted(number, noun)} in {report.called(first)}"]
    return listed(parts + [f"{number:,} in {report.called(name)}" for name, number in others])


def _least_to_most(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    least, most = ordered[0], ordered[-1]
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"


def amount_of_effort(by_site: BySite) -> str:
    """Such as "4 visits" or "16 trap nights". Empty where each site is one sample unit, of no stated effort."""
    study = by_site.study
    if by_site.effort_name:
        return f"{float(f'{by_site.effort:.5g}'):,.10g} {by_site.effort_name}"
    has_several = by_site.rows.duplicated(["group", "site"]).any()
    return counted(int(by_site.effort), study.unit_noun) if has_several else ""


def effort_phrase(by_site: BySite, preposition: str = "in") -> str:
    """Such as "in 4 visits in July and August". It may be empty."""
    amount = amount_of_effort(by_site)
    months = months_phrase(by_site.months) if by_site.months else ""
    return f"{preposition} {amount} {months}".strip() if amount else months


def left_out_sentence(by_site: BySite) -> str:
    cases, site = counted(by_site.left_out, "case"), by_site.study.site_noun
    return f"In {cases}, a {site} had too little known effort and was left out."


def months_phrase(months: list[int]) -> str:
    names = [calendar.month_name[month] for month in months]
    if len(months) > 2 and months[-1] - months[0] == len(months) - 1:
        return f"from {names[0]} to {names[-1]}"
    return f"in {listed(names, len(names))}"


def design_warnings(report: Report) -> list[str]:
    """What the comparison had to assume about the sites."""
    study, warnings = report.comparison.study, []
    groups, sites = f"{group_noun(study)}s", f"{study.site_noun}s"
    if study.sites_differ and not study.sites_recur:
        warnings.append(f"No {study.site_noun} was surveyed twice, so a difference may be one of place, not of time.")
    if study.sites and study.sites.renumbered and not study.sites_recur:
        warnings.append(
            f"{sites.capitalize()} with the same number in different {groups} were taken as different {sites}. If "
            "they are the same, choose their column (--replicate)."
        )
    return warnings
