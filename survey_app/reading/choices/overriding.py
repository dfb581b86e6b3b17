"""Which saved choices give way to those that the user makes now."""

from collections.abc import Iterable, Mapping
from itertools import permutations
from typing import Any

from survey_app.options import SPLITS, STAGES, Options, Saved, Stage
from survey_app.reading.choices.file import RECIPE, is_list
from survey_app.taxa.spelling import key

# A new value of these is added to the saved ones, as a further row to skip is. Any other list is replaced whole.
_ADDING = (
    *("skip_row", "keep_row", "skip_column", "keep_column", "skip_repeats", "keep_repeats", "set_cell"),
    *("exclude", "rename", "keep_name", "where", "role", "for_file"),
)
# An option on one side says something that the other side contradicts.
_RIVALS = (
    (SPLITS, SPLITS),
    (("first", "by_sightings"), ("by_units",)),
    (("by_sightings",), ("first_units", "spread_units", "start_with")),
    (("no_phases",), (*SPLITS, "follow_up_files", "first_files")),
    (("sheet",), ("pool_sheet",)),
    (("count",), ("sample_column", "first_column", "follow_up_column")),
)
# The same value cannot be in both.
_OPPOSITES = (
    ("skip_row", "keep_row"),
    ("skip_column", "keep_column"),
    ("skip_repeats", "keep_repeats"),
    ("where", "exclude"),
)
# These say more about the options that they name, and go when one of those is given.
_DETAILS = {
    "group_first": SPLITS,
    "first_phase": ("phase",),
    "more_species": ("species",),
    "follow_up_files": ("pool",),
    "first_files": ("pool", "follow_up_files"),
}


def not_overridden(saved: Iterable[Saved], given: Mapping[str, Any]) -> tuple[Saved, ...]:
    """The saved choices that these flags leave in force. A flag overrides even if it gives the default."""

    def is_replaced(choice: Saved) -> bool:
        if choice.option == RECIPE:  # under another reading, the guesses may rightly differ
            return any(STAGES[name] <= Stage.SELECTION for name in set(given) - {"follow_up_files", "by", "group"})
        if choice.option == "role":
            return choice.value.rpartition("=")[2] in given
        if choice.option == "for_file":
            setting = choice.value.partition("=")[0]
            is_set_again = any(text.partition("=")[0] == setting for text in given.get("for_file", ()))
            return is_set_again or setting.rpartition("!")[2].replace("-", "_") in given
        if choice.option == "where":
            return _column(choice.value) in map(_column, given.get("where", ()))
        named = choice.option in given and choice.option not in _ADDING
        return named or any(name in given for name in _DETAILS.get(choice.option, ()))

    return tuple(choice for choice in saved if not is_replaced(choice))


def still_wanted(options: Options) -> list[Saved]:
    """The saved choices that the options neither make already nor contradict."""
    chosen, renamed = options.chosen(), {key(old) for old, _ in options.rename}

    def is_decided(choice: Saved) -> bool:
        if choice.option == "rename":
            return key(choice.value[0]) in renamed
        others = chosen.keys() - {choice.option}
        for sides in _RIVALS:
            if any(choice.option in side and others.intersection(other) for side, other in permutations(sides)):
                return True
        if not is_list(choice.option):
            return choice.option in chosen
        pair = next((pair for pair in _OPPOSITES if choice.option in pair), [choice.option])
        return any(choice.value in getattr(options, name) for name in pair)

    return [choice for choice in options.saved if not is_decided(choice)]


def _column(filter_: str) -> str:
    return key(filter_.partition("=")[0])
