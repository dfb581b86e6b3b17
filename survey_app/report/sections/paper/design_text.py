"""The start of a paper's Methods: what was surveyed and how hard, and which of its records were used."""

import re
from collections import Counter

import numpy as np

from survey_app.phrases import counted, listed, without_flags
from survey_app.reading.apply.records.categories import parse_filters
from survey_app.reading.apply.records.events import DEFAULT_GAP
from survey_app.reading.apply.records.ledger import LeftOut
from survey_app.reading.apply.units.sampling import EACH_COLUMN, EACH_ROW
from survey_app.report.model import Report
from survey_app.report.sections.dates import in_words, period
from survey_app.report.sections.rounding import amount, span
from survey_app.report.sections.species_breakdown import by_site
from survey_app.report.sections.wording import header_in_words

# The omissions that lose a record of something. Totals and notes are no records, and filters are stated as such.
_LOSSES = {"export_rule", "no_species", "bad_cells", "non_species", "no_date", "not_surveyed", "skipped_row"}
_LOSSES |= {"repeated_rows", "shared_checklist"}
_REWORDED = {"skipped_row": "removed by hand", "no_species": "no species named"}
# Losing more than this share of the rows for one reason is worth a warning in the summary too.
_SLIGHT = 0.02


def design_sentences(report: Report) -> list[str]:
    survey = report.whole.survey
    sentences = [_units(report), _effort(report)]
    if dates := period(survey.pooled.days):
        sentences.append(f"Records were dated {'from ' if ' to ' in dates else ''}{dates}.")
    if any(omission.code == "same_event" for omission in _omissions(report)):
        sentences.append(
            f"Detections of a species at one place less than {report.options.event_gap or DEFAULT_GAP:g} minutes "
            "apart were one event, which took the largest of their counts."
        )
    if not survey.counted:
        sentences.append("Only the presence of each species was used.")
    elif report.options.each_row_once or not any(chosen.roles.counts for chosen in report.reading.tables):
        sentences.append("Each record was one sighting.")
    else:
        sentences.append("Each individual counted was one sighting, so that a group of three was three sightings.")
    if any(notice.code == "blank_count" and "read as 1" in notice.message for notice in report.notices):
        sentences.append("A record with no count was taken as one individual.")
    return sentences


def _units(report: Report) -> str:
    result, design = report.whole, report.reading.sightings.design
    if result.unit_count < 2 or design is None:
        return "The records were analysed as one list, not divided into sample units."
    place = f" of {report.options.site_name}" if report.options.site_name else ""
    text = f"The survey{place} comprised {counted(result.unit_count, result.unit_noun)}"
    sites = by_site(report)
    if sites and sites.units is not None and sites.noun == "site" and (sites.units.max() > 1 or result.units_are_times):
        places = counted(len(sites.labels), result.site_noun)
        text += f" at {places}, with {span(sites.units.min(), sites.units.max())} at each"
    text += f". The sample unit was the {result.unit_noun}"
    # A table's rows and columns mean nothing to a reader.
    if len(design.columns) < 2 or {EACH_ROW, EACH_COLUMN} & set(design.columns):
        return f"{text}."
    keys = [header_in_words(name.removeprefix("each ")) for name in design.columns]
    return f"{text}, that is, one combination of {listed(keys)}."


def _effort(report: Report) -> str:
    units = report.whole.survey.all_units
    if not (units and units.design and units.design.effort) or units.effort is None or np.isnan(units.effort).all():
        return ""
    effort, known = units.design.effort, units.effort[~np.isnan(units.effort)]
    headers = map(header_in_words, re.findall("“(.*?)”", effort.about))
    source = f"from the recorded {listed(headers)}" if effort.about.startswith("“") else f"as {effort.about}"
    each = f"{span(known.min(), known.max(), amount)} in each {units.noun}"
    text = f"The effort was {amount(known.sum())} {effort.name} in all ({each}), taken {source}."
    if unknown := units.size - len(known):
        text += f" That leaves out {counted(unknown, units.noun)} whose effort was not recorded."
    return text


def selection_sentences(report: Report) -> list[str]:
    options = report.options
    sentences = []
    if options.where:
        sentences.append(f"We used only the records in which {' and '.join(_conditions(options.where))}.")
    if options.exclude:
        sentences.append(f"We left out the records in which {', or in which '.join(_conditions(options.exclude))}.")
    if options.from_date:
        sentences.append(f"Records before {in_words(str(options.from_date))} were left out.")
    if options.to_date:
        sentences.append(f"Records after {in_words(str(options.to_date))} were left out.")
    if options.min_confidence:
        sentences.append(f"Detections with a confidence below {options.min_confidence:g} were left out.")
    lost: Counter[str] = Counter()
    for omission in _omissions(report):
        if omission.code in _LOSSES:
            lost[_REWORDED.get(omission.code) or without_flags(omission.reason)] += len(omission.rows)
    if lost:
        reasons = [f"{counted(rows, 'record')} ({reason})" for reason, rows in lost.most_common()]
        sentences.append(f"We {'also ' if sentences else ''}left out {listed(reasons, len(reasons))}.")
    return sentences


def _conditions(filters: tuple[str, ...]) -> list[str]:
    """Every value in full, as in: habitat was “Fen” or “Wood”."""
    conditions = []
    for column, values in parse_filters(filters).items():
        *others, last = (f"“{value}”" if value.strip() else "blank" for value in values)
        conditions.append(f"{header_in_words(column)} was {', '.join(others)}{' or ' if others else ''}{last}")
    return conditions


def _omissions(report: Report) -> list[LeftOut]:
    return [omission for omissions in report.reading.sightings.left_out for omission in omissions]


def slight_omissions(report: Report) -> set[str]:
    """The codes of the omissions that the Methods state, and that lose few rows."""
    lost: Counter[str] = Counter()
    for omission in _omissions(report):
        lost[omission.code] += len(omission.rows)
    rows = sum(chosen.table.height for chosen in report.reading.tables)
    return {code for code in _LOSSES if 0 < lost[code] <= _SLIGHT * rows}
