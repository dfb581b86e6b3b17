"""Sightings to a survey: the split into two phases, for the whole and for each group."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from survey_app.model.numbering import ranked
from survey_app.model.spread import spread_evenly
from survey_app.model.survey import Incidence, Ints, Mask, Notice, Sample, Survey, SurveyError, Units
from survey_app.options import NO_COLUMN, Options, flag_of
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.records.ordering import Order
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.units.unit_tables import UnitOrder, gather, has_units, in_phases, order_units


class _Cut(NamedTuple):
    """How many of each row's sightings are in the first sample, and whether the row starts there.

    A row of 10 birds may be cut after its third. `unsplit` says why the split fails, and is empty if it does not.
    """

    first_counts: Ints
    in_first: Mask
    unsplit: str


def split(sightings: Sightings, options: Options) -> Survey:
    """A split that the whole survey cannot give is refused. A group that cannot give it is only marked `unsplit`."""
    notices = list(sightings.notices)
    if options.group_first and not (sightings.groups and options.sized_split):
        raise SurveyError(
            "A size for each group's first sample needs groups, and a size for the whole survey's. Give them (--by, "
            "--first, --first-units, --spread-units), or drop it (--group-first)."
        )
    if options.first is not None and sightings.order is Order.NONE:
        if not sightings.sorted_by_name:
            raise SurveyError(
                f"{sightings.place} gives counts but not the order of sightings, so it has no first {options.first:,} "
                "(--first). Give a column or a file for each phase or, if its rows are in order, read it as a log "
                "(--layout log)."
            )
        message = f"The first {options.first:,} rows of a sorted log are not its first sightings, so it was not split."
        notices.append(Notice("not_split", message, warning=True))
        options = replace(options, first=None)
    if _counts_units(sightings, options):
        _require_units(sightings, options)
    if options.checklist is not None:
        options = replace(options, checklist=sightings.naming.respelled(options.checklist))
    whole = _survey(sightings, sightings.rows, options)
    if whole.unsplit:
        raise SurveyError(f"{sightings.place} has {whole.unsplit}. {_remedy_for_split(whole, options)}.")
    _check_extent(sightings, whole, options.extent)
    _check_replicate(sightings, options.replicate)
    groups = {}
    if sightings.groups:
        members = sightings.rows.groupby("group").indices
        group_options = _for_each_group(options)
        for i, name in enumerate(sightings.groups):
            groups[name] = _survey(_of_group(sightings, i), sightings.rows.iloc[members.get(i, [])], group_options)
    return replace(
        whole,
        groups=groups,
        extent=options.extent,
        notices=(*notices, *_split_notices(sightings, whole, options)),
        questions=tuple(sightings.questions),
    )


def _of_group(sightings: Sightings, group: int) -> Sightings:
    """A year has only that part of a camera's days which fell in it."""
    design = sightings.design
    if design is None or design.effort is None or design.effort.starts is None or sightings.periods is None:
        return sightings
    effort = design.effort.within(*sightings.periods[group]).with_zeros_unknown()
    return replace(sightings, design=replace(design, effort=effort))


def _remedy_for_split(whole: Survey, options: Options) -> str:
    if options.start_with:
        return "Choose more units (--start-with)"
    if not options.sized_split:
        return "Check the phases, or the day of the split (--split-date)"
    if options.splits_by_units and not whole.first.size:
        return f"Choose more units ({flag_of(options.sized_split)})"
    return f"Choose a smaller first sample ({flag_of(options.sized_split)})"


def _check_extent(sightings: Sightings, whole: Survey, extent: int | None) -> None:
    if extent is None:
        return
    if sightings.design is None or whole.pooled_incidence is None:
        raise SurveyError(
            f"The size of the place is given in sample units, but {sightings.place} has none. Choose the column that "
            "names each record's plot or trap (--unit), or leave the size out (--extent)."
        )
    if extent < whole.pooled_incidence.units:
        surveyed = counted(whole.pooled_incidence.units, sightings.design.noun)
        raise SurveyError(
            f"{sightings.place} has {surveyed}, so the place cannot hold only {extent:,}. Give the number that it "
            "holds in all, with those surveyed (--extent)."
        )


def _check_replicate(sightings: Sightings, name: str | None) -> None:
    if name is None or name.casefold() == NO_COLUMN:
        return
    if sightings.design is None:
        raise SurveyError(
            f"The replicates cannot be {quoted(name)}, since {sightings.place} has no sample units. Choose the column "
            "that names each record's plot or visit (--unit), or leave the replicates out (--replicate)."
        )
    if sightings.design.column(name) is None:
        headers = [sightings.design.header(column) for column in sightings.design.attributes]
        choose = f"Choose among {quoted_list(headers, 12)} (--replicate), or make" if headers else "Make"
        raise SurveyError(
            f"The replicates cannot be {quoted(name)}: no such column has one value in each {sightings.design.noun}. "
            f"{choose} it part of the sample unit (--unit)."
        )


