"""Several tables as one survey: what each is called, the order of their rows, and one notice for many."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survey_app.model.design import UNIT, Design, unit_table
from survey_app.model.survey import Notice
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.ordering import Order, in_sequence
from survey_app.reading.apply.table_rows import TableRows
from survey_app.reading.cells.sources import as_label
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.words.unit_words import ANY_UNIT, noun_of

# Up to this many tables, such as a first sample and its follow-up, each give a notice in full. More share one.
_MOST_REPEATS = 2
# What differs between two tables' wordings of one notice: brackets, quotations, "and 3 more", plurals and numbers.
_PARTICULARS = re.compile(r"\([^()]*\)|“[^”]*”|\band\b|\bmore\b|s\b|[\W\d]")


@dataclass(frozen=True)
class Pool:
    """`names` tell the tables apart in the fewest words, and `noun` says whether they are sheets or files.

    `pooled` marks each table that shares its phase with another.
    """

    names: list[str]
    noun: str
    pooled: list[bool]

    @classmethod
    def of(cls, tables: list[ChosenTable]) -> "Pool":
        places = [(as_label(chosen.file or chosen.sheet.name), as_label(chosen.sheet.name)) for chosen in tables]
        phases = [chosen.phase for chosen in tables]
        files, sheets = [file for file, _ in places], [sheet for _, sheet in places]
        pooled = [phases.count(phase) > 1 for phase in phases]
        if len(set(files)) == len(files) > 1:
            return cls(files, "file", pooled)
        if len(set(zip(sheets, phases, strict=True))) == len(sheets):
            return cls(sheets, "sheet", pooled)
        return cls([file if file == sheet else f"{file}, {sheet}" for file, sheet in places], "sheet", pooled)

    def rows(self, tables: list[TableRows], in_turn: bool = False) -> pd.DataFrame:
        """By date and time where every table is dated, and otherwise table after table.

        With `in_turn`, as for a file added after each day, an undated table counts as one visit. That shows whether
        the follow-up went on after the day that completed it.
        """
        if len(tables) == 1:
            return tables[0].rows
        rows = pd.concat([table.rows for table in tables], ignore_index=True)
        number = np.repeat(np.arange(len(tables)), [len(table.rows) for table in tables])
        # Tables share no units and no visits.
        earlier_units = np.cumsum([0, *(table.design.size if table.design else 1 for table in tables)])
        visit = rows["visit"].clip(lower=0) if in_turn else rows["visit"]
        visit = visit.where(visit < 0, visit * len(tables) + number)
        rows = rows.assign(unit=rows["unit"].clip(lower=0) + earlier_units[number], visit=visit, table=number)
        if not any(self.pooled):
            return rows
        keys = [np.maximum(rows["phase"].to_numpy(), 1)]
        if dated := all(table.seconds is not None for table in tables):
            seconds = np.concatenate([table.seconds for table in tables if table.seconds is not None])
            keys += [rows["day"].to_numpy().astype(np.int64), seconds]
        sequence, moments = in_sequence(*keys)
        return (rows.assign(visit=moments) if dated else rows).iloc[sequence].reset_index(drop=True)

    def design(self, tables: list[TableRows]) -> Design | None:
        """The tables' units, one table after another. A pooled table with no units of its own is one.

        So is each of three or more days' files, whether or not the first is set apart as the first sample.
        """
        if len(tables) == 1:
            return tables[0].design
        are_days = self.noun == "file" and len(tables) > 2 and all(len(table.orders) == 1 for table in tables)
        are_days = are_days and not any(table.design for table in tables)
        if not are_days and not all(table.design or pooled for table, pooled in zip(tables, self.pooled, strict=True)):
            return None
        whole = Design(unit_table(pd.Series([""]), {}), ANY_UNIT, "", ())
        designs = [table.design or whole for table in tables]
        scope = f" in each {self.noun}" if any(self.pooled) else ""
        about = " or ".join(dict.fromkeys(design.about + scope if design.about else self.noun for design in designs))
        nouns = {design.noun for design in designs if design.size > 1} or {noun_of(*self.names[:1])}
        units = pd.concat([design.table for design in designs], ignore_index=True).fillna("")
        sizes = [design.size for design in designs]
        units[self.noun] = names = pd.Series(np.repeat(self.names, sizes), dtype="str")
        labels = names.mask(np.repeat(sizes, sizes) > 1, names + ", " + units[UNIT])
        noun = nouns.pop() if len(nouns) == 1 else ANY_UNIT
        return Design(unit_table(labels, units), noun, about, designs[0].columns, designs[0].site_header)

    def order_notices(self, tables: list[TableRows]) -> list[Notice]:
        has_no_order = Order.NONE in phase_orders(tables).values()
        if not any(self.pooled) or has_no_order or all(table.seconds is not None for table in tables):
            return []
        message = f"Not every {self.noun} has dates, so their rows were taken one {self.noun} after another"
        return [Notice("pooled_order", f"{message}: {quoted_list(self.names)}.")]

    def folded(self, tables: list[Entries]) -> list[Notice]:
        """Each table's notices. One that many tables give, with other cells and numbers, is given once."""
        alike: dict[tuple[str, bool, str], list[tuple[int, Notice]]] = {}
        for table, entries in enumerate(tables):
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


def phase_orders(tables: list[TableRows]) -> dict[int, Order]:
    """A phase's order is known no better than that of any table in it."""
    orders: dict[int, Order] = {}
    for table in tables:
        for phase, order in table.orders.items():
            orders[phase] = min(order, orders.get(phase, order))
    if 0 in orders and 1 in orders:  # a table with no phases belongs to the first sample
        orders[1] = min(orders[0], orders[1])
    return orders
