"""The sightings so far, as the rows that a field workbook starts with."""

from dataclasses import dataclass

import pandas as pd

from survey_app import workbook_format
from survey_app.model.survey import Survey, SurveyError
from survey_app.reading.apply.splitting import rows_by_phase
from survey_app.reading.reading import Reading
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import NOTE
from survey_app.workbook_format import COUNT, DATE, NOTES, PHASE, SPECIES

COLUMNS = [PHASE, SPECIES, COUNT, DATE, NOTES]
# Every row has its own formulas, so a longer log is copied with a row for each species on each day.
_MOST_COPIED_ROWS = 20_000
_NOTE_WORDS = NOTE.all - {"reference", "references"} | {"commentaire"}


@dataclass(frozen=True, eq=False)
class FieldLog:
    """`rows` has `COLUMNS`, and then any that the user added to an earlier workbook. `survey` is what they count to.

    `made_from` has a digest of each file that the rows stand for.
    """

    rows: pd.DataFrame
    survey: Survey
    in_order: bool
    made_from: list[str]


def field_log(reading: Reading) -> FieldLog:
    """The first sample, and the follow-up if it is unfinished."""
    survey = reading.survey
    if not survey.counted:
        raise SurveyError("The field workbook logs individuals, so it cannot be filled from presence data.")
    first, later = rows_by_phase(reading.sightings, survey, reading.options)
    if set(survey.first) <= set(survey.follow_up):
        later, survey = later[:0], Survey(survey.first, survey.follow_up.head(0))
    rows = pd.concat([first.assign(phase=workbook_format.FIRST_SAMPLE), later.assign(phase=workbook_format.FOLLOW_UP)])
    rows = rows.reset_index(drop=True)
    species = rows["species"].map(dict(enumerate(reading.sightings.naming.names)))
    log = pd.DataFrame({PHASE: rows["phase"], SPECIES: species, COUNT: rows["count"], DATE: rows["day"]})
    log = log.join(_notes(reading, rows))
    log = log[(log[COUNT] > 0) | log.drop(columns=COLUMNS[:-1]).any(axis=1)]  # a note may stand on a row of its own
    in_order = survey.pooled.ordered and len(log) <= _MOST_COPIED_ROWS
    if len(log) > _MOST_COPIED_ROWS:
        log = _totals(log)
    counted_files = {table.file for table in reading.tables}
    made_from = [digest for table in reading.tables for digest in table.made_from]
    made_from += [source.digest for source in reading.sources if source.name in counted_files]
    return FieldLog(log, survey, in_order, made_from)


def _notes(reading: Reading, rows: pd.DataFrame) -> pd.DataFrame:
    """What the user wrote beside each row, by header."""
    frames = [pd.DataFrame(columns=[NOTES])]
    for number, of_table in rows[rows["row"] >= 0].groupby("table"):
        chosen = reading.tables[number]
        body = chosen.table.body
        texts: dict[str, pd.Series] = {}
        for column, header in _note_columns(chosen).items():
            cells = pd.Series(body.strings(body.codes[of_table["row"], column]), of_table.index)
            texts[header] = (texts[header] + "; " + cells).str.strip("; ") if header in texts else cells
        frames.append(pd.DataFrame(texts))
    return pd.concat(frames).reindex(rows.index).fillna("")


def _note_columns(chosen: ChosenTable) -> dict[int, str]:
    """A table's columns of notes, each with the header that it goes under."""
    labels = chosen.table.labels
    if chosen.table.verbatim and not chosen.is_report:
        return {column: label for column, label in enumerate(labels) if label not in COLUMNS[:-1]}
    if chosen.roles.species.across:
        return {}
    return {column: NOTES for column, label in enumerate(labels) if _NOTE_WORDS & set(tokens(label))}


def _totals(log: pd.DataFrame) -> pd.DataFrame:
    """A row for each species and note on each day or, if those are still too many, for each species in each phase."""
    notes = list(log.columns.drop(COLUMNS[:-1]))
    totals = log.groupby([PHASE, DATE, SPECIES, *notes], sort=False, dropna=False, as_index=False)[COUNT].sum()
    if len(totals) > _MOST_COPIED_ROWS:
        totals = log.groupby([PHASE, SPECIES], sort=False, as_index=False)[COUNT].sum()
    return totals.reindex(columns=log.columns)
