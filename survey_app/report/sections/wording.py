"""The sentences that explain a result. Each is written once, for the page and for every export."""

import math
from dataclasses import dataclass

from survey_app.estimators.two_phase import Gap, Status
from survey_app.phrases import counted, listed
from survey_app.report.result import Result

NAMES = {
    "m3": "M3",
    "m4": "M4",
    "m4_star": "M4*",
    "m1": "M1",
    "m2": "M2",
    "h1": "H1",
    "h2": "H2",
    "h3": "H3",
    "observed": "Species seen",
    "chao1": "Chao1",
    "chao1_bc": "Chao1-bc",
    "ichao1": "iChao1",
    "ace": "ACE",
    "chao2": "Chao2",
    "chao2_bc": "Chao2-bc",
    "ichao2": "iChao2",
    "ice": "ICE",
    "jackknife1": "Jackknife 1",
    "jackknife2": "Jackknife 2",
    "chao1_first": "Chao1, first sample",
    "chao1_both": "Chao1, both phases",
}
MEANINGS = {
    "m3": "The number of species in the first sample. It misses the rare ones, so it runs low.",
    "m4": "M3 plus each species' contribution, as Montgomery-Smith and Schürmann give it. It needs no order.",
    "m4_star": "M4 runs low when the follow-up stops at the last re-sighting. M4* is right on average, but noisier.",
    "observed": "All species seen in either phase. The interval is for the true number, seen or not.",
    "m2": "The mean wait, in sightings, until each first-sample sighting's species returns. Clumping does not bias it.",
    "m1": "The same wait for the very first sighting alone. Unbiased, but far too noisy to report.",
    "h3": "Shannon entropy in nats (not its exponential), from the waits that make M2.",
    "h2": "Shannon entropy in nats, from the very first sighting alone. Far too noisy to report.",
    "h1": "Shannon entropy in nats, from where each species on a full checklist first appears.",
}
STATUS_NAMES = {
    Status.COMPLETE: "Complete",
    Status.INCOMPLETE: "Unfinished",
    Status.NO_FOLLOW_UP: "No follow-up",
    Status.TOO_SMALL: "Too small",
}
GAPS = {
    Gap.NO_FOLLOW_UP: "Needs a follow-up.",
    Gap.INCOMPLETE: "Needs every pending species to be seen again.",
    Gap.TOO_SMALL: "Needs more sightings, or an earlier split.",
    Gap.NO_ORDER: "Needs the order of sightings, as in a log.",
    Gap.FIXED_SIZE: "Does not apply to a follow-up of fixed size. Use M4.",
    Gap.RAN_ON: "The follow-up did not end at the last re-sighting. A log in order could be cut there.",
    Gap.NO_CHECKLIST: "Needs a checklist of every species present (--checklist).",
    Gap.CHECKLIST_UNSEEN: "Needs every species on the checklist to be seen.",
    Gap.CHECKLIST_SHORT: "Needs a full checklist, but some species seen are not on it.",
    Gap.BY_UNITS: "Needs single sightings in order, not sample units.",
}


@dataclass(frozen=True)
class Headline:
    """One of the four figures at the top. `value` is a dash where it is missing, and `detail` then says why."""

    key: str
    label: str
    value: str
    detail: str


def figure(value: float | None) -> str:
    return "–" if value is None or math.isnan(value) else f"{value:,.2f}".replace("-", "−")


def headlines(result: Result) -> list[Headline]:
    found, gaps = result.estimates, result.estimates.gaps
    if found.m4 is None:
        m4 = GAPS[gaps["m4"]]
    else:
        m4 = (
            f"M3 {'−' if found.m4 < found.m3 else '+'} {figure(abs(found.m4 - found.m3))}, from a follow-up of "
            f"{found.m:,}"
        )
    if found.status is Status.INCOMPLETE:
        m4 = "Provisional: it runs low while species are pending"
    # The formula for the standard error is cut off at 0, which must not read as certainty.
    se = f"SE {figure(found.m4_star_se)}" if found.m4_star_se else "Its SE cannot be estimated"
    star = GAPS[gaps["m4_star"]] if "m4_star" in gaps else f"Right on average (M4 runs low), but noisier. {se}"
    seen = (
        "95% interval for the true number: {:,} to {:,}".format(*result.interval)
        if result.interval
        else "In either phase"
    )
    return [
        Headline("m3", "M3, naive richness", f"{found.m3:,}", f"Species in a first sample of {found.n:,}"),
        Headline("m4", "M4, corrected richness", figure(found.m4), m4),
        Headline("m4_star", "M4*, adjusted", figure(found.m4_star), star),
        Headline("observed", "Species seen", f"{found.observed:,}", seen),
    ]


def status_sentence(result: Result) -> str:
    found = result.estimates
    if found.status is Status.TOO_SMALL:
        return f"This group has {result.survey.unsplit}."
    if found.status is Status.NO_FOLLOW_UP:
        return f"This is a first sample alone. M4 needs a follow-up that sees its {found.m3:,} species again."
    if found.status is Status.INCOMPLETE:
        have = "has" if len(found.pending) == 1 else "have"
        return (
            f"{len(found.pending):,} of the first sample's {found.m3:,} species {have} not been seen again: "
            f"{listed(found.pending, 8)}."
        )
    sentence = "Every species of the first sample was seen again."
    if found.m4_star is not None and found.completed_at is None:
        return f"{sentence} M4* assumes that the follow-up stopped right then."
    if found.m4_star is not None and found.completed_at and found.completed_at < found.m:
        return (
            f"{sentence} That took {counted(found.completed_at, 'sighting')}, which M4* uses; M4 uses all {found.m:,}."
        )
    return sentence


