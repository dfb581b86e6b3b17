"""Every choice a user can make, in one frozen object that the page, the command line and the API share."""

# ruff: noqa: RUF009 (each call makes a dataclass field)

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from enum import IntEnum, auto
from functools import partial
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.shell import shell_line

NO_COLUMN = "none"
# The splits that are given as the size of the first sample, and all the ways to split.
SIZED_SPLITS = ("first", "first_units", "spread_units")
SPLITS = (*SIZED_SPLITS, "start_with", "split_date")
# The options whose values point at columns, rows or cells, and so may start with the name of a file and a sheet.
OF_COLUMNS = ("role", "more_species", "skip_column", "keep_column", "sample_column", "first_column", "follow_up_column")
OF_A_SHEET = ("skip_row", "keep_row", "set_cell", "for_file", *OF_COLUMNS)
# The options that `for_file` can set for a single file or sheet.
FILE_SETTINGS = ("layout", "header_row", "cells", "unit", "effort")
ROLES = ("species", "count", "site", "date", "time", "phase")
LAYOUTS = ("log", "tally", "species-rows", "species-columns", "frequency-counts")
# The limit of a number that has none of its own, so that it fits a 64-bit integer.
_LARGEST_NUMBER = 1e18

Texts = tuple[str, ...]


class Stage(IntEnum):
    """The first step of the work that an option changes. The steps before it need not be done again.

    Each has its options in the class of the same name, below.
    """

    FILES = auto()  # bytes to cells
    LAYOUT = auto()  # which cells are the table, and what its columns are
    RECORDS = auto()  # what each row holds, and which sample unit it is in
    NAMES = auto()  # how names and dates are understood, on whatever sheet
    SELECTION = auto()  # filters and groups
    SPLIT = auto()
    REPORT = auto()


@dataclass(frozen=True)
class Flag:
    """How an option is given on the command line, under its own name. `value` stands for its value in the help."""

    about: str
    value: str | None = None
    parse: Callable[[str], Any] = str
    choices: tuple[str, ...] | None = None
    least: float | None = None
    most: float | None = None

    def checked(self, name: str, value: Any) -> Any:
        try:
            value = value.date() if isinstance(value, dt.datetime) else self.parse(str(value))
        except ValueError:
            raise SurveyError(f"{flag_of(name)} cannot be {value!r}. Give it as {self.value}.") from None
        if self.choices and value not in self.choices:
            raise SurveyError(f"{flag_of(name)} cannot be {value!r}. Choose from {', '.join(self.choices)}.")
        if self.least is not None and not self.least <= value <= (self.most or _LARGEST_NUMBER):
            upper = f" and at most {self.most}" if self.most else ""
            raise SurveyError(f"{flag_of(name)} must be at least {self.least}{upper}, but it is {value}.")
        return value


def _flag(about: str, value: str | None = None, default: Any = None, **rules: Any) -> Any:
    return field(default=default, metadata={"flag": Flag(about, value, **rules)})


def _repeating(about: str, value: str) -> Any:
    return _flag(f"{about}; may repeat", value, ())


def _switch(about: str, default: bool = False) -> Any:
    """The flag of one that is on by default starts with --no-, and turns it off."""
    return _flag(about, default=default)


def _one_of(about: str, *choices: str, default: str | None = None) -> Any:
    return _flag(about, default=default, choices=choices)


_whole = partial(_flag, value="N", parse=int, least=1)
_number = partial(_flag, value="X", parse=float, least=0)
_share = partial(_number, least=0.01, most=0.9999)
_day = partial(_flag, value="YYYY-MM-DD", parse=dt.date.fromisoformat)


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
class _Files:
    encoding: str | None = _flag("a text file's encoding, such as cp1250", "NAME")
    delimiter: str | None = _one_of("a text file's delimiter", "comma", "semicolon", "tab", "space", "bar")
    no_phases: bool = _switch("all is one survey, whatever its files and columns say")
    skip_repeats: Texts = _repeating("leave out the rows that this file shares with another", "FILE")
    keep_repeats: Texts = _repeating("count this file's rows, though another has the same", "FILE")
    # The names of the files that are the follow-up. Any others are then the first sample, or keep their own phases.
    follow_up_files: Texts = ()
    # The page says it the other way round, so that a file which is added later joins the follow-up.
    first_files: Texts = ()
    # Uploads have no order, unless saved choices give theirs.
    file_order: Texts = ()


