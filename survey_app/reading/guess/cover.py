"""Amounts that are cover or densities, and so count no individuals, though whole ones would pass for counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from survey_app.model.survey import Answer, Ints, Notice, Question, Undecided
from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_numbers import Form
from survey_app.reading.cells.grid import matches
from survey_app.reading.guess.profiling.labels import look_of
from survey_app.reading.words.role_words import Role, names_an_amount, role_of, squash, tokens
from survey_app.reading.words.vocabulary import DENSITY
from survey_app.taxa import known_names

# Cover passes 100 only where layers were added up, and so in no more than this share of the amounts.
_FULL_COVER, _FEW_ABOVE = 100, 0.02
# Of the classes from 25% to 100%, as Braun-Blanquet, Daubenmire and Turboveg have them.
_MIDPOINTS = [37, 38, 62, 63, 68, 85, 87, 88, 98]
_BY_HEADERS = "their headers say so"
# Classes that are no rough count, as ">50" and "10-20" may be.
_ONLY_OF_COVER = r"r|[1-5+r][abm]|< ?[01](?:[.,]\d+)?|.*%"
# Cells and names enough to judge a table of any size by.
_MOST_CELLS, _MOST_NAMES = 100_000, 50


@dataclass(frozen=True)
class CoverDoubt:
    """The amounts are read under `choices` until the user says otherwise. There is a question if they may be counts."""

    choices: Mapping[str, Any]
    questions: list[Question]
    warning: Notice


def cover_doubt(tables: list[Entries], options: Options) -> CoverDoubt | None:
    """None unless the amounts look like cover or densities and the user has not said what they are."""
    if options.incidence or options.individuals or options.each_row_once:
        return None
    presence = Answer("Cover or classes: read them as presence", {"incidence": True})
    if _are_uncountable(tables, options):
        cell = tables[0].faults.cells[0]
        message = (
            f"Many cells hold no whole count, such as {cell.address} ({quoted(cell.text)}), so the amounts were taken "
            "as cover or densities and read as presence (--incidence). If counts, round them (--bad-cells round)."
        )
        return CoverDoubt(presence.choices, [], Notice("cover", message, warning=True))
    if _are_mostly_uncounted(tables[0]) and all(map(_has_samples, tables)) and not options.first:
        answers = Answer("Read all as presence", presence.choices), Answer("Count each as 1", {"individuals": True})
        question = Question("cover", "Most records have no count. What should be done with them?", answers)
        message = "Most records have no count, so all were read as presence. Or count each blank as 1 (--individuals)."
        return CoverDoubt(presence.choices, [question], Notice("cover", message, warning=True))
    if not all(_may_be_cover(entries, options) for entries in tables):
        return None
    if not (sign := _sign_of_cover(tables)):
        return None
    answers = presence, Answer("Individuals: add them up", {"individuals": True})
    ask = f"Are the numbers cover or densities? {sign.capitalize()}."
    said = f"The numbers look like cover or densities, because {sign}."
    remedy = "Read them as presence (--incidence) or, if they count individuals, say so (--individuals)."
    if sign == _BY_HEADERS and (options.first or not all(map(_has_samples, tables))):  # presence is of no use then
        raise Undecided(f"{tables[0].table.place}: {said} {remedy}", Question("cover", ask, answers))
    meanwhile = "They were read as presence (--incidence). If they count individuals, say so (--individuals)."
    if options.first:  # that is a number of individuals, which the presences may not reach
        answers = answers[::-1]
        meanwhile = "They were added up as individuals (--individuals). Read cover as presence (--incidence)."
    warning = Notice("cover", f"{said} {meanwhile}", warning=True)
    questions = [] if sign == _BY_HEADERS and all(map(_is_plainly_cover, tables)) else [Question("cover", ask, answers)]
    return CoverDoubt(answers[0].choices, questions, warning)


def _are_uncountable(tables: list[Entries], options: Options) -> bool:
    """Whether too many amounts are fractions or classes for any to be counts, in tables that have sample units."""
    if options.bad_cells or options.first or not all(map(_has_samples, tables)):
        return False
    faults = tables[0].faults
    classes = faults.classes  # a few such as "10-20" are rough counts, but most are not
    if 0 < classes <= faults.filled / 2:
        classes = _cells_like(_ONLY_OF_COVER, tables)
    return faults.fractions + classes >= max(3, 0.05 * faults.amounts)  # fewer are slips


def _are_mostly_uncounted(entries: Entries) -> bool:
    """A blank is no way to write 1 where many of the counts that were typed are 1."""
    if entries.roles.layout != "log" or len(entries.roles.counts) != 1 or entries.roles.portal:
        return False
    typed = entries.count[entries.live & (entries.numbers.forms[entries.text] == Form.PLAIN)]
    return bool(len(typed) < entries.live.sum() / 2 and (typed == 1).sum() >= max(10, len(typed) / 20))


def _cells_like(pattern: str, tables: list[Entries]) -> int:
    counted = [entries for entries in tables if entries.roles.counts]
    return sum(int(matches(entries.texts, pattern)[entries.text[~entries.gone]].sum()) for entries in counted)


def _has_samples(entries: Entries) -> bool:
    """A log's units are found later, in any column beside its names and amounts."""
    roles, table = entries.roles, entries.table
    if table.verbatim or roles.unit_sizes:
        return False
    if roles.is_matrix:
        return entries.has_many_samples
    return table.width > 2 and (roles.layout == "log" or bool(roles.site or roles.visit or roles.date))


