"""Entries that name no species: a blank, a failed formula, or no living thing, such as bare ground."""

import re
from functools import lru_cache

import numpy as np

from survey_app.model.survey import Answer, Mask, Question
from survey_app.options import Options
from survey_app.phrases import quoted_list
from survey_app.reading.apply.records.bad_cells import MOST_LISTED, BadCell
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_words import DATE, DITTO, MISSING, NOTHING_SEEN
from survey_app.reading.cells.grid import matches
from survey_app.reading.cells.patches import UNCALCULATED
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import word_set
from survey_app.taxa.spelling import clean, mostly_latin

_FAILED_FORMULA = rf"{UNCALCULATED}|#(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|#NAME\?|#Err:\d+"
_ZERO = r"0(?:[.,]0+)?(?: 0)?"
# NA is a species where this share of the other names are no longer than NIL. Among AMRO and BCCH it is a blank.
_MOSTLY_CODES, _SHORT_CODE = 0.8, 3
_LONGEST_CODE = 4
# In a log without counts, a few rows with no species are visits that found nothing. Over this share, they may be
# specimens that were not identified.
_MANY_UNNAMED = 0.25
_NOT_LIVING = word_set(
    "bare bareground bedrock boulder broken closed cobble damaged debris detritus dirt disturbance disturbed dung "
    "empty failed failure flooded gravel litter lost malfunction misfire missing mud noise predation rock rocks rubble "
    "sand sediment setup shadow silt soil sprung stolen stone stones tape test thatch trap tripped water wrack "
    "dummy dead snag morta morto muerta muerto"
)
# These may stand beside one of those, as in "leaf litter". Any other word may make a species, as in "Rock Dove".
_QUALIFIERS = word_set(
    "and bait but camera cov cover false fine ground leaf net no not of open or plant set shell standing surface tree "
    "trigger wood woody"
)
# A name that ends in one of these is what an animal left, as "Cow dung" is. "Dung beetle" is an animal.
_DROPPINGS = ("dung", "feces", "faeces", "droppings", "manure")
# A whole name of such words marks a point in a video or a transect. Genus and species columns may each repeat it.
_TIME_MARKS = word_set("begin beginning end finish pause start stop sync time")
# Among scientific names, these sum up other species.
_SUMMARIES = r"total ?(cover)?|ratio[ _].{0,9}|richness|forbs|graminoids"
# Bare ground and litter, among longer names. Among short codes they may be species: BG is the Brent Goose.
_GROUND_CODES = "bg|lit|litt|ltr"
# With no ROCK or BARE beside it, this is likelier the banding code of a bird, and counts until the user says not.
_SANDERLING = ["SAND"]
# A longer list is of typed notes, and is not searched.
_MOST_NAMES = 20_000


def leave_out_unnamed(entries: Entries) -> None:
    species = entries.species
    _leave_out_failed_formulas(entries)
    if entries.table.verbatim:
        unnamed = entries.matching(species, "[ _]*")
    else:
        unnamed = entries.matching(species, f"|{MISSING}|{DITTO}|{NOTHING_SEEN}|{_ZERO}|{DATE}")
        if matches(species.values, "[^a-z0-9]+").any():  # a pattern for all alphabets is slow to compile
            unnamed |= entries.matching(species, r"[^\pL\pN]+")
        if unnamed.any():
            unnamed &= ~_species_numbered_zero(entries) & ~_species_coded_na(entries)
    if entries.kept.any() and not species.across:
        unnamed &= ~(entries.kept[entries.row] & entries.matching(species, r".*[\pL\pN].*"))
    may_be_lost = _may_be_sightings(entries, unnamed & entries.live)
    entries.leave_out(unnamed, "no_species", "no species", absence=True, warning=may_be_lost)


def _may_be_sightings(entries: Entries, unnamed: Mask) -> bool:
    """Whether entries with no species have counts or, in a log without counts, are too many to pass over quietly."""
    if entries.roles.counts:
        return bool((unnamed & (entries.count > 0)).any())
    unexplained = unnamed & ~entries.matching(entries.species, NOTHING_SEEN)
    return bool(unexplained.sum() > _MANY_UNNAMED * entries.live.sum())


