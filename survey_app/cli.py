"""The command line. Exit status 0 comes with a result, and 2 with one message on standard error."""

import argparse
import glob
import os
import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from survey_app.launch import launch
from survey_app.model.survey import Survey, SurveyError, Undecided
from survey_app.options import DEFAULTS, FLAGGED, SPLITS, STAGES, Options, Stage, flag_of
from survey_app.reading.arguments import make_options, open_survey
from survey_app.reading.choices.file import is_choices
from survey_app.reading.explain import explain
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.sections import simulator
from survey_app.report.sections.simulator import COMMUNITIES, PLAN_SIZES, Scenario
from survey_app.report.writers import as_json, as_text
from survey_app.report.writers.exports import EXPORTS, format_of
from survey_app.report.writers.files import write_file
from survey_app.resources import VERSION

_HEADINGS = {
    Stage.FILES: "files",
    Stage.LAYOUT: "sheets, columns and corrections",
    Stage.RECORDS: "records and sample units",
    Stage.NAMES: "names and dates",
    Stage.SELECTION: "groups and filters",
    Stage.SPLIT: "phases and design",
    Stage.REPORT: "report",
}


def _up_to(last: Stage) -> set[str]:
    return {name for name, stage in STAGES.items() if stage <= last}


# The options that can change what each command gives. It has no flag for any other.
_OF_PLAN = (_up_to(Stage.SPLIT) - {"replicate"}) | {"rate", "more", "seed"}
_UNGROUPED = _up_to(Stage.SELECTION) - {"by", "group"}
_OF_SIMULATE = _UNGROUPED | (set(SPLITS) - {"first"}) | {"by_units", "seed"}
_OF_TEMPLATE = (_UNGROUPED - {"incidence"}) | set(SPLITS)
_OF_FILES_TOGETHER = {"no_phases", "skip_repeats", "keep_repeats", "pool", "pool_sheet", "follow_up_sheet"}
_OF_EXPLAIN = _up_to(Stage.LAYOUT) - _OF_FILES_TOGETHER - {"site_table", "species_table"}
_MORE_FILES = (
    "a second file is the follow-up, as are more that look like later days; others are pooled; with --follow-up, all "
    "are the first sample"
)


class _Parser(argparse.ArgumentParser):
    """Refuses a bad flag in one line, as any other bad input is refused."""

    def error(self, message: str) -> NoReturn:
        raise SurveyError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def _add_command(commands: Any, name: str, about: str, options: Collection[str]) -> argparse.ArgumentParser:
    needs_a_file = name in ("report", "explain")
    usage = f"%(prog)s {'FILE' if needs_a_file else '[FILE]'} [MORE_FILES ...] [options]"
    parser = commands.add_parser(name, help=about, description=about, usage=usage, allow_abbrev=False)
    add = parser.add_argument
    add("file", metavar="FILE", nargs=None if needs_a_file else "?", help="the survey, or its first sample")
    add("more_files", metavar="MORE_FILES", nargs="*", help=_MORE_FILES)
    add("--follow-up", action="append", default=[], metavar="FILE", help="a file of the follow-up; may repeat")
    add("-o", "--output", metavar="PATH", type=Path, help="the file to write")
    add("--choices", metavar="FILE", help="saved choices; other flags override them")
    _add_options(parser, options)
    return parser


def _add_options(parser: argparse.ArgumentParser, names: Collection[str]) -> None:
    """A flag for each of these options, under the heading of its stage."""
    sections = {stage: parser.add_argument_group(heading) for stage, heading in _HEADINGS.items()}
    for name, flag in FLAGGED.items():
        if name not in names:
            continue
        add = partial(sections[STAGES[name]].add_argument, flag_of(name), dest=name, help=flag.about)
        if isinstance(DEFAULTS[name], bool):
            add(action="store_const", const=not DEFAULTS[name])
        else:
            repeats = DEFAULTS[name] == () or name == "species"
            add(action="append" if repeats else "store", metavar=flag.value, choices=flag.choices)
    if "rename" in names:
        section = sections[Stage.NAMES]
        section.add_argument("--tidy-names", action="store_const", const=True, help="tidy, though saved choices do not")
        section.add_argument("--rename", metavar="FILE", help="a table of names to merge, with columns from and to")
        dates = section.add_mutually_exclusive_group()
        dates.add_argument("--day-first", action="store_const", const=True, help="03/07 is 3 July")
        dates.add_argument("--month-first", action="store_const", const=True, help="03/07 is 7 March")
    if "checklist" in names:
        sections[Stage.REPORT].add_argument("--checklist", metavar="FILE", help="every species present, for H1")


