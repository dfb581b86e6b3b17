"""Rows that record one encounter several times: shared checklists, camera bursts and runs of detections."""

import numpy as np

from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.files.cell_numbers import parse_numbers
from survey_app.reading.layout.table import Field, combine
from survey_app.reading.portals.descriptions import Columns
from survey_app.reading.records.extraction import Values
from survey_app.reading.records.ledger import Entries
from survey_app.survey import Floats, Ints, Mask, SurveyError

DEFAULT_GAP = 30.0


def portal_field(entries: Entries, names: Columns) -> Field | None:
    columns = entries.table.keyed(names)
    return entries.table.column(columns[0]) if columns else None


def portal_numbers(entries: Entries, names: Columns) -> Floats | None:
    if (source := portal_field(entries, names)) is None:
        return None
    texts = source.rewritten(lambda text: text.replace(",", "."))
    return parse_numbers(texts.values).values[entries.of(texts)]


def merge_repeats(values: Values, species: Ints, options: Options) -> None:
    entries, portal = values.entries, values.entries.roles.portal
    if options.min_confidence is not None:
        _require_confidence(
            entries, portal.confidence if portal and portal.confidence else ("confidence",), options.min_confidence
        )
    if portal and (shared := portal_field(entries, portal.shared)):
        # Observers may edit their copies, so each species keeps the rows of the first checklist that has it.
        group, checklist = entries.of(shared), entries.of(portal_field(entries, portal.unit[-1:]) or shared)
        rows = np.flatnonzero(entries.live & (group > 0))
        _, first, same = np.unique(combine(group[rows], species[rows]), return_index=True, return_inverse=True)
        copies = np.zeros(len(group), dtype=bool)
        copies[rows] = checklist[rows] != checklist[rows[first]][same]
        entries.leave_out(copies, "shared_checklist", "another observer's copy of a shared checklist")
    if (portal and portal.events) or options.event_gap:
        _merge_events(values, species, options)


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


def _merge_events(values: Values, species: Ints, options: Options) -> None:
    entries, portal = values.entries, values.entries.roles.portal
    site = entries.of(values.site) if values.site else np.zeros(len(species), dtype=np.int64)
    loose = entries.live
    if portal and portal.level:
        level, image = (portal_field(entries, names) for names in (portal.level, portal.image_id))
        # Before version 1.0, Camtrap DP told event rows only by their having no media file.
        whole = entries.matching(level, "event") if level else entries.matching(image, "") if image else loose
        covered = np.isin(site, site[whole])
        entries.leave_out(~whole & covered, "media_row", "a media row, which its event's row already counts")
        loose = entries.live if options.event_gap else entries.live & ~whole
    gap = 60 * (DEFAULT_GAP if options.event_gap is None else options.event_gap)
    if not gap or not loose.any():
        return
    clock = portal_numbers(entries, portal.offset) if portal else None
    if clock is None:
        clock = (values.timing.days - np.datetime64(0, "D")) / np.timedelta64(1, "s") + values.timing.seconds
    if np.isnan(clock[loose]).all() and not portal:
        raise SurveyError(
            f"{entries.table.place} has no times of day, so its rows cannot be merged into events (--event-gap)."
        )
    rows = np.flatnonzero(loose)
    stated = portal and options.event_gap is None and portal_field(entries, portal.event_id)
    event_id = entries.of(stated) if stated else np.zeros_like(site)
    rows = rows[np.lexsort((clock[rows], event_id[rows], species[rows], site[rows], values.phase[rows]))]
    same = np.all([np.diff(part[rows]) == 0 for part in (site, species, event_id, values.phase)], axis=0)
    opens: Mask = np.append(True, ~(same & ((np.diff(clock[rows]) < gap) | (event_id[rows[1:]] > 0))))
    entries.count[rows[opens]] = np.maximum.reduceat(entries.count[rows], np.flatnonzero(opens))
    merged = np.zeros(len(species), dtype=bool)
    merged[rows[~opens]] = True
    where = f" at one {quoted(values.site.name)}" if values.site else ""
    reason = (
        f"the same species again{where} within {gap / 60:g} minutes, so one event, counted at its largest (--event-gap)"
    )
    entries.leave_out(merged, "same_event", reason, absence=True)
