"""Warnings that need the estimates, and so cannot come from the reader: untidy names, and altered rare counts."""

from collections.abc import Sequence

from survey_app.model.survey import Notice
from survey_app.phrases import counted, quoted_list
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate

NAMES_MATTER = "names_matter"
# Untidy names get a warning if they move the best estimate by more than this share.
_LEAST_SHIFT = 0.05
_REMEDY = "If so, the survey looks more complete than it is. Use the counts as they were first recorded."


def names_matter(whole: Result) -> list[Notice]:
    if whole.tidied is None or abs(_headline(whole.tidied) / _headline(whole) - 1) <= _LEAST_SHIFT:
        return []
    return [Notice(NAMES_MATTER, f"{cost_of_names(whole).removesuffix('.')} (--tidy-names).", warning=True)]


def _headline(result: Result) -> float:
    return result.best.estimate if result.best else result.estimates.observed


def cost_of_names(result: Result) -> str:
    """What tidying would do to the answer, in one line. Empty if it would change no name."""
    if (tidied := result.tidied) is None:
        return ""
    names, species = result.estimates.observed, tidied.estimates.observed
    opening = f"The list has {counted(names, 'name')}, or {species:,} species once tidied"
    if not (result.best and tidied.best):
        return f"{opening}."
    before, after = about_best_estimate.card(result)[0], about_best_estimate.card(tidied)[0]
    if before == after:
        return f"{opening}; the estimate stays {before}."
    return f"{opening}; the estimate is then {after}, not {before}."


def few_singletons(whole: Result, groups: Sequence[Result]) -> list[Notice]:
    """Whether the rare counts look removed or scaled: in the whole survey or, failing that, in some groups."""
    if sign := _sign_of_alteration(whole):
        return [Notice("few_singletons", f"{sign[0].upper()}{sign[1:]}. {_REMEDY}", warning=True)]
    doubtful = [group for group in groups if _sign_of_alteration(group)]
    if not doubtful:
        return []
    first, *others = doubtful
    sentences = [f"In the group {quoted_list([str(first.group)])}, {_sign_of_alteration(first)}."]
    if others:
        sentences.append(f"The rare counts of {quoted_list(str(group.group) for group in others)} look altered too.")
    sentences.append("If so, the comparison is unfair. Use the counts as they were first recorded.")
    return [Notice("few_singletons", " ".join(sentences), warning=True)]


def _sign_of_alteration(result: Result) -> str:
    if result.scale_factor:
        return f"the counts rise in steps of about {result.scale_factor:,}, as if scaled up from a subsample"
    if result.lacks_rarest:
        return "too few species were found just once, as if the rarest had been removed or the counts multiplied"
    return ""
