"""Other columns that could hold the species, the counts, the units or the dates, each with what it would give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from survey_app.model.survey import Answer, Question, Survey, SurveyError, Undecided
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted, listed
from survey_app.reading.apply.units.unit_keys import EACH_COLUMN, EACH_DAY, EACH_ROW
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.profiling.name_sources import header_strength
from survey_app.reading.reading import Reading
from survey_app.reading.words.role_words import Role
from survey_app.report.result import Result
from survey_app.report.sections.about_best_estimate import card
from survey_app.report.sections.dates import first_and_last

SPECIES, COUNT, UNIT, DATE = "species", "count", "unit", "date"
_MOST_ALTERNATIVES = 6
# A column is offered for names, counts or dates if over this share of its cells are of that kind.
_MOSTLY = 0.5
# A close rival for the sample unit is asked about if it would move the best estimate by over this share.
_WORTH_ASKING = 0.1


@dataclass(frozen=True)
class Alternative:
    """Another way to read the survey. Its `choices` replace the options of the same names."""

    label: str
    choices: Mapping[str, Any]


def in_use(reading: Reading) -> dict[str, str]:
    """Where the species, counts, units and dates were read from, in a few words. The keys are their options."""
    table, roles, design = reading.tables[0].table, reading.tables[0].roles, reading.sightings.design
    counts = [table.labels[column] for column in roles.counts]
    count_words = counted(len(counts), "column") if len(counts) > 2 else listed(counts)
    return {
        SPECIES: roles.species.name,
        COUNT: count_words or "one for each row",
        UNIT: unit_words(design.columns or (design.about,)) if design else NO_COLUMN,
        DATE: _date_range(reading.survey) or NO_COLUMN,
    }


def unit_words(columns: tuple[str, ...]) -> str:
    if len(columns) > 1:
        return " × ".join("day" if name == EACH_DAY else name.removeprefix("each ") for name in columns)
    return columns[0]


def _date_range(survey: Survey) -> str:
    return " to ".join(first_and_last(survey.pooled.days))


def alternatives(reading: Reading, option: str) -> list[Alternative]:
    """The other values of `option` that give a reading. This is slow, since each reads the whole survey again."""
    readable = []
    for name, value in list(_candidates(reading, option))[:_MOST_ALTERNATIVES]:
        choices = {option: value}
        if option == COUNT:
            choices |= {"sample_column": (), "first_column": (), "follow_up_column": ()}
        try:
            result = _result(reading, choices)
        except Undecided:  # choosing it leads to the question
            readable.append(Alternative(f"{name}: needs one more answer", choices))
        except SurveyError:
            continue
        else:
            readable.append(Alternative(f"{name}: {_outcome(result, option)}", choices))
    return readable


def unit_question(reading: Reading, whole: Result) -> Question | None:
    """Ask which is the sample unit, if another is about as likely as the one in use and would change the answer."""
    rivals, design = reading.sightings.unit_rivals, reading.sightings.design
    if not rivals or whole.best is None:
        return None
    current = design.columns if design and design.columns else (NO_COLUMN,)
    answers = [Answer(f"{_unit_name(current)}: {_outcome(whole, UNIT)}", {UNIT: current})]
    for columns in rivals:
        try:
            other = _result(reading, {UNIT: columns})
        except SurveyError:
            continue
        if other.best and abs(other.best.estimate / whole.best.estimate - 1) > _WORTH_ASKING:
            answers.append(Answer(f"{_unit_name(columns)}: {_outcome(other, UNIT)}", {UNIT: columns}))
    ask = "What is one sample unit, such as a plot or a visit?"
    return Question("guessed_unit", ask, tuple(answers)) if len(answers) > 1 else None


def _result(reading: Reading, choices: Mapping[str, Any]) -> Result:
    return Result(None, reading.try_out(choices), replace(reading.options, **choices))


def _unit_name(columns: tuple[str, ...]) -> str:
    return "No sample units" if columns == (NO_COLUMN,) else unit_words(columns)


def _outcome(result: Result, option: str) -> str:
    survey = result.survey
    if option == DATE:
        return _date_range(survey) or "the file's own order"
    if option != UNIT:
        sightings = counted(survey.pooled.size, "sighting" if survey.counted else "presence")
        return f"{sightings} of {len(survey.pooled):,} species"
    parts = [counted(survey.pooled_incidence.units, result.unit_noun)] if survey.pooled_incidence else []
    return ", ".join([*parts, f"best estimate {card(result)[0]}" if result.best else "no estimate"])


def _candidates(reading: Reading, option: str) -> Iterator[tuple[str, Any]]:
    """Pairs of a label and a value for `option`, the likeliest first."""
    finders = {
        SPECIES: _species_candidates,
        COUNT: _count_candidates,
        UNIT: _unit_candidates,
        DATE: _date_candidates,
    }
    return finders[option](reading)


def _unused_columns(reading: Reading) -> list[int]:
    """The columns that hold neither the species nor the counts."""
    table, roles = reading.tables[0].table, reading.tables[0].roles
    return [
        column
        for column, label in enumerate(table.labels)
        if column not in roles.counts and label != roles.species.name
    ]


def _unit_candidates(reading: Reading) -> Iterator[tuple[str, tuple[str, ...]]]:
    table, roles, design = reading.tables[0].table, reading.tables[0].roles, reading.sightings.design
    current = design.columns if design else (NO_COLUMN,)
    others = list(reading.sightings.unit_rivals)
    if roles.is_matrix:
        others.append((EACH_ROW if roles.species.across else EACH_COLUMN,))
    others += [(part.name,) for part in (roles.site, roles.visit) if part and part.name in table.labels]
    for columns in dict.fromkeys([*others, (NO_COLUMN,)]):
        if columns != current:
            yield _unit_name(columns), columns


def _species_candidates(reading: Reading) -> Iterator[tuple[str, str]]:
    table = reading.tables[0].table
    columns = [
        column
        for column in _unused_columns(reading)
        if table.share(Kind.TEXT)[column] > _MOSTLY or header_strength(table, column)
    ]
    for column in sorted(columns, key=lambda column: -header_strength(table, column)):
        yield table.labels[column], table.labels[column]


def _count_candidates(reading: Reading) -> Iterator[tuple[str, str]]:
    table, roles = reading.tables[0].table, reading.tables[0].roles
    if roles.species.across:
        return
    if roles.counts:
        yield "One for each row", NO_COLUMN
    columns = _unused_columns(reading)
    if len(roles.counts) > 1:  # any of them could be used alone
        columns = roles.counts + columns
    numeric = [column for column in columns if table.share(Kind.NUMBER)[column] > _MOSTLY]
    for column in sorted(numeric, key=lambda column: table.roles[column] not in (Role.COUNT, Role.NUMBER, Role.TOTAL)):
        yield table.labels[column], table.labels[column]


def _date_candidates(reading: Reading) -> Iterator[tuple[str, str]]:
    table, roles = reading.tables[0].table, reading.tables[0].roles
    for column in _unused_columns(reading):
        label = table.labels[column]
        holds_dates = table.share(Kind.DATE)[column] > _MOSTLY or table.roles[column] in (Role.DATE, Role.YEAR)
        is_in_use = roles.date is not None and label == roles.date.name
        if holds_dates and not is_in_use:
            yield label, label
    if roles.date:
        yield "No dates", NO_COLUMN
