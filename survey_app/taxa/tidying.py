"""Which of a survey's names are no distinct species, and what each should count as. Nothing here changes a name."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from survey_app.taxa import known_names
from survey_app.taxa.parsing import Kind, Parsed, is_scientific_list, parse
from survey_app.taxa.slips import misspelt_names, misspelt_taxa

# Where fewer of the names than this reach the species, the survey is one of genera or families, and none is vague.
_SPECIES_LEVEL_SHARE = 0.1
# A vague name may be a species of its own if it has this many records, and this share of as many as its members have.
_FEWEST_RECORDS, _SHARE_OF_MEMBERS = 3, 0.5
# So may one with fewer records, if it outnumbers its members and has this many sightings, and this share of them all.
_FEWEST_SIGHTINGS, _SHARE_OF_SIGHTINGS = 20, 0.02
# To a taxonomist a dog is a wolf, but not to a survey.
_DOMESTIC = re.compile(r" (?:familiaris|dingo|catus|domestic(?:us|a))$")
# A plant in one layer of the vegetation: "Acer rubrum T", "Acer rubrum E3", R's Acer.rubrum.1, or "ACRU - T".
_IN_A_LAYER = re.compile(
    r"([A-Z][a-z]+[ .](?!spp|aff|spec)[a-z]{3,}|[A-Z]{4,}\d*(?= - [TSH]))[ .-]+(?:[A-Za-z]?\d|[A-Za-z]{1,2})"
)
_FEWEST_IN_LAYERS = 3

Totals = Mapping[str, int]


class Reason(StrEnum):
    TYPO = "typo"
    FORM = "form"
    SUBSPECIES = "subspecies"
    ABOVE_SPECIES = "above species"
    EITHER = "either"
    UNIDENTIFIED = "unidentified"


@dataclass(frozen=True)
class Suggestion:
    """Count `name` as `target`, or leave it out if that is empty. `beside` is the listed species that it may be.

    Only one that is `sure` is to be followed unasked. The target of a sure one may be the name of a doubtful one.
    """

    name: str
    reason: Reason
    target: str = ""
    beside: str = ""
    sure: bool = True


def suggest(records: Totals, checked: bool = False, sightings: Totals | None = None) -> list[Suggestion]:
    """From how often each name was recorded, and in what numbers. `checked` says that a portal's taxonomy gave them."""
    scientific = checked or is_scientific_list(list(records))
    without_layer = _without_layers(records)
    written = {name: parse(without_layer.get(name, name), scientific, checked) for name in records}
    parsed, doubtful_slips = _respelt(written, records)
    forms: dict[tuple[Kind, str], list[str]] = defaultdict(list)
    for name, parts in parsed.items():
        forms[parts.kind, _letters(parts.plain)].append(name)
    groups = {_best_form(names, written, parsed, records): names for names in forms.values()}
    taxa = {best: parsed[names[0]] for best, names in groups.items()}

    left_out = _to_leave_out(taxa, _totals(records, groups), _totals(sightings or records, groups), scientific)
    of_a_taxon = {suggestion.name: suggestion for suggestion in left_out}
    listed_as = {parts.plain: best for best, parts in taxa.items()}
    for slip, right in doubtful_slips.items():
        if slip in listed_as and right in listed_as:
            of_a_taxon[listed_as[slip]] = Suggestion(listed_as[slip], Reason.TYPO, listed_as[right], sure=False)

    suggestions = []
    for best, names in groups.items():
        for name in names:
            if best in of_a_taxon and (name == best or of_a_taxon[best].sure):
                suggestions.append(replace(of_a_taxon[best], name=name))
            elif name != best:
                reason = _reason_to_merge(written[name], parsed[name])
                sure = reason is not Reason.SUBSPECIES or _is_sure_subspecies(name, best, checked or best in records)
                suggestions.append(Suggestion(name, reason, best, sure=sure))
    return suggestions


