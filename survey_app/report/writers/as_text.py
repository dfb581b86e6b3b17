"""A report as plain text for the terminal."""

import re
import textwrap
from collections.abc import Iterable

from survey_app.model.survey import Question, Undecided
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, answer, contents, more_effort, planning, simulator, what_was_counted
from survey_app.report.sections.paper.write_up import provenance, write_up
from survey_app.report.sections.species_table import species_table_panel
from survey_app.shell import shell_line

_LINE_WIDTH = 110
# A longer table is cut short, so that the answer stays near on the screen.
_MOST_ROWS = 60
# More sites or groups than this would wrap the lines of the species table in a terminal.
_MOST_COLUMNS = 6


def _wrap(text: str) -> str:
    """A line that starts with a mark, as the item of a list does, hangs from it."""
    lines = []
    for line in text.split("\n"):
        mark = re.match(r" *[-!?] ", line)
        indent = " " * mark.end() if mark else ""
        lines.append(textwrap.fill(line, _LINE_WIDTH, subsequent_indent=indent, break_on_hyphens=False))
    return "\n".join(lines)


def _join(blocks: Iterable[str]) -> str:
    """A file's text must not steer the terminal, so control characters are dropped."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "", "\n\n".join(filter(None, blocks))) + "\n"


def _panel(panel: Panel) -> str:
    lines = [panel.title.upper(), _wrap(panel.note)]
    if panel.table is not None:
        columns = []
        for name, cells in panel.text_table(_MOST_ROWS).items():
            pad = str.ljust if panel.decimals(name) is None else str.rjust
            width = max(map(len, [name, *cells]))
            columns.append([pad(cell, width) for cell in (name, *cells)])
        lines += ["  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True)]
        if len(panel.table) > _MOST_ROWS:
            lines.append(f"  … and {len(panel.table) - _MOST_ROWS:,} more rows (--format csv gives them all)")
    return "\n".join(filter(None, lines))


def _answer(result: Result) -> list[str]:
    lines = []
    for headline in answer.headlines(result):
        figure = f"  {headline.label:<28}{headline.value:>14}   "
        lines.append(figure + headline.detail.replace("\n", "\n" + " " * len(figure)))
    status = f"{about_m4.status_name(result)}. {about_m4.status_sentence(result)}"
    explanation = "\n".join([*answer.explanation(result), status])
    return ["\n".join(lines), _wrap(answer.text_to_quote(result)), _wrap(explanation)]


def _question(question: Question, in_use: bool = True) -> str:
    """Flags get a line of their own that is never wrapped, so that they can be copied."""
    lines = [_wrap(f"? {question.ask}")]
    for label, choice in what_was_counted.labelled(question, in_use):
        lines.append(_wrap(f"  - {label}"))
        if flags := what_was_counted.arguments(choice):
            lines.append(f"      {shell_line(flags)}")
    return "\n".join(lines)


def _what_was_counted(report: Report) -> list[str]:
    line = _wrap(f"{what_was_counted.TITLE}: {what_was_counted.line(report)}")
    warnings = "\n".join(f"! {notice.message}" for notice in what_was_counted.warnings(report))
    return [line, *map(_question, report.questions), _wrap(warnings)]


def refusal_text(refusal: Undecided) -> str:
    """Why there is no result, and the flags that give one."""
    cause = "" if str(refusal) == refusal.question.ask else str(refusal)
    return _join([cause, _question(refusal.question, in_use=False)])


def report_text(report: Report) -> str:
    result = report.whole
    blocks = [report.options.title or f"SPECIES RICHNESS: {report.title}", *_what_was_counted(report)]
    if report.groups:
        panels = [panel for panel in contents.comparison_panels(report) if panel.key != "group-curves"]
    else:
        blocks += _answer(result)
        # With no follow-up, the table of r and s only repeats the species table.
        panels = [panel for panel in contents.result_panels(result) if panel.key != "species" or result.estimates.m]
    blocks += map(_panel, [*panels, species_table_panel(report, _MOST_COLUMNS)])
    remarks = [notice.message for notice in report.notices if not notice.warning]
    blocks.append(_wrap("\n- ".join(["HOW THE FILE WAS READ", what_was_counted.reading_summary(report), *remarks])))
    *texts, facts = methods_blocks(report)
    return _join([*blocks, *map(_wrap, texts), facts])  # the command is not wrapped, so that it can be copied


def methods_blocks(report: Report) -> list[str]:
    """The Methods, the Results, any references, and last the facts that reproduce the report."""
    written = write_up(report)
    blocks = [f"METHODS\n{written.methods_text}", f"RESULTS\n{written.results_text}"]
    if written.references:
        blocks.append("\n- ".join(["REFERENCES", *written.references]))
    return [*blocks, "\n".join(f"{name}: {value}" for name, value in provenance(report))]


def plan_text(report: Report) -> str:
    blocks = _what_was_counted(report)
    for result in report.results:
        planned = result.as_first_sample
        panels = [planning.forecast_panel(planned), *planning.pending_panels(planned), more_effort.effort_panel(result)]
        blocks += [f"GROUP {result.group}" if result.group else "", *map(_panel, panels)]
    return _join(blocks)


def simulation_text(simulation: simulator.Simulation) -> str:
    panels = [simulator.errors_panel(simulation, n) for n in simulation.trials.effort["n"]]
    return _join([_wrap(simulator.describe(simulation)), *map(_panel, [*panels, simulator.effort_panel(simulation)])])
