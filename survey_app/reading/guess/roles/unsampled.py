"""Lines that hold no counts and are no empty samples either: lost traps, notes and filled-down formulas.

An empty sample raises the number of units, and so moves every estimate that is made by units.
"""

import re
from dataclasses import replace

import numpy as np

from survey_app.model.numbering import distinct
from survey_app.model.survey import Mask, Notice
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.cells.cell_numbers import Form
from survey_app.reading.cells.cell_words import COVER_CLASS, DITTO, MISSING
from survey_app.reading.cells.grid import Codes, Grid, Kind
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Table

# What a formula gives when the cells that it refers to are empty: a separator, an error, or 0 as a number or a date.
_EMPTY_FORMULA = rf"[^\pL\pN]*|{MISSING}|#[A-Z/0]+[!?]?|0|false|00:00(?::00)?|(?:1899-12-3[01]|1900-01-00).*"
_NOT_RECORDED = r"na|n/a|n\.a\.|#n/a|nan|null|nd|n\.d\.|\\N|[.?]+"
_ZERO, _DASH = r"0(?:[.,]0+)?", r"[-–—]+"
# A site or a date that this share of the counted rows give is typed on every row, and not once for each block.
_ON_EVERY_ROW = 0.95
# Where every sample has this many labels, such as a site and a date, a last row with none is a summary.
_MANY_LABELS = 3


def without_unsampled(table: Table, roles: ColumnRoles, recipe: Recipe) -> ColumnRoles:
    """The roles, with the rows or the columns that are no samples left out."""
    rows = ~roles.rows_without_data(table)
    if roles.layout == "species-rows":
        return _without_lost_columns(table, roles, recipe, rows)
    if roles.layout == "log":
        empty = roles.species.matches(_EMPTY_FORMULA) & ~roles.species.matches(DITTO)
        if empty.any() and all(re.fullmatch(r"[\d.]+", name) for name in roles.species.sample()):
            empty &= ~roles.species.matches(_ZERO)  # the species are numbered, and 0 is one of them
        if roles.counts and empty.any():
            empty[empty] = table.body.matches(table.body.codes[empty][:, roles.counts], _EMPTY_FORMULA).all(1)
        return replace(roles, skipped=roles.skipped | {"no_sample": _unplaced(table, roles, rows, empty)})
    if not roles.species.across:
        return roles
    cells = table.body.codes[:, roles.counts]
    lost = _lost(table.body, cells, rows)
    empty = np.asarray(table.body.matches(cells, _EMPTY_FORMULA).all(1))
    no_sample = _unplaced(table, roles, rows, empty) | _footer(table, roles, rows, empty)
    return replace(roles, skipped=roles.skipped | {"no_sample": no_sample, "lost_sample": lost & ~no_sample})


def leave_out_unsampled(sampling: Sampling) -> None:
    """What only looks like an empty unit: a row with no species and no place, or one site's sample that is all NA."""
    entries, units = sampling.entries, sampling.unit_of_entry
    places = [key.source for key in sampling.keys if key.source]
    if places and not entries.roles.is_matrix and not entries.live.all():
        entries.gone |= ~entries.live & ~np.any([entries.of(source) for source in (entries.species, *places)], axis=0)
    elif entries.roles.layout == "species-rows" and len(sampling.keys) > 1 and "0" in entries.texts.to_pylist():
        recorded = (entries.numbers.forms[entries.text] != Form.MISSING) & ~entries.gone
        lost = ~np.isin(units, units[recorded]) & ~entries.gone & ~entries.kept[entries.row]
        if lost.any():
            entries.gone |= lost
            samples = f"{counted(distinct(units[lost]), 'sample')} left out ({entries.cells(lost)})"
            entries.note("lost_sample", f"{samples}: marked as missing in every cell, so taken as not sampled.")


