"""What may be said of the best estimate: what it is of, what it rests on, and when it is only a minimum."""

import math

from survey_app.estimators.best_estimate import BestEstimate
from survey_app.phrases import counted
from survey_app.report.result import Result
from survey_app.report.sections.rounding import rounded, span
from survey_app.report.sections.wording import MEANINGS, paragraph


def chao_name(result: Result) -> str:
    return "Chao2" if result.best and result.best.fit.by_units else "Chao1"


def basis_name(result: Result) -> str:
    """What was fitted, in a word."""
    assert result.best is not None
    return f"{result.unit_noun}s" if result.best.fit.by_units else result.best.basis


def chao_figures(result: Result) -> tuple[str, str]:
    """Chao's estimate in whole species, and its limits, rounded outward. It has none in a bounded place."""
    assert result.best is not None and result.best_basis is not None
    chao = result.best_basis.estimates.loc[result.best_basis.chao]
    has_limits = not (result.best.extent or chao["note"]) and chao["low"] < chao["high"]
    interval = span(math.floor(chao["low"]), math.ceil(chao["high"])) if has_limits else ""
    return f"{result.best.lower_bound:,.0f}", interval


def card(result: Result) -> tuple[str, str]:
    """The value to show, and the line under it."""
    assert result.best is not None
    estimate, low, high = rounded(result.best.range, result.estimates.observed)
    if result.is_census:
        return f"{estimate:,}", f"Every {result.unit_noun} of the place was surveyed"
    if result.is_minimum:
        return f"at least {low:,}", "There may be many more"
    if result.best.is_far_from_complete:
        return f"at least {low:,}", f"Far from complete. Very roughly {estimate:,} ({span(low, high)})"
    if low == high:
        return f"{estimate:,}", f"No sign of more {result.species_word}"
    return f"{estimate:,}", f"95% range {span(low, high)}"


def aim(result: Result) -> str:
    """The effort whose species the best estimate is of."""
    if result.best and result.best.extent:
        return f"sampling all {counted(result.best.extent, result.unit_noun)} of the place in the same way"
    if result.more_sites:
        return f"far more sampling at the same {counted(result.more_sites.fit.size, result.site_noun)}"
    if result.units_are_times:
        return "far more sampling of the same kind"
    return "far more sampling of the same kind, in an area large enough for it,"


def sentence(result: Result) -> str:
    """What follows "We recorded so many species": our estimate and Chao's, with the user's choice of them first."""
    best = result.best
    if best is None:
        return "That is a minimum: one list cannot show how many were missed."
    if result.is_census:
        return f"No {result.unit_noun} of the place was left out, so that is its whole list by this method."
    ours, further = f"We estimated that {aim(result)} would find {_total(result, best)}.", ""
    if result.is_minimum:
        ours = f"We estimated that there are {card(result)[0]}."
        further = f"Both may be far too low, because {_fault(result)}."
    elif best.high == result.estimates.observed and not best.extent:
        ours = "None was rare, so there is no sign that more sampling of the same kind would find more."
    if result.more_sites and not (result.is_minimum or best.extent):
        total = _total(result, result.more_sites)
        total = "about as many" if total == _total(result, best) else total
        further = f"Far more {result.site_noun}s like them would hold {total}."
    value, interval = chao_figures(result)
    chao = f"The {chao_name(result)} estimate was {value}" + (f" (95% interval {interval})." if interval else ".")
    return paragraph(chao, ours, further) if result.leads_with_chao else paragraph(ours, chao, further)


def _total(result: Result, best: BestEstimate) -> str:
    estimate, low, high = rounded(best.range, result.estimates.observed)
    if best.is_far_from_complete:
        return f"at least {low:,} in all, and very roughly {estimate:,} (95% range {span(low, high)})"
    return f"{estimate:,} in all (95% range {span(low, high)})"


def _fault(result: Result) -> str:
    """Why the estimate is only a minimum."""
    if alteration := sign_of_alteration(result):
        return alteration
    if result.is_clumped:
        return "the sightings are clumped, which hides how rare a species is"
    return "the two phases differ by more than chance, as they do with flocks or a changing community"


def sign_of_alteration(result: Result) -> str:
    if result.scale_factor:
        return f"the counts rise in steps of about {result.scale_factor:,}, as if scaled up from a subsample"
    if result.lacks_rarest:
        return "too few species were found just once, as if the rarest had been removed or the counts multiplied"
    return ""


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
    text = f"The best estimate rests on {rests_on}. It cannot allow for species that your methods never record."
    if result.may_be_bounded and not result.best.extent:
        text += f" If the place holds only so many {noun}s, it has fewer species: give that number (--extent)."
    return [text, f"{chao_name(result)} rests on the same counts. {MEANINGS['chao']}"]
