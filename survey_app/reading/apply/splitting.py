"""Sightings to a survey: the split into two phases, for the whole and for each group."""

from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.gathering import summed
from survey_app.model.numbering import ranked
from survey_app.model.survey import Incidence, Ints, Mask, Notice, Sample, Survey, SurveyError, Units
from survey_app.options import SPLITS, Options, flag_of
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.records.ledger import Order
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.cells.cell_dates import NO_DAY, Days
from survey_app.reading.recipe import is_none
from survey_app.reading.words.unit_words import IN_TIME


def split(sightings: Sightings, options: Options) -> Survey:
    """A split that the whole survey cannot give is refused. A group that cannot give it is only marked `unsplit`."""
    _check_choices(sightings, options)
    notices = list(sightings.notices)
    if options.first is not None and sightings.order is Order.NONE:
        message = f"The first {options.first:,} rows of a sorted log are not its first sightings, so it was not split."
        notices.append(Notice("not_split", message, warning=True))
        options = replace(options, first=None)
    if options.checklist is not None:
        options = replace(options, checklist=sightings.naming.respelled(options.checklist))
    whole = _survey(sightings, sightings.rows, options)
    if whole.unsplit:
        flags = [flag_of(name) for name in SPLITS if getattr(options, name)]
        remedy = f"Choose another first sample ({flags[0]})" if flags else "Check the phases"
        raise SurveyError(f"{sightings.place} has {whole.unsplit}. {remedy}.")
    incidence, design = whole.pooled_incidence, sightings.design
    if options.extent and incidence and design and options.extent < incidence.units:
        raise SurveyError(
            f"{sightings.place} has {counted(incidence.units, design.noun)}, so the place cannot hold only "
            f"{options.extent:,}. Give the number that it holds in all, with those surveyed (--extent)."
        )
    return replace(
        whole,
        groups=_groups(sightings, options) if sightings.group_parts else {},
        extent=options.extent,
        notices=(*notices, *_split_notices(sightings, whole, options)),
        questions=tuple(sightings.questions),
    )


def _check_choices(sightings: Sightings, options: Options) -> None:
    design, replicate = sightings.design, None if is_none(options.replicate) else options.replicate
    if options.group_first and not (sightings.group_parts and options.sized_split):
        raise SurveyError(
            "A size for each group's first sample needs groups, and a size for the whole survey's. Give them (--by, "
            "--first, --first-units, --spread-units), or drop it (--group-first)."
        )
    if options.first is not None and sightings.order is Order.NONE and not sightings.sorted_by_name:
        raise SurveyError(
            f"{sightings.place} gives counts but not the order of sightings, so it has no first {options.first:,} "
            "(--first). Give a column or a file for each phase or, if its rows are in order, read it as a log "
            "(--layout log)."
        )
    for is_lacking, otherwise in (
        (_counts_units(sightings, options) and not sightings.has_units, "count in sightings"),
        (options.extent and not design, "leave out the size of the place (--extent)"),
        (replicate and not design, "leave the replicates out (--replicate)"),
    ):
        if is_lacking:
            raise SurveyError(
                f"{sightings.place} does not say which sample unit, such as a plot or a visit, each record is from. "
                f"Choose the column that does (--unit), or {otherwise}."
            )
    if design and options.start_with and (unknown := set(options.start_with) - set(design.label_column)):
        raise SurveyError(
            f"{sightings.place} has no sample unit {quoted_list(sorted(unknown))}. Choose among "
            f"{quoted_list(design.label_column, 8)} (--start-with)."
        )
    if design and replicate and design.column(replicate) is None:
        headers = [design.header(column) for column in design.attributes]
        choose = f"Choose among {quoted_list(headers, 12)} (--replicate), or make" if headers else "Make"
        raise SurveyError(
            f"The replicates cannot be {quoted(replicate)}: no such column has one value in each {design.noun}. "
            f"{choose} it part of the sample unit (--unit)."
        )


def _groups(sightings: Sightings, options: Options) -> dict[str, Survey]:
    if options.group_first and options.sized_split:
        options = options.answered({options.sized_split: options.group_first})
    design, members = sightings.design, sightings.rows.groupby("group").indices
    groups = {}
    for number, name in enumerate(sightings.groups):
        if design and design.effort and sightings.periods is not None:
            # A year has only that part of a camera's days which fell in it.
            effort = design.effort.within(*sightings.periods[number]).with_zeros_unknown()
            sightings = replace(sightings, design=replace(design, effort=effort))
        groups[name] = _survey(sightings, sightings.rows.iloc[members.get(number, [])], options)
    return groups


def _counts_units(sightings: Sightings, options: Options) -> bool:
    if options.splits_by_units or options.by_units:
        return True
    if options.first or options.by_sightings:
        return False
    return sightings.by_units or counts_presence_in_units(sightings, options)


