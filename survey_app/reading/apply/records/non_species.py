"""Entries of a species column that name no living thing: a failed trap, bare ground or a video's start."""

import numpy as np

from survey_app.model.survey import Answer, Question
from survey_app.options import Options
from survey_app.phrases import quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import word_set

_NOT_LIVING = word_set(
    "bare bareground bedrock boulder broken closed cobble damaged debris detritus dirt disturbance disturbed dung "
    "empty failed failure flooded gravel litter lost malfunction misfire missing mud predation rock rocks rubble "
    "sand setup shadow silt soil sprung stolen stone stones tape test thatch trap tripped water"
)
# These may stand beside one of those, as in "leaf litter". Any other word may make a species, as in "Rock Dove".
_QUALIFIERS = word_set(
    "and bait but camera dead false fine ground leaf net no not of open or plant set surface trigger wood woody"
)
# A name that ends in one of these is what an animal left, as "Cow dung" is. "Dung beetle" is an animal.
_DROPPINGS = ("dung", "feces", "faeces", "droppings", "manure")
# A whole name of such words marks a point in a video or a transect. Genus and species columns may each repeat it.
_TIME_MARKS = word_set("begin beginning end finish pause start stop sync time")
# Bare ground and litter, among longer names. Among short codes they may be species: BG is the Brent Goose.
_GROUND_CODES = "bg|lit|litt|ltr"
# A longer list is of typed notes, and is not searched.
_MOST_NAMES = 20_000
_LONGEST_CODE = 4


def _is_not_living(name: str) -> bool:
    words = set(tokens(name))
    is_code = name.isupper() and len(name) <= _LONGEST_CODE  # END may be an earthworm
    if words and words <= _TIME_MARKS and not is_code:
        return True
    if name.casefold().endswith(_DROPPINGS):
        return True
    return bool(words & _NOT_LIVING) and words <= _NOT_LIVING | _QUALIFIERS


def leave_out_non_species(entries: Entries, species: Field, options: Options) -> list[str]:
    """Their sample units stay. Returns the names, unless the user has said what to do with them."""
    roles = entries.roles
    if roles.portal or entries.table.verbatim or len(species.values) > _MOST_NAMES:
        return []
    not_living = species.map(_is_not_living)
    if np.median([len(name) for name in species.sample()] or [0]) > _LONGEST_CODE:
        not_living |= species.matches(_GROUND_CODES)
    found = entries.live & not_living[entries.at(species)] & ~entries.kept[entries.row]
    if options.non_species == "count" or not found.any() or not (entries.live & ~found).any():
        return []
    entries.leave_out(found, "non_species", "not a living thing (--non-species)", absence=True)
    return [] if options.non_species else species.values.take(np.unique(entries.of(species)[found])).to_pylist()


def non_species_question(names: list[str]) -> list[Question]:
    if not names:
        return []
    answers = Answer("No, leave them out", {"non_species": "skip"}), Answer("Yes, count them", {"non_species": "count"})
    return [Question("non_species", f"Are these species: {quoted_list(dict.fromkeys(names))}?", answers)]