def _add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add = parser.add_argument_group("simulation").add_argument
    about = "default: trees; with a FILE, survey, or units for presence data and when you ask for units"
    add("--community", choices=COMMUNITIES, help=about)
    add("--richness", type=int, default=Scenario.richness, metavar="N", help="species in a model community (100)")
    add("-n", type=int, nargs="+", metavar="N", help="the sizes of first sample to try")
    add("--surveys", type=int, default=Scenario.surveys, metavar="N", help="surveys for each n (2000)")
    add("--flock", type=float, default=1.0, metavar="X", help="the mean size of a clump (1, no clumping)")
    add("--budget", type=int, metavar="M", help="cut each follow-up off at this many sightings or units")


def _parser() -> argparse.ArgumentParser:
    about = "Species richness from a two-phase survey. With no command, opens the app."
    parser = _Parser(prog="survey-app", description=about, allow_abbrev=False)
    add = parser.add_argument
    add("--version", action="version", version=f"survey-app {VERSION}")
    add("--port", type=int, metavar="N", help="default: 8501, or the next free one")
    add("--host", default="127.0.0.1", help="the address to listen on (127.0.0.1, this computer only)")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--max-upload", type=int, metavar="MB", help="the largest file that the page takes (200)")
    add("--allow-host", action="append", default=[], metavar="NAME", help="the name in visitors' address; may repeat")

    command = partial(_add_command, parser.add_subparsers(dest="command", title="commands"))
    report = command("report", "estimate richness from a survey", STAGES)
    about = "default: by the output's suffix, or text; csv, png and svg write a zip"
    report.add_argument("--format", choices=EXPORTS, help=about)
    about = "forecast a survey's follow-up or, with no FILE, compare sizes of first sample"
    _add_scenario(command("plan", about, _OF_PLAN))
    _add_scenario(command("simulate", "measure each estimator against a known community", _OF_SIMULATE))
    template = command("template", "write the field workbook, blank or holding a first sample", _OF_TEMPLATE)
    template.add_argument("--rows", type=int, metavar="N", help="how many further rows the formulas cover (10000)")
    command("explain", "print every way to read a file, with its score", _OF_EXPLAIN)
    return parser


