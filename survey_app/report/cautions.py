"""Warnings that need the estimates, and so cannot come from the reader: rare counts that look altered."""

from collections.abc import Sequence

from survey_app.model.survey import Notice
from survey_app.phrases import quoted_list
from survey_app.report.result import Result

_REMEDY = "If so, the survey looks more complete than it is. Use the counts as they were first recorded."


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