@dataclass(frozen=True)
class TableOptions:
    """Those of the layout that say how to read one table."""

    cells: str | None = _flag("read only this block of cells", "B3:D40")
    header_row: int | None = _whole("the header's row number, or 0 for no header", least=0)
    layout: str | None = _one_of("how the table is laid out", *LAYOUTS)

    species: str | None = _flag("the species names; may repeat", "COLUMN")
    more_species: Texts = ()  # the further columns that --species names, where a row holds several species
    count: str | None = _flag("the counts", "COLUMN")
    date: str | None = _flag("the dates", "COLUMN")
    time: str | None = _flag("the times of day", "COLUMN")
    site: str | None = _flag("the sites", "COLUMN")
    phase: str | None = _flag("the column that names each row's phase", "COLUMN")
    sample_column: Texts = _repeating("a count column of a matrix", "COLUMN")
    first_column: Texts = _repeating("a count column of the first sample", "COLUMN")
    follow_up_column: Texts = _repeating("a count column of the follow-up", "COLUMN")

    skip_row: Texts = _repeating("leave out a row, or a range such as 7:9", "ROWS")
    keep_row: Texts = _repeating("count rows that the reader left out", "ROWS")
    skip_column: Texts = _repeating("a column that holds no counts", "COLUMN")
    keep_column: Texts = _repeating("a further column of counts", "COLUMN")
    set_cell: Texts = _repeating("read a cell as this text, as in C7=12", "CELL=TEXT")
    incidence: bool = _switch("read the numbers as presence in sample units")
    keep_totals: bool = _switch("keep rows and columns that only look like sums")


@dataclass(frozen=True)
class _Layout(TableOptions):
    sheet: str | None = _flag("the sheet, or the file inside a zip", "NAME")
    follow_up_sheet: str | None = _flag("the sheet that holds the follow-up", "NAME")
    pool_sheet: Texts = _repeating("a sheet to pool with the others named", "NAME")
    pool: bool = _switch("pool the files, or one file's sheets of one layout, into one survey")
    site_table: str | None = _flag("a sheet or file that describes the sites, or none", "NAME")
    species_table: str | None = _flag("a sheet or file that describes the species, or none", "NAME")
    role: Texts = _repeating("a column of one file, as in day2.csv!Taxon=species", "COLUMN=ROLE")
    for_file: Texts = _repeating(
        "one file's layout, header-row, cells, unit or effort, as in day2.csv!header-row=3", "FILE!NAME=VALUE"
    )


@dataclass(frozen=True)
class _Records:
    first_phase: str | None = _flag("the value in the column of phases that means the first sample", "VALUE")
    unit: Texts = _repeating('a column of the sample units, or "each day"', "COLUMN")
    effort: str | None = _flag("each unit's effort, in the survey or its table of sites, or none", "COLUMN")
    empty_units: str | None = _one_of("what to do with units that only the table of sites lists", "skip", "count")
    bad_cells: str | None = _one_of(
        "leave out cells that are no counts, count each as present, or round fractions up", "skip", "present", "round"
    )
    non_species: str | None = _one_of("what to do with names such as Bare ground", "skip", "count")
    each_row_once: bool = _switch("count each row as one sighting, whatever its count")
    individuals: bool = _switch("count the numbers as individuals, even if they look like cover or codes")
    trust_order: bool = _switch("take the rows as in order of sighting, even if they look sorted")
    min_confidence: float | None = _number("leave out detections below this", most=1)
    event_gap: float | None = _number("the gap that ends an event (30); 0 counts all", value="MINUTES")


@dataclass(frozen=True)
class _Names:
    day_first: bool | None = None
    species_only: bool = _switch("join subspecies to their species and drop vague names")
    tidy_names: bool = _switch("count names as written: merge no typos, and keep vague names", default=True)
    keep_name: Texts = _repeating("a name that tidying leaves as it is", "NAME")
    doubtful_names: str | None = _one_of("what to do with the names that tidying is unsure of", "keep", "tidy")
    rename: tuple[tuple[str, str], ...] = ()
    rename_file: str = "renames.csv"


@dataclass(frozen=True)
class _Selection:
    by: Texts = _repeating("one result for each value of a column, or by site, year or month", "COLUMN")
    group: Texts = _repeating("put sites, or values of the first --by column, into a group", "GROUP=SITE,SITE")
    where: Texts = _repeating("keep only rows with this value", "COLUMN=VALUE")
    exclude: Texts = _repeating("leave out rows with this value", "COLUMN=VALUE")
    from_date: dt.date | None = _day("the first day to keep")
    to_date: dt.date | None = _day("the last day to keep")