def _keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The flags that were given, as Python would give them."""
    names = {*DEFAULTS, "month_first", "choices"}
    return {name: value for name, value in vars(args).items() if name in names and value is not None}


def _expanded(patterns: Sequence[str]) -> list[str]:
    """The files that *.csv and the like stand for, since Windows leaves that to us. A real name comes first."""
    paths = []
    for pattern in patterns:
        found = [] if os.path.lexists(pattern) else sorted(glob.glob(pattern))  # noqa: PTH207 (it may be absolute)
        paths += found or [pattern]
    return paths


def _opened(args: argparse.Namespace) -> tuple[Reader, Options]:
    reader, options = open_survey([args.file, *args.more_files], args.follow_up, _keywords(args))
    for source in filter(is_choices, reader.sources):
        raise SurveyError(f"{source.name} is no survey. If it holds saved choices, give it after --choices.")
    return reader, options


def _read(args: argparse.Namespace) -> Report:
    reader, options = _opened(args)
    return Report(reader.read(options))


def _explain(args: argparse.Namespace) -> bytes:
    return explain(*_opened(args)).encode()


def _report(args: argparse.Namespace) -> bytes:
    name = (format_of(args.output, args.format) if args.output else args.format) or "text"
    if EXPORTS[name].binary and args.output is None:
        raise SurveyError(f"The {name} format writes a file. Name it, as in -o report{EXPORTS[name].suffix}.")
    return EXPORTS[name].write(_read(args))


def _plan(args: argparse.Namespace) -> bytes:
    if args.file is None or args.community or args.n:
        return _simulate(args, PLAN_SIZES)
    report = _read(args)
    return (as_json.plan_json(report) if args.format == "json" else as_text.plan_text(report)).encode()


def _simulate(args: argparse.Namespace, sizes: tuple[int, ...] = Scenario.sizes) -> bytes:
    if args.file:
        report = _read(args)
        survey, options = report.whole.survey, report.options
    else:
        survey, options = None, make_options(**_keywords(args))
    community = args.community or _default_community(survey, options)
    if survey and community == "units":
        sizes = simulator.unit_sizes(survey) if len(sizes) > 1 else (simulator.first_sample_units(survey),)
    sizes = tuple(args.n or sizes)
    scenario = Scenario(community, args.richness, sizes, args.surveys, args.flock, args.budget, options.seed)
    simulation = simulator.simulate(scenario, survey, _show_progress)
    write = as_json.simulation_json if args.format == "json" else as_text.simulation_text
    return write(simulation).encode()


def _default_community(survey: Survey | None, options: Options) -> str:
    """Counts are simulated by units only if a flag asks for units, and not merely because the reader found some."""
    if survey is None:
        return "trees"
    if options.splits_by_units or options.by_units or not survey.counted:
        return "units"
    return "survey"


def _show_progress(share: float) -> None:
    if sys.stderr.isatty():
        blank_line = "\r" + " " * 20 + "\r"
        print(f"\rSimulating: {share:.0%}" if share < 1 else blank_line, end="", file=sys.stderr, flush=True)


def _template(args: argparse.Namespace) -> bytes:
    from survey_app.report.writers.field_workbook import SPARE_ROWS, field_log, field_workbook  # slow to import

    args.output = args.output or Path("field_workbook.xlsx")
    if args.output.exists():  # it may hold a season's sightings
        raise SurveyError(f"{args.output} exists already, and was left as it is. Choose another name (-o).")
    log = field_log(_read(args).reading) if args.file else None
    return field_workbook(log, SPARE_ROWS if args.rows is None else args.rows)


_COMMANDS = {"report": _report, "plan": _plan, "simulate": _simulate, "template": _template, "explain": _explain}


def _write(content: bytes, args: argparse.Namespace) -> None:
    if args.output is None:
        _print(content)
        return
    others = map(vars(args).get, ("rename", "checklist", "choices", "site_table", "species_table"))
    inputs = [Path(path) for path in (args.file, *args.more_files, *args.follow_up, *others) if path]
    write_file(args.output, content, inputs)
    _print(os.fsencode(f"Wrote {args.output}\n"))


def _print(content: bytes) -> None:
    """As bytes where possible, so that the output is UTF-8 in any locale. A notebook's output takes only text."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(content)
    else:
        sys.stdout.write(content.decode("utf-8-sig", errors="replace"))
    sys.stdout.flush()


def _refuse_flags_of_a_file(args: argparse.Namespace) -> None:
    """With no file, they would be ignored in silence."""
    if args.follow_up:
        raise SurveyError("A follow-up needs its first sample. Name that file too, before --follow-up.")
    if args.choices:
        raise SurveyError("Saved choices need their survey. Name its file too.")
    flags = replace(make_options(**_keywords(args)), seed=Options.seed).arguments()
    if flags:
        raise SurveyError(f"{flags[0]} applies only to a survey. Name its file too, or leave the flag out.")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, by default that of `sys.argv`, and return its exit status."""
    try:
        args = _parser().parse_args(arguments)
        if args.command is None:
            return launch(args.host, args.port, not args.no_browser, args.max_upload, args.allow_host)
        args.follow_up = _expanded(args.follow_up)
        if args.file:
            args.file, *args.more_files = _expanded([args.file, *args.more_files])
        else:
            _refuse_flags_of_a_file(args)
        content = _COMMANDS[args.command](args)
        _write(content, args)
    except Undecided as error:
        sys.stderr.write(as_text.refusal_text(error))
        return 2
    except SurveyError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
