"""Which group is richer, in words."""

from typing import Any

from survey_app.phrases import counted, listed
from survey_app.report.compared import TOO_FAR, Comparison
from survey_app.report.model import Report

# Three groups have three pairs, and all of theirs should be said.
_MOST_SAID = 3


def verdict(report: Report) -> str:
    """A few sentences, however many groups there are. Empty without groups."""
    if not report.groups:
        return ""
    if len(report.groups) < 2:
        return "There is only one group, so nothing to compare."
    comparison = report.comparison
    return " ".join([*_findings(report), *_doubts(report), *_assumptions(comparison)])


def standard_phrase(comparison: Comparison) -> str:
    if size := comparison.standard.size:
        return counted(size, comparison.noun)
    return f"{percent(comparison.standard.coverage)} coverage by {comparison.noun}s"


def percent(coverage: float) -> str:
    """With a second decimal where one would round it up to 100%."""
    return f"{coverage:.2%}" if 0.999 < coverage < 1 else f"{coverage:.1%}"


def _findings(report: Report) -> list[str]:
    comparison = report.comparison
    if (found := comparison.pairs) is None:
        return ["The data cannot tell which group has more species."]
    pairs = found.assign(**{side: found[side].map(report.called) for side in ("richer", "poorer")})
    at = f"At {standard_phrase(comparison)} each" if comparison.standard.size else "At equal coverage"
    clear = pairs[pairs["clear"]]
    if len(pairs) == 1 and clear.empty:
        pair = next(pairs.itertuples())
        said = f"{at}, the data cannot tell whether {pair.richer} or {pair.poorer} has more species"
        # Limits wider than the richness itself tell the reader nothing.
        telling = -comparison.tested[found["poorer"].iloc[0]].estimates[0] < pair.low <= 0
        return [f"{said}: the difference is {_whole(pair.difference)} {_range(pair)}." if telling else f"{said}."]
    if clear.empty:
        return [f"{at}, the data cannot tell whether the {len(comparison.tested):,} groups differ in richness."]
    if len(clear) > _MOST_SAID:
        surest, share = _claim(next(clear.itertuples())), f"{len(clear):,} of the {len(pairs):,} pairs of groups"
        sentences = [f"{at}, {share} differ in richness.", f"Most clearly, {surest}."]
    else:
        first, *others = map(_claim, clear.itertuples())
        sentences = [f"{at}, {first}.", *(f"{claim}." for claim in others)]
    unclear = pairs[~pairs["clear"]]
    if len(unclear) == 1:
        sentences.append(f"The data cannot tell {unclear['richer'].iloc[0]} from {unclear['poorer'].iloc[0]}.")
    elif len(unclear):
        sentences.append(f"For the other {len(unclear):,} pairs, the data cannot tell.")
    return sentences


def _claim(pair: Any) -> str:
    return f"{pair.richer} has {_whole(pair.difference)} more species than {pair.poorer} {_range(pair)}"


def _range(pair: Any) -> str:
    return f"({_whole(pair.low)} to {_whole(pair.high)})"


def _whole(species: float) -> str:
    return f"{species:z,.0f}".replace("-", "−")


def _doubts(report: Report) -> list[str]:
    comparison, sentences = report.comparison, []
    for reason in dict.fromkeys(comparison.doubts.values()):
        names = [report.called(name) for name, own in comparison.doubts.items() if own == reason]
        if reason == TOO_FAR:
            sentences.append(f"{listed(names, 3)} would need over double the sample to be compared there.")
        else:
            sentences.append(f"{listed(names, 3)} {'has' if len(names) == 1 else 'have'} {reason} to compare.")
    return sentences


def _assumptions(comparison: Comparison) -> list[str]:
    if comparison.pairs is None:
        return []
    sentences = []
    if comparison.options.curves_by not in (None, comparison.by):
        sentences.append(
            f"The groups cannot be compared by {comparison.options.curves_by}, so {comparison.by} were used."
        )
    if comparison.assumes_independence:
        sentences.append(
            "This assumes independent sightings: flocks or patches make a difference look surer than it is."
        )
    return sentences
