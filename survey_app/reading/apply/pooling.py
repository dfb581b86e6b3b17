"""The tables as one survey: what each is called, their rows in order, their units, and one notice for many."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app.model.design import UNIT, Design, unit_table
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import MAX_INDIVIDUALS, Floats, Ints, Mask, Notice
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.grouping import group_labels
from survey_app.reading.apply.records.events import portal_numbers
from survey_app.reading.apply.records.ledger import Entries, Order
from survey_app.reading.apply.records.ordering import in_sequence, judge_order
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.unit_effort import EffortColumns, figures_by_entry
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.cells.sources import as_label
from survey_app.reading.words.unit_words import ANY_UNIT, noun_of

# A row with no time sorts before any other of its day, whatever their time zones.
_NO_TIME = -1e9
# Up to this many tables, such as a first sample and its follow-up, each give a notice in full. More share one.
_MOST_REPEATS = 2
# What differs between two tables' wordings of one notice: brackets, quotations, "and 3 more", plurals and numbers.
_PARTICULARS = re.compile(r"\([^()]*\)|“[^”]*”|\band\b|\bmore\b|s\b|[\W\d]")


def table_rows(sampling: Sampling, effort: EffortColumns | None, options: Options) -> pd.DataFrame:
    """As in `Sightings`, but with each row's time of day, its effort and the labels of its groups still beside it.

    `effort` is that of the survey. A table's effort of another kind cannot be added to it, and so is unknown.
    """
    entries, roles, live = sampling.entries, sampling.entries.roles, sampling.entries.live
    coarse, fine = _sort_keys(entries)
    sequence, moments = in_sequence(entries.phase, coarse, fine)
    if roles.stored:
        entries.orders = {phase: Order[name] for phase, name in roles.stored.orders.items()}
        visits, entries.sorted_by_name = roles.stored.visit, roles.stored.sorted_by_name
    else:
        entries.orders = judge_order(entries, moments, _in_order(sequence, live), options)
        visits = moments if entries.date else np.full(entries.size, -1)
    if roles.layout == "tally" and not (entries.site or entries.groups or roles.visit or roles.date):
        again = pd.DataFrame({"species": entries.taxon, "phase": entries.phase, "live": live}).duplicated().to_numpy()
        entries.mention(again, "listed_twice", "species that are listed again were added up", entries.species)
    # An amount that is far over the limit stays over it, and still fits an integer.
    counts = np.where(live & (entries.count > 0), entries.count, 0).clip(max=2 * MAX_INDIVIDUALS)
    columns: dict[str, Any] = {
        "species": np.where(live, entries.taxon, -1),
        "count": np.ceil(counts, out=counts).astype(np.int64),
        "phase": entries.phase,
        "day": entries.days.astype("datetime64[s]"),
        "seconds": fine,
        "unit": sampling.unit_of_entry,
        "visit": visits,
        "row": entries.row.astype(np.int32),
        **group_labels(entries),
    }
    if roles.unit_sizes:
        columns["unit_size"] = parse_numbers(roles.unit_sizes.values).values[entries.of(roles.unit_sizes)]
    if effort and sampling.effort and sampling.effort.name == effort.name:
        columns |= figures_by_entry(entries, sampling.effort)
    kept, size = _in_order(sequence, ~entries.gone), int((~entries.gone).sum())
    constants = {"unit_size": np.broadcast_to(1.0, size), "group": np.broadcast_to(0, size)}  # which are stored once
    return pd.DataFrame(constants | {name: columns.pop(name)[kept] for name in list(columns)}, copy=False)


def _in_order(sequence: Ints, wanted: Mask) -> Ints | slice:
    """A long log that is in order gets a slice, which copies nothing."""
    return slice(None) if wanted.all() and (sequence[1:] > sequence[:-1]).all() else sequence[wanted[sequence]]


def _sort_keys(entries: Entries) -> tuple[Ints, Floats]:
    """The day and the time or, in a sound classifier's output with no dates, the recording and the offset in it."""
    portal, site = entries.roles.portal, entries.site
    coarse, fine = np.zeros(entries.size, dtype=np.int64), np.zeros(entries.size)
    if entries.table.verbatim:
        return coarse, fine
    if entries.date or not (portal and portal.offset):
        return entries.days.view(np.int64), np.fmax(entries.seconds, _NO_TIME)
    if site:
        coarse = natural_ranks(site.values.to_pylist())[entries.of(site)]
    offsets = portal_numbers(entries, portal.offset)
    return coarse, fine if offsets is None else np.nan_to_num(offsets)


