"""Every choice a user can make, in one frozen object that the page, the command line and the API share."""

import datetime as dt
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields, replace
from difflib import get_close_matches
from enum import IntEnum, auto
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.shell import shell_line

NO_COLUMN = "none"
# The splits that are given as the size of the first sample, and all the ways to split.
SIZED_SPLITS = ("first", "first_units", "spread_units")
SPLITS = (*SIZED_SPLITS, "start_with", "split_date")
# The options whose values point at columns, rows or cells, and so may start with the name of a file and a sheet.
OF_COLUMNS = ("role", "skip_column", "keep_column", "sample_column", "first_column", "follow_up_column")
OF_A_SHEET = ("skip_row", "keep_row", "set_cell", "for_file", *OF_COLUMNS)
# The options that `for_file` can set for a single file or sheet.
FILE_SETTINGS = ("layout", "header_row", "cells", "unit", "effort")
ROLES = ("species", "count", "site", "date", "time", "phase")
LAYOUTS = ("log", "tally", "species-rows", "species-columns", "frequency-counts")
# The limit of a number that has none of its own, so that it fits a 64-bit integer.
_LARGEST_NUMBER = 1e18


def iso_date(text: str) -> dt.date:
    return dt.date.fromisoformat(text)


class Stage(IntEnum):
    """The first step of the work that an option changes. The steps before it need not be done again."""

    FILES = auto()  # bytes to cells
    LAYOUT = auto()  # which cells are the table, and what its columns are
    RECORDS = auto()  # what each row holds, and which sample unit it is in
    NAMES = auto()  # how names and dates are understood, on whatever sheet
    SELECTION = auto()  # filters and groups
    SPLIT = auto()
    REPORT = auto()


def _unflagged(stage: Stage, default: Any = None) -> Any:
    """A field that gets no flag of its own name. cli.py defines by hand any flag that sets it."""
    return field(default=default, metadata={"stage": stage})


def _flag(
    stage: Stage,
    section: str,
    about: str,
    value: str = "",
    parse: Callable[[str], Any] = str,
    default: Any = None,
    **more: Any,
) -> Any:
    """A field with a command-line flag of the same name. A tuple's flag repeats, and a bool's takes no value.

    The flag of a bool that is true by default starts with --no-, and turns it off.
    """
    metadata = {"stage": stage, "section": section, "help": about, "value": value, "parse": parse, **more}
    return field(default=default, metadata=metadata)


def has_flag(option: Field[Any]) -> bool:
    return "help" in option.metadata


@dataclass(frozen=True)
class Saved:
    """One choice from a file of saved choices: an option's value, or one of its values if it repeats.

    `fingerprints` pair the cells that it refers to with what they held. `files` names the survey that it was made for.
    A `spare` rename matched no name even then. `why` says why it does not fit, once that is known.
    """

    option: str
    value: Any
    fingerprints: tuple[tuple[str, str], ...] = ()
    files: tuple[str, ...] = ()
    spare: bool = False
    why: str = ""