def _for_each_group(options: Options) -> Options:
    if options.group_first and options.sized_split:
        return options.answered({options.sized_split: options.group_first})
    return options


def _counts_units(sightings: Sightings, options: Options) -> bool:
    if options.splits_by_units or options.by_units:
        return True
    if options.first or options.by_sightings:
        return False
    return sightings.by_units or counts_presence_in_units(sightings, options)


def counts_presence_in_units(sightings: Sightings, options: Options) -> bool:
    """Presence has no sightings, so the phases of its fieldwork count sample units, where there are some."""
    if sightings.counted or sightings.is_report or options.is_split or not has_units(sightings):
        return False
    return sightings.has_phases and sightings.design is not None and sightings.design.size > 2


def _require_units(sightings: Sightings, options: Options) -> None:
    if not has_units(sightings):
        raise SurveyError(
            f"{sightings.place} does not say which sample unit, such as a plot or a visit, each record is from. "
            "Choose the column that does (--unit), or count in sightings."
        )
    assert sightings.design
    if options.start_with and (unknown := set(options.start_with) - set(labels := sightings.design.labels)):
        raise SurveyError(
            f"{sightings.place} has no sample unit {quoted_list(sorted(unknown))}. Choose among "
            f"{quoted_list(labels, 8)} (--start-with)."
        )


def _split_notices(sightings: Sightings, whole: Survey, options: Options) -> list[Notice]:
    notices = []
    if not options.is_split:
        if not (whole.follow_up.size or sightings.has_phases or options.no_phases):
            how = _how_to_split(sightings, whole)
            notices.append(Notice("no_phases", f"No phases were found, so everything is the first sample. {how}."))
    elif sightings.has_phases:
        notices.append(
            Notice("phases_replaced", "The split that you chose replaces the file's own phases.", warning=True)
        )
    if options.first is not None and sightings.order is Order.VISITS:
        message = "The order within a visit is unknown, so a split inside one is arbitrary. A split by units is safer"
        notices.append(Notice("split_inside_visit", f"{message} (--first-units).", warning=True))
    return notices


def _how_to_split(sightings: Sightings, whole: Survey) -> str:
    ways = []
    if sightings.order is not Order.NONE:
        ways.append("by the number of sightings (--first)")
    if whole.units and whole.units.size > 1:
        ways.append("by sample units (--spread-units, --first-units)")
    if not ways:
        return "Give the follow-up as a second column, sheet or file"
    if whole.first.days is not None:
        ways.append("by a day (--split-date)")
    return f"Split it {' or '.join(ways)}"


def _first_units(units: Units, unit_order: UnitOrder, counts: Ints, options: Options) -> _Cut:
    """The cut for a first sample of so many units: the first ones, or ones spread through the survey."""
    n = options.first_units or options.spread_units or 0
    if units.size < n:
        too_few = f"{counted(units.size, units.noun)}, too few for a first sample of {n:,}"
        return _Cut(counts, np.ones(len(counts), dtype=bool), too_few)
    if options.spread_units:
        in_first = np.isin(unit_order.of_row, spread_evenly(units, n))
        empty = f"no sightings in the {counted(n, units.noun)} spread through it"
    else:
        in_first = unit_order.of_row < n
        empty = f"no sightings in its first {counted(n, units.noun)}"
    return _Cut(counts * in_first, in_first, "" if counts[in_first].any() else empty)


def _first_sightings(counts: Ints, n: int) -> _Cut:
    """The cut after `n` sightings, which may fall inside a row."""
    before, total = np.cumsum(counts) - counts, int(counts.sum())
    too_few = f"{counted(total, 'sighting')}, too few for a first sample of {n:,}"
    return _Cut(np.clip(n - before, 0, counts), before < n, too_few if total < n else "")


def _first_rows(sightings: Sightings, rows: pd.DataFrame, options: Options) -> _Cut:
    """The cut by the units that the user chose, or by a day, or else by the file's own phases."""
    counts = rows["count"].to_numpy()
    if options.start_with and sightings.design:
        wanted = set(options.start_with)
        in_first = np.array([label in wanted for label in sightings.design.labels])[rows["unit"].to_numpy()]
        empty = "no sightings in the units chosen"
    elif options.split_date:
        days = rows["day"].to_numpy().astype("datetime64[D]")
        in_first = days < np.datetime64(options.split_date)
        empty = f"no sightings before {options.split_date}"
        if counts.any():
            empty += f" (the first is on {days[counts > 0].min()})"
    else:
        in_first = rows["phase"].to_numpy() < 2
        empty = "no first sample"
    first_counts = counts if in_first.all() else counts * in_first
    return _Cut(first_counts, in_first, "" if first_counts.any() else empty)


def _cut(
    sightings: Sightings, rows: pd.DataFrame, units: Units | None, unit_order: UnitOrder | None, options: Options
) -> _Cut:
    counts = rows["count"].to_numpy()
    if units and unit_order and (options.first_units or options.spread_units):
        return _first_units(units, unit_order, counts, options)
    if options.first is not None:
        return _first_sightings(counts, options.first)
    return _first_rows(sightings, rows, options)


