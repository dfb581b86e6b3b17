"""What was counted, in one line, and what the reader could not decide: a misreading should show at a glance."""

import numpy as np

from survey_app.model.survey import Answer, Notice
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.report.model import Report
from survey_app.report.unit_question import COUNT, DATE, SPECIES, UNIT, in_use

TITLE = "What was counted"
# Three names show whether the species column was found, and not one of weather, say. They still fit on a line.
_COMMONEST = _NAMED_SHEETS = 3
HEADINGS = {SPECIES: "Species", COUNT: "Counts", UNIT: "Sample units", DATE: "Dates"}


def line(report: Report) -> str:
    """The totals, and the columns that they come from."""
    columns = (f"{HEADINGS[option]}: {words}" for option, words in in_use(report.reading).items())
    return f"{totals(report)} {'. '.join(columns)}."


def totals(report: Report) -> str:
    """The sheet, the sightings, species and units, and the commonest species."""
    survey = report.whole.survey
    counts = survey.pooled.totals
    sightings = counted(survey.pooled.size, "sighting" if survey.counted else "presence record")
    units = survey.pooled_incidence.units if survey.pooled_incidence else 0
    within = f" in {units:,} {report.whole.unit_noun}s" if units > 1 else ""
    top = np.argsort(-counts, kind="stable")[:_COMMONEST]
    commonest = ", ".join(f"{survey.names[i]} ({counts[i]:,})" for i in top)
    return f"{sightings} of {np.count_nonzero(counts):,} species{within}{_origin(report)}. Commonest: {commonest}."


def _origin(report: Report) -> str:
    """Which sheets were read. A text file is its own only sheet, and its name is in the title already."""
    reading = report.reading
    if len(files := {table.file for table in reading.tables}) > 1:
        return f", from {len(files):,} files"
    names = list(dict.fromkeys(table.sheet.name for table in reading.tables))
    if names == [reading.tables[0].file]:
        return ""
    if len(names) == 1:
        return f", from sheet {quoted(names[0])}"
    return f", from sheets {quoted_list(names)}" if len(names) <= _NAMED_SHEETS else f", from {len(names):,} sheets"


def arguments(answer: Answer) -> list[str]:
    """The flags that, added to the command, give an answer's reading."""
    return Options().answered(answer.choices).arguments()


def keywords(answer: Answer) -> str:
    """The keywords that, added to a call in Python, give an answer's reading."""
    return ", ".join(f"{name}={value!r}" for name, value in answer.choices.items())


def answer_label(answer: Answer, in_use: bool) -> str:
    """An answer's label for a file or a terminal, which has no button to show that the result rests on it."""
    return f"{answer.label} (in use)" if in_use else answer.label


def notices(report: Report) -> list[Notice]:
    """Every notice but those that a question says better."""
    asked = {question.code for question in report.questions}
    return [notice for notice in report.notices if not (notice.warning and notice.code in asked)]


def warnings(report: Report) -> list[Notice]:
    """What stands above the result, because it may change it."""
    return [notice for notice in notices(report) if notice.warning]


def remarks(report: Report) -> list[Notice]:
    """What can wait until after the result."""
    return [notice for notice in notices(report) if not notice.warning]