@dataclass(frozen=True)
class _Split:
    first: int | None = _whole("the first N sightings are the first sample")
    first_units: int | None = _whole("the first N sample units are the first sample")
    spread_units: int | None = _whole("N sample units, spread evenly through the survey, are the first sample")
    group_first: int | None = _whole("the size of each group's first sample, where it is not the whole survey's N")
    start_with: Texts = _repeating("a sample unit of the first sample, by name", "UNIT")
    by_units: bool = _switch("n, m, r and s count sample units, not sightings")
    by_sightings: bool = _switch("n, m, r and s count records, even in presence data")
    split_date: dt.date | None = _day("all before this day is the first sample")
    replicate: str | None = _flag("the column of sites that a comparison takes as its replicates, or none", "COLUMN")
    extent: int | None = _whole("the place holds N such sample units in all", most=10**12)


@dataclass(frozen=True)
class _Report:
    stopping: str = _one_of("how the follow-up ended: by the rule or at a fixed size", "rule", "fixed", default="rule")
    checklist: Texts | None = None
    checklist_file: str = "checklist.csv"
    seed: int = _whole("the seed of the bootstrap bands (0)", default=0, least=0)
    target_coverage: float = _share("the coverage to plan for (0.99)", default=0.99)
    curves_by: str | None = _one_of("what curves, coverage and the comparison of groups count", "sightings", "units")
    compare_coverage: float | None = _share("the coverage at which groups are compared")
    compare_size: int | None = _whole("compare groups at this many sightings or units instead", most=10**12)
    more: int | None = _whole("the further sample units, or sightings, to predict for")
    rate: float | None = _number("sightings in a field day", least=0.001)

    title: str | None = _flag("the report's title", "TEXT")
    site_name: str | None = _flag("the place that was surveyed", "TEXT")
    author: str | None = _flag("who wrote the report", "TEXT")
    client: str | None = _flag("whom it is for", "TEXT")
    report_date: str | None = _flag("its date, as it is to be printed", "TEXT")
    section: Texts = _repeating("a section of the Word report", "NAME")
    species_column: Texts = _repeating("a column of the species table", "NAME")
    species_by: str | None = _one_of("what the species table goes by", "none", "site", "group", "year")
    headline: str = _one_of("the estimate to lead with (best)", "best", "chao", default="best")

    # Whether the choices in an exported report have been taken up already, so that one which is dropped stays so.
    workbook_restored: bool = False
    # The reader applies the saved choices that fit the survey. In the options of a reading, only the others are left.
    saved: tuple[Saved, ...] = ()


# The last base gives the first fields, and so the first flags of the help and of a command.
@dataclass(frozen=True)
class Options(_Report, _Selection, _Names, _Records, _Layout, _Files, _Split):
    """None means that the reader guesses. A column is named by its header or its letter, or "none" for no column.

    An option that takes several columns takes ranges too, as in C:F. A correction may name its sheet, as in May!7:9.
    """

    def __post_init__(self) -> None:
        for name, flag in FLAGGED.items():
            value, default = getattr(self, name), DEFAULTS[name]
            if value is default:
                continue
            if default == ():
                object.__setattr__(self, name, () if value is None else _texts(value))
            elif isinstance(default, bool):
                if isinstance(value, str):  # "no" would count as true
                    raise SurveyError(f"{name} must be True or False, but it is {value!r}.")
            elif value is not None:
                object.__setattr__(self, name, flag.checked(name, value))
        splits = [name for name in SPLITS if getattr(self, name)]
        if len(splits) > 1:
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
        return Options(**{name: getattr(self, name) for name, stage in STAGES.items() if stage in stages})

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

    def chosen(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        return {name: getattr(self, name) for name, default in DEFAULTS.items() if getattr(self, name) != default}

    def arguments(self) -> list[str]:
        """The flags that make the same choices."""
        words: list[str] = []
        for name, value in self.chosen().items():
            if name in FLAGGED:
                for single_value in value if isinstance(value, tuple) else [value]:
                    words += _flag_words(flag_of(name), single_value)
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


_OF_EACH_STAGE = dict(zip(Stage, (_Files, _Layout, _Records, _Names, _Selection, _Split, _Report), strict=True))
STAGES = {option.name: stage for stage, group in _OF_EACH_STAGE.items() for option in fields(group)}
DEFAULTS: dict[str, Any] = {option.name: option.default for option in fields(Options) if option.name != "saved"}
# The others get no flag of their own name. cli.py defines by hand any flag that sets one.
FLAGGED: dict[str, Flag] = {option.name: option.metadata["flag"] for option in fields(Options) if option.metadata}


def flag_of(name: str) -> str:
    return ("--no-" if DEFAULTS[name] is True else "--") + name.replace("_", "-")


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


def refuse_misspelt(names: Iterable[str]) -> None:
    for name in names:
        if name not in DEFAULTS:
            near = get_close_matches(name, [*DEFAULTS, "month_first", "choices"], 1)
            remedy = f"Did you mean {near[0]!r}?" if near else "The options are the flags of survey-app report --help."
            raise SurveyError(f"There is no option {name!r}. {remedy}")