def recommendation(result: Result) -> str:
    """Which number to report."""
    found = result.estimates
    seen = f"the {found.observed:,} species seen"
    if found.status is Status.TOO_SMALL:
        return "Report it as too small, and do not set its M3 beside the others."
    if result.interval is None:
        basis = result.basis()
        if basis is None:
            return f"Report {seen}. Presence in a single sample unit supports no estimate."
        chao2 = basis.estimates.loc["chao2"]
        limits = f"95% interval {figure(chao2['low'])} to {figure(chao2['high'])}"
        return f"Report Chao2, {figure(chao2['estimate'])} ({limits}). M4 needs sightings of individuals, not presence."
    interval = "the interval {:,} to {:,}".format(*result.interval)
    if result.has_drifted:
        return (
            f"Report {seen}, as a total for the whole period. The phases differ in make-up, so no estimate here "
            "describes one steady community."
        )
    if result.is_clumped and found.m2 is not None:
        m2 = f"M2, {figure(found.m2)}"
        which = f"{m2}, beside {seen}" if found.m2 >= found.observed else f"{seen} as a minimum, and {m2}, for averages"
        return f"Report {which}. Sightings are clumped, which biases M4, M4* and Chao1 but not the order-based M2."
    if result.is_clumped:
        return (
            f"Report {seen} as a minimum. Sightings are clumped, so {interval} may be too low. M2 will suit a "
            "complete survey."
        )
    if result.options.stopping == "fixed" and found.m4 is not None:
        return f"Report M4, which suits a follow-up of fixed size, beside {seen} and {interval}."
    if found.status is not Status.COMPLETE:
        wait = "Do not publish M4 yet. " if found.m4 is not None else ""
        return f"{wait}For now, report {seen} with {interval}."
    if result.one_of_many and found.m4_star is not None:
        return (
            f"Average M4* over the groups, because its errors cancel. For this group alone, report {seen} with "
            f"{interval}."
        )
    many = " To average over sites or years, use M4*." if found.m4_star is not None else ""
    return f"For one site, report {seen} and {interval} beside M4: the interval is usually the better guide.{many}"


def caveat(result: Result) -> str | None:
    """Why an estimate may be less than the species seen, or more than the interval allows."""
    found = result.estimates
    keys = ("m4", "m4_star", "m2") if result.is_clumped else ("m4", "m4_star")
    low = [NAMES[key] for key in keys if (value := getattr(found, key)) is not None and value < found.observed - 1e-9]
    if not low:
        if found.m4 is not None and result.interval and found.m4 > result.interval[1] + 1:
            return "M4 is above the interval. One species that is slow to return can lift it that far by chance."
        return None
    return (
        f"{listed(low)} {'is' if len(low) == 1 else 'are'} below the {found.observed:,} species actually seen. That is "
        "common, and no error: the method follows only the first sample's species, and raising low results would "
        f"bias it. The true number is at least {found.observed:,}."
    )


def _p(value: float) -> str:
    return "P < 0.001" if value < 0.001 else f"P = {value:.3f}"


def clumping_sentence(result: Result) -> str:
    test = result.clumping
    if test is None:
        why = "there are too few repeats" if result.survey.pooled.ordered else "it needs the order of sightings"
        return f"Clumping was not tested, because {why}. M4, M4*, Chao1 and the interval assume that there is none."
    facts = (
        f"{test.observed:.0%} of sightings repeat the species before, against {test.expected:.0%} by chance "
        f"({_p(test.p_value)})"
    )
    if not test.found:
        return f"No sign of clumping: {facts}."
    flocks = " Counting each row once (--each-row-once) may remove it." if result.survey.pooled.counts.max() > 1 else ""
    return (
        f"Sightings are clumped: {facts}. M3, M4, M4* and Chao1 then run low, and the intervals and the "
        f"forecast are too sure. Clumping alone leaves M1 and M2 unbiased, but not H1 to H3.{flocks}"
    )


def drift_sentence(result: Result) -> str:
    test = result.drift
    if test is None:
        return "Drift between the phases was not tested, because it needs more sightings in both."
    facts = (
        f"their shares of sightings differ by {test.observed:.0%}, against about {test.expected:.0%} by chance "
        f"({_p(test.p_value)})"
    )
    if not test.found:
        return f"No sign of drift between the phases: {facts}."
    cause = (
        "The community changed" if result.survey.pooled.ordered else "The community changed, or sightings are clumped"
    )
    return (
        f"The phases differ: {facts}. {cause}. Species that declined push M2, M4 and M4* up, and newcomers are "
        "missed by "
        "them. Chao1 and the interval on both phases describe the whole period's pool, not one time."
    )


def arithmetic(result: Result, name: str) -> str:
    """How one species' contribution comes about."""
    found = result.estimates
    row = found.species[found.species["name"] == name].iloc[0]
    r, s, n, m = int(row["r"]), int(row["s"]), found.n, found.m
    if not r:
        return f"{name} is new in the follow-up. It adds {counted(s, 'sighting')} to m, but has no contribution."
    if found.m4 is None:
        return f"{name} has r = {r:,}. Its contribution needs a follow-up."
    terms = f"({m:,} + 1)/({s:,} + 1) − ({n:,} + 1)/({r:,} + 1)"
    values = f"{figure(row['follow_up_term'])} − {figure(row['first_term'])}"
    total = f"{row['contribution']:+z,.4f}".replace("-", "−")
    return f"{name}: r = {r:,} and s = {s:,}, so its contribution is ({terms}) / {n:,} = ({values}) / {n:,} = {total}."
