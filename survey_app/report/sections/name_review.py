"""The table in which the user decides on names, and what the Methods say of them."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.records.species_list import LISTED, changes_in_words
from survey_app.report.model import Report
from survey_app.report.sections.about_best_estimate import card
from survey_app.taxa import known_names
from survey_app.taxa.spelling import key
from survey_app.taxa.tidying import Reason, Suggestion

APPLY, NAME, WHY, COUNT_AS = "Apply", "Name", "Why", "Count as"
_WHY = {
    Reason.TYPO: "Likely typo",
    Reason.FORM: "Another form of the name",
    Reason.SUBSPECIES: "Subspecies",
    Reason.ABOVE_SPECIES: "May be {beside}",
    Reason.EITHER: "May be {beside}",
    Reason.UNIDENTIFIED: "Names no species",
}


def review_table(report: Report, every_name: bool = False) -> pd.DataFrame:
    """A row for each suggestion and each of the user's renames, with the doubtful names first."""
    naming = report.reading.sightings.naming
    renames = {key(old): new for old, new in report.options.rename}
    suggested = {suggestion.name: suggestion for suggestion in naming.suggestions}
    names = {*suggested, *(name for name in naming.final if every_name or key(name) in renames)}

    def place(name: str) -> tuple[bool, str, str]:
        return name not in suggested or suggested[name].sure, name.casefold(), name

    rows = []
    for name in sorted(names, key=place):
        if renames.get(key(name), name) != name:
            applied, why, target = True, "Your decision", renames[key(name)]
        elif name in suggested:
            applied, why, target = name in naming.tidied, _why(suggested[name]), suggested[name].target
        else:
            applied, why, target = False, "", name
        rows.append((applied, name, why, naming.sightings[name], naming.tidied.get(name, target)))
    return pd.DataFrame(rows, columns=[APPLY, NAME, WHY, "Sightings", COUNT_AS])


def _why(suggestion: Suggestion) -> str:
    why = _WHY[suggestion.reason].format(beside=suggestion.beside or "listed under another name")
    return why if suggestion.sure else f"{why}, or a species of its own"


def with_decision(report: Report, options: Options, name: str, counts_as: str) -> Options:
    """The options after one row of the table is edited. A name that counts as itself is kept as it is."""
    kept = tuple(other for other in options.keep_name if key(other) != key(name))
    renames = tuple(pair for pair in options.rename if key(pair[0]) != key(name))
    options = replace(options, keep_name=kept, rename=renames, rename_file=Options.rename_file)
    if counts_as == name:
        return replace(options, keep_name=(*kept, name))
    if options.tidy_names and key(name) in map(key, report.options.keep_name):
        for suggestion in report.reading.sightings.naming.suggestions:
            if suggestion.sure and (suggestion.name, suggestion.target) == (name, counts_as):
                return options  # tidying makes this change again by itself
    return with_renames(options, [(name, counts_as)])


def with_renames(options: Options, renames: Iterable[tuple[str, str]]) -> Options:
    """The earlier renames stay, but for those that a new one replaces or reverses."""
    rules = {key(old): (old, new) for old, new in options.rename}
    for old, new in renames:
        rules.pop(key(old), None)
        reached, passed = key(new), set()
        while reached in rules and reached not in passed:
            passed.add(reached)
            reached = key(rules[reached][1])
        if reached == key(old):
            rules.pop(key(new), None)
        rules[key(old)] = old, new
    kept = tuple(name for name in options.keep_name if key(name) not in rules)
    return replace(options, rename=tuple(rules.values()), keep_name=kept)


def outcome(report: Report, as_written: Report) -> str:
    """What the changes have done to the answer. Empty if there are none."""
    before, after = as_written.whole, report.whole
    if before.survey.names == after.survey.names:
        return ""
    text = f"These changes take the names counted from {before.estimates.observed:,} to {after.estimates.observed:,}"
    if before.best and after.best:
        text += f", and the estimate from {card(before)[0]} to {card(after)[0]}"
    return f"{text}."


def methods_sentences(report: Report) -> list[str]:
    """Only what was done to this survey's names."""
    naming, options = report.reading.sightings.naming, report.options
    sentences = []
    if options.species_only:
        sentences.append("Subspecies were joined to their species, and records not named to species were left out.")
    if options.tidy_names and not report.reading.sightings.is_report:
        index = f", against {known_names.SOURCE} (Schoch et al. 2020)" if report.whole.has_scientific_names else ""
        sentences.append(f"Names were screened for misspellings and for vague or repeated entries{index}.")
    if naming.changes:
        sentences.append(changes_in_words(naming.changes, "We"))
    elif not options.species_only:
        sentences.append("All names were taken as recorded, ignoring case, spacing and any taxonomic author.")
    as_written = [suggestion.name for suggestion in naming.suggestions if suggestion.name not in naming.tidied]
    if as_written:
        sentences.append(
            f"We counted as recorded {counted(len(as_written), 'name')} that may not be distinct from the others: "
            f"{quoted_list(as_written, LISTED)}."
        )
    return sentences
