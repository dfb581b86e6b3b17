"""All of a survey's tables as one ordered list of sightings, not yet split."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import MAX_INDIVIDUALS, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import listed
from survey_app.reading.apply.grouping import make_groups
from survey_app.reading.apply.pooling import phase_orders
from survey_app.reading.apply.records.bad_cells import BadCell, review_bad_cells
from survey_app.reading.apply.records.events import merge_repeats
from survey_app.reading.apply.records.ledger import Entries, LeftOut
from survey_app.reading.apply.records.non_species import non_species_question
from survey_app.reading.apply.records.ordering import Order
from survey_app.reading.apply.records.species_list import Naming, name_species
from survey_app.reading.apply.species_details import SpeciesDetails, species_details
from survey_app.reading.apply.table_rows import make_table_rows
from survey_app.reading.apply.table_values import pool_of
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.surveyed import Period, periods_of, what_was_surveyed
from survey_app.reading.cells import limits
from survey_app.reading.tables.chosen_table import ChosenTable

# With fewer samples than this, a matrix of 0s and 1s may well hold small counts, as of two phases.
_FEWEST_PRESENCE_SAMPLES = 3


@dataclass(frozen=True, eq=False)
class Sightings:
    """All that was read of a survey, before it is split.

    Attributes
    ----------
    place : the files or sheets, as a message names them.
    rows : as in `TableRows`, and with several tables each one's `table` too. Their species and groups index
        `naming.names` and `groups`.
    orders : how well the order of each phase is known.
    ambiguous_date : a cell whose date reads both day-first and month-first.
    left_out : for each table, the rows that were left out.
    empty_units : how many units were added because a table of sites lists them, though they have no records.
    group_parts : each group's value in each column of the grouping.
    periods : each group's year or month, where the groups are such.
    """

    place: str
    rows: pd.DataFrame
    naming: Naming
    groups: list[str]
    orders: dict[int, Order]
    sorted_by_name: bool
    counted: bool
    ran_on: bool
    design: Design | None
    ambiguous_date: str | None
    left_out: list[list[LeftOut]]
    notices: list[Notice]
    questions: list[Question] = field(default_factory=list)
    bad_cells: list[BadCell] = field(default_factory=list)
    by_units: bool = False
    is_report: bool = False
    empty_units: int = 0
    group_parts: list[tuple[str, ...]] = field(default_factory=list)
    periods: list[Period] | None = None
    effort_columns: tuple[str, ...] = ()
    day_first: bool | None = None
    unit_rivals: list[tuple[str, ...]] = field(default_factory=list)
    species_details: SpeciesDetails = field(default_factory=dict)

    @property
    def order(self) -> Order:
        return min(self.orders.values(), default=Order.NONE)

    @property
    def has_phases(self) -> bool:
        return bool((self.rows["phase"] == 2).any())


def collect(chosen_tables: list[ChosenTable], samplings: list[Sampling], options: Options) -> Sightings:
    """Give the tables one list of species and one of groups, and pool their rows in order."""
    pool, tables = pool_of(chosen_tables), [sampling.entries for sampling in samplings]
    bad_cells, questions, notices = review_bad_cells([entries.faults for entries in tables], options)
    questions += non_species_question(tables)
    place = listed((chosen.table.place for chosen in chosen_tables), 2)
    for chosen, entries in zip(chosen_tables, tables, strict=True):
        _set_phase(chosen, entries)
    is_report = any(chosen.is_report for chosen in chosen_tables)
    ask_first = any(chosen.predates_tidying for chosen in chosen_tables)
    naming = name_species(tables, options, unify_spellings=not is_report, ask_first=ask_first)
    questions += naming.questions
    groups = make_groups(tables, options, notices)
    table_rows = []
    for sampling, species, indices in zip(samplings, naming.species, groups.of_entry, strict=True):
        merge_repeats(sampling.entries, species, options)
        table_rows.append(make_table_rows(sampling, species, indices, options))
    left_out = [entries.account() for entries in tables]
    table_notices = [
        [*chosen.notices, *chosen.table.notices, *chosen.roles.notices, *entries.notices]
        for chosen, entries in zip(chosen_tables, tables, strict=True)
    ]
    notices += pool.folded(table_notices, [chosen.table.place for chosen in chosen_tables]) + naming.notices

    rows = pool.rows(table_rows, in_turn=bool(options.follow_up_files))
    if not rows["count"].any():
        reasons = "; ".join(dict.fromkeys(item.reason for account in left_out for item in account))
        raise SurveyError(
            f"{place} has no sightings: every row was left out ({reasons}). Check its columns and filters."
        )
    roster = what_was_surveyed(rows, pool.design(table_rows), groups, samplings, table_rows, options)
    rows = roster.rows
    notices += roster.notices
    questions += roster.questions
    presence = options.incidence or _is_presence(chosen_tables, tables)
    if presence:
        rows = _as_presence(rows)
        message = "The table was read as presence: a sighting is one species in one sample unit, whatever its amount."
        notices.append(Notice("presence", message))
    if rows["count"].to_numpy().sum(dtype=float) > MAX_INDIVIDUALS:
        raise limits.too_large(place, "10^12 individuals")
    _mention_overlap(rows, notices)
    orders = phase_orders(table_rows)
    notices += pool.order_notices(table_rows, min(orders.values(), default=Order.NONE))
    if not chosen_tables[0].first_in_order:
        orders[1] = Order.NONE
    stored = chosen_tables[0].roles.stored
    return Sightings(
        place=place,
        rows=rows,
        naming=naming,
        groups=roster.groups.names,
        orders={phase: min(order, Order.VISITS) for phase, order in orders.items()} if presence else orders,
        sorted_by_name=any(table.sorted_by_name for table in table_rows),
        counted=not presence and all(chosen.counted for chosen in chosen_tables),
        ran_on=any(chosen.ran_on for chosen in chosen_tables),
        design=roster.design,
        ambiguous_date=next(filter(None, (entries.ambiguous_date for entries in tables)), None),
        left_out=left_out,
        notices=list(dict.fromkeys(notices)),
        questions=questions,
        bad_cells=bad_cells,
        empty_units=roster.unrecorded,
        effort_columns=next((sampling.effort.headers for sampling in samplings if sampling.effort), ()),
        day_first=tables[0].day_first,
        group_parts=roster.groups.parts,
        periods=periods_of(roster.groups, options),
        unit_rivals=samplings[0].rivals,
        species_details=stored.details if stored else species_details(tables, naming),
        is_report=is_report,
        by_units=all(chosen.by_units for chosen in chosen_tables if chosen.file not in options.follow_up_files),
    )


def _set_phase(chosen: ChosenTable, entries: Entries) -> None:
    """A table that was given as the first sample, or as the follow-up, is all of that phase."""
    if not chosen.phase:
        return
    if set(np.unique(entries.phase[entries.live]).tolist()) == {1, 2}:
        raise SurveyError(
            f"{chosen.table.place} holds both phases already, so it cannot stand for just one. Give it alone, or "
            "first with the later files as its follow-up (--follow-up), or ignore its own phases (--phase none)."
        )
    entries.phase[:] = chosen.phase
    if chosen.first_sample is not None:
        entries.phase[np.isin(entries.addresses, chosen.first_sample)] = 1


def _is_presence(chosen_tables: list[ChosenTable], tables: list[Entries]) -> bool:
    """A matrix of nothing but 0 and 1 records presence, not counts, unless it is pooled with one that has counts."""
    if any(chosen.roles.unit_sizes is not None for chosen in chosen_tables):
        return True
    for phase in {chosen.phase for chosen in chosen_tables}:
        pool = [entries for chosen, entries in zip(chosen_tables, tables, strict=True) if chosen.phase == phase]
        if any(map(_has_many_samples, pool)) and max(map(_largest_count, pool)) == 1:
            return True
    return False


def _has_many_samples(entries: Entries) -> bool:
    roles = entries.roles
    samples = entries.table.height if roles.species.across else len(roles.counts)
    return roles.is_matrix and samples >= _FEWEST_PRESENCE_SAMPLES


def _largest_count(entries: Entries) -> float:
    return float(entries.count[entries.live].max(initial=0))


def _as_presence(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.drop_duplicates(["species", "unit", "phase", "group"], ignore_index=True)
    return rows.assign(count=np.minimum(rows["count"], rows["unit_size"]).astype(np.int64))


def _mention_overlap(rows: pd.DataFrame, notices: list[Notice]) -> None:
    if not (rows["phase"] == 2).any():
        return
    days = rows[rows["count"] > 0].groupby(["group", "phase"])["day"].agg(["min", "max"]).unstack()
    if {("min", 2), ("max", 1)} <= set(days.columns) and (days["min", 2] < days["max", 1]).any():
        message = "Some of the follow-up is dated before the end of the first sample. Check the phases and the dates."
        notices.append(Notice("phases_overlap", message, warning=True))
