"""The phrases that a comparison's verdict, its panels and its Methods share."""

import calendar
from typing import Any

import pandas as pd

from survey_app.phrases import as_one_name, counted, listed
from survey_app.report.groups.by_site import BySite
from survey_app.report.groups.over_time import OverTime
from survey_app.report.groups.pooled import Comparison
from survey_app.report.groups.study import Study
from survey_app.report.sections.rounding import number
from survey_app.report.sections.wording import effort_in_words

MOST_CHARTED = 60
# The table of tests shows this many of each kind, the surest first. A sentence quotes no other.
MOST_TESTS_SHOWN = 100
# With one decimal, a higher coverage could be printed as 100%.
_NEARLY_FULL_COVERAGE = 0.999


def measure(study: Study) -> str:
    return f"richness per {study.sites.noun}" if study.sites else "richness"


def effort_phrase(by_site: BySite) -> str:
    """Such as "in 4 visits in July and August". Empty where each site is one sample unit, of no stated effort."""
    parts, months = [], [calendar.month_name[month] for month in by_site.months]
    if by_site.effort_name:
        parts.append("in " + effort_in_words(f"{float(f'{by_site.effort:.5g}'):,.10g}", by_site.effort_name))
    elif by_site.rows.duplicated(["group", "site"]).any():
        parts.append(f"in {counted(int(by_site.effort), by_site.study.unit_noun)}")
    if len(months) > 2 and by_site.months[-1] - by_site.months[0] == len(months) - 1:
        parts.append(f"from {months[0]} to {months[-1]}")
    elif months:
        parts.append(f"in {listed(months, len(months))}")
    return " ".join(parts)


def standard_phrase(comparison: Comparison) -> str:
    if size := comparison.standard.size:
        return counted(size, comparison.noun)
    return f"{percent(comparison.standard.coverage)} coverage by {comparison.noun}s"


def percent(coverage: float) -> str:
    return f"{coverage:.2%}" if _NEARLY_FULL_COVERAGE < coverage < 1 else f"{coverage:.1%}"


def limits(test: Any, digits: int = 1) -> str:
    """Such as "0.4 to 2.1". A clear limit of 0.04 gets a further decimal, since 0.0 would not look clear."""
    if test.clear and 0 in (round(test.low, digits), round(test.high, digits)):
        digits += 1
    return "" if pd.isna(test.low) else f"{number(test.low, digits)} to {number(test.high, digits)}"


def decimals(change: OverTime | None) -> int:
    return 2 if change and change.is_trend else 1


def series_called(name: str) -> str:
    return f"group {name}" if name.isdigit() else as_one_name(name)


def axis_title(title: str, groups: int) -> str:
    """For a chart with a row for each group."""
    return f"{title} (first {MOST_CHARTED} groups)" if groups > MOST_CHARTED else title
