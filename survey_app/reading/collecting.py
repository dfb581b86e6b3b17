"""From the chosen tables to their sightings. Each guess is made first, and then applied."""

from collections.abc import Sequence
from dataclasses import replace

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.collect import collect
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.table_values import table_values
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.guess.cover import cover_doubt
from survey_app.reading.guess.roles.unsampled import leave_out_unsampled
from survey_app.reading.guess.units.finding_effort import with_effort
from survey_app.reading.guess.units.finding_units import guess_sampling
from survey_app.reading.guess.units.mistyped_places import mistyped_place_question
from survey_app.reading.recipe import is_none, options_for
from survey_app.reading.tables.chosen_table import ChosenTable


def read_sightings(
    tables: list[ChosenTable], options: Options, places: Sequence[Place], prefer_day_first: bool = True
) -> Sightings:
    """`places` are all the sheets of the survey's files, any of which a setting may name."""
    # 1. Read the cells, to see whether the amounts are individuals. If not, read them as what they seem to be.
    values = table_values(tables, options, prefer_day_first)
    doubt = cover_doubt(values, options)
    if doubt:
        options = options.answered(doubt.choices)
        values = table_values(tables, options, prefer_day_first)

    # 2. Find each table's sample units, and their effort.
    samplings, guessed = [], []
    for chosen, of_table in zip(tables, values, strict=True):
        own = options_for(options, chosen.place, places)
        sampling = with_effort(guess_sampling(of_table, chosen.recipe, own), own)
        leave_out_unsampled(sampling)
        samplings.append(sampling)
        if not own.unit:
            guessed.append(sampling)
        if own.effort != options.effort:
            _require_effort(own.effort, [sampling])
    _require_effort(options.effort, samplings)

    # 3. Count.
    sightings = collect(samplings, options)
    slips = [question for sampling in guessed for question in mistyped_place_question(sampling)]
    sightings = replace(sightings, questions=[*sightings.questions, *slips[:1]])
    if doubt is None:
        return sightings
    questions, notices = [*doubt.questions, *sightings.questions], [doubt.warning, *sightings.notices]
    return replace(sightings, questions=questions, notices=notices)


def _require_effort(name: str | None, samplings: list[Sampling]) -> None:
    """A column that the user chose as the effort must be in one of these tables."""
    if not name or is_none(name) or any(sampling.effort for sampling in samplings):
        return
    sampling = samplings[0]
    table, roles = sampling.entries.table, sampling.entries.roles
    if not sampling.keys:
        raise SurveyError(
            f"{table.place} has no sample units to give an effort to. Choose the column that names each record's plot "
            "or visit (--unit), or leave the effort out (--effort)."
        )
    headers = quoted_list([*(attribute.name for attribute in roles.attributes), *table.labels], 15)
    raise SurveyError(f"{table.place} has no column {quoted(name)}. Choose from its columns: {headers} (--effort).")
