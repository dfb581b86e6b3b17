"""The page's control for each flag. Widgets take their labels from here, so a message names what the user will see."""

import re
from typing import NamedTuple

from survey_app.options import OF_COLUMNS, ROLES, SPLITS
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
_ONE_BY_ONE, _ROW_BOX = "Correct cells one by one", "the tick box of a row"
_OF_SHEETS = ("sheet", "pool_sheet", "pool", "follow_up_sheet", "site_table", "species_table")
CONTROLS = {
    **_group(extent="Size of the place"),
    **_group("Contributions", **dict.fromkeys((*SPLITS, "no_phases"), "First sample")),
    **_group("Contributions", by_units="Count in", by_sightings="Count in"),
    **_group(**dict.fromkeys(("follow_up", "skip_repeats", "keep_repeats"), "the button with the file's name")),
    **_group(bad_cells=_ONE_BY_ONE, set_cell=_ONE_BY_ONE, non_species="the question in Your data"),
    **_group(YOUR_DATA, **dict.fromkeys(_OF_SHEETS, "Use of this sheet")),
    **_group(YOUR_DATA, skip_row=_ROW_BOX, keep_row=_ROW_BOX, keep_totals="the tick box of a row or column"),
    **_group(YOUR_DATA, **dict.fromkeys((*OF_COLUMNS, *ROLES), "the menu above a column")),
    **_group(YOUR_DATA, unit="Sample unit", effort="Effort"),
    **_group(YOUR_DATA, TABLE, layout="Layout", for_file="Layout", header_row="Header row", cells="Only these cells"),
    **_group(YOUR_DATA, TABLE, delimiter="Delimiter", encoding="Encoding"),
    **_group(YOUR_DATA, TABLE, first_phase="First phase", empty_units="Count sites with no records"),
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


def with_controls(message: str) -> str:
    """A message with the way to each control in place of its flag. A control is named only the first time."""
    named: set[Control] = set()

    def ways_to_controls(flags: re.Match[str]) -> str:
        ways, places_named = [], set[str]()
        for flag in re.findall(r"--([a-z-]+)", flags[0]):
            control = CONTROLS.get(flag.replace("-", "_"))
            if control and control not in named:
                places = [place for place in control.within if place not in places_named]
                ways.append(" › ".join([*places, control.label]))
                places_named.update(places)
                named.add(control)
        return f" ({', or '.join(ways)})" if ways else ""

    return FLAGS.sub(ways_to_controls, message)