@dataclass(frozen=True)
class Options:
    """None means that the reader guesses. A column is named by its header or its letter, or "none" for no column.

    An option that takes several columns takes ranges too, as in C:F. A correction may name its sheet, as in May!7:9.
    """

    first: int | None = _flag(Stage.SPLIT, "phases", "the first N sightings are the first sample", "N", int, least=1)
    first_units: int | None = _flag(
        Stage.SPLIT, "phases", "the first N sample units are the first sample", "N", int, least=1
    )
    spread_units: int | None = _flag(
        Stage.SPLIT,
        "phases",
        "N sample units, spread evenly through the survey, are the first sample",
        "N",
        int,
        least=1,
    )
    group_first: int | None = _flag(
        Stage.SPLIT,
        "phases",
        "the size of each group's first sample, where it is not the whole survey's N",
        "N",
        int,
        least=1,
    )
    start_with: tuple[str, ...] = _flag(
        Stage.SPLIT, "phases", "a sample unit of the first sample, by name", "UNIT", default=()
    )
    by_units: bool = _flag(Stage.SPLIT, "phases", "n, m, r and s count sample units, not sightings", default=False)
    by_sightings: bool = _flag(
        Stage.SPLIT, "phases", "n, m, r and s count records, even in presence data", default=False
    )
    split_date: dt.date | None = _flag(
        Stage.SPLIT, "phases", "all before this day is the first sample", "YYYY-MM-DD", iso_date
    )
    phase: str | None = _flag(Stage.LAYOUT, "phases", "the column that names each row's phase", "COLUMN")
    first_phase: str | None = _flag(
        Stage.RECORDS, "phases", "the value in that column that means the first sample", "VALUE"
    )
    first_column: tuple[str, ...] = _flag(
        Stage.LAYOUT, "phases", "a count column of the first sample", "COLUMN", default=()
    )
    follow_up_column: tuple[str, ...] = _flag(
        Stage.LAYOUT, "phases", "a count column of the follow-up", "COLUMN", default=()
    )
    follow_up_sheet: str | None = _flag(Stage.LAYOUT, "phases", "the sheet that holds the follow-up", "NAME")
    # The names of the files that are the follow-up. Any others are then the first sample, or keep their own phases.
    follow_up_files: tuple[str, ...] = _unflagged(Stage.FILES, ())
    # The page says it the other way round, so that a file which is added later joins the follow-up.
    first_files: tuple[str, ...] = _unflagged(Stage.FILES, ())
    # Uploads have no order, unless saved choices give theirs.
    file_order: tuple[str, ...] = _unflagged(Stage.FILES, ())
    no_phases: bool = _flag(
        Stage.FILES, "phases", "all is one survey, whatever its files and columns say", default=False
    )
    stopping: str = _flag(
        Stage.REPORT,
        "phases",
        "whether the follow-up ended by the rule or at a fixed size",
        default="rule",
        choices=("rule", "fixed"),
    )

    encoding: str | None = _flag(Stage.FILES, "table", "a text file's encoding, such as cp1250", "NAME")
    delimiter: str | None = _flag(
        Stage.FILES, "table", "a text file's delimiter", choices=("comma", "semicolon", "tab", "space", "bar")
    )
    sheet: str | None = _flag(Stage.LAYOUT, "table", "the sheet, or the file inside a zip", "NAME")
    pool_sheet: tuple[str, ...] = _flag(
        Stage.LAYOUT, "table", "a sheet to pool with the others named", "NAME", default=()
    )
    site_table: str | None = _flag(Stage.LAYOUT, "table", "a sheet or file that describes the sites, or none", "NAME")
    species_table: str | None = _flag(
        Stage.LAYOUT, "table", "a sheet or file that describes the species, or none", "NAME"
    )
    pool: bool = _flag(
        Stage.LAYOUT, "table", "pool the files, or one file's sheets of one layout, into one survey", default=False
    )
    cells: str | None = _flag(Stage.LAYOUT, "table", "read only this block of cells", "B3:D40")
    header_row: int | None = _flag(
        Stage.LAYOUT, "table", "the header's row number, or 0 for no header", "N", int, least=0
    )
    layout: str | None = _flag(Stage.LAYOUT, "table", "how the table is laid out", choices=LAYOUTS)
    for_file: tuple[str, ...] = _flag(
        Stage.LAYOUT,
        "table",
        "one file's layout, header-row, cells, unit or effort, as in day2.csv!header-row=3",
        "FILE!NAME=VALUE",
        default=(),
    )

    species: str | None = _flag(Stage.LAYOUT, "columns", "the species names; may repeat", "COLUMN")
    # The further columns that --species names, where a row holds several species.
    more_species: tuple[str, ...] = _unflagged(Stage.LAYOUT, ())
    count: str | None = _flag(Stage.LAYOUT, "columns", "the counts", "COLUMN")
    date: str | None = _flag(Stage.LAYOUT, "columns", "the dates", "COLUMN")
    time: str | None = _flag(Stage.LAYOUT, "columns", "the times of day", "COLUMN")
    site: str | None = _flag(Stage.LAYOUT, "columns", "the sites", "COLUMN")
    role: tuple[str, ...] = _flag(
        Stage.LAYOUT, "columns", "a column of one file, as in day2.csv!Taxon=species", "COLUMN=ROLE", default=()
    )
    unit: tuple[str, ...] = _flag(
        Stage.RECORDS, "columns", 'a column of the sample units, or "each day"', "COLUMN", default=()
    )
    effort: str | None = _flag(
        Stage.RECORDS, "columns", "each unit's effort, in the survey or its table of sites, or none", "COLUMN"
    )
    empty_units: str | None = _flag(
        Stage.RECORDS, "columns", "what to do with units that only the table of sites lists", choices=("skip", "count")
    )
    sample_column: tuple[str, ...] = _flag(Stage.LAYOUT, "columns", "a count column of a matrix", "COLUMN", default=())
    by: tuple[str, ...] = _flag(
        Stage.SELECTION,
        "columns",
        "one result for each value of a column, or by site, year or month",
        "COLUMN",
        default=(),
    )
    group: tuple[str, ...] = _flag(
        Stage.SELECTION,
        "columns",
        "put sites, or values of the first --by column, into a group",
        "GROUP=SITE,SITE",
        default=(),
    )

    skip_row: tuple[str, ...] = _flag(
        Stage.LAYOUT, "corrections", "leave out a row, or a range such as 7:9", "ROWS", default=()
    )
    keep_row: tuple[str, ...] = _flag(
        Stage.LAYOUT, "corrections", "count rows that the reader left out", "ROWS", default=()
    )
    skip_column: tuple[str, ...] = _flag(
        Stage.LAYOUT, "corrections", "a column that holds no counts", "COLUMN", default=()
    )
    keep_column: tuple[str, ...] = _flag(
        Stage.LAYOUT, "corrections", "a further column of counts", "COLUMN", default=()
    )
    set_cell: tuple[str, ...] = _flag(
        Stage.LAYOUT, "corrections", "read a cell as this text, as in C7=12", "CELL=TEXT", default=()
    )
    skip_repeats: tuple[str, ...] = _flag(
        Stage.FILES, "corrections", "leave out the rows that this file shares with another", "FILE", default=()
    )
    keep_repeats: tuple[str, ...] = _flag(
        Stage.FILES, "corrections", "count this file's rows, though another has the same", "FILE", default=()
    )
    bad_cells: str | None = _flag(
        Stage.RECORDS,
        "corrections",
        "leave out cells that are no counts, count each as present, or only round fractions up",
        choices=("skip", "present", "round"),
    )
    non_species: str | None = _flag(
        Stage.RECORDS, "corrections", "what to do with names such as Bare ground", choices=("skip", "count")
    )

    each_row_once: bool = _flag(
        Stage.RECORDS, "values", "count each row as one sighting, whatever its count", default=False
    )
    incidence: bool = _flag(Stage.LAYOUT, "values", "read the numbers as presence in sample units", default=False)
    individuals: bool = _flag(
        Stage.RECORDS,
        "values",
        "count the numbers as individuals, even if they look like cover or codes",
        default=False,
    )
    trust_order: bool = _flag(
        Stage.RECORDS, "values", "take the rows as in order of sighting, even if they look sorted", default=False
    )
    keep_totals: bool = _flag(Stage.LAYOUT, "values", "keep rows and columns that only look like sums", default=False)
    day_first: bool | None = _unflagged(Stage.NAMES)
    species_only: bool = _flag(
        Stage.NAMES, "values", "join subspecies to their species and drop vague names", default=False
    )
    tidy_names: bool = _flag(
        Stage.NAMES, "values", "count names as written: merge no typos, and keep vague names", default=True
    )
    keep_name: tuple[str, ...] = _flag(Stage.NAMES, "values", "a name that tidying leaves as it is", "NAME", default=())
    doubtful_names: str | None = _flag(
        Stage.NAMES, "values", "what to do with the names that tidying is unsure of", choices=("keep", "tidy")
    )
    rename: tuple[tuple[str, str], ...] = _unflagged(Stage.NAMES, ())
    rename_file: str = _unflagged(Stage.NAMES, "renames.csv")
    min_confidence: float | None = _flag(
        Stage.RECORDS, "values", "leave out detections below this", "X", float, least=0, most=1
    )
    event_gap: float | None = _flag(
        Stage.RECORDS, "values", "the gap that ends an event (30); 0 counts all", "MINUTES", float, least=0
    )

    where: tuple[str, ...] = _flag(
        Stage.SELECTION, "filters", "keep only rows with this value", "COLUMN=VALUE", default=()
    )
    exclude: tuple[str, ...] = _flag(
        Stage.SELECTION, "filters", "leave out rows with this value", "COLUMN=VALUE", default=()
    )
    from_date: dt.date | None = _flag(Stage.SELECTION, "filters", "the first day to keep", "YYYY-MM-DD", iso_date)
    to_date: dt.date | None = _flag(Stage.SELECTION, "filters", "the last day to keep", "YYYY-MM-DD", iso_date)

    checklist: tuple[str, ...] | None = _unflagged(Stage.REPORT)
    checklist_file: str = _unflagged(Stage.REPORT, "checklist.csv")
    seed: int = _flag(Stage.REPORT, "report", "the seed of the bootstrap bands (0)", "N", int, default=0, least=0)
    target_coverage: float = _flag(
        Stage.REPORT, "report", "the coverage to plan for (0.99)", "X", float, default=0.99, least=0.01, most=0.9999
    )
    curves_by: str | None = _flag(
        Stage.REPORT,
        "report",
        "what curves, coverage and the comparison of groups count",
        choices=("sightings", "units"),
    )
    compare_coverage: float | None = _flag(
        Stage.REPORT, "report", "the coverage at which groups are compared", "X", float, least=0.01, most=0.9999
    )
    compare_size: int | None = _flag(
        Stage.REPORT, "report", "compare groups at this many sightings or units instead", "N", int, least=1, most=10**12
    )
    replicate: str | None = _flag(
        Stage.SPLIT, "report", "the column of the sites that a comparison takes as its replicates, or none", "COLUMN"
    )
    extent: int | None = _flag(
        Stage.SPLIT, "report", "the place holds N such sample units in all", "N", int, least=1, most=10**12
    )
    more: int | None = _flag(
        Stage.REPORT, "report", "the further sample units, or sightings, to predict for", "N", int, least=1
    )
    rate: float | None = _flag(Stage.REPORT, "report", "sightings in a field day", "X", float, least=0.001)

    title: str | None = _flag(Stage.REPORT, "document", "the report's title", "TEXT")
    site_name: str | None = _flag(Stage.REPORT, "document", "the place that was surveyed", "TEXT")
    author: str | None = _flag(Stage.REPORT, "document", "who wrote the report", "TEXT")
    client: str | None = _flag(Stage.REPORT, "document", "whom it is for", "TEXT")
    report_date: str | None = _flag(Stage.REPORT, "document", "its date, as it is to be printed", "TEXT")
    section: tuple[str, ...] = _flag(Stage.REPORT, "document", "a section of the Word report", "NAME", default=())
    species_column: tuple[str, ...] = _flag(
        Stage.REPORT, "document", "a column of the species table", "NAME", default=()
    )
    species_by: str | None = _flag(
        Stage.REPORT, "document", "what the species table goes by", choices=("none", "site", "group", "year")
    )
    headline: str = _flag(
        Stage.REPORT, "document", "the estimate to lead with (best)", default="best", choices=("best", "chao")
    )

    # Whether the choices in an exported report have been taken up already, so that one which is dropped stays so.
    workbook_restored: bool = _unflagged(Stage.REPORT, False)
    # The reader applies the saved choices that fit the survey. In the options of a reading, only the others are left.
    saved: tuple[Saved, ...] = _unflagged(Stage.REPORT, ())

    def __post_init__(self) -> None:
        for option in fields(self):
            value, rules = getattr(self, option.name), option.metadata
            if not has_flag(option):
                continue
            if isinstance(option.default, tuple):
                object.__setattr__(self, option.name, () if value is None else _texts(value))
            elif isinstance(option.default, bool):
                if isinstance(value, str):  # "no" would count as true
                    raise SurveyError(f"{option.name} must be True or False, but it is {value!r}.")
            elif value is not None:
                object.__setattr__(self, option.name, _checked(option.name, value, dict(rules)))
        if len(splits := [name for name in SPLITS if getattr(self, name)]) > 1:
            raise SurveyError(f"The survey can be split in one way only. Drop one ({', '.join(map(flag_of, splits))}).")
        if self.no_phases and (splits or self.follow_up_files):
            rival = flag_of(splits[0]) if splits else "--follow-up"
            raise SurveyError(f"A survey with no phases has no follow-up. Drop one (--no-phases, {rival}).")
        if self.compare_coverage and self.compare_size:
            raise SurveyError("Groups are compared in one way only. Drop one (--compare-coverage, --compare-size).")
        if self.by_sightings and (self.by_units or self.splits_by_units):
            raise SurveyError("Phases that are counted or split in units cannot count sightings (--by-sightings).")
        if self.first and self.by_units:
            raise SurveyError("A first sample of sightings cannot be counted in units. Give its units (--first-units).")

    @property
    def is_split(self) -> bool:
        """Whether the user made the phases, in place of any that the file names."""
        return any(getattr(self, name) for name in SPLITS)

    @property
    def sized_split(self) -> str | None:
        """The name of the option that gives the size of the first sample, if one does."""
        return next((name for name in SIZED_SPLITS if getattr(self, name)), None)

    @property
    def splits_by_units(self) -> bool:
        return bool(self.first_units or self.spread_units or self.start_with)

    @property
    def grouping(self) -> tuple[str, ...]:
        """The columns whose values make the groups. `group` gathers the values of the first, by default the site."""
        named = tuple(dict.fromkeys(name for name in self.by if name and name.casefold() != NO_COLUMN))
        if self.group and not named:
            return ("site",)
        return named

    @property
    def grouped_by(self) -> str:
        """What to call the groups, as in "Habitat, year"."""
        return ", ".join(("Group", *self.grouping[1:]) if self.group else self.grouping) or "Group"

    def only(self, *stages: Stage) -> "Options":
        """These options with those of every other stage at their defaults."""
        defaults: dict[str, Any] = {
            option.name: option.default for option in fields(self) if STAGES[option.name] not in stages
        }
        return replace(self, **defaults)

    def up_to(self, last: Stage) -> "Options":
        """The options that the work up to and including this stage depends on."""
        return self.only(*(stage for stage in Stage if stage <= last))

    def with_names_as_written(self) -> "Options":
        return replace(
            self, rename=(), rename_file=Options.rename_file, tidy_names=False, keep_name=(), doubtful_names=None
        )

    def answered(self, choices: Mapping[str, Any]) -> "Options":
        """These options with an answer's choices added, as its flags would be added to a command."""
        added = {name: getattr(self, name) + value for name, value in choices.items() if isinstance(value, tuple)}
        return replace(self, **{**choices, **added})

    def arguments(self) -> list[str]:
        """The flags that make the same choices."""
        words: list[str] = []
        for option in fields(self):
            value = getattr(self, option.name)
            if not has_flag(option) or value == option.default:
                continue
            for single_value in value if isinstance(value, tuple) else [value]:
                words += _flag_words(flag_of(option.name), single_value)
        for column in self.more_species:
            words += _flag_words("--species", column)
        if self.day_first is not None:
            words.append("--day-first" if self.day_first else "--month-first")
        if self.rename:
            words += ["--rename", self.rename_file]
        if self.checklist is not None:
            words += ["--checklist", self.checklist_file]
        return words

    def command(self, files: Sequence[str]) -> str:
        """The command line that makes the same choices."""
        first: list[str] = []
        follow_up: list[str] = []
        for name in files:
            path = f"./{name}" if name.startswith("-") else name
            if name in self.follow_up_files:
                follow_up += ["--follow-up", path]
            else:
                first.append(path)
        return shell_line(["survey-app", "report", *first, *follow_up, *self.arguments()])