def _without_layers(names: Collection[str]) -> dict[str, str]:
    """Each name less the mark of its layer, where several species stand in two. One alone may be two kinds."""
    plain = {}
    for name in names:
        found = _IN_A_LAYER.fullmatch(name)
        if found and (found[1].isupper() or known_names.ranks(re.split("[ .]", name)[0])):
            plain[name] = found[1]
    layers = Counter(plain.get(name, name) for name in names)
    return plain if sum(times > 1 for times in layers.values()) >= _FEWEST_IN_LAYERS else {}


def _totals(numbers: Totals, groups: Mapping[str, list[str]]) -> dict[str, int]:
    return {best: sum(numbers[name] for name in names) for best, names in groups.items()}


def _is_sure_subspecies(name: str, species: str, species_is_real: bool) -> bool:
    """Three bare words may also be a family's code, a genus and an epithet. A rank, such as "var.", rules that out."""
    genus, _, epithet = species.partition(" ")
    if _DOMESTIC.search(name) and not _DOMESTIC.search(species):
        return False
    has_rank = len(name.split()) > len(species.split()) + 1
    return species_is_real or has_rank or known_names.is_species(genus, epithet)


def _respelt(written: dict[str, Parsed], records: Totals) -> tuple[dict[str, Parsed], dict[str, str]]:
    """The names with each misspelt genus, abbreviation and misspelt species mended, and the slips that are in doubt."""
    right_taxa = misspelt_taxa({parts.taxon for parts in written.values() if parts.taxon})
    parsed = dict(written)
    for name, parts in written.items():
        if taxon := right_taxa.get(parts.taxon):
            parsed[name] = replace(parts, taxon=taxon, plain=taxon + parts.plain[len(parts.taxon) :])

    species = {parts.plain: parts for parts in parsed.values() if parts.kind is Kind.SPECIES}
    totals = dict.fromkeys(species, 0)
    for name, parts in parsed.items():
        if parts.kind is Kind.SPECIES:
            totals[parts.plain] += records[name]
    binomials = {plain for plain, parts in species.items() if parts.taxon}
    slips = misspelt_names(totals, binomials)
    right = {name: slip.right for name, slip in slips.items() if slip.sure} | _written_in_full(species)
    for name, parts in parsed.items():
        if parts.kind is not Kind.SPECIES:
            continue
        plain = parts.plain
        for _ in range(len(right)):  # a slip of a slip goes on to the right spelling, but never round a circle
            if plain not in right:
                break
            plain = right[plain]
            parsed[name] = replace(parts, plain=plain, taxon=species[plain].taxon)
    return parsed, {name: slip.right for name, slip in slips.items() if not slip.sure}


def _written_in_full(species: Collection[str]) -> dict[str, str]:
    """The full name of each abbreviation, such as P. major, unless another genus of the survey fits."""
    full: dict[str, list[str]] = defaultdict(list)
    for name in species:
        genus, _, epithet = name.partition(" ")
        if epithet and len(genus.rstrip(".")) > 1:
            full[f"{genus[0]}{epithet}".casefold()].append(name)
    meant = {name: full.get(re.sub(r"\. ?", "", name, count=1).casefold(), []) for name in species if name[1:2] == "."}
    return {name: names[0] for name, names in meant.items() if len(names) == 1}


def _letters(name: str) -> str:
    """Forms of one name share this. Hyphens and apostrophes are ignored, but not a mark between two numbers."""
    return re.sub(r"(?<!\d)[ .,'-]+|[ .,'-]+(?!\d)", "", name.casefold())


def _best_form(names: list[str], written: dict[str, Parsed], parsed: dict[str, Parsed], records: Totals) -> str:
    """The commonest right spelling or, for a species that has only forms and subspecies, its plain name."""
    parts = parsed[names[0]]
    if len(names) > 1 and parts.kind is Kind.SPECIES and _letters(parts.plain) not in map(_letters, names):
        return parts.plain

    def fitness(name: str) -> tuple[bool, bool, int, str]:
        is_plain = _letters(name) == _letters(parsed[name].plain)
        return written[name].plain == parsed[name].plain, is_plain, records[name], name

    return max(names, key=fitness)


