"""Rows that record one encounter several times: shared checklists, camera bursts and runs of detections."""

import numpy as np
import pandas as pd

from survey_app.model.numbering import combine
from survey_app.model.survey import Floats, Ints, Mask, SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import day_numbers
from survey_app.reading.cells.cell_dates import DAY_SECONDS, parse_dates
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.portals.known_exports import Columns, Portal
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import squash

# Minutes. The usual interval after which camera-trap studies take a record as independent.
DEFAULT_GAP = 30.0
# MaxN is a running maximum if this share of so many repeats are above the row before. By chance, under half would be.
_MOSTLY_RISING, _FEWEST_REPEATS = 0.8, 10


def portal_field(entries: Entries, names: Columns) -> Field | None:
    columns = entries.table.keyed(names)
    return entries.table.column(columns[0]) if columns else None


def portal_numbers(entries: Entries, names: Columns) -> Floats | None:
    if (source := portal_field(entries, names)) is None:
        return None
    texts = source.rewritten(lambda text: text.replace(",", "."))
    return parse_numbers(texts.values).values[entries.of(texts)]


def merge_repeats(entries: Entries, units: Ints, options: Options) -> None:
    """Leave out doubtful detections, and then each entry that repeats an encounter."""
    portal = entries.roles.portal
    if options.min_confidence is not None:
        columns = portal.confidence if portal and portal.confidence else ("confidence",)
        _require_confidence(entries, columns, options.min_confidence)
    if portal:
        _leave_out_shared_checklists(entries, portal)
    if (portal and portal.events) or options.event_gap:
        _merge_events(entries, options)
    elif options.event_gap is None and [squash(entries.table.labels[c]) for c in entries.roles.counts] == ["maxn"]:
        _keep_last_maximum(entries, combine(units, entries.taxon, entries.phase))


def _keep_last_maximum(entries: Entries, cells: Ints) -> None:
    """A reader of video may add a row whenever MaxN, the most of a species in one frame, goes up."""
    counts = pd.Series(entries.count)[entries.live].groupby(cells[entries.live])
    steps = counts.diff().dropna()
    if len(steps) >= _FEWEST_REPEATS and (steps > 0).mean() >= _MOSTLY_RISING:
        is_lower = ~np.isin(np.arange(entries.size), counts.idxmax())
        reason = "a lower MaxN of the same species in the same sample unit (--event-gap 0)"
        entries.leave_out(is_lower, "lower_maxn", reason, absence=True)


def _leave_out_shared_checklists(entries: Entries, portal: Portal) -> None:
    """Observers may edit their copies, so each species keeps the rows of the first checklist that has it."""
    if (shared := portal_field(entries, portal.shared)) is None:
        return
    group, checklist = entries.of(shared), entries.of(portal_field(entries, portal.unit[-1:]) or shared)
    first_checklist = pd.Series(checklist).where(entries.live).groupby([group, entries.taxon]).transform("first")
    copies = entries.live & (group > 0) & (checklist != first_checklist.to_numpy())
    entries.leave_out(copies, "shared_checklist", "another observer's copy of a shared checklist")


def _require_confidence(entries: Entries, names: Columns, least: float) -> None:
    confidence = portal_numbers(entries, names)
    if confidence is None:
        raise SurveyError(f"{entries.table.place} has no Confidence column, so it takes no minimum (--min-confidence).")
    if (bad := entries.live & ~((confidence >= 0) & (confidence <= 1))).any():
        source = portal_field(entries, names)
        raise SurveyError(
            f"{entries.table.place}, cell {entries.cells(bad, source)}: the confidence must be a number from 0 to 1."
        )
    entries.leave_out(confidence < least, "low_confidence", f"confidence under {least:g}", absence=True)