def _leave_out_failed_formulas(entries: Entries) -> None:
    table, species = entries.table, entries.species
    broken = entries.matching(species, _FAILED_FORMULA) & entries.live
    why = (
        "holds a formula that failed or has no saved result. Open the file in Excel or LibreOffice, mend it and "
        "save it again."
    )
    positions = np.unique(entries.at(species)[broken]).tolist()
    for position in positions[:MOST_LISTED]:
        address = entries.prefix + table.cell(species, position)
        entries.faults.cells.append(BadCell(address, species.text(position), "", why, table.place))
    entries.faults.number += len(positions)
    entries.leave_out(broken, "bad_cells", "the species is a formula that failed", absence=True)


def _species_numbered_zero(entries: Entries) -> Mask:
    """Among numbered species, 0 is one of them. Among names, it is what a formula or a recorder wrote for none."""
    others = [name for name in entries.species.sample() if not re.fullmatch(_ZERO, name)]
    worded = sum(any(map(str.isalpha, name)) for name in others)
    return entries.matching(entries.species, _ZERO) & (worded <= len(others) / 2)


def _species_coded_na(entries: Entries) -> Mask:
    """The entries whose name looks like a missing value but is a code, as NA is among DM, DO and PP."""
    species = entries.species
    like_missing = entries.matching(species, "(?-i:NA|ND|NAN|NIL)") & entries.live
    others = [clean(name) for name in species.sample() if not re.fullmatch(f"(?i){MISSING}", name)]
    are_codes = [len(name) < _SHORT_CODE or (len(name) == _SHORT_CODE and name.isupper()) for name in others]
    if not like_missing.any() or not others or np.mean(are_codes) < _MOSTLY_CODES:
        return np.zeros_like(like_missing)
    code, cells = species.text(entries.at(species)[like_missing][0]), entries.cells(like_missing, species)
    entries.note("na_species", f"{code} was read as a species, because the other names are short codes ({cells}).")
    return like_missing


@lru_cache(_MOST_NAMES)  # each of a survey's files has much the same names
def _is_not_living(name: str) -> bool:
    words = set(tokens(name.partition(" - ")[0]))  # what follows a dash only describes it
    is_a_code = name.isupper() and len(name) <= _LONGEST_CODE  # END may be an earthworm
    if words and words <= _TIME_MARKS and not is_a_code:
        return True
    if name.casefold().endswith(_DROPPINGS):
        return True
    return bool(words & _NOT_LIVING) and words <= _NOT_LIVING | _QUALIFIERS


def leave_out_non_species(entries: Entries, options: Options) -> None:
    """Their sample units stay."""
    species = entries.species
    if entries.roles.portal or entries.table.verbatim or len(species.values) > _MOST_NAMES:
        return
    not_living = species.map(_is_not_living)
    if np.median([len(name) for name in species.sample()] or [0]) > _LONGEST_CODE:
        not_living |= species.matches(_GROUND_CODES)
    is_summary = species.matches(_SUMMARIES)
    if is_summary.any() and mostly_latin(species.sample()):
        not_living |= is_summary
    found = entries.live & not_living[entries.at(species)] & ~entries.kept[entries.row]
    if options.non_species == "count" or not found.any() or not (entries.live & ~found).any():
        return
    names = species.values.take(np.unique(entries.of(species)[found])).to_pylist()
    if not options.non_species:
        entries.non_species = names
    if options.non_species or names != _SANDERLING:
        entries.leave_out(found, "non_species", "not a species (--non-species)", absence=True)


def non_species_question(tables: list[Entries]) -> list[Question]:
    names = list(dict.fromkeys(name for entries in tables for name in entries.non_species))
    no, yes = Answer("No, leave them out", {"non_species": "skip"}), Answer("Yes, count them", {"non_species": "count"})
    answers = (yes, no) if names == _SANDERLING else (no, yes)
    return [Question("non_species", f"Are these species: {quoted_list(names)}?", answers)] if names else []