def rows_by_phase(sightings: Sightings, survey: Survey, options: Options) -> list[pd.DataFrame]:
    """The rows of the first sample and of the follow-up, for the `survey` that these sightings were split into."""
    rows = sightings.rows
    if not survey.split_afterwards:  # a sorted log is not split, whatever the options say
        options = replace(options, first=None)
    cut = _cut(sightings, rows, survey.all_units, order_units(rows) if survey.all_units else None, options)
    later_counts = rows["count"].to_numpy() - cut.first_counts
    first = rows.assign(count=cut.first_counts)[cut.in_first]
    return [first, rows.assign(count=later_counts)[~cut.in_first | (later_counts > 0)]]


def _survey(sightings: Sightings, rows: pd.DataFrame, options: Options) -> Survey:
    """The survey that these rows make, which are all of the sightings or one group's."""
    counts, days = rows["count"].to_numpy(), rows["day"].to_numpy().astype("datetime64[D]")
    unit_order = order_units(rows) if has_units(sightings) else None
    seen = counts > 0
    present, codes = _numbered_species(rows["species"].to_numpy(), seen)
    names = tuple(sightings.naming.names[i] for i in present)
    all_units = gather(names, unit_order, codes, counts, sightings.design) if unit_order and sightings.design else None
    first_counts, in_first, unsplit = _cut(sightings, rows, all_units, unit_order, options)

    def sample(phase_counts: Ints, phase: int) -> Sample:
        kept = slice(None) if phase_counts.all() else phase_counts > 0  # a slice copies nothing
        order = sightings.order if options.is_split else sightings.orders.get(phase, sightings.order)
        phase_days = days[kept]
        dated = None if np.isnat(phase_days).all() else phase_days
        return Sample(names, codes[kept], phase_counts[kept], order is Order.KNOWN, dated)

    first, follow_up = sample(first_counts, 1), sample(counts - first_counts, 2)
    survey = Survey(
        first,
        follow_up,
        ran_on=sightings.ran_on or _ran_on(first, follow_up, rows["visit"].to_numpy()[counts > first_counts]),
        counted=sightings.counted,
        unsplit=(unsplit or None) if seen.any() else "no sightings",
        stopping=options.stopping,
        checklist=options.checklist,
        split_afterwards=options.is_split,
        all_sightings=sample(counts, 0) if options.is_split else None,
    )
    if sightings.design is None:
        return survey

    def incidence(which: Mask | slice) -> Incidence:
        columns = (codes, counts, rows["unit"].to_numpy(), rows["unit_size"].to_numpy())
        return _incidence(len(names), *(column[which] for column in columns))

    if unit_order is None or all_units is None:  # bare frequencies, which do not say which units hold a species
        return replace(survey, first_incidence=incidence(in_first), pooled_incidence=incidence(slice(None)))
    # A split by sightings may fall inside a unit, which then goes to the first sample whole. The first sample's
    # incidence must still leave out what was seen after the cut, so it comes from the rows and not from the units.
    inside_a_unit = options.first is not None
    units, first_units = in_phases(all_units, unit_order, codes, counts, in_first, whole_units=inside_a_unit)
    survey = survey.with_units(all_units, units, first_units)
    if inside_a_unit:
        survey = replace(survey, first_incidence=incidence(in_first))
    return replace(survey, by_units=_counts_units(sightings, options))


def _numbered_species(species: Ints, seen: Mask) -> tuple[Ints, Ints]:
    """The species that were seen, and each row's index among them. A row with no sightings has −1."""
    if seen.all():
        return ranked(species)
    codes = np.full(len(species), -1)
    present, codes[seen] = ranked(species[seen])
    return present, codes


def _ran_on(first: Sample, follow_up: Sample, visits: Ints) -> bool:
    """Whether dated visits show that the follow-up went on after the visit that completed it."""
    if follow_up.ordered or not len(visits) or visits.min() < 0:
        return False
    earlier = visits != visits[-1]
    return bool(np.isin(np.flatnonzero(first.totals), follow_up.species[earlier]).all())


def _incidence(richness: int, species: Ints, counts: Ints, units: Ints, sizes: Ints) -> Incidence:
    """A unit's `size` is above 1 where it stands for several, as a column of incidence frequencies does."""
    distinct, units = ranked(units)
    size_of = np.zeros(len(distinct))
    size_of[units[::-1]] = sizes[::-1]  # backwards, so that each unit keeps its first row's size
    found = np.flatnonzero(counts > 0)
    pairs = units[found] * richness + species[found]
    if (sizes == 1).all():
        pairs.sort()
        totals = np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] % max(richness, 1), minlength=richness)
    else:
        found = found[np.unique(pairs, return_index=True)[1]]
        totals = np.bincount(species[found], np.minimum(counts[found], sizes[found]), richness).astype(np.int64)
    return Incidence(totals, int(size_of.sum()))