def counts_presence_in_units(sightings: Sightings, options: Options) -> bool:
    """Presence has no sightings, so the phases of its fieldwork count sample units, where there are some."""
    if sightings.counted or sightings.is_report or options.is_split or not sightings.has_units:
        return False
    return sightings.has_phases and sightings.design is not None and sightings.design.size > 2


def _split_notices(sightings: Sightings, whole: Survey, options: Options) -> list[Notice]:
    notices = []
    if not options.is_split:
        if not (whole.follow_up.size or sightings.has_phases or options.no_phases):
            how = "For M4, add a follow-up or split it (--follow-up, --first, --spread-units, --split-date)."
            notices.append(Notice("no_phases", f"No phases were found, so everything is the first sample. {how}"))
    elif sightings.has_phases:
        notices.append(
            Notice("phases_replaced", "The split that you chose replaces the file's own phases.", warning=True)
        )
    if options.first is not None and sightings.order is Order.VISITS:
        message = "The order within a visit is unknown, so a split inside one is arbitrary. A split by units is safer"
        notices.append(Notice("split_inside_visit", f"{message} (--first-units).", warning=True))
    return notices


def _cut(rows: pd.DataFrame, units: Units | None, options: Options) -> tuple[Ints, Mask, str | None]:
    """How many of each row's sightings are in the first sample, whether the row starts there, and why the split fails.

    A row of 10 birds may be cut after its third.
    """
    counts, n = rows["count"].to_numpy(), options.first or options.first_units or options.spread_units or 0
    too_few = f"too few for a first sample of {n:,}"
    if options.first:
        before, total = np.cumsum(counts) - counts, int(counts.sum())
        unsplit = f"{counted(total, 'sighting')}, {too_few}" if total < n else None
        return np.clip(n - before, 0, counts), before < n, unsplit
    if units and options.splits_by_units:
        if units.size < n:
            return counts, np.ones(len(rows), dtype=bool), f"{counted(units.size, units.noun)}, {too_few}"
        if options.start_with:
            chosen = np.flatnonzero(pd.Index(units.labels).isin(options.start_with))
        else:
            chosen = spread_evenly(units, n) if options.spread_units else np.arange(n)
        in_first, empty = np.isin(rows["unit"], units.ids[chosen]), "no sightings in the units chosen"
    elif options.split_date:
        days = rows["day"].to_numpy().astype("datetime64[D]")
        in_first, empty = days < np.datetime64(options.split_date), f"no sightings before {options.split_date}"
        if counts.any():
            empty += f" (the first is on {days[counts > 0].min()})"
    else:
        in_first, empty = rows["phase"].to_numpy() < 2, "no first sample"
    first_counts = counts if in_first.all() else counts * in_first
    return first_counts, in_first, None if first_counts.any() else empty


def rows_by_phase(sightings: Sightings, survey: Survey, options: Options) -> list[pd.DataFrame]:
    """The rows of the first sample and of the follow-up, for the `survey` that these sightings were split into."""
    rows = sightings.rows
    if not survey.split_afterwards:  # a sorted log is not split, whatever the options say
        options = replace(options, first=None)
    first_counts, in_first, _ = _cut(rows, survey.all_units, options)
    later_counts = rows["count"].to_numpy() - first_counts
    return [rows.assign(count=first_counts)[in_first], rows.assign(count=later_counts)[~in_first | (later_counts > 0)]]


def _survey(sightings: Sightings, rows: pd.DataFrame, options: Options) -> Survey:
    """The survey that these rows make, which are all of the sightings or one group's."""
    counts, days = rows["count"].to_numpy(), rows["day"].to_numpy().astype("datetime64[D]")
    present, species = ranked(rows["species"].to_numpy()[counts > 0])
    if not counts.all():  # a row with no sightings has no species
        species = np.where(counts > 0, np.searchsorted(present, rows["species"]), -1)
    names = tuple(sightings.naming.names[i] for i in present)
    units = place = None
    if sightings.design and sightings.has_units:
        units, place = _gathered(rows, days, names, species, sightings.design)
    first_counts, in_first, unsplit = _cut(rows, units, options)

    def sample(phase_counts: Ints, phase: int) -> Sample:
        kept = slice(None) if phase_counts.all() else phase_counts > 0  # a slice copies nothing
        order = sightings.order if options.is_split else sightings.orders.get(phase, sightings.order)
        phase_days = days[kept]
        dated = None if np.isnat(phase_days).all() else phase_days
        return Sample(names, species[kept], phase_counts[kept], order is Order.KNOWN, dated)

    first, follow_up = sample(first_counts, 1), sample(counts - first_counts, 2)
    survey = Survey(
        first,
        follow_up,
        ran_on=sightings.ran_on or _ran_on(first, follow_up, rows["visit"].to_numpy()[counts > first_counts]),
        counted=sightings.counted,
        unsplit=unsplit if counts.any() else "no sightings",
        stopping=options.stopping,
        checklist=options.checklist,
        split_afterwards=options.is_split,
        all_sightings=sample(counts, 0) if options.is_split else None,
    )
    if units and place is not None:
        survey = survey.with_units(units, *_in_phases(units, place, species, counts, in_first, bool(options.first)))
        survey = replace(survey, by_units=_counts_units(sightings, options))
    elif sightings.design:  # bare frequencies, which do not say which units hold a species
        survey = replace(survey, pooled_incidence=_incidence(rows, species, len(names)))
    # A split by sightings may fall inside a unit, which then goes to the first sample whole. The first sample's
    # incidence must still leave out what was seen after the cut, so it comes from the rows and not from the units.
    if sightings.design and (options.first or units is None):
        survey = replace(survey, first_incidence=_incidence(rows[in_first], species[in_first], len(names)))
    return survey


