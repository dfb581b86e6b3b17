"""Several tables as one survey: what each is called, the order of their rows, and one notice for many."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Notice
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.records.ordering import Order, in_sequence
from survey_app.reading.apply.table_rows import TableRows
from survey_app.reading.cells.sources import as_label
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
    def of(cls, places: list[tuple[str, str]], phases: list[int]) -> "Pool":
        """`places` are each table's file and sheet."""
        places = [(as_label(file), as_label(sheet)) for file, sheet in places]
        files, sheets = [file for file, _ in places], [sheet for _, sheet in places]
        sizes = Counter(phases)
        pooled = [sizes[phase] > 1 for phase in phases]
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
        frames, earlier_units = [], 0
        for i, table in enumerate(tables):  # tables share no units and no visits
            visit = table.rows["visit"].clip(lower=0) if in_turn else table.rows["visit"]
            unit = table.rows["unit"].clip(lower=0) + earlier_units
            visit = visit.where(visit < 0, visit * len(tables) + i)
            frames.append(table.rows.assign(unit=unit, visit=visit, table=np.int32(i)))
            earlier_units += table.design.size if table.design else 1
        rows = pd.concat(frames, ignore_index=True)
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
        designs = [table.design or Design(1, ANY_UNIT, "", (), lambda: [pd.Series([""])]) for table in tables]
        scope = f" in each {self.noun}" if any(self.pooled) else ""
        about = " or ".join(dict.fromkeys(design.about + scope if design.about else self.noun for design in designs))
        nouns = {design.noun for design in designs if design.size > 1} or {noun_of(*self.names[:1])}

        def label_parts() -> list[pd.Series]:
            named = []
            for name, design in zip(self.names, designs, strict=True):
                if design.size > 1:
                    named += [f"{name}, {label}" for label in design.labels]
                elif design.size == 1:
                    named.append(name)
            return [pd.Series(named, dtype="str")]

        def attributes() -> dict[str, pd.Series]:
            frames = (
                design.table.assign(**{self.noun: name}) for name, design in zip(self.names, designs, strict=True)
            )
            return pd.concat(frames, ignore_index=True).fillna("").to_dict("series")

        noun = nouns.pop() if len(nouns) == 1 else ANY_UNIT
        size = sum(design.size for design in designs)
        return Design(size, noun, about, designs[0].columns, label_parts, attributes, designs[0].site_header)

    def order_notices(self, tables: list[TableRows], order: Order) -> list[Notice]:
        if not any(self.pooled) or order is Order.NONE or all(table.seconds is not None for table in tables):
            return []
        message = f"Not every {self.noun} has dates, so their rows were taken one {self.noun} after another"
        return [Notice("pooled_order", f"{message}: {quoted_list(self.names)}.")]

    def folded(self, notices: list[list[Notice]], places: list[str]) -> list[Notice]:
        """Each table's notices. One that many tables give, with other cells and numbers, is given once."""
        alike: dict[tuple[str, bool, str], list[tuple[int, Notice]]] = {}
        for table, (table_notices, place) in enumerate(zip(notices, places, strict=True)):
            for notice in table_notices:
                gist = _PARTICULARS.sub("", notice.message.replace(place, ""))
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
        return folded


def phase_orders(tables: list[TableRows]) -> dict[int, Order]:
    """A phase's order is known no better than that of any table in it."""
    orders: dict[int, Order] = {}
    for table in tables:
        for phase, order in table.orders.items():
            orders[phase] = min(order, orders.get(phase, order))
    if 0 in orders and 1 in orders:  # a table with no phases belongs to the first sample
        orders[1] = min(orders[0], orders[1])
    return orders