class Pool:
    """`names` tell the tables apart in the fewest words, and `noun` says whether they are sheets or files.

    `pooled` marks each table that shares its phase with another.
    """

    def __init__(self, tables: list[Entries]) -> None:
        files = [as_label(entries.chosen.file or entries.chosen.sheet.name) for entries in tables]
        sheets = [as_label(entries.chosen.sheet.name) for entries in tables]
        phases = [entries.chosen.phase for entries in tables]
        self.tables, self.pooled = tables, [phases.count(phase) > 1 for phase in phases]
        self.is_dated = all(entries.is_dated for entries in tables)
        self.noun, self.names = "sheet", sheets
        if len(set(files)) == len(files) > 1:
            self.noun, self.names = "file", files
        elif len(set(zip(sheets, phases, strict=True))) < len(sheets):
            self.names = [", ".join(dict.fromkeys(place)) for place in zip(files, sheets, strict=True)]

    def rows(self, frames: list[pd.DataFrame], designs: list[Design | None], in_turn: bool) -> pd.DataFrame:
        """By date and time where every table is dated, and otherwise table after table.

        With `in_turn`, as for a file added after each day, an undated table counts as one visit. That shows whether
        the follow-up went on after the day that completed it.
        """
        rows = pd.concat(frames, ignore_index=True)
        seconds = rows.pop("seconds").to_numpy()
        rows["table"] = number = np.repeat(np.arange(len(frames), dtype=np.int32), list(map(len, frames)))
        if len(frames) == 1:
            return rows
        # Tables share no units and no visits.
        earlier_units = np.cumsum([0, *(design.size if design else 1 for design in designs)])
        rows["unit"] = rows["unit"].clip(lower=0) + earlier_units[number]
        visit = rows["visit"].clip(lower=0) if in_turn else rows["visit"]
        rows["visit"] = visit.where(visit < 0, visit * len(frames) + number)
        if not any(self.pooled):
            return rows
        if not self.is_dated:
            return rows.sort_values("phase", key=lambda phase: phase == 2, kind="stable", ignore_index=True)
        days = rows["day"].to_numpy().astype(np.int64)
        sequence, rows["visit"] = in_sequence(np.maximum(rows["phase"].to_numpy(), 1), days, seconds)
        return rows.iloc[sequence].reset_index(drop=True)

    def design(self, own_designs: list[Design | None]) -> Design | None:
        """The tables' units, one table after another. A pooled table with no units of its own is one.

        So is each of three or more days' files, whether or not the first is set apart as the first sample.
        """
        if len(own_designs) == 1:
            return own_designs[0]
        are_days = self.noun == "file" and len(own_designs) > 2 and not any(own_designs)
        are_days = are_days and all(len(entries.orders) == 1 for entries in self.tables)
        if not are_days and not all(design or pooled for design, pooled in zip(own_designs, self.pooled, strict=True)):
            return None
        whole = Design(unit_table(pd.Series([""]), {}), ANY_UNIT, "", ())
        designs = [design or whole for design in own_designs]
        scope = f" in each {self.noun}" if any(self.pooled) else ""
        about = " or ".join(dict.fromkeys(design.about + scope if design.about else self.noun for design in designs))
        nouns = {design.noun for design in designs if design.size > 1} or {noun_of(*self.names[:1])}
        units = pd.concat([design.table for design in designs], ignore_index=True).fillna("")
        sizes = [design.size for design in designs]
        units[self.noun] = names = pd.Series(np.repeat(self.names, sizes), dtype="str")
        labels = names.mask(np.repeat(sizes, sizes) > 1, names + ", " + units[UNIT])
        noun = nouns.pop() if len(nouns) == 1 else ANY_UNIT
        return Design(unit_table(labels, units), noun, about, designs[0].columns, designs[0].site_header)

    def orders(self) -> dict[int, Order]:
        """A phase's order is known no better than that of any table in it."""
        orders: dict[int, Order] = {}
        for entries in self.tables:
            for phase, order in entries.orders.items():
                orders[phase] = min(order, orders.get(phase, order))
        if 0 in orders and 1 in orders:  # a table with no phases belongs to the first sample
            orders[1] = min(orders[0], orders[1])
        return orders

    def order_notices(self) -> list[Notice]:
        if not any(self.pooled) or self.is_dated or Order.NONE in self.orders().values():
            return []
        message = f"Not every {self.noun} has dates, so their rows were taken one {self.noun} after another"
        return [Notice("pooled_order", f"{message}: {quoted_list(self.names)}.")]

    def folded(self) -> list[Notice]:
        """Each table's notices. One that many tables give, with other cells and numbers, is given once."""
        alike: dict[tuple[str, bool, str], list[tuple[int, Notice]]] = {}
        for table, entries in enumerate(self.tables):
            for notice in (*entries.chosen.notices, *entries.table.notices, *entries.roles.notices, *entries.notices):
                gist = _PARTICULARS.sub("", notice.message.replace(entries.table.place, ""))
                alike.setdefault((notice.code, notice.warning, gist), []).append((table, notice))
        folded = []
        for same in alike.values():
            first, *others = dict.fromkeys(table for table, _ in same)
            if len(others) < _MOST_REPEATS or len({notice for _, notice in same}) == 1:
                folded += [notice for _, notice in same]
                continue
            *before, last = (notice for table, notice in same if table == first)
            likewise = f"Likewise in {counted(len(others), f'more {self.noun}')}"
            names = quoted_list(self.names[table] for table in others)
            folded += [*before, replace(last, message=f"{last.message} {likewise}: {names}.")]
        return list(dict.fromkeys(folded))