def _gathered(
    rows: pd.DataFrame, days: Days, names: tuple[str, ...], species: Ints, design: Design
) -> tuple[Units, Ints]:
    """The units that these rows make, and the place of each row's among them.

    They come by the day on which each starts, and then as in the file. Undated ones come first, as their rows do.
    """
    ids, of_row = ranked(rows["unit"].to_numpy())
    first_days = np.full(len(ids), NO_DAY)
    first_days[of_row[::-1]] = days[::-1]  # backwards, so that each unit keeps its first row's day
    order = np.argsort(first_days.astype(np.int64), kind="stable")
    place, first_days = np.argsort(order)[of_row], first_days[order]
    dated = first_days[~np.isnat(first_days)]
    if design.effort and design.effort.ran_together:  # a camera is not later than another because its first animal is
        dated = dated[:0]
    in_time = len(dated) > 1 and dated[0] < dated[-1]
    units = Units(
        names,
        *summed(place, species, rows["count"].to_numpy(), len(names)),
        ids=ids[order],
        ordered=in_time or design.noun in IN_TIME,
        days=first_days if in_time else None,
        design=design,
        only_day=dated[0] if len(dated) and not in_time else None,
    )
    return units, place


def _in_phases(
    all_units: Units, place: Ints, species: Ints, counts: Ints, in_first: Mask, whole_units: bool
) -> tuple[Units, int]:
    """The first sample's units and then the follow-up's, and the number of the former.

    A plot that was surveyed in both phases is a unit of each, unless `whole_units` keeps it in the first.
    """
    is_early = np.bincount(place[in_first], minlength=all_units.size) > 0
    if whole_units:
        in_first = is_early[place]
    order, position = ranked(place + all_units.size * ~in_first)
    order %= all_units.size
    if np.array_equal(order, np.arange(all_units.size)):
        return all_units, int(is_early.sum())
    unit, species, counts = summed(position, species, counts, len(all_units.names))
    return replace(all_units.take(order), unit=unit, species=species, counts=counts), int(is_early.sum())


def _ran_on(first: Sample, follow_up: Sample, visits: Ints) -> bool:
    """Whether dated visits show that the follow-up went on after the visit that completed it."""
    if follow_up.ordered or not len(visits) or visits.min() < 0:
        return False
    earlier = visits != visits[-1]
    return bool(np.isin(np.flatnonzero(first.totals), follow_up.species[earlier]).all())


def _incidence(rows: pd.DataFrame, species: Ints, richness: int) -> Incidence:
    """A unit's size is above 1 where it stands for several, as a column of incidence frequencies does."""
    units, counts, sizes = (rows[name].to_numpy() for name in ("unit", "count", "unit_size"))
    found = np.flatnonzero(counts > 0)
    found = found[np.unique(units[found] * richness + species[found], return_index=True)[1]]
    totals = np.bincount(species[found], np.minimum(counts[found], sizes[found]), richness).astype(np.int64)
    return Incidence(totals, int(sizes[np.unique(units, return_index=True)[1]].sum()))


def spread_evenly(units: Units, n: int) -> Ints:
    """The positions of `n` of the T `units`: those at floor((i + ½)·T/n), for i from 0.

    Dated units are taken in order of time, and those of one day in order of their labels, so that sorting the rows
    of a file picks the same units. Undated ones keep the file's order.
    """
    order = np.arange(units.size)
    if units.days is not None:
        by_label = units.design.label_ranks[units.ids] if units.design else units.ids
        order = np.lexsort((by_label, units.days.astype(np.int64)))
    return np.sort(order[(2 * np.arange(n) + 1) * units.size // (2 * n)])
