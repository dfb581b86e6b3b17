"""The files that a report can become, for the page and the command line alike."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from pkgutil import resolve_name

import pandas as pd

from survey_app.model.survey import SurveyError
from survey_app.phrases import listed
from survey_app.reading.choices.file import saved_choices
from survey_app.report.model import Report
from survey_app.report.panel import Chart
from survey_app.report.sections import contents
from survey_app.report.sections.unit_table import unit_table
from survey_app.report.writers.as_json import report_json
from survey_app.report.writers.as_text import methods_blocks, report_text
from survey_app.report.writers.files import csv_bytes, renames_csv, writable, zip_bytes


@dataclass(frozen=True)
class Export:
    """One format. `suffix` ends the name of its file. With an `about`, it has a button on the Export tab."""

    label: str
    suffix: str
    writer: Callable[[Report], bytes | str]
    about: str = ""

    @property
    def binary(self) -> bool:
        return self.suffix.endswith((".docx", ".xlsx", ".zip"))

    def write(self, report: Report) -> bytes:
        content = self.writer(report)
        return writable(content).encode() if isinstance(content, str) else content


def _on_use(name: str) -> Callable[..., bytes]:
    """The function "module:name" of this package, whose libraries would slow the start of every command."""
    return lambda given: resolve_name(f"{__package__}.{name}")(given)


def _bundle(report: Report, files: dict[str, bytes]) -> bytes:
    """A zip that also holds the methods, and the small files that its command needs."""
    notices = [notice.message for notice in report.notices]
    files["methods.txt"] = writable("\n\n".join([*methods_blocks(report), *notices]) + "\n").encode()
    files["choices.json"] = saved_choices(report.reading)
    if report.options.rename:
        files["renames.csv"] = renames_csv(report.options.rename)
    if report.options.checklist:
        files["checklist.csv"] = csv_bytes(pd.DataFrame({"Species": report.options.checklist}))
    return zip_bytes(files)


def named_tables(report: Report) -> dict[str, pd.DataFrame]:
    return {panel.key: panel.table for panel in [contents.summary_panel(report), *contents.table_panels(report)]}


def named_charts(report: Report) -> dict[str, Chart]:
    panels = contents.comparison_panels(report) + contents.survey_panels(report)
    return {chart.key: chart for panel in panels for chart in panel.charts}


def _tables(report: Report) -> bytes:
    return _bundle(report, {f"{name}.csv": csv_bytes(table) for name, table in named_tables(report).items()})


def _figures(kind: str, report: Report) -> bytes:
    draw = _on_use(f"print_charts:{kind}")
    return _bundle(report, {f"{name}.{kind}": draw(chart) for name, chart in named_charts(report).items()})


def _units(report: Report) -> bytes:
    return csv_bytes(unit_table(report))


# By the name that --format and SurveyReport.save take.
EXPORTS = {
    "docx": Export("Word report", ".docx", _on_use("as_word:report_word"), "The report to hand in, ready to edit."),
    "html": Export(
        "HTML report",
        ".html",
        _on_use("as_html:report_html"),
        "The same report, with every other table and chart folded below. It opens offline and prints to PDF.",
    ),
    "xlsx": Export(
        "Excel workbook",
        ".xlsx",
        _on_use("as_excel:report_excel"),
        "Every table, and M4 in live formulas. It holds the records too, and uploads again to the same answer.",
    ),
    "csv": Export("CSV tables", "-tables.zip", _tables, "Every table at full precision, in a zip."),
    "png": Export("PNG figures", "-png.zip", partial(_figures, "png"), "Every chart at 300 dpi, sized for a journal."),
    "svg": Export("SVG figures", "-figures.zip", partial(_figures, "svg"), "Every chart as an editable drawing."),
    "units": Export("Units by species", "-units.csv", _units, "One clean table, for ordination or regression."),
    "choices": Export("Save choices", "-choices.json", lambda report: saved_choices(report.reading)),
    "json": Export("JSON", ".json", report_json),
    "text": Export("Text", ".txt", report_text),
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
