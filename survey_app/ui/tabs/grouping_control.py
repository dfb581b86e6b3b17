"""The controls that say which groups are compared, and which places are their replicates."""

from functools import partial

import pandas as pd
import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.apply.site_groups import table_of_groups, written
from survey_app.reading.guess.groupings import Grouping
from survey_app.report.model import Report
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

_WIDTH = 240
# Two sites are compared as they are.
_FEWEST_SITES_TO_GROUP = 3


def show(session: state.Session, report: Report) -> Report | None:
    """Draw the control, and return the report whose groups are to be compared, or None without groups."""
    proposed = session.with_proposed_groups()
    report = proposed or report
    groupings, options = session.reader.groupings(session.options), report.options
    usable = [grouping for grouping in groupings if not grouping.flaw]
    if not usable and not report.groups:
        st.info("To compare sites or years, add a column that names each row's group, or give each site a column.")
        st.caption(elements.plain(" ".join(map(_refusal, groupings))))
        return None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _first_column(session, report, groupings)
        _second_column(session, options, usable)
        _replicates(session, report)
        if proposed:
            use_button(session, proposed, "Put these groups in the report")
    if sites := _sites_to_group(options, usable):
        _site_table(session, options, sites, is_open=not report.groups and not options.by)
    elements.show_refusal("groups")
    return report if report.groups else None


def use_button(session: state.Session, proposed: Report, label: str) -> None:
    about = "Until then they are only on the Compare tab, and no export has them."
    act = partial(_choose, session, proposed.options.by, proposed.options.group)
    st.button(elements.plain(label), on_click=act, help=about)


def _choose(session: state.Session, by: tuple[str, ...], group: tuple[str, ...]) -> None:
    """Groups that cannot be made are refused here, so that this tab and its control stay on the page."""
    with elements.refusable("groups"):
        session.report(by=by, group=group, group_first=None)
        session.choose(by=by, group=group, group_first=None)


def _refusal(grouping: Grouping) -> str:
    return f"{quoted(grouping.by)} cannot make groups, because {grouping.flaw}."


def _first_column(session: state.Session, report: Report, groupings: list[Grouping]) -> None:
    options, offered = report.options, {}
    for grouping in groupings:
        if not grouping.flaw:
            offered[f"Groups of {grouping.by}" if grouping.stems else grouping.by] = (
                grouping.by,
                written(grouping.stems),
            )
    current = options.grouping[0] if options.grouping else options.grouped_by, options.group
    if options.group:  # kept, so that a look at another column does not cost the user sixty entries
        session.memory["typed-groups"] = current
    if typed := session.memory.get("typed-groups"):
        offered[f"Groups of {typed[0]}"] = typed
    offered["No groups"] = NO_COLUMN, ()
    if not options.grouping and not report.groups:
        current = NO_COLUMN, ()
    elif current not in offered.values():
        offered[current[0]] = current
    flawed = {grouping.by: grouping for grouping in groupings if grouping.flaw and grouping.by != current[0]}
    offered |= {f"{by} (cannot be used)": (by, ()) for by in flawed}

    def store(chosen: tuple[str, tuple[str, ...]]) -> None:
        by, group = chosen
        with elements.refusable("groups"):
            if by in flawed:
                raise SurveyError(_refusal(flawed[by]))
            further = [other for other in options.grouping[1:] if by not in (other, NO_COLUMN)]
            _choose(session, (by, *further), group)

    about = "A habitat, a site, a year or another column. The likeliest come first."
    elements.choice(LABELS["by"], offered, current, store, help=about, width=_WIDTH)


def _second_column(session: state.Session, options: Options, groupings: list[Grouping]) -> None:
    first, further = options.grouping[:1], options.grouping[1:]
    offered: dict[str, tuple[str, ...]] = {"Nothing else": ()}
    offered |= {grouping.by: (grouping.by,) for grouping in groupings if grouping.by not in first}
    if further:
        offered[", ".join(further)] = further
    if first and len(offered) > 1:
        look = {"help": "A group for each pair, such as Park, 2024.", "width": _WIDTH}
        elements.choice("And by", offered, further, lambda new: _choose(session, first + new, options.group), **look)


def _replicates(session: state.Session, report: Report) -> None:
    study, chosen = report.comparison.study, report.options.replicate
    if not study.has_choice_of_replicates:
        return
    columns = {column: column for column in study.replicates.columns}
    offered = {"Automatic": None, **columns, f"Each {study.unit_noun}": NO_COLUMN}
    about = (
        "The independent places behind a claim about a group. Twelve visits to one wood are one replicate of woods. "
        "Automatic takes the largest places of which the groups have three or more."
    )
    label = LABELS["replicate"]
    elements.choice(label, offered, chosen, lambda new: session.choose(replicate=new), help=about, width=_WIDTH)


def _sites_to_group(options: Options, groupings: list[Grouping]) -> Grouping | None:
    """The column whose values the user may put into groups: the one that has them, or the sites, or the sheets."""
    sites = [grouping for grouping in groupings if grouping.is_site]
    if options.group:
        name = options.grouping[0].casefold()
        suitable = [grouping for grouping in groupings if grouping.by.casefold() == name]
        if name == "site":
            suitable += sites
    else:
        places = sites + [grouping for grouping in groupings if grouping.by in ("sheet", "file")]
        suitable = [grouping for grouping in places if len(grouping.values) >= _FEWEST_SITES_TO_GROUP]
    return suitable[0] if suitable else None


def _site_table(session: state.Session, options: Options, sites: Grouping, is_open: bool) -> None:
    table = pd.DataFrame({"Site": sites.values, "Group": table_of_groups(options.group, sites.values)})
    key = state.widget_key(f"site-groups-{hash((options.group, *sites.values))}")

    def apply() -> None:
        group_of = dict(zip(table["Site"], table["Group"], strict=True))
        for row, edit in st.session_state[key]["edited_rows"].items():
            group_of[sites.values[int(row)]] = edit.get("Group") or ""
        _choose(session, (sites.by, *(name for name in options.grouping[1:] if name != sites.by)), written(group_of))

    fold = st.expander(LABELS["group"], is_open, key=state.widget_key("site-groups"), width=2 * _WIDTH + 16)
    with fold, st.form(state.widget_key("site-groups-form"), border=False):
        about = "Type a name, drag its cell's corner down to repeat it, or paste a column from Excel."
        columns = {"Group": st.column_config.TextColumn(help=about)}
        st.data_editor(table, hide_index=True, disabled=["Site"], column_config=columns, key=key)
        st.form_submit_button("Compare these groups", on_click=apply)
