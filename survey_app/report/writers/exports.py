"""The files that a report can become, for the page and the command line alike.

The writers are imported on use, because their libraries would slow the start of every command.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from survey_app.model.survey import SurveyError
from survey_app.phrases import listed
from survey_app.reading.choices.saving import saved_choices
from survey_app.report.model import Report
from survey_app.report.sections import contents
from survey_app.report.sections.paper.methods import provenance, write_up
from survey_app.report.sections.unit_table import unit_table
from survey_app.report.writers.as_json import report_json
from survey_app.report.writers.as_text import report_text
from survey_app.report.writers.files import writable


@dataclass(frozen=True)
class Export:
    """One format. `suffix` ends the name of its file, and a `binary` one is never printed to a terminal.

    It has a button on the Export tab only if it has an `about`, which is that button's help.
    """

    label: str
    suffix: str
    write: Callable[[Report], bytes]
    about: str = ""
    binary: bool = False


def _html(report: Report) -> bytes:
    from survey_app.report.writers.as_html import report_html

    return writable(report_html(report)).encode()


def _word(report: Report) -> bytes:
    from survey_app.report.writers.as_word import report_word

    return report_word(report)


def _excel(report: Report) -> bytes:
    from survey_app.report.writers.as_excel import report_excel

    return report_excel(report)


def _bundle(report: Report, files: dict[str, bytes]) -> bytes:
    """A zip that also holds the methods, and the small files that its command needs."""
    from survey_app.report.writers.files import csv_bytes, renames_csv, zip_bytes

    facts = (f"{name}: {value}" for name, value in provenance(report))
    notices = (notice.message for notice in report.notices)
    written = write_up(report)
    lines = ["METHODS", written.methods_text, "", "RESULTS", written.results_text, ""]
    lines += ["REFERENCES", *written.references, "", *facts, "", *notices, ""]
    files["methods.txt"] = writable("\n".join(lines)).encode()
    files["choices.json"] = saved_choices(report.reading)
    if report.options.rename:
        files["renames.csv"] = renames_csv(report.options.rename)
    if report.options.checklist:
        files["checklist.csv"] = csv_bytes(pd.DataFrame({"Species": report.options.checklist}))
    return zip_bytes(files)


def _tables(report: Report) -> bytes:
    from survey_app.report.writers.files import csv_bytes

    panels = [contents.summary_panel(report), *contents.table_panels(report)]
    return _bundle(report, {f"{panel.key}.csv": csv_bytes(panel.table) for panel in panels})


def _figures(report: Report, kind: str) -> bytes:
    from survey_app.report.writers.print_charts import png, svg

    draw = {"png": png, "svg": svg}[kind]
    panels = contents.comparison_panels(report) + contents.survey_panels(report)
    return _bundle(report, {f"{chart.key}.{kind}": draw(chart) for panel in panels for chart in panel.charts})


def _units(report: Report) -> bytes:
    from survey_app.report.writers.files import csv_bytes

    return csv_bytes(unit_table(report))


# By the name that --format and SurveyReport.save take.
EXPORTS = {
    "docx": Export(
        "Word report",
        ".docx",
        _word,
        "A summary, Methods, Results with tables and figures, the list of species and references, ready to edit.",
        binary=True,
    ),
    "html": Export(
        "HTML report",
        ".html",
        _html,
        "The same report, with every other table and chart folded below. It opens offline and prints to PDF.",
    ),
    "xlsx": Export(
        "Excel workbook",
        ".xlsx",
        _excel,
        "Every table, and M4 in live formulas. It holds the records too, and uploads again to the same answer.",
        binary=True,
    ),
    "csv": Export("CSV tables", "-tables.zip", _tables, "Every table at full precision, in a zip.", binary=True),
    "png": Export(
        "PNG figures",
        "-png.zip",
        partial(_figures, kind="png"),
        "Every chart at 300 dpi and a journal's column width, in a zip.",
        binary=True,
    ),
    "svg": Export(
        "SVG figures",
        "-figures.zip",
        partial(_figures, kind="svg"),
        "Every chart as an editable drawing, in a zip.",
        binary=True,
    ),
    "units": Export(
        "Units by species", "-units.csv", _units, "One clean table, for ordination or regression elsewhere."
    ),
    "choices": Export("Save choices", "-choices.json", lambda report: saved_choices(report.reading)),
    "json": Export("JSON", ".json", lambda report: report_json(report).encode(errors="backslashreplace")),
    "text": Export("Text", ".txt", lambda report: writable(report_text(report)).encode()),
}


def format_of(path: Path, chosen: str | None) -> str | None:
    """The format that was chosen, or else the one that the path's suffix names."""
    if chosen is not None and chosen not in EXPORTS:
        raise SurveyError(f"There is no format {chosen!r}. Choose from {', '.join(EXPORTS)}.")
    kind = path.suffix.lower().removeprefix(".")
    if kind in EXPORTS and EXPORTS[kind].suffix.endswith(".zip") and (chosen, kind) != ("units", "csv"):
        raise SurveyError(
            f"A report has several {kind} files, so they go in a zip. Use --format {kind} -o {path.stem}.zip."
        )
    by_suffix = {export.suffix: name for name, export in EXPORTS.items() if export.suffix.startswith(".")}
    if chosen is None and kind and f".{kind}" not in by_suffix:
        raise SurveyError(
            f"A report cannot be written as {path.suffix}. End its name with one of {listed(by_suffix)}, or name "
            "the format (--format). For a PDF, print the Word or the HTML report."
        )
    return chosen or by_suffix.get(f".{kind}")
