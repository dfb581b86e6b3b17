"""From the chosen tables to their sightings. Each guess is made first, and then applied."""

from dataclasses import replace

from survey_app.options import Options
from survey_app.reading.apply.sightings import Sightings, collect, table_values
from survey_app.reading.guess.cover import cover_doubt
from survey_app.reading.guess.units.finding_units import guess_sampling
from survey_app.reading.tables.chosen_table import ChosenTable


def read_sightings(tables: list[ChosenTable], options: Options, prefer_day_first: bool = True) -> Sightings:
    # 1. Read the cells, to see whether the amounts are individuals. If not, read them as what they seem to be.
    values = table_values(tables, options, prefer_day_first)
    doubt = cover_doubt(values, options)
    if doubt:
        options = options.answered(doubt.choices)
        values = table_values(tables, options, prefer_day_first)

    # 2. Find each table's sample units.
    samplings = []
    for chosen, of_table in zip(tables, values, strict=True):
        samplings.append(guess_sampling(of_table, chosen.recipe, options))

    # 3. Count.
    sightings = collect(tables, samplings, options)
    if doubt is None:
        return sightings
    questions, notices = [*doubt.questions, *sightings.questions], [doubt.warning, *sightings.notices]
    return replace(sightings, questions=questions, notices=notices)
