"""One list of species for all of a survey's tables, with the user's decisions applied, and what is said of it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import MAX_INDIVIDUALS, Answer, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, listed, quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells import limits
from survey_app.taxa import spelling
from survey_app.taxa.spelling import clean, key, unify
from survey_app.taxa.tidying import Reason, Suggestion, suggest

# Past this share of the names or the sightings, what --species-only leaves out is most of the survey.
_MOST = 0.5
# In a tally, no name has more rows than this, so its counts must say how well it was recorded.
_TALLY_ROWS = 2
# How many names a notice lists before it says "and 7 more", and how many a question does.
LISTED, _ASKED = 10, 3
_TOPICS = (
    ("likely_typo", "Likely typos", {Reason.TYPO}),
    ("likely_variant", "Likely forms of another name", {Reason.FORM}),
    ("subspecies", "Subspecies of a species that is listed again", {Reason.SUBSPECIES}),
    ("vague_names", "Vague names that may add no species", {Reason.ABOVE_SPECIES, Reason.EITHER, Reason.UNIDENTIFIED}),
)


@dataclass(frozen=True)
class Naming:
    """`names` are the survey's species, in order.

    `final` says what each name of the file counts as, with an empty text for nothing. `suggestions` are what tidying
    does or would do, after any renames. `tidied` has each name that it changed, with what that counts as. `untidy` has
    those that it would change, but that are in doubt or are to be counted as written. `sightings` are by name, both
    before and after the renames.
    """

    names: list[str]
    notices: list[Notice]
    final: dict[str, str]
    suggestions: list[Suggestion]
    tidied: dict[str, str]
    untidy: list[Suggestion]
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
    place, is_report = tables[0].table.place, any(entries.chosen.is_report for entries in tables)
    # The names of some portals come from their own taxonomy.
    portals = [entries.roles.portal for entries in tables]
    checked = options.species is None and all(portal and portal.checked_names for portal in portals)
    used, weights, rows = _spellings_used(tables, options)
    limits.check_spellings(place, len(weights))
    written = list(weights)
    unified = dict(zip(written, written if is_report else unify(written, weights.values(), checked), strict=True))
    sightings = _summed(weights, unified)
    if len(sightings) > limits.SPECIES:
        raise limits.too_large(place, "100,000 species")

    latin = checked or spelling.mostly_latin(spelling.sampled(list(sightings)))
    notices: list[Notice] = []
    renamed = _renamed(list(sightings), options, latin, notices)
    chosen = _species_only(renamed, sightings, latin, checked, notices) if options.species_only else renamed
    # One flock under a misspelt name is one slip, however many birds it holds.
    is_log = max(rows.values(), default=0) > _TALLY_ROWS
    records, amounts = _summed(_summed(rows, unified) if is_log else sightings, chosen), _summed(sightings, chosen)
    own_workbooks = [texts for entries, texts in zip(tables, used, strict=True) if entries.table.verbatim]
    reported = {text for texts in own_workbooks for text in texts.values() if is_report}
    suggestions = [suggestion for suggestion in suggest(records, checked, amounts) if suggestion.name not in reported]
    tidied, not_followed = _decided(suggestions, options, any(entries.chosen.predates_tidying for entries in tables))
    present = set(map(key, records)) if options.keep_name else set()
    if absent := [name for name in options.keep_name if key(name) not in present]:
        message = f"The survey lacks these names to keep (--keep-name): {quoted_list(absent)}."
        notices.append(Notice("rename_unused", message))
    if tidied:
        notices.append(tidied_notice(tidied, of_field_workbook=bool(own_workbooks) and not is_report))
    questions = []
    if not_followed and options.tidy_names and not options.doubtful_names:
        questions.append(doubtful_names_question(not_followed, amounts))
    else:
        notices += untidy_notices(not_followed)
    final = {old: tidied.get(name, name) for old, name in chosen.items()}
    names = sorted(set(final.values()) - {""}, key=lambda name: (name.casefold(), name))
    number = {name: i for i, name in enumerate(names)} | {"": -1}
    for entries, texts in zip(tables, used, strict=True):
        index = entries.of(entries.species)
        _mention_spellings(entries, texts, unified)
        for stage, code, reason in (
            (renamed, "renamed", "left out by the rename table"),
            (chosen, "vague_names", "not identified to species"),
            (final, "names_tidied", "a name that adds no species"),
        ):
            if dropped := [i for i, text in texts.items() if not stage[unified[text]]]:
                entries.leave_out(np.isin(index, dropped), code, reason, absence=True)
        lookup = np.zeros(len(entries.species.values), dtype=np.int64)
        lookup[list(texts)] = [number[final[unified[text]]] for text in texts.values()]
        entries.taxon = lookup[index]
    return Naming(names, notices, final, suggestions, tidied, not_followed, questions, sightings | amounts)


def _spellings_used(tables: list[Entries], options: Options) -> tuple[list[dict[int, str]], Counter[str], Counter[str]]:
    """Each table's spellings, by their index in its species field, and each spelling's sightings and rows."""
    scientific = _scientific_names(tables, options)
    used = []
    sightings: Counter[str] = Counter()
    rows: Counter[str] = Counter()
    for entries in tables:
        counts = np.ceil(entries.count[entries.live]).clip(1, MAX_INDIVIDUALS)
        index = entries.of(entries.species)[entries.live]
        totals, times = np.bincount(index, counts), np.bincount(index)
        present = np.flatnonzero(totals)
        texts = entries.species.values.take(present).to_pylist()
        used.append({i: scientific.get(text, text) for i, text in zip(present.tolist(), texts, strict=True)})
        for i, text in used[-1].items():
            sightings[text] += int(totals[i])
            rows[text] += int(times[i])
    return used, sightings, rows


def _scientific_names(tables: list[Entries], options: Options) -> dict[str, str]:
    """Each code or common name that a table of species or an export gives a scientific name for."""
    names: dict[str, str] = {}
    renamed = {key(old) for old, _ in options.rename}  # a rename comes before a table of species
    for entries in tables:
        names |= {code: name for code, name in entries.roles.full_names.items() if key(code) not in renamed}
        portal, species = entries.roles.portal, entries.species
        if portal and options.species is None:  # a user who has chosen a column wants its own names
            for common in map(entries.table.column, entries.table.keyed(portal.common)):
                rows = np.unique(common.index, return_index=True)[1].tolist() if common.line != species.line else []
                names |= {common.text(row): species.text(row) for row in rows if common.index[row]}
    return names


def _mention_spellings(entries: Entries, texts: dict[int, str], unified: dict[str, str]) -> None:
    index = entries.of(entries.species)
    respelt = np.isin(index, [i for i, text in texts.items() if unified[text] != text]) & entries.live
    if respelt.any():
        example, cells = texts[int(index[respelt.argmax()])], entries.cells(respelt, entries.species)
        old, new = quoted(example), quoted(unified[example])
        change = f"the spaces in {new}" if old == new else f"{old} to {new}"
        message = f"spellings were matched for case, spacing, underscores or authorship ({cells}), such as {change}."
        entries.note("spellings", message)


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


def _renamed(names: list[str], options: Options, latin: bool, notices: list[Notice]) -> dict[str, str]:
    """What each name counts as by the rename table. Renames chain, so with A to B and B to C, A counts as C."""

    def match_key(name: str) -> str:
        return key(spelling.without_authorship(clean(name), latin))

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


def _species_only(
    renamed: dict[str, str], sightings: dict[str, int], latin: bool, checked: bool, notices: list[Notice]
) -> dict[str, str]:
    spelled = {key(name): name for name in renamed.values()}
    final, joined = {}, []
    for old, name in renamed.items():
        if species := spelling.species_of(name, latin, checked):
            final[old] = spelled.get(key(species), species)
            joined.append(name)
        else:
            final[old] = "" if spelling.is_vague(name, latin) else name
    if joined:
        notices.append(Notice("subspecies", f"Subspecies were joined to their species: {quoted_list(joined)}."))
    named = [old for old, name in renamed.items() if name]
    lost = [old for old in named if not final[old]]
    if lost:
        dropped = quoted_list(renamed[old] for old in lost)
        notices.append(Notice("vague_names", f"Vague names were left out: {dropped}."))
    share = sum(sightings[name] for name in lost) / max(sum(sightings[name] for name in named), 1)
    if len(lost) > _MOST * len(named) or share > _MOST:
        message = (
            f"Counting species only (--species-only) leaves out {len(lost):,} of the {counted(len(named), 'name')} and "
            f"{share:.0%} of the sightings. Without it, tidying keeps morphospecies, and each genus or family that has "
            "no named member."
        )
        notices.append(Notice("most_names_dropped", message, warning=True))
    return final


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
        return f"{quoted(suggestion.name)} (perhaps the same as {quoted(other)})"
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
