"""The notices on names that are no distinct species: what tidying did with them, or would do."""

from collections.abc import Mapping, Sequence

from survey_app.model.survey import Notice
from survey_app.options import Options
from survey_app.phrases import counted, listed, quoted, quoted_list
from survey_app.taxa.spelling import key
from survey_app.taxa.tidying import Reason, Suggestion

# How many names a notice lists before it says "and 7 more".
_LISTED = 10
_TOPICS = (
    ("likely_typo", "Likely typos", {Reason.TYPO}),
    ("likely_variant", "Likely forms of another name", {Reason.FORM}),
    ("subspecies", "Subspecies of a species that is listed again", {Reason.SUBSPECIES}),
    ("vague_names", "Vague names that add no species", {Reason.ABOVE_SPECIES, Reason.EITHER, Reason.UNIDENTIFIED}),
)


def notices_on_tidying(
    names: Sequence[str], suggestions: Sequence[Suggestion], changes: Mapping[str, str], options: Options
) -> list[Notice]:
    """`changes` are those that tidying makes, where the user has not said to keep the name."""
    notices = []
    if options.keep_name and (absent := set(map(key, options.keep_name)) - set(map(key, names))):
        lacking = quoted_list(name for name in options.keep_name if key(name) in absent)
        notices.append(Notice("rename_unused", f"The survey lacks these names to keep (--keep-name): {lacking}."))
    if options.tidy_names and changes:
        notices.append(Notice("names_tidied", f"The names were tidied. {changes_in_words(changes, _LISTED)}"))
    elif changes:
        for code, topic, reasons in _TOPICS:
            found = [
                _described(suggestion)
                for suggestion in suggestions
                if suggestion.reason in reasons and suggestion.name in changes
            ]
            if found:
                message = f"{topic}, each counted as a species until the names are tidied (--tidy-names)"
                notices.append(Notice(code, f"{message}: {listed(found, _LISTED)}."))
    return notices


def _described(suggestion: Suggestion) -> str:
    if suggestion.target:
        return f"{quoted(suggestion.name)} for {quoted(suggestion.target)}"
    return quoted(suggestion.name)


def changes_in_words(changes: Mapping[str, str], most: int) -> str:
    """From each changed name and what it counts as, with up to `most` examples of either kind of change."""
    merged = [f"{quoted(old)} as {quoted(new)}" for old, new in changes.items() if new]
    left_out = [old for old, new in changes.items() if not new]
    sentences = []
    if merged:
        sentences.append(f"{_were(len(merged))} counted under another name: {listed(merged, most)}.")
    if left_out:
        sentences.append(f"{_were(len(left_out))} left out: {quoted_list(left_out, most)}.")
    return " ".join(sentences)


def _were(number: int) -> str:
    return f"{counted(number, 'name')} {'was' if number == 1 else 'were'}"
