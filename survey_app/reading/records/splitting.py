"""Sightings to a survey: the split into two phases, for the whole and for each group."""

from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.arrays import ranked
from survey_app.reading.records.ordering import Order
from survey_app.reading.records.sightings import Sightings
from survey_app.survey import Incidence, Ints, Mask, Notice, Sample, Survey, SurveyError


def split(sightings: Sightings, options: Options) -> Survey:
    notices = list(sightings.notices)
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
    if options.checklist is not None:
        options = replace(options, checklist=sightings.naming.respelled(options.checklist))
    whole = _survey(sightings, sightings.rows, options)
    if whole.unsplit:
        remedy = (
            "Choose a smaller first sample (--first)"
            if options.first
            else "Check the phases, or the day of the split (--split-date)"
        )
        raise SurveyError(f"{sightings.place} has {whole.unsplit}. {remedy}.")
    groups = {}
    if sightings.groups:
        members = sightings.rows.groupby("group").indices
        for i, name in enumerate(sightings.groups):
            groups[name] = _survey(sightings, sightings.rows.iloc[members.get(i, [])], options)
    return replace(
        whole,
        groups=groups,
        notices=(*notices, *_split_notices(sightings, whole, options)),
        questions=tuple(sightings.questions),
    )


def _split_notices(sightings: Sightings, whole: Survey, options: Options) -> list[Notice]:
    notices = []
    if options.first is None and options.split_date is None:
        if not whole.follow_up.size and not sightings.has_phases:
            how = "Give the follow-up as a second column, sheet or file"
            if sightings.order is not Order.NONE:
                dated = " or by a day (--split-date)" if whole.first.days is not None else ""
                how = f"Split it by the number of sightings (--first){dated}"
            elif sightings.unit and "column of the table" in sightings.unit:
                how = "Choose the columns of the follow-up (--follow-up-column)"
            notices.append(Notice("no_phases", f"No phases were found, so everything is the first sample. {how}."))
    elif sightings.has_phases:
        notices.append(
            Notice("phases_replaced", "The split that you chose replaces the file's own phases.", warning=True)
        )
    if options.first is not None and sightings.order is Order.VISITS:
        message = "The order within a visit is unknown, so a split inside one is arbitrary. A split by day is safer"
        notices.append(Notice("split_inside_visit", f"{message} (--split-date).", warning=True))
    return notices


def _survey(sightings: Sightings, rows: pd.DataFrame, options: Options) -> Survey:
    counts, days = rows["count"].to_numpy(), rows["day"].to_numpy().astype("datetime64[D]")
    before, total = np.cumsum(counts) - counts, int(counts.sum())
    unsplit = None
    if options.first is not None:
        early, opening = np.clip(options.first - before, 0, counts), before < options.first
        if total < options.first:
            unsplit = f"{counted(total, 'sighting')}, too few for a first sample of {options.first:,}"
    else:
        opening = days < np.datetime64(options.split_date) if options.split_date else rows["phase"].to_numpy() < 2
        early = counts * opening
        if not early.any():
            unsplit = f"no sightings before {options.split_date}" if options.split_date else "no first sample"
            if options.split_date and total:
                unsplit += f" (the first is on {days[counts > 0].min()})"
    seen = counts > 0
    present, species = ranked(rows["species"].to_numpy()[seen])
    codes = np.full(len(rows), -1)
    codes[seen] = species
    names = tuple(sightings.naming.names[i] for i in present)
    resplit = options.first is not None or options.split_date is not None

    def sample(share: Ints, phase: int) -> Sample:
        kept = share > 0
        order = sightings.order if resplit else sightings.orders.get(phase, sightings.order)
        dated = None if np.isnat(days[kept]).all() else days[kept]
        return Sample(names, codes[kept], share[kept], order is Order.KNOWN, dated)

    first, follow_up = sample(early, 1), sample(counts - early, 2)

    def incidence(which: Mask | slice) -> Incidence | None:
        columns = (codes, counts, rows["unit"].to_numpy(), rows["unit_size"].to_numpy())
        return _incidence(len(names), *(column[which] for column in columns)) if sightings.unit else None

    return Survey(
        first,
        follow_up,
        ran_on=sightings.ran_on or _ran_on(first, follow_up, rows["visit"].to_numpy()[counts > early]),
        counted=sightings.counted,
        first_incidence=incidence(opening),
        pooled_incidence=incidence(slice(None)),
        unit=sightings.unit,
        unsplit=unsplit if total else "no sightings",
        stopping=options.stopping,
        checklist=options.checklist,
    )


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
    size_of[units[::-1]] = sizes[::-1]
    found = np.flatnonzero(counts > 0)
    pairs = units[found] * richness + species[found]
    if (sizes == 1).all():
        pairs.sort()
        totals = np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] % max(richness, 1), minlength=richness)
    else:
        found = found[np.unique(pairs, return_index=True)[1]]
        totals = np.bincount(species[found], np.minimum(counts[found], sizes[found]), richness).astype(np.int64)
    return Incidence(totals, int(size_of.sum()))
