"""What may be said of the best estimate: what it is of, what it rests on, and when it is only a minimum."""

import math

from survey_app.estimators.best_estimate import BestEstimate
from survey_app.phrases import counted
from survey_app.report.result import Result
from survey_app.report.sections.rounding import rounded, span


def figures(result: Result) -> tuple[int, int, int] | None:
    """The estimate and its 95% range, rounded."""
    return rounded(result.best.range, result.estimates.observed) if result.best else None


def chao_name(result: Result) -> str:
    return "Chao2" if result.best and result.best.fit.by_units else "Chao1"


def basis_name(result: Result) -> str:
    """What was fitted, in a word."""
    if result.best is None:
        return ""
    return f"{result.unit_noun}s" if result.best.fit.by_units else result.best.basis


def _chao_is_higher(result: Result) -> bool:
    return result.best is not None and round(result.best.lower_bound) > result.best.estimate


def chao_figures(result: Result) -> tuple[str, str]:
    """Chao's estimate in whole species, and its limits, rounded outward. It has none in a bounded place."""
    assert result.best is not None and result.best_basis is not None
    chao = result.best_basis.estimates.loc[result.best_basis.chao]
    interval = "" if result.best.extent or chao["note"] else span(math.floor(chao["low"]), math.ceil(chao["high"]))
    return f"{result.best.lower_bound:,.0f}", interval


def card(result: Result) -> tuple[str, list[str]]:
    """The value to show, and the lines under it. The last of them has the estimate that the user did not choose."""
    shown = figures(result)
    assert shown is not None
    estimate, low, high = shown
    if result.is_census:
        return f"{estimate:,}", [f"Every {result.unit_noun} of the place was surveyed"]
    value, doubt = f"{estimate:,}", f"95% range {span(low, high)}"
    if result.is_minimum:
        value, doubt = f"at least {low:,}", "There may be many more"
    elif result.is_far_from_complete:
        value, doubt = f"at least {low:,}", f"Far from complete. Very roughly {estimate:,} ({span(low, high)})"
    elif low == high:
        doubt = f"No sign of more {result.species_word}"
    chao, interval = chao_figures(result)
    if not result.leads_with_chao:
        return value, [doubt, f"{chao_name(result)}: {chao}" + (f" ({interval})" if interval else "")]
    ours = f"Best estimate: {value}" + ("" if result.has_only_a_minimum else f" ({span(low, high)})")
    if result.is_minimum:
        return chao, [doubt, ours]
    return chao, [f"95% interval {interval}", ours] if interval else [ours]


def aim(result: Result) -> str:
    """The effort whose species the best estimate is of."""
    if result.best and result.best.extent:
        return f"sampling all {counted(result.best.extent, result.unit_noun)} of the place in the same way"
    if result.more_sites:
        return f"far more sampling at the same {counted(result.more_sites.fit.size, result.site_noun)}"
    if result.units_are_times:
        return "far more sampling of the same kind"
    return "far more sampling of the same kind, in an area large enough for it,"


def sentence(result: Result, past: bool = False) -> str:
    """What follows "We recorded so many species": our estimate and Chao's, with the user's choice of them first."""
    if result.best is None:
        return "That is a minimum: one list cannot show how many were missed."
    if result.is_census:
        return f"No {result.unit_noun} of the place was left out, so that is its whole list by this method."
    chao, interval = chao_figures(result)
    chao_text = f"The {chao_name(result)} estimate {'was' if past else 'is'} {chao}"
    chao_text += f" (95% interval {interval})." if interval else "."
    if result.leads_with_chao:
        subject = f"A model that allows for unequal rarity {'suggested' if past else 'suggests'}"
        sentences = [chao_text, _our_estimate(result, subject)]
    else:
        sentences = [_our_estimate(result, "We estimated" if past else "We estimate"), chao_text]
    if result.is_minimum:
        sentences.append(f"Both may be far too low, because {fault(result)}.")
    elif result.more_sites and not result.best.extent:
        total = _total(result, result.more_sites)
        if total == _total(result, result.best):
            total = "about as many"
        sentences.append(f"Far more {result.site_noun}s like them would hold {total}.")
    return " ".join(sentences)


def _our_estimate(result: Result, subject: str) -> str:
    assert result.best is not None
    seen = result.estimates.observed
    if result.is_minimum:
        return f"{subject} that there are at least {rounded(result.best.range, seen)[1]:,}."
    if result.best.high == seen and not result.best.extent:
        return "None was rare, so there is no sign that more sampling of the same kind would find more."
    return f"{subject} that {aim(result)} would find {_total(result, result.best)}."


def _total(result: Result, best: BestEstimate) -> str:
    estimate, low, high = rounded(best.range, result.estimates.observed)
    if result.is_mostly_unseen(best):
        return f"at least {low:,} in all, and very roughly {estimate:,} (95% range {span(low, high)})"
    return f"{estimate:,} in all (95% range {span(low, high)})"


def fault(result: Result) -> str:
    """Why the estimate is only a minimum."""
    if result.lacks_rarest:
        return "the rarest species seem to be missing from the data"
    if result.scale_factor:
        return "the counts look scaled up from a subsample"
    if result.is_clumped:
        return "the sightings are clumped, which hides how rare a species is"
    return "the two phases differ by more than chance, as they do with flocks or a changing community"


def caveats(result: Result) -> list[str]:
    """What the estimate assumes, for those who open the checks."""
    if result.best is None or result.is_census:
        return []
    noun = result.unit_noun
    rests_on = {
        "units": f"how many {noun}s hold each species, so flocks and patches within one do not mislead it",
        "flocks": "the number of flocks or clusters of each species, whatever their size",
        "sightings": "the counts, and takes the sightings as independent. Many plots or visits would be a safer basis",
    }[result.best.basis]
    sentences = [f"The best estimate rests on {rests_on}. It cannot allow for species that your methods never record."]
    if result.may_be_bounded and not result.best.extent:
        sentences.append(f"If the place holds only so many {noun}s, it has fewer species: give that number (--extent).")
    if _chao_is_higher(result):
        chao = (
            "is above the best estimate here. It uses just the species found once or twice, and is unsteady when they "
            "are few."
        )
    else:
        chao = "usually falls short, because it takes all rare species to be equally rare."
    return [" ".join(sentences), f"{chao_name(result)} rests on the same counts. It {chao}"]
