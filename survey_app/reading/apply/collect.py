"""Each table's entries and sample units to the sightings of the whole survey."""

import numpy as np

from survey_app.model.survey import MAX_INDIVIDUALS, Notice, SurveyError
from survey_app.options import Options
from survey_app.phrases import listed
from survey_app.reading.apply.grouping import add_groups, put_units_in_every_group
from survey_app.reading.apply.pooling import Pool, table_rows
from survey_app.reading.apply.records.bad_cells import review_bad_cells
from survey_app.reading.apply.records.events import merge_repeats
from survey_app.reading.apply.records.ledger import Entries, Order
from survey_app.reading.apply.records.non_species import non_species_question
from survey_app.reading.apply.records.species_list import name_species
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.species_details import species_details
from survey_app.reading.apply.units.empty_units import add_empty_units
from survey_app.reading.apply.units.sampling import Sampling, describe
from survey_app.reading.apply.units.unit_effort import add_effort, ambiguous_moment
from survey_app.reading.cells import limits
from survey_app.reading.words.role_words import Role


def collect(samplings: list[Sampling], options: Options) -> Sightings:
    """Give the tables one list of species, pool their rows in order, and add all that was surveyed."""
    tables = [sampling.entries for sampling in samplings]
    chosen_tables = [entries.chosen for entries in tables]
    pool, first = Pool(tables), chosen_tables[0]
    effort = next((sampling.effort for sampling in samplings if sampling.effort), None)
    bad_cells, questions, notices = review_bad_cells(tables[0].faults, options)
    for entries in tables:
        _set_phase(entries)
    naming = name_species(tables, options)
    if all(naming.final.get(cell.species) == "" for cell in bad_cells):  # their names are left out in any case
        questions, notices = [], []
    for sampling in samplings:
        merge_repeats(sampling.entries, sampling.unit_of_entry, options)
    frames = [table_rows(sampling, effort, options) for sampling in samplings]
    designs = list(map(describe, samplings))
    left_out = [entries.account() for entries in tables]
    ambiguous = (one.entries.ambiguous_date or ambiguous_moment(one.entries, one.effort) for one in samplings)
    sightings = Sightings(
        place=listed((entries.table.place for entries in tables), 2),
        rows=pool.rows(frames, designs, in_turn=bool(options.follow_up_files)),
        naming=naming,
        orders=pool.orders(),
        sorted_by_name=any(entries.sorted_by_name for entries in tables),
        counted=all(chosen.counted for chosen in chosen_tables),
        ran_on=any(chosen.ran_on for chosen in chosen_tables),
        design=pool.design(designs),
        ambiguous_date=next(filter(None, ambiguous), None),
        left_out=left_out,
        notices=[*notices, *pool.folded(), *naming.notices, *pool.order_notices()],
        questions=[*questions, *non_species_question(tables), *naming.questions],
        bad_cells=bad_cells,
        by_units=all(chosen.by_units for chosen in chosen_tables if chosen.file not in options.follow_up_files),
        is_report=any(chosen.is_report for chosen in chosen_tables),
        effort_columns=effort.headers if effort else (),
        sampled_by=[(one.columns, one.effort.headers if one.effort else ()) for one in samplings],
        day_first=tables[0].day_first,
        unit_rivals=samplings[0].rivals,
        species_details=first.roles.stored.details if first.roles.stored else species_details(tables, naming),
    )
    if not sightings.rows["count"].any():
        reasons = "; ".join(dict.fromkeys(item.reason for account in left_out for item in account))
        why = f": every row was left out ({reasons})" if reasons else ""
        raise SurveyError(f"{sightings.place} has no sightings{why}. Check its columns and filters.")
    if not first.first_in_order:
        sightings.orders[1] = Order.NONE
    add_empty_units(sightings, samplings, effort, options)
    add_effort(sightings, effort, options)
    if any(entries.groups for entries in tables):
        of_records = add_groups(sightings, tables, options)
        put_units_in_every_group(sightings, of_records, options)
    if options.incidence or _is_presence(tables):
        _make_presence(sightings)
    if sightings.rows["count"].to_numpy().sum(dtype=float) > MAX_INDIVIDUALS:
        raise limits.too_large(sightings.place, "10^12 individuals")
    if sightings.has_phases:
        _mention_overlap(sightings)
    return sightings


def _set_phase(entries: Entries) -> None:
    """A table that was given as the first sample, or as the follow-up, is all of that phase."""
    chosen = entries.chosen
    if not chosen.phase:
        return
    if set(np.unique(entries.phase[entries.live]).tolist()) == {1, 2}:
        raise SurveyError(
            f"{chosen.table.place} holds both phases already, so it cannot stand for just one. Give it alone, or "
            "first with the later files as its follow-up (--follow-up), or ignore its own phases (--phase none)."
        )
    entries.phase[:] = chosen.phase
    if chosen.first_sample is not None:
        entries.phase[np.isin(entries.addresses, chosen.first_sample)] = 1


def _is_presence(tables: list[Entries]) -> bool:
    """A matrix of nothing but 0 and 1 records presence, not counts, unless it is pooled with one that has counts."""
    if any(entries.roles.unit_sizes for entries in tables):
        return True
    for phase in {entries.chosen.phase for entries in tables if entries.has_many_samples or _says_present(entries)}:
        pool = [entries for entries in tables if entries.chosen.phase == phase]
        if max(entries.count[entries.live].max(initial=0) for entries in pool) == 1:
            return True
    return False


def _says_present(entries: Entries) -> bool:
    return [entries.table.roles[column] for column in entries.roles.counts] == [Role.COVER] and bool(entries.site)


def _make_presence(sightings: Sightings) -> None:
    rows = sightings.rows.drop_duplicates(["species", "unit", "phase", "group"], ignore_index=True)
    sightings.rows = rows.assign(count=np.minimum(rows["count"], rows["unit_size"]).astype(np.int64))
    sightings.counted = False
    sightings.orders = {phase: min(order, Order.VISITS) for phase, order in sightings.orders.items()}
    message = "The table was read as presence: a sighting is one species in one sample unit, whatever its amount."
    sightings.notices.append(Notice("presence", message))


def _mention_overlap(sightings: Sightings) -> None:
    seen = sightings.rows[sightings.rows["count"] > 0]
    first, later = (seen[seen["phase"] == phase].groupby("group")["day"] for phase in (1, 2))
    if ((first.max() - later.min()).dt.days > 0).any():
        message = "Some of the follow-up is dated before the end of the first sample. Check the phases and the dates."
        sightings.notices.append(Notice("phases_overlap", message, warning=True))