def _reason_to_merge(written: Parsed, parsed: Parsed) -> Reason:
    if written.is_subspecies:
        return Reason.SUBSPECIES
    is_abbreviated = written.plain[1:2] == "."
    return Reason.FORM if written.plain == parsed.plain or is_abbreviated else Reason.TYPO


def _to_leave_out(taxa: dict[str, Parsed], records: Totals, sightings: Totals, scientific: bool) -> list[Suggestion]:
    """The names that add no species. "Carex sp." is one beside Carex nigra, but counts if no Carex is named."""
    many_sightings = max(_FEWEST_SIGHTINGS, _SHARE_OF_SIGHTINGS * sum(sightings.values()))

    def is_common(name: str, members: list[str]) -> bool:
        """Whether a vague name is too common to be the odd member that could not be told."""
        if records[name] >= max(_FEWEST_RECORDS, _SHARE_OF_MEMBERS * sum(records[member] for member in members)):
            return True
        return sightings[name] >= max(many_sightings, sum(sightings[member] for member in members))

    at_species_level = sum(parts.kind in (Kind.SPECIES, Kind.MORPHOSPECIES) for parts in taxa.values())
    reaches_species = at_species_level >= _SPECIES_LEVEL_SHARE * len(taxa)
    members = _members(taxa)
    species = {_letters(parts.plain): name for name, parts in taxa.items() if parts.kind is Kind.SPECIES}
    suggestions = []
    for name, parts in taxa.items():
        if parts.kind is Kind.UNIDENTIFIED:
            suggestions.append(Suggestion(name, Reason.UNIDENTIFIED, sure=scientific or name != "Uncertain"))  # a moth
        elif parts.kind is Kind.OF_A_GROUP:
            member = min(members.get(_letters(parts.plain), []), default="")
            suggestions.append(Suggestion(name, Reason.ABOVE_SPECIES, beside=member, sure=bool(member)))
        elif parts.kind is Kind.ABOVE_SPECIES and reaches_species:
            if listed := members.get(_letters(parts.plain)):
                # Beside nothing but "Carex sp. 2", "Carex sp." may be the first of the series.
                starts_a_series = all(taxa[member].kind is Kind.MORPHOSPECIES for member in listed)
                sure = not starts_a_series and not is_common(name, listed)
                commonest = max(sorted(listed), key=records.__getitem__)
                suggestions.append(Suggestion(name, Reason.ABOVE_SPECIES, beside=commonest, sure=sure))
            elif not scientific:  # common names do not show which of them is a Selasphorus, or a wader
                suggestions.append(Suggestion(name, Reason.ABOVE_SPECIES, sure=False))
        elif parts.kind is Kind.EITHER:
            if listed := list(dict.fromkeys(species[x] for x in map(_letters, parts.alternatives) if x in species)):
                sure = len(listed) > 1 or not is_common(name, listed)
                suggestions.append(Suggestion(name, Reason.EITHER, beside=listed[0], sure=sure))
        elif "," in name and all(_letters(part) in species for part in name.split(",")):  # but not "Gull, Herring"
            suggestions.append(Suggestion(name, Reason.EITHER, beside=species[_letters(name.split(",")[0])]))
    return suggestions if len(suggestions) < len(taxa) else []


def _members(taxa: dict[str, Parsed]) -> dict[str, list[str]]:
    """The survey's names that each higher taxon holds. A Herring Gull is a member of "gull"."""
    members: dict[str, list[str]] = defaultdict(list)
    for name, parts in taxa.items():
        higher_taxa = known_names.taxa_above(parts.taxon) if parts.taxon else set()
        if parts.kind in (Kind.SPECIES, Kind.MORPHOSPECIES):
            words = parts.plain.split()
            higher_taxa |= {parts.taxon} if parts.taxon else {words[-1], " ".join(words[-2:])}
        for higher_taxon in set(map(_letters, higher_taxa)):
            members[higher_taxon].append(name)
    return members