def _may_be_cover(entries: Entries, options: Options) -> bool:
    roles = entries.roles
    if not roles.counts or roles.portal or entries.table.verbatim or entries.table.layout or roles.unit_sizes:
        return False
    if options.count and _headed_as_cover(entries):  # naming such a column as the count says that it is one
        return False
    if options.bad_cells and entries.faults.classes:  # the user has chosen to count around them
        return False
    above = np.count_nonzero(entries.live & (entries.count > _FULL_COVER))
    return _headed_as_cover(entries) or bool(above <= _FEW_ABOVE * entries.live.sum())


def _sign_of_cover(tables: list[Entries]) -> str | None:
    frequencies = np.sum([_frequencies(entries) for entries in tables], axis=0)
    top = int(np.flatnonzero(frequencies).max(initial=0))
    if top < 2:
        return None
    if all(map(_headed_as_cover, tables)):
        return _BY_HEADERS
    if 2 < top <= 5 and _cells_like(r"\+", tables) + tables[0].faults.classes > 1:  # Braun-Blanquet's scale
        return f"they run from marks such as + or r to {top}"
    for entries in tables:
        if all(entries.table.roles[column] is Role.COUNT for column in entries.roles.counts):
            return None
    if _in_fives(frequencies):
        return "they go in fives, and stop at about 100"
    if _at_midpoints(frequencies):
        return "many are the midpoints of classes, such as 38 and 63"
    in_samples = all(entries.roles.is_matrix or entries.site for entries in tables)
    # Braun-Blanquet's scale runs to 5, van der Maarel's to 9 and Domin's to 10.
    if in_samples and 5 <= top <= 10 and _in_classes(frequencies[1 : top + 1], tables[0]):
        return f"they fill a scale from 1 to {top}"
    return None


def _frequencies(entries: Entries) -> Ints:
    """How often each amount from 0 to 100 occurs."""
    step = len(entries.count) // _MOST_CELLS + 1
    amounts = entries.count[::step][entries.live[::step]]
    return np.bincount(amounts.clip(max=_FULL_COVER).astype(np.int64), minlength=_FULL_COVER + 1)


def _headed_as_cover(entries: Entries) -> bool:
    """Or as a mass, or some other measure."""
    headers = [entries.table.labels[column] for column in entries.roles.counts]
    return all(map(names_an_amount, headers)) or [*map(look_of, headers)] == [Role.MEASURE]


def _is_plainly_cover(entries: Entries) -> bool:
    """Whether the header says cover and no more. A whole density may be the count on a plot of that area."""
    headers = [entries.table.labels[column] for column in entries.roles.counts]
    is_density = any(word in squash("".join(headers)) for word in DENSITY.all)
    return not is_density and all(role_of(header) is Role.COVER for header in headers)


def _in_fives(frequencies: Ints) -> bool:
    """Counts above 10 end in 0 or 5 one time in five. Large flocks are rounded too, but not those of 4 to 9."""
    rounded = frequencies[15::5]
    is_heaped = frequencies[[5, 10]].sum() >= 3 * frequencies[[4, 6, 9, 11]].sum()
    return bool(is_heaped and rounded.sum() >= max(8, frequencies[11:].sum() / 2) and np.count_nonzero(rounded) > 2)


def _at_midpoints(frequencies: Ints) -> bool:
    """Of the counts from 26 to 100, about one in ten would fall on a class's midpoint."""
    at_midpoints = frequencies[_MIDPOINTS].sum()
    return bool(at_midpoints >= max(8, frequencies[26:].sum() / 3))


def _in_classes(frequencies: Ints, entries: Entries) -> bool:
    """`frequencies` run from class 1 to the top. Small counts can look the same, so known animals never qualify."""
    if frequencies.sum() < 30 or np.count_nonzero(frequencies) < 4:  # a survey may leave some classes unused
        return False
    # The largest of a set of counts usually occurs once, and 1 is the commonest.
    stops_short = frequencies[-1] >= max(4, 0.03 * frequencies.sum())
    few_ones = frequencies[0] < 0.6 * frequencies.max()
    if not (stops_short or few_ones):
        return False
    names = [tokens(name) for name in entries.species.sample(_MOST_NAMES)]
    lineages = [known_names.taxa_above(words[0]) for words in names if words]
    plants = sum("viridiplantae" in lineage for lineage in lineages)
    animals = sum("metazoa" in lineage for lineage in lineages)
    if max(plants, animals) > len(lineages) / 2:
        return plants > animals
    sparse = frequencies.sum() < entries.table.height * len(entries.roles.counts) / 2
    return bool(frequencies.sum() >= 60 and frequencies.all() and (stops_short or sparse))  # unknown names need more
