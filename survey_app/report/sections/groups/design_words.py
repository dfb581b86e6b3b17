"""What a comparison rests on, and what is uneven in its design, in words."""

import calendar
from collections.abc import Container, Iterable

import numpy as np

from survey_app.phrases import counted, listed
from survey_app.report.groups.by_site import BySite
from survey_app.report.groups.study import Study
from survey_app.report.model import Report

# Up to this many groups are each named with their number of sites.
_MOST_NAMED = 3


def replicates_phrase(report: Report, left_out: Container[str]) -> str:
    """Such as "3 sites in Forest and 3 in Meadow, each visited 12 times". Empty without sample units."""
    study = report.comparison.study
    sites, groups = study.sites, study.main_groups
    if sites is None:  # with sites, a group that is left out of the pooled comparison is still compared per site
        groups = [name for name in groups if name not in left_out]
    if len(groups) < 2:
        return ""
    if sites is None:
        return _in_each_group(report, {name: study.units[name].size for name in groups}, study.unit_noun)
    numbers = {name: len(sites.in_group(name)) for name in groups}
    phrase = _in_each_group(report, numbers, sites.noun)
    if study.sites_recur:
        in_all = len(np.unique(np.concatenate([sites.in_group(name) for name in groups])))
        if set(numbers.values()) == {in_all}:
            phrase = f"the same {counted(in_all, sites.noun)} in each {group_noun(study)}"
        else:
            phrase = (
                f"{counted(in_all, sites.noun)}, {_least_to_most(numbers.values())} of them in each {group_noun(study)}"
            )
    if not study.has_units_within_sites:
        return phrase
    sizes = np.concatenate([np.unique(sites.of_unit[name], return_counts=True)[1] for name in groups])
    if study.unit_noun == "visit" and sizes.max() > 1:
        return f"{phrase}, each visited {_least_to_most(sizes)} times"
    return f"{phrase}, each with {_least_to_most(sizes)} {study.unit_noun}s"


def group_noun(study: Study) -> str:
    return "year" if study.years else "group"


def _in_each_group(report: Report, numbers: dict[str, int], noun: str) -> str:
    if len(numbers) > _MOST_NAMED:
        plural = "" if max(numbers.values()) == 1 else "s"
        return f"{_least_to_most(numbers.values())} {noun}{plural} in each {group_noun(report.comparison.study)}"
    (first, number), *others = numbers.items()
    parts = [f"{counted(number, noun)} in {report.called(first)}"]
    return listed(parts + [f"{number:,} in {report.called(name)}" for name, number in others])


def _least_to_most(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    least, most = ordered[0], ordered[-1]
    return f"{least:,}" if least == most else f"{least:,} to {most:,}"


def site_noun(study: Study) -> str:
    return study.sites.noun if study.sites else "site"


def effort_phrase(by_site: BySite) -> str:
    """Such as "in 4 visits in July and August". Empty where each site is one sample unit, and all months count."""
    study = by_site.study
    parts = []
    if study.has_units_within_sites or study.sites is None:
        parts.append(f"in {counted(by_site.effort, study.unit_noun)}")
    if by_site.months:
        parts.append(months_phrase(by_site.months))
    return " ".join(parts)


def months_phrase(months: list[int]) -> str:
    names = [calendar.month_name[month] for month in months]
    if len(months) > 2 and months[-1] - months[0] == len(months) - 1:
        return f"from {names[0]} to {names[-1]}"
    return f"in {listed(names, len(names))}"


def design_warnings(report: Report) -> list[str]:
    """Where groups differ in their sites or their seasons, and what was done about it."""
    study, by_site, warnings = report.comparison.study, report.comparison.by_site, []
    groups, sites = f"{group_noun(study)}s", f"{site_noun(study)}s"
    if study.sites_differ and study.sites_recur:
        assert study.sites is not None
        numbers = _least_to_most(len(study.sites.in_group(name)) for name in study.main_groups)
        warnings.append(
            f"The {groups} had different {sites} ({numbers} in each). Other {sites} hold other species, so the "
            f"{groups}' totals should not be compared."
        )
    elif study.sites_differ:
        warnings.append(f"No {site_noun(study)} was surveyed twice, so a difference may be one of place, not of time.")
    if by_site.months and (by_site.applies or by_site.trend):
        warnings.append(
            f"The {groups} were surveyed in different seasons. Figures per {site_noun(study)} are for the months "
            "that they all shared, but totals are for every month."
        )
    elif study.seasons_differ:
        warnings.append(f"The {groups} were surveyed at different times of year, which alone can make them differ.")
    if study.sites and study.sites.renumbered:
        warnings.append(
            f"{sites.capitalize()} with the same number in different {groups} were taken as different {sites}. If "
            "they are the same, choose their column (--replicate)."
        )
    return warnings