def _merge_events(entries: Entries, options: Options) -> None:
    """Keep the first entry of each event, with the event's largest count.

    An event is a run of one species at one site with no long gap. An export's own events are used, unless the user
    has given a gap.
    """
    portal, cameras, species = entries.roles.portal, entries.roles.site_table, entries.taxon
    place = cameras.key if cameras and cameras.lists_deployments else entries.site
    site = entries.of(place) if place else np.zeros(entries.size, dtype=np.int64)
    clock = portal_numbers(entries, portal.offset) if portal else None
    if clock is None:
        clock = day_numbers(entries.days) * DAY_SECONDS + entries.seconds
    event_id = _ids(entries, portal.event_id if portal else ())
    is_event_row = _event_rows(entries, portal) if portal and portal.level else np.zeros(entries.size, dtype=bool)
    if portal and is_event_row.any():
        covered = _in_an_event(entries, portal, is_event_row, site, clock)
        entries.leave_out(covered, "media_row", "a media row, which its event's row already counts")
    mergeable = entries.live if options.event_gap else entries.live & ~is_event_row
    gap = 60 * (DEFAULT_GAP if options.event_gap is None else options.event_gap)
    if not gap or not mergeable.any():
        return
    if np.isnan(clock[mergeable]).all() and not portal:
        raise SurveyError(
            f"{entries.table.place} has no times of day, so its rows cannot be merged into events (--event-gap)."
        )
    rows = np.flatnonzero(mergeable)
    given_event = event_id if options.event_gap is None else np.zeros_like(site)
    rows = rows[np.lexsort((clock[rows], given_event[rows], species[rows], site[rows], entries.phase[rows]))]
    same = np.all([np.diff(part[rows]) == 0 for part in (site, species, given_event, entries.phase)], axis=0)
    continues = same & ((np.diff(clock[rows]) < gap) | (given_event[rows[1:]] > 0))
    starts_event: Mask = np.append(True, ~continues)
    at_once = entries.count[rows]
    if portal and portal.classification:
        at_once = _animals_at_once(entries, portal, rows, np.cumsum(starts_event), is_event_row, clock)
    entries.count[rows[starts_event]] = np.maximum.reduceat(at_once, np.flatnonzero(starts_event))
    merged = np.zeros(entries.size, dtype=bool)
    merged[rows[~starts_event]] = True
    where = f" at one {quoted(place.name)}" if place else ""
    reason = (
        f"the same species again{where} within {gap / 60:g} minutes, so one event, counted at its largest (--event-gap)"
    )
    entries.leave_out(merged, "same_event", reason, absence=True)


def _ids(entries: Entries, names: Columns) -> Ints:
    """A number for each entry's text in a column, and 0 where it is blank or there is no such column."""
    if (source := portal_field(entries, names)) is None:
        return np.zeros(entries.size, dtype=np.int64)
    return np.where(entries.matching(source, "(?-i:NA)"), 0, entries.of(source))  # as R writes a blank


def _event_rows(entries: Entries, portal: Portal) -> Mask:
    """Before version 1.0, Camtrap DP told event rows only by their having no media file."""
    level = portal_field(entries, portal.level)
    return entries.matching(level, "event") if level else _ids(entries, portal.image_id) == 0


def _in_an_event(entries: Entries, portal: Portal, is_event_row: Mask, site: Ints, clock: Floats) -> Mask:
    """The media rows whose event has rows of its own: by its identifier or, where either lacks one, by its times."""
    event_id = _ids(entries, portal.event_id)
    event, named = combine(site, event_id), event_id > 0
    covered = named & np.isin(event, event[is_event_row])
    end = np.full(len(clock), np.nan)
    if source := portal_field(entries, portal.event_end):
        dates = parse_dates(source.values, None)
        end = (day_numbers(dates.days) * DAY_SECONDS + dates.seconds)[entries.of(source)]
    end = np.where(np.isnan(end), clock + 60 * DEFAULT_GAP, end)
    covered |= _during(is_event_row & ~named, site, clock, end) | (~named & _during(is_event_row, site, clock, end))
    # A row with neither an identifier nor a time may belong to any event of its deployment.
    covered |= ~named & np.isnan(clock) & np.isin(site, site[is_event_row])
    return covered & ~is_event_row


def _during(events: Mask, site: Ints, start: Floats, end: Floats) -> Mask:
    """The entries that start while one of these events lasts at their site."""
    order = np.lexsort((~events, start, site))
    lasts_until = pd.Series(np.where(events & ~np.isnan(start), end, -np.inf)[order]).groupby(site[order]).cummax()
    during = np.zeros(len(site), dtype=bool)
    during[order] = start[order] <= lasts_until.to_numpy()
    return during


def _animals_at_once(
    entries: Entries, portal: Portal, rows: Ints, event: Ints, is_event_row: Mask, clock: Floats
) -> Floats:
    """For each of `rows`, its species' animals in the same image, sequence or stated event: 2 sows and 3 boars are 5.

    Event rows exclude one another. An image may be classified twice, so its rows add up only where they differ.
    """
    is_event = is_event_row[rows]

    def keys(names: Columns) -> list[Ints]:
        return [_ids(entries, (name,))[rows] for name in names if entries.table.keyed([name])]

    image = [np.where(is_event, 0, key) for key in keys(portal.classification)]
    look = combine(event, np.nan_to_num(clock[rows]).astype(np.int64), *keys(portal.event_id), *image)
    animals = combine(look, np.where(is_event, rows, -1), *keys(portal.animals))
    largest = pd.Series(entries.count[rows]).groupby([look, animals]).max()
    return largest.groupby(level=0).sum().to_numpy()[look]
