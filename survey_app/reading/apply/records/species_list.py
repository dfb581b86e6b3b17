"""One list of species for all of a survey's tables, with the user's decisions on names applied."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import MAX_INDIVIDUALS, Ints, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, listed, quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.name_notices import doubtful_names_question, tidied_notice, untidy_notices
from survey_app.reading.apply.records.portal_names import names_are_checked, scientific_names
from survey_app.reading.cells import limits
from survey_app.taxa.spelling import (
    clean,
    is_vague,
    key,
    mostly_latin,
    sampled,
    species_of,
    unify,
    without_authorship,
)
from survey_app.taxa.tidying import Suggestion, suggest

# Past this share of the names or the sightings, what --species-only leaves out is most of the survey.
_MOST = 0.5
# In a tally, no name has more rows than this, so its counts must say how well it was recorded.
_TALLY_ROWS = 2


@dataclass(frozen=True)
class Naming:
    """`species` holds, for each table, each entry's index into `names`.

    `final` says what each name of the file counts as, with an empty text for nothing. `suggestions` are what tidying
    does or would do, after any renames. `tidied` has each name that it changed, with what that counts as. `untidy` has
    those that it would change, but that are in doubt or are to be counted as written. `sightings` are by name, both
    before and after the renames.
    """

    names: list[str]
    species: list[Ints]
    notices: list[Notice]
    final: dict[str, str]
    suggestions: list[Suggestion]
    tidied: dict[str, str]
    untidy: dict[str, str]
    questions: list[Question]
    sightings: dict[str, int]

    @property
    def changes(self) -> dict[str, str]:
        return {old: new for old, new in self.final.items() if old != new}

    def respelled(self, names: Sequence[str]) -> tuple[str, ...]:
        """Another list's names as the survey spells them, after its renames."""
        known = {key(name): name for name in self.names} | {key(old): new for old, new in self.final.items()}
        spelt = unify(names, [1] * len(names))
        return tuple(dict.fromkeys(filter(None, (known.get(key(name), name) for name in spelt))))


def name_species(tables: list[Entries], options: Options) -> Naming:
    """Names pass four steps: spellings are unified, then renames, --species-only and tidying apply.

    Each step gives a dict from the unified names to what they count as, with an empty text for nothing.
    An exported report's names are final. In a workbook that predates tidying, every change is in doubt.
    """
    unify_spellings = not any(entries.chosen.is_report for entries in tables)
    ask_first = any(entries.chosen.predates_tidying for entries in tables)
    checked = names_are_checked(tables, options)
    used, weights, rows = _spellings_used(tables, options)
    limits.check_spellings(tables[0].table.place, len(weights))
    written = list(weights)
    unified = dict(zip(written, unify(written, weights.values(), checked) if unify_spellings else written, strict=True))
    sightings = _summed(weights, unified)
    if len(sightings) > limits.SPECIES:
        raise limits.too_large(tables[0].table.place, "100,000 species")

    latin = checked or mostly_latin(sampled(list(sightings)))
    notices: list[Notice] = []
    renamed = _renamed(list(sightings), options, latin, notices)
    chosen = renamed
    if options.species_only:
        chosen = _species_only(renamed, latin, checked, notices)
        notices += _if_most_is_lost(sightings, renamed, chosen)
    # One flock under a misspelt name is one slip, however many birds it holds.
    is_log = max(rows.values(), default=0) > _TALLY_ROWS
    records = _summed(_summed(rows, unified) if is_log else sightings, chosen)
    amounts = _summed(sightings, chosen)
    suggestions = suggest(records, checked, amounts)
    own_workbooks = [used[i] for i, entries in enumerate(tables) if entries.table.verbatim]
    if not unify_spellings:
        reported = {name for spellings in own_workbooks for name in spellings.values()}
        suggestions = [suggestion for suggestion in suggestions if suggestion.name not in reported]
    tidied, not_followed = _decided(suggestions, options, ask_first)
    notices += _if_absent(options.keep_name, records)
    if tidied:
        notices.append(tidied_notice(tidied, of_field_workbook=bool(own_workbooks) and unify_spellings))
    questions = []
    if not_followed and options.tidy_names and not options.doubtful_names:
        questions.append(doubtful_names_question(not_followed, amounts))
    else:
        notices += untidy_notices(not_followed)
    final = {old: tidied.get(name, name) for old, name in chosen.items()}
    names = sorted(set(final.values()) - {""}, key=lambda name: (name.casefold(), name))
    number = {name: i for i, name in enumerate(names)} | {"": -1}
    species = []
    for entries, spellings in zip(tables, used, strict=True):
        lookup = np.zeros(len(entries.species.values), dtype=np.int64)
        for i, spelling in spellings.items():
            lookup[i] = number[final[unified[spelling]]]
        index = entries.of(entries.species)
        _mention_spellings(entries, index, spellings, unified)
        for stage, code, reason in (
            (renamed, "renamed", "left out by the rename table"),
            (chosen, "vague_names", "not identified to species"),
            (final, "names_tidied", "a name that adds no species"),
        ):
            if dropped := [i for i, spelling in spellings.items() if not stage[unified[spelling]]]:
                entries.leave_out(np.isin(index, dropped), code, reason, absence=True)
        species.append(lookup[index])
    untidy = {suggestion.name: suggestion.target for suggestion in not_followed}
    return Naming(names, species, notices, final, suggestions, tidied, untidy, questions, sightings | amounts)


