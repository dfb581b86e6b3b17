"""Sample units that only the table of sites lists. They may be visits that found nothing."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Answer, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.records.extraction import Values, label, matchable, parse_filters
from survey_app.reading.cells.cell_dates import NO_DAY, Days, parse_dates
from survey_app.reading.cells.grid import Kind
from survey_app.reading.tables.column_roles import Lookup

# The user is asked if the unrecorded units are between these shares of the recorded ones. Fewer change too little,
# and a table with more is a gazetteer.
_FEWEST_ASKED, _MOST_ASKED = 0.1, 1
_ANSWERS = (
    Answer("No, leave them out", {"empty_units": "skip"}),
    Answer("Yes, they found nothing", {"empty_units": "count"}),
)


@dataclass(frozen=True)
class EmptyUnits:
    """What to tell and ask the user, and how many such units were counted."""

    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    counted: int = 0


def with_empty_units(
    rows: pd.DataFrame, design: Design | None, tables: list[Values], groups: list[str], options: Options
) -> tuple[pd.DataFrame, Design | None, EmptyUnits]:
    """The rows with an absence for each unit that found nothing, and the design with those units, if they count."""
    lookup = tables[0].entries.roles.site_table
    if lookup is None or design is None or len(tables) > 1 or not _lists_the_units(rows, design, tables[0], lookup):
        if options.empty_units == "count":
            raise SurveyError(
                "Units that found nothing can count only in one table with no phases, whose table of sites has a row "
                "for each sample unit. Choose that table (--site-table), or the units' column (--unit)."
            )
        return rows, design, EmptyUnits()
    table = lookup.table
    key_columns = [table.body.strings(table.body.codes[:, column]) for column in lookup.key_columns]
    names = [", ".join(parts) for parts in zip(*key_columns, strict=True)]
    if not (empty := _filtered(_unrecorded(names, lookup), lookup, options)):
        return rows, design, EmptyUnits()
    labels = _labels(empty, names, lookup)
    found = f"{table.place} lists {counted(len(empty), design.noun)} with no records"
    examples = quoted_list(labels, 3)
    default = "count" if lookup.lists_deployments or lookup.lists_forms else "skip"  # each of those was surveyed
    if (options.empty_units or default) == "skip":
        if _is_worth_asking(len(empty), rows, options):
            question = Question("empty_units", f"{found}: {examples}. Were they surveyed?", _ANSWERS)
            return rows, design, EmptyUnits(questions=[question])
        return rows, design, EmptyUnits([Notice("empty_units", f"{found}, which were not counted (--empty-units).")])
    absences = {
        "species": -1,
        "count": 0,
        "phase": 0,
        "unit_size": 1.0,
        "visit": -1,
        "day": _days(empty, lookup, dated=tables[0].timing.date is not None).astype("datetime64[s]"),
        "unit": design.size + np.arange(len(empty)),
        "group": _groups(empty, lookup, groups, options),
    }
    notice = Notice("empty_units", f"{found} ({examples}). They count as samples that found nothing (--empty-units).")
    rows = pd.concat([rows, pd.DataFrame(absences)], ignore_index=True)
    design = _extended(design, labels, empty, lookup)
    return rows, design, EmptyUnits([notice], counted=len(empty))


def _labels(empty: list[int], keys: list[str], lookup: Lookup) -> list[str]:
    """A form is known by its site and day, as those with records are, and any other unit by its key."""
    parts = []
    if lookup.site:
        parts.append([label(lookup.site.text(row)) for row in empty])
    if lookup.date:
        parts.append([str(day) for day in _days(empty, lookup, dated=True)])
    if not parts:
        return [label(keys[row]) for row in empty]
    return [", ".join(texts) for texts in zip(*parts, strict=True)]


def _unrecorded(names: list[str], lookup: Lookup) -> list[int]:
    """The rows of the table of sites that no record was joined to, and that repeat no row that has records."""
    joined = set(lookup.row_of.tolist()) - {-1}
    others = [row for row in np.flatnonzero(lookup.table.data_rows).tolist() if row not in joined]
    if not others:
        return []
    recorded = {matchable(names[row]) for row in joined} | {""}
    return [row for row in others if matchable(names[row]) not in recorded]


def _is_worth_asking(unrecorded: int, rows: pd.DataFrame, options: Options) -> bool:
    if options.empty_units:
        return False
    if options.species_table and not options.site_table:  # the user named only the other table, so this one is unwanted
        return False
    return bool(_FEWEST_ASKED <= unrecorded / rows["unit"].nunique() <= _MOST_ASKED)


def _lists_the_units(rows: pd.DataFrame, design: Design, values: Values, lookup: Lookup) -> bool:
    """Whether each value of the key is one unit. A site that has many visits does not say how many found nothing."""
    if (rows["phase"] == 2).any():
        return False
    keys = pd.unique(values.entries.of(lookup.key)[~values.entries.gone])
    site = values.site.name if values.site else None
    is_of_units = (
        lookup.key.name in (site, *design.columns) or len(lookup.key_columns) > 1 or lookup.sheet.describes_units
    )
    return is_of_units and len(keys) == rows["unit"].nunique()


def _texts(empty: list[int], lookup: Lookup, header: str) -> list[str] | None:
    """What the table of sites says of these units in a column, or None if it has no such column."""
    table = lookup.table
    column = table.find(lookup.site.name if lookup.site and header.casefold() == "site" else header)
    if column is None and header.casefold() in ("site", lookup.key.name.casefold()):
        column = lookup.key_columns[0]
    return None if column is None else table.body.strings(table.body.codes[empty, column])


def _filtered(empty: list[int], lookup: Lookup, options: Options) -> list[int]:
    """A filter on sites applies. One on the records, such as on their sex, leaves a unit as empty as it was."""
    for filters, keep in ((options.where, True), (options.exclude, False)):
        for header, wanted in parse_filters(filters).items():
            if (texts := _texts(empty, lookup, header)) is not None:
                keys = set(map(matchable, wanted))
                empty = [row for row, text in zip(empty, texts, strict=True) if (matchable(text) in keys) == keep]
    if options.from_date or options.to_date:
        days = _days(empty, lookup, dated=True)
        start, end = np.datetime64(options.from_date or "0001"), np.datetime64(options.to_date or "9999")
        empty = np.array(empty, dtype=np.int64)[(days >= start) & (days <= end)].tolist()
    return empty


def _days(empty: list[int], lookup: Lookup, dated: bool) -> Days:
    columns = lookup.table.columns_of_kind(Kind.DATE)
    if not dated or not columns:
        return np.full(len(empty), NO_DAY)
    dates = lookup.date or lookup.table.column(columns[0])
    return parse_dates(dates.values, None).days[dates.index[empty]]


def _groups(empty: list[int], lookup: Lookup, groups: list[str], options: Options) -> list[int]:
    """Each unit's group, or −1 where the table of sites does not give one of the survey's groups."""
    if not groups:
        return [0] * len(empty)
    columns = [texts for header in options.grouping if (texts := _texts(empty, lookup, header)) is not None]
    if len(columns) < len(options.grouping):
        return [-1] * len(empty)
    number = {matchable(name): i for i, name in enumerate(groups)}
    return [number.get(matchable(", ".join(map(label, texts))), -1) for texts in zip(*columns, strict=True)]


def _extended(design: Design, names: list[str], empty: list[int], lookup: Lookup) -> Design:
    def label_parts() -> list[pd.Series]:
        return [pd.Series([*design.labels, *names], dtype="str")]

    def attributes() -> dict[str, pd.Series]:
        blanks = [""] * len(empty)
        return {
            name: pd.Series([*values, *(_texts(empty, lookup, name) or blanks)], dtype="str")
            for name, values in design.make_attributes().items()
        }

    return replace(design, size=design.size + len(empty), make_label_parts=label_parts, make_attributes=attributes)
