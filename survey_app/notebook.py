"""A whole report for Python: it shows itself in a notebook, gives its tables and charts, and saves."""

import json
import warnings
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from survey_app.model.survey import Survey, SurveyError, SurveyWarning
from survey_app.reading.arguments import open_survey
from survey_app.reading.cells.frames import Several, as_list
from survey_app.report.model import Report
from survey_app.report.sections import answer
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.sections.unit_table import unit_table
from survey_app.report.sections.what_was_counted import keywords, labelled
from survey_app.report.writers.as_json import report_json
from survey_app.report.writers.exports import EXPORTS, format_of, named_charts, named_tables
from survey_app.report.writers.files import write_file
from survey_app.report.writers.plotly_charts import figure

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class SurveyReport:
    """What `make_report` gives. It shows itself in a notebook, and computes nothing until it is asked for."""

    def __init__(self, report: Report, inputs: list[Path]) -> None:
        self._report, self._inputs = report, inputs

    @property
    def survey(self) -> Survey:
        """The survey as `read_survey` gives it."""
        return self._report.reading.survey

    @property
    def summary(self) -> str:
        """The sentence to quote."""
        return answer.text_to_quote(self._report.whole)

    @property
    def methods(self) -> str:
        """The Methods of a paper, in short paragraphs."""
        return write_up(self._report).methods_text

    @property
    def results_text(self) -> str:
        """The Results that go with them."""
        return write_up(self._report).results_text

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table at full precision, named as in the CSV export."""
        return {name: table.copy() for name, table in named_tables(self._report).items()}

    @cached_property
    def charts(self) -> dict[str, "Figure"]:
        """Every chart, named as in the SVG export."""
        from plotly.graph_objects import Figure  # slow to import

        charts = named_charts(self._report).items()
        return {name: Figure(figure(chart)).update_layout(template="plotly_white") for name, chart in charts}

    @cached_property
    def unit_table(self) -> pd.DataFrame:
        """The survey as read, with a row for each sample unit and a column for each species."""
        return unit_table(self._report)

    def to_dict(self) -> dict[str, Any]:
        """The same as the JSON report."""
        return json.loads(report_json(self._report))

    def save(self, path: str | PathLike[str], format: str | None = None) -> Path:
        """Write the report to `path`, which must not be one of its inputs, and return that path.

        `format` is one of the command line's, such as "docx" or "csv". By default the path's suffix decides.
        """
        path = Path(path)
        if (name := format_of(path, format)) is None:
            raise SurveyError(f"{path.name} does not say its format. Choose format= from {', '.join(EXPORTS)}.")
        write_file(path, EXPORTS[name].write(self._report), self._inputs)
        return path

    def __repr__(self) -> str:
        return f"<Report on {self._report.title}: {self.summary}>"

    def _repr_html_(self) -> str:
        from survey_app.report.writers.as_html import notebook_html  # jinja2 is slow to import

        return notebook_html(self._report)


def make_report(source: Several, follow_up: Several | None = None, **options: Any) -> SurveyReport:
    """Read a survey, and make the whole report on it: its text, tables and charts.

    A survey that cannot be read, or an option that is not valid, raises `SurveyError`. Each question that the reader
    could not decide is a `SurveyWarning`, which gives the options that answer it.

    Parameters
    ----------
    source : path, DataFrame, Series or mapping, or a list of them
    follow_up : the same, optional
        The survey or its two phases, as `read_survey` takes them.
    **options
        The command line's flags as keywords, as for `read_survey`.

    Examples
    --------
    >>> from survey_app import make_report
    >>> report = make_report({"Wren": 3, "Robin": 1}, follow_up={"Wren": 4, "Robin": 1, "Jay": 1})
    >>> print(report.summary)  # doctest: +ELLIPSIS
    A first sample of 4 sightings held 2 species (M3), and a follow-up of 6 gave a corrected richness of 2.29 (M4)...
    """
    reader, chosen = open_survey(source, follow_up, options)
    report = Report(reader.read(chosen))
    for question in report.questions:
        answers = [f"{label} [{keywords(choice)}]" for label, choice in labelled(question)]
        warnings.warn(f"{question.ask} {'; '.join(answers)}", SurveyWarning, stacklevel=2)
    given = [*as_list(source), *as_list(follow_up)]
    given += map(options.get, ("rename", "checklist", "choices", "site_table", "species_table"))
    return SurveyReport(report, [Path(path) for path in given if isinstance(path, str | PathLike)])