def _spellings_used(tables: list[Entries], options: Options) -> tuple[list[dict[int, str]], Counter[str], Counter[str]]:
    """Each table's spellings, by their index in its species field, and each spelling's sightings and rows."""
    scientific = scientific_names(tables, options)
    used = []
    sightings: Counter[str] = Counter()
    rows: Counter[str] = Counter()
    for entries in tables:
        counts = np.ceil(entries.count[entries.live]).clip(1, MAX_INDIVIDUALS)
        index = entries.of(entries.species)[entries.live]
        totals, times = np.bincount(index, counts), np.bincount(index)
        present = np.flatnonzero(totals)
        texts = entries.species.values.take(present).to_pylist()
        spellings = {i: scientific.get(text, text) for i, text in zip(present.tolist(), texts, strict=True)}
        for i, spelling in spellings.items():
            sightings[spelling] += int(totals[i])
            rows[spelling] += int(times[i])
        used.append(spellings)
    return used, sightings, rows


def _mention_spellings(entries: Entries, index: Ints, spellings: dict[int, str], unified: dict[str, str]) -> None:
    is_changed = np.zeros(len(entries.species.values), dtype=bool)
    for i, spelling in spellings.items():
        is_changed[i] = unified[spelling] != spelling
    if (respelt := is_changed[index] & entries.live).any():
        example, cells = spellings[int(index[respelt.argmax()])], entries.cells(respelt, entries.species)
        entries.note(
            "spellings",
            f"spellings were matched for case, spacing, underscores or authorship ({cells}), such as "
            f"{quoted(example)} to {quoted(unified[example])}.",
        )


def _summed(numbers: Mapping[str, int], counted_as: Mapping[str, str]) -> dict[str, int]:
    totals: Counter[str] = Counter()
    for name, number in numbers.items():
        if counted_as[name]:
            totals[counted_as[name]] += number
    return dict(totals)


def _decided(
    suggestions: list[Suggestion], options: Options, ask_first: bool
) -> tuple[dict[str, str], list[Suggestion]]:
    """What each tidied name counts as, and the suggestions that are neither followed nor turned down by name."""
    kept = {key(name) for name in options.keep_name} | {key(old) for old, new in options.rename if key(old) == key(new)}
    followed, not_followed = {}, []
    for suggestion in suggestions:
        if key(suggestion.name) in kept:
            continue
        if options.tidy_names and (options.doubtful_names == "tidy" or (suggestion.sure and not ask_first)):
            followed[suggestion.name] = suggestion.target
        else:
            not_followed.append(suggestion)
    tidied = {}
    for name, target in followed.items():
        while target in followed:  # a form of a name goes where that name does
            target = followed[target]
        tidied[name] = target
    return tidied, not_followed


def _if_absent(to_keep: Sequence[str], names: Iterable[str]) -> list[Notice]:
    present = set(map(key, names)) if to_keep else set()
    if absent := [name for name in to_keep if key(name) not in present]:
        return [Notice("rename_unused", f"The survey lacks these names to keep (--keep-name): {quoted_list(absent)}.")]
    return []


def _renamed(names: list[str], options: Options, latin: bool, notices: list[Notice]) -> dict[str, str]:
    """What each name counts as by the rename table. Renames chain, so with A to B and B to C, A counts as C."""

    def match_key(name: str) -> str:
        return key(without_authorship(clean(name), latin))

    if not options.rename:
        return {name: name for name in names}
    rules = {match_key(old): clean(new) for old, new in options.rename}
    spelled = {match_key(new): new for new in rules.values()} | {key(name): name for name in names}
    result = {}
    for name in names:
        new, chain = name, [key(name)]
        while new and chain[-1] in rules and match_key(rules[chain[-1]]) != chain[-1]:
            new = rules[chain[-1]]
            if match_key(new) in chain:
                raise SurveyError(f"{options.rename_file} renames {quoted(name)} in a circle. Remove one of its rows.")
            chain.append(match_key(new))
        if new:
            new = rules.get(chain[-1]) or spelled[chain[-1]]
        result[name] = new
    if changes := [f"{quoted(old)} to {quoted(new)}" for old, new in result.items() if new and old != new]:
        notices.append(Notice("renamed", f"{counted(len(changes), 'name')} renamed: {listed(changes)}."))
    if absent := [old for old, _ in options.rename if match_key(old) not in spelled]:
        notices.append(
            Notice("rename_unused", f"{options.rename_file} has names that the survey lacks: {quoted_list(absent)}.")
        )
    return result


def _species_only(renamed: dict[str, str], latin: bool, checked: bool, notices: list[Notice]) -> dict[str, str]:
    spelled = {key(name): name for name in renamed.values()}
    final, joined = {}, []
    for old, name in renamed.items():
        if species := species_of(name, latin, checked):
            final[old] = spelled.get(key(species), species)
            joined.append(name)
        else:
            final[old] = "" if is_vague(name, latin) else name
    if joined:
        notices.append(Notice("subspecies", f"Subspecies were joined to their species: {quoted_list(joined)}."))
    if dropped := [name for old, name in renamed.items() if name and not final[old]]:
        notices.append(Notice("vague_names", f"Vague names were left out: {quoted_list(dropped)}."))
    return final


def _if_most_is_lost(sightings: Mapping[str, int], before: Mapping[str, str], after: Mapping[str, str]) -> list[Notice]:
    counted_before = [name for name in sightings if before[name]]
    lost = [name for name in counted_before if not after[name]]
    lost_sightings, total = (sum(sightings[name] for name in names) for names in (lost, counted_before))
    if len(lost) <= _MOST * len(counted_before) and lost_sightings <= _MOST * total:
        return []
    message = (
        f"Counting species only (--species-only) leaves out {len(lost):,} of the {counted(len(counted_before), 'name')}"
        f" and {lost_sightings / total:.0%} of the sightings. Without it, tidying keeps "
        "morphospecies, and each genus or family that has no named member."
    )
    return [Notice("most_names_dropped", message, warning=True)]