def _lost(body: Grid, samples: Codes, among: Mask) -> Mask:
    """The samples (rows of `samples`) with a dot or NA in every cell, unless the others write that for an absence.

    A few zeros may stand among them, where a program filled in the species that a survey lacked.
    """
    kinds = body.text_kinds[samples]
    if not (kinds == Kind.MISSING).any():
        return np.zeros_like(among)
    zero, missing = body.matches(samples, _ZERO), (kinds == Kind.MISSING).sum(1)
    suspect = among & ((kinds <= Kind.MISSING) | zero).all(1) & (missing > 2 * zero.sum(1))
    others = among & ~suspect
    zeros = zero[others].sum()
    signs = f"{_NOT_RECORDED}|{_DASH}" if zeros else _NOT_RECORDED  # among blanks, a dash says "looked, and found none"
    unrecorded = body.matches(samples, signs)
    if unrecorded[others].sum() > zeros + (kinds[others] == Kind.EMPTY).sum():
        return np.zeros_like(among)
    surveyed = (kinds[others] > Kind.MISSING).any(0)
    return suspect & (unrecorded | zero)[:, surveyed].all(1) & surveyed.any()


def _without_lost_columns(table: Table, roles: ColumnRoles, recipe: Recipe, rows: Mask) -> ColumnRoles:
    chosen = table.require_all(
        [*recipe.keep_column, *recipe.sample_column, *recipe.first_column, *recipe.follow_up_column]
    )
    named = rows & (roles.species.index > 0)
    found = _lost(table.body, table.body.codes[named][:, roles.counts].T, np.ones(len(roles.counts), dtype=bool))
    lost = [c for c, is_lost in zip(roles.counts, found, strict=True) if is_lost and c not in chosen]
    if not lost:
        return roles
    message = (
        f"{table.place}: {counted(len(lost), 'column')} left out ({quoted_list(table.labels[c] for c in lost)}): "
        "marked as missing in every cell, so taken as not sampled (--keep-column)."
    )
    counts = [c for c in roles.counts if c not in lost]
    return replace(roles, counts=counts, notices=[*roles.notices, Notice("lost_sample", message)])


def _unplaced(table: Table, roles: ColumnRoles, rows: Mask, empty: Mask) -> Mask:
    """The `empty` rows that are no samples, such as the 0s that formulas give below the last real row.

    They lack every site and date that the other rows give or, where those give none, hold only empty formulas.
    """
    found, with_counts = rows & empty, rows & ~empty
    if not (found.any() and with_counts.any()):
        return np.zeros_like(rows)
    places = [part for part in (roles.site, roles.visit, roles.date) if part and part.line and not part.across]
    lacking = [part.matches(_EMPTY_FORMULA) for part in places]
    reliable = [lacks for lacks in lacking if 1 - lacks[with_counts].mean() >= _ON_EVERY_ROW]
    if reliable:
        return found & np.all(reliable, axis=0)
    labels = np.delete(table.body.codes[found], roles.counts, axis=1)
    found[found] = table.body.matches(labels, _EMPTY_FORMULA).all(1) & labels.any(1)
    return found


def _footer(table: Table, roles: ColumnRoles, rows: Mask, empty: Mask) -> Mask:
    """Rows under the last sample, past a total or an empty row, that hold only words or lack the samples' labels."""
    body, kinds = table.body, table.body.kinds()
    breaks, after_gap = roles.skipped["total_row"], body.after_gap
    is_amount = (kinds[:, roles.counts] != Kind.TEXT) | body.matches(body.codes[:, roles.counts], COVER_CLASS)
    with_counts = rows & ~empty & (is_amount & (kinds[:, roles.counts] > Kind.MISSING)).any(1)
    labels = np.delete(kinds, roles.counts, axis=1)
    as_first = (labels == labels[with_counts.argmax()]) & (labels > Kind.MISSING)  # of the first sample's kind
    usual = as_first[:, as_first[with_counts].sum(0) >= _ON_EVERY_ROW * with_counts.sum()]
    is_labelled = 2 * usual.sum(1) >= usual.shape[1]
    is_below = np.arange(table.height) > np.flatnonzero(with_counts & is_labelled).max(initial=0)
    if not after_gap[~is_below].any():  # else empty rows part its sites too
        breaks = breaks | after_gap
    only_words = np.isin(kinds, (Kind.EMPTY, Kind.TEXT)).all(1)
    footer = rows & (np.cumsum(breaks & is_below) > 0) & (only_words | ~is_labelled)
    are_samples = (footer & with_counts).sum() > footer.sum() / 2  # whose labels are yet to be typed
    is_bare = is_below & ~usual.any(1) & (usual.shape[1] >= _MANY_LABELS)
    return (footer & ~with_counts if are_samples else footer) | (rows & is_bare)
