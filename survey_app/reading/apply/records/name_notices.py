"""What the reader says and asks about the names that are no distinct species."""

from collections.abc import Mapping, Sequence

from survey_app.model.survey import Answer, Notice, Question
from survey_app.phrases import counted, listed, quoted, quoted_list
from survey_app.taxa.tidying import Reason, Suggestion

# How many names a notice lists before it says "and 7 more", and how many a question does.
LISTED, _ASKED = 10, 3
_TOPICS = (
    ("likely_typo", "Likely typos", {Reason.TYPO}),
    ("likely_variant", "Likely forms of another name", {Reason.FORM}),
    ("subspecies", "Subspecies of a species that is listed again", {Reason.SUBSPECIES}),
    ("vague_names", "Vague names that may add no species", {Reason.ABOVE_SPECIES, Reason.EITHER, Reason.UNIDENTIFIED}),
)


def tidied_notice(tidied: Mapping[str, str], of_field_workbook: bool) -> Notice:
    """A field workbook shows figures of its own, so there the user must see why the app's differ."""
    changes = changes_in_words(tidied, "Tidying")
    if not of_field_workbook:
        return Notice("names_tidied", changes)
    why = "These figures can differ from the field workbook's own, which counts names as written (--no-tidy-names)."
    return Notice("names_tidied", f"{why} {changes}", warning=True)


def untidy_notices(not_followed: Sequence[Suggestion]) -> list[Notice]:
    notices = []
    for code, topic, reasons in _TOPICS:
        found = [_described(suggestion) for suggestion in not_followed if suggestion.reason in reasons]
        if found:
            notices.append(Notice(code, f"{topic}, each counted as written: {listed(found, LISTED)}."))
    return notices


def doubtful_names_question(doubts: Sequence[Suggestion], sightings: Mapping[str, int]) -> Question:
    commonest_first = sorted(doubts, key=lambda doubt: (-sightings.get(doubt.name, 0), doubt.name))
    names = listed(map(_described, commonest_first), _ASKED)
    ask, them = f"Are these species of their own: {names}?", "them"
    if len(doubts) == 1:
        ask, them = f"Is this a species of its own: {names}?", "it"
    remedies = dict.fromkeys(f"merge {them}" if doubt.target else f"leave {them} out" for doubt in commonest_first)
    answers = (
        Answer(f"Yes, count {them}", {"doubtful_names": "keep"}),
        Answer(f"No, {' or '.join(remedies)}", {"doubtful_names": "tidy"}),
    )
    return Question("doubtful_names", ask, answers)


def _described(suggestion: Suggestion) -> str:
    if other := suggestion.target or suggestion.beside:
        return f"{quoted(suggestion.name)} (perhaps {quoted(other)})"
    if suggestion.reason is Reason.ABOVE_SPECIES:
        return f"{quoted(suggestion.name)} (perhaps listed under another name)"
    return quoted(suggestion.name)


def changes_in_words(changes: Mapping[str, str], subject: str) -> str:
    """From each changed name and what it counts as. `subject` is who or what changed them."""
    merged = [f"{quoted(old)} as {quoted(new)}" for old, new in changes.items() if new]
    left_out = [old for old, new in changes.items() if not new]
    sentences = []
    if merged:
        sentences.append(f"{subject} counted {counted(len(merged), 'name')} under another: {listed(merged, LISTED)}.")
    if left_out:
        sentences.append(f"{subject} left out {counted(len(left_out), 'name')}: {quoted_list(left_out, LISTED)}.")
    return " ".join(sentences)