STAGES: dict[str, Stage] = {option.name: option.metadata["stage"] for option in fields(Options)}


def flag_of(name: str) -> str:
    is_on_by_default = getattr(Options, name, None) is True
    return ("--no-" if is_on_by_default else "--") + name.replace("_", "-")


def _flag_words(flag: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [flag]
    if str(value).startswith("-"):  # as a word of its own, it would be taken for a flag
        return [f"{flag}={value}"]
    return [flag, str(value)]


def _texts(value: Any) -> tuple[str, ...]:
    """One value or several. A mapping gives COLUMN=VALUE pairs."""
    if isinstance(value, Mapping):
        return tuple(f"{name}={text}" for name, wanted in value.items() for text in _texts(wanted))
    return tuple(map(str, value)) if isinstance(value, Iterable) and not isinstance(value, str) else (str(value),)


def check_names(names: Iterable[str]) -> None:
    """Refuse a misspelt option."""
    known = [option.name for option in fields(Options) if option.name != "saved"]
    for name in names:
        if name not in known:
            near = get_close_matches(name, [*known, "month_first", "choices"], 1)
            remedy = f"Did you mean {near[0]!r}?" if near else "The options are the flags of survey-app report --help."
            raise SurveyError(f"There is no option {name!r}. {remedy}")


def _checked(name: str, value: Any, rules: dict[str, Any]) -> Any:
    try:
        value = value.date() if isinstance(value, dt.datetime) else rules["parse"](str(value))
    except ValueError:
        raise SurveyError(f"{flag_of(name)} cannot be {value!r}. Give it as {rules['value']}.") from None
    if value not in rules.get("choices", [value]):
        raise SurveyError(f"{flag_of(name)} cannot be {value!r}. Choose from {', '.join(rules['choices'])}.")
    if "least" in rules and not (
        rules["least"] <= value <= rules.get("most", _LARGEST_NUMBER) and math.isfinite(value)
    ):
        upper = f" and at most {rules['most']}" if "most" in rules else ""
        raise SurveyError(f"{flag_of(name)} must be at least {rules['least']}{upper}, but it is {value}.")
    return value
