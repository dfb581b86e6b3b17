"""The page's control for each flag. Widgets take their labels from here, so a message names what the user will see."""

import re
from typing import NamedTuple

from survey_app.options import ROLES, SPLITS
from survey_app.phrases import FLAGS

YOUR_DATA = "Your data"
TABLE, VALUES, FILTERS = "Table", "Counts and dates", "Filters"


class Control(NamedTuple):
    """`within` is what must be opened to reach the control, outermost first."""

    label: str
    within: tuple[str, ...] = ()


def _group(*within: str, **labels: str) -> dict[str, Control]:
    return {name: Control(label, within) for name, label in labels.items()}


RICHNESS_COMPARED = "Richness compared"
_ONE_BY_ONE = "Correct cells one by one"
_ROW_BOX, _ROLE_MENU = "the tick box of a row", "the menu above a column"
CONTROLS = {
    **_group(extent="Size of the place"),
    **_group("Contributions", **dict.fromkeys((*SPLITS, "no_phases"), "First sample")),
    **_group("Contributions", by_units="Count in", by_sightings="Count in"),
    **_group(**dict.fromkeys(("follow_up", "skip_repeats", "keep_repeats"), "the button with the file's name")),
    **_group(bad_cells=_ONE_BY_ONE, set_cell=_ONE_BY_ONE, non_species="the question in Your data"),
    **_group(YOUR_DATA, sheet="Sheet", pool_sheet="Sheet", for_file="Sheet", skip_row=_ROW_BOX, keep_row=_ROW_BOX),
    **_group(YOUR_DATA, skip_column=_ROLE_MENU, keep_column=_ROLE_MENU, sample_column=_ROLE_MENU),
    **_group(YOUR_DATA, keep_totals="the tick box of a row or column"),
    **_group(YOUR_DATA, **dict.fromkeys(("role", *ROLES, "first_column", "follow_up_column"), _ROLE_MENU)),
    **_group(YOUR_DATA, unit="Sample unit", effort="Effort"),
    **_group(
        YOUR_DATA,
        TABLE,
        layout="Layout",
        first_phase="First phase",
        header_row="Header row",
        cells="Only these cells",
        follow_up_sheet="Follow-up sheet",
        site_table="Table of sites",
        species_table="Table of species",
        empty_units="Count sites with no records",
        delimiter="Delimiter",
        encoding="Encoding",
        pool="Pool into one survey",
    ),
    **_group(
        YOUR_DATA,
        VALUES,
        each_row_once="Count each row once",
        incidence="Read as presence",
        individuals="The numbers are individuals",
        species_only="Species only",
        trust_order="Rows are in order of sighting",
        stopping="The follow-up's size was fixed beforehand",
        day_first="Dates such as 03/07",
        month_first="Dates such as 03/07",
        min_confidence="Least confidence",
        event_gap="Event gap, in minutes",
    ),
    **_group(YOUR_DATA, FILTERS, where="Filter by", exclude="Filter by", from_date="From", to_date="To"),
    **_group(
        "Diversity", "Estimates from the order of sightings", checklist="Checklist of every species present, for H1"
    ),
    **_group("Diversity", "Rarefaction and coverage", target_coverage="Target coverage, %"),
    **_group("Diversity", more="Further effort"),
    **_group("Compare", by="Group by", group="Put sites into groups"),
    **_group("Compare", "M3 and M4", group_first="n in each group"),
    **_group(
        "Compare", RICHNESS_COMPARED, curves_by="Curves by", compare_coverage="Coverage, %", compare_size="Or size"
    ),
    **_group("Compare", replicate="Replicates"),
    **_group("Plan", rate="Sightings in a field day", flock="Mean flock size", budget="Follow-up budget"),
    **_group("Data", rename="Names to review", tidy_names="Tidy the names", keep_name="Names to review"),
    **_group("Data", no_tidy_names="Tidy the names", doubtful_names="Names to review"),
    **_group("Export", title="Title", site_name="Site", author="Author", client="Client", report_date="Date"),
    **_group("Export", section="Sections", headline="Lead with"),
    **_group("Species", species_column="Columns", species_by="Counts by"),
    **_group("Export", seed="Seed of the bootstrap bands"),
}
LABELS = {name: control.label for name, control in CONTROLS.items()}


def named_in(message: str) -> list[Control]:
    """The controls for the flags in a message's brackets."""
    names = [name.replace("-", "_") for flags in FLAGS.findall(message) for name in re.findall(r"--([a-z-]+)", flags)]
    return list(dict.fromkeys(CONTROLS[name] for name in names if name in CONTROLS))


def with_controls(message: str) -> str:
    """A message with the way to each control in place of its flag. A control is named only the first time."""
    named: set[Control] = set()

    def paths_to_controls(flags: re.Match[str]) -> str:
        labels: dict[tuple[str, ...], list[str]] = {}
        for control in named_in(flags[0]):
            if control not in named:
                labels.setdefault(control.within, []).append(control.label)
                named.add(control)
        # The outermost place is named once, however many controls lie within it.
        paths: list[str] = []
        places_named: set[str] = set()
        for within, found in labels.items():
            paths.append(" › ".join([*(place for place in within if place not in places_named), " or ".join(found)]))
            places_named.update(within)
        return f" ({', or '.join(paths)})" if paths else ""

    return FLAGS.sub(paths_to_controls, message)
