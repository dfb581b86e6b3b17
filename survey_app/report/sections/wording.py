"""What things are called, by us and by the user, what each estimate means, and why one is missing."""

import re
from collections.abc import Iterable

from survey_app.estimators.two_phase import Gap, Status
from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted
from survey_app.reading.words.effort_words import ANY_EFFORT
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.report.result import Result
from survey_app.report.sections.rounding import number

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
    "chao2_first": "Chao2, first sample",
    "chao2_both": "Chao2, both phases",
}
MEANINGS = {
    "m3": "The number of species in the first sample. It misses the rare ones, so it runs low.",
    "m4": "M4 corrects M3 for the species that the first sample missed. The longer the known species take to be seen "
    "again, the more were missed.",
    "observed": "All species recorded. The true number is at least this.",
    "best": "The species that far more sampling of the same kind would find, with those seen. If you give the size of "
    "the place, it is those that sampling all of it would find.",
    "chao": "Chao's estimate uses just the species found once or twice, and takes all rare species to be equally rare. "
    "It is usually below the best estimate, but when those species are few it is unsteady, and may be above it.",
    "more": "The new species that so much more of the same work would find.",
    "m2": "The mean wait until the first sample's species return. Clumping does not bias it, but seasons do.",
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
    Gap.INCOMPLETE: "Needs every species of the first sample to be seen again.",
    Gap.TOO_SMALL: "Needs more sightings, or an earlier split.",
    Gap.NO_ORDER: "Needs the order of sightings, as in a log.",
    Gap.FIXED_SIZE: "Does not apply to a follow-up of fixed size. Use M4.",
    Gap.RAN_ON: "The follow-up did not end at the last re-sighting. A log in order could be cut there.",
    Gap.NO_CHECKLIST: "Needs a checklist of every species present (--checklist).",
    Gap.CHECKLIST_UNSEEN: "Needs every species on the checklist to be seen.",
    Gap.CHECKLIST_SHORT: "Needs a full checklist, but some species seen are not on it.",
    Gap.BY_UNITS: "Needs single sightings in order, not sample units.",
}
# Where a header such as plot_id, plot.id or PlotId breaks into words.
_WORD_BREAK = re.compile(r"[\s_]+|(?<=[a-z]{2})\.?(?=[A-Z])|(?<=[a-z])\.(?=[a-z])")
# A header may run such a word together with another, as idplot and habitattype do.
_RUN_TOGETHER = re.compile(r"(?i)(id)?([^\W\d]{4,}?)(id|name|date|type|code|number)?")


def paragraph(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def header_in_words(header: str) -> str:
    """A column's header as a sentence has it: "start date" for Start_Date, and "plot" for plotID or idplot."""
    words: list[str] = []
    for word in _WORD_BREAK.split(header):
        parts = _RUN_TOGETHER.fullmatch(word)
        words += parts.groups("") if parts and meaning_of(parts[2]) else [word]
    words = [word for word in words if word.casefold() not in ("", "id")]
    return " ".join(word.lower() if word.istitle() else word for word in words) or header


def effort_in_words(amount: str, name: str) -> str:
    return f"an effort of {amount}" if name == ANY_EFFORT else f"{amount} {name}"


def arithmetic(result: Result, name: str) -> str:
    """How one species' contribution comes about."""
    estimates = result.estimates
    row = estimates.species[estimates.species["name"] == name].iloc[0]
    r, s, n, m = int(row["r"]), int(row["s"]), estimates.n, estimates.m
    if not r:
        return f"{name} is new in the follow-up, with s = {s:,}. It has no contribution."
    if estimates.m4 is None:
        return f"{name} has r = {r:,}. Its contribution needs a follow-up."
    later, first = number(row["follow_up_term"], 2), number(row["first_term"], 2)
    total = f"{row['contribution']:+z,.4f}".replace("-", "−")
    return (
        f"{name}: r = {r:,} and s = {s:,}. Its wait is ({m:,} + 1)/({s:,} + 1) = {later} {result.noun}s in the "
        f"follow-up, and ({n:,} + 1)/({r:,} + 1) = {first} in the first sample. So its contribution is "
        f"({later} − {first}) / {n:,} = {total}."
    )


def picked(wanted: Iterable[str], offered: Iterable[str], what: str, flag: str) -> set[str]:
    """The `offered` names that are `wanted`, whatever their case, spaces, hyphens and underscores."""
    known = {_loosely(name): name for name in offered}
    names = set()
    for name in wanted:
        if (found := known.get(_loosely(name))) is None:
            choices = ", ".join(map(quoted, known.values()))
            raise SurveyError(f"There is no {what} called {quoted(name)}. Choose from {choices} ({flag}).")
        names.add(found)
    return names


def _loosely(name: str) -> str:
    return name.casefold().replace("-", " ").replace("_", " ")
