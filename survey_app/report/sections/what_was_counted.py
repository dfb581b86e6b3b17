"""What was counted, in one line, and what the reader could not decide: a misreading should show at a glance."""

from survey_app.model.survey import Answer, Notice, Question
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import counted, listed, quoted_list
from survey_app.reading.apply.records.categories import parse_filters
from survey_app.reading.apply.units.sampling import unit_words
from survey_app.reading.cells.grid import letter
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import answer
from survey_app.report.sections.rounding import first_and_last

TITLE = "What was counted"
# Three names show whether the species column was found, and not one of weather, say. They still fit on a line.
_COMMONEST = _NAMED_SHEETS = 3
# A longer header is the labels of many rows, such as Date and Slope, and says nothing of the names under it.
_LONGEST_HEADER = 60
# Doubt about this share of the names moves the answer by less than its own range.
_FEW_NAMES = 0.05
LAYOUT_NAMES = {
    "log": "log of sightings",
    "frequency-counts": "number of species with each abundance",
    "tally": "tally",
    "species-rows": "matrix, species in rows",
    "species-columns": "matrix, species in columns",
}
# Two are enough for a first sample and its follow-up, and still fit on a line.
_MOST_TABLES_DESCRIBED = 2
# By the phase that a whole table is in: none, the first or the second.
_PHASE_OPENINGS = ("", "first sample in ", "follow-up in ")


def line(report: Report) -> str:
    """The totals, and the columns that they come from."""
    first, design = report.reading.tables[0], report.reading.sightings.design
    counts = [first.table.labels[column] for column in first.roles.counts]
    count_words = counted(len(counts), "column") if len(counts) > 2 else listed(counts)
    units = unit_words(design.columns or (design.about,)) if design else NO_COLUMN
    names = first.roles.species
    species = names.name if len(names.name) <= _LONGEST_HEADER else f"column {letter(names.line)}"
    return f"{totals(report)} Species: {species}. Counts: {count_words or 'one for each row'}. Sample units: {units}."


def records(result: Result) -> str:
    """Such as "120 sightings of 19 species in 6 nights"."""
    species = result.species_counted(len(result.commonest))
    text = f"{counted(result.survey.pooled.size, result.record_noun)} of {species}"
    return f"{text} in {answer.effort(result)}" if result.unit_count > 1 else text


def totals(report: Report) -> str:
    """The sightings, species, units, effort and dates; any filter; the names tidied; and the commonest species."""
    text = records(report.whole)
    if dates := first_and_last(report.whole.survey.pooled.days):
        text += f", {' to '.join(dates)}"
    sentences = [text + _origin(report), *filters(report.options)]
    if tidied := report.reading.sightings.naming.tidied:
        sentences.append(f"{counted(len(tidied), 'name')} tidied")
    commonest = [f"{name} ({count:,})" for name, count in report.whole.commonest.head(_COMMONEST).items()]
    return ". ".join([*sentences, f"Commonest: {', '.join(commonest)}."])


def filters(options: Options) -> list[str]:
    sentences = []
    for opening, texts in (("Only", options.where), ("Without", options.exclude)):
        for column, values in parse_filters(texts).items():
            sentences.append(f"{opening} {column} {quoted_list(values, 3)}")
    return sentences


def _origin(report: Report) -> str:
    """Which sheets were read. A text file is its own only sheet, and its name is in the title already."""
    reading = report.reading
    if len(files := {table.file for table in reading.tables}) > 1:
        return f", from {len(files):,} files"
    names = list(dict.fromkeys(table.sheet.name for table in reading.tables))
    if names == [reading.tables[0].file]:
        return ""
    return f", from {'sheets' if len(names) > 1 else 'sheet'} {quoted_list(names, _NAMED_SHEETS)}"


def reading_summary(report: Report) -> str:
    """Such as "sheet “May”, tally, 40 rows used, 2 left out", for the first tables."""
    reading, summaries = report.reading, []
    for read, omissions in zip(reading.tables, reading.sightings.left_out, strict=True):
        table, left_out = read.table, sum(len(omission.rows) for omission in omissions)
        rows = f"{counted(table.height - left_out, table.row_noun)} used, {left_out:,} left out"
        place = table.place if len(reading.sources) > 1 else f"sheet “{read.sheet.name}”"
        opening = "" if read.sheet.name == report.title else f"{_PHASE_OPENINGS[read.phase]}{place}, "
        summaries.append(f"{opening}{LAYOUT_NAMES[read.roles.layout]}, {rows}")
    if len(summaries) > _MOST_TABLES_DESCRIBED:
        summaries[_MOST_TABLES_DESCRIBED:] = [counted(len(summaries) - _MOST_TABLES_DESCRIBED, "more table")]
    return " · ".join(summaries)


def arguments(answer: Answer) -> list[str]:
    """The flags that, added to the command, give an answer's reading."""
    return Options().answered(answer.choices).arguments()


def keywords(answer: Answer) -> str:
    """The keywords that, added to a call in Python, give an answer's reading."""
    return ", ".join(f"{name}={value!r}" for name, value in answer.choices.items())


def labelled(question: Question, in_use: bool = True) -> list[tuple[str, Answer]]:
    """The answers with their labels for a file or a terminal, which has no button to show which one is `in_use`."""
    marked = question.answers[0] if in_use else None
    return [(f"{choice.label} (in use)" if choice is marked else choice.label, choice) for choice in question.answers]


def notices(report: Report) -> list[Notice]:
    """Every notice but those that a question says better."""
    asked = {question.code for question in report.questions}
    return [notice for notice in report.notices if not (notice.warning and notice.code in asked)]


def warnings(report: Report) -> list[Notice]:
    """What stands above the result, because it may change it."""
    return [notice for notice in notices(report) if notice.warning]


def doubts(report: Report) -> list[Question]:
    """The questions for which the page holds its answer back. One on a name or two in a long list can wait."""
    minor = {"non_species"}
    if len(report.reading.sightings.naming.untidy) <= max(_FEW_NAMES * len(report.whole.survey.names), 2):
        minor.add("doubtful_names")
    return [question for question in report.questions if question.code not in minor]
