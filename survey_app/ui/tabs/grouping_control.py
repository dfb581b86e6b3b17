"""The control that says which groups are compared."""

from functools import partial

import pandas as pd
import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.apply.site_groups import table_of_groups, written
from survey_app.reading.guess.groupings.ranking import Grouping
from survey_app.report.model import Report
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state
from survey_app.ui.tabs import replicate_control

_NO_GROUPS, _GROUPS_OF, _NOTHING_ELSE = "No groups", "Groups of {}", "Nothing else"
_WIDTH = 240
# Two sites are compared as they are.
_FEWEST_SITES_TO_GROUP = 3


def show(session: state.Session, report: Report) -> Report | None:
    """Draw the control, and return the report whose groups are to be compared, or None without groups."""
    proposed = session.with_proposed_groups()
    report = proposed or report
    groupings, options = session.reader.groupings(session.options), report.options
    flaws = {grouping.by: grouping.flaw for grouping in groupings if grouping.flaw}
    groupings = [grouping for grouping in groupings if not grouping.flaw]
    if not groupings and not report.groups:
        st.info("To compare sites or years, add a column that names each row's group, or give each site a column.")
        elements.show_text(st.caption, " ".join(_refusal(*flaw) for flaw in flaws.items()))
        return None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _first_column(session, options, groupings, flaws, bool(report.groups))
        _second_column(session, options, groupings)
        replicate_control.show(session, report, _WIDTH)
        if proposed:
            use_button(session, proposed, "Put these groups in the report")
    if sites := _sites_to_group(options, groupings):
        _site_table(session, options, sites, is_open=not report.groups and not options.by)
    if refused := session.memory.pop("refused", None):
        elements.show_text(st.error, refused)
    return report if report.groups else None


def use_button(session: state.Session, proposed: Report, label: str) -> None:
    about = "Until then they are only on the Compare tab, and no export has them."
    act = partial(_choose, session, proposed.options.by, proposed.options.group)
    st.button(elements.plain(label), on_click=act, help=about)


def _choose(session: state.Session, by: tuple[str, ...], group: tuple[str, ...]) -> None:
    """Groups that cannot be made are refused here, so that this tab and its control stay on the page."""
    before = session.options
    session.choose(by=by, group=group, group_first=None)
    try:
        session.report()
    except SurveyError as error:
        if session.options != before:
            session.undo()
        session.memory["refused"] = str(error)


def _first_column(
    session: state.Session, options: Options, groupings: list[Grouping], flaws: dict[str, str], has_groups: bool
) -> None:
    offered = {
        _name(grouping.by, bool(grouping.stems)): (grouping.by, written(grouping.stems)) for grouping in groupings
    }
    if options.group:  # kept, so that a look at another column does not cost the user sixty entries
        session.memory["typed-groups"] = options.grouping[0], options.group
    if typed := session.memory.get("typed-groups"):
        column, _ = typed
        if options.group or column in offered:
            offered[_name(column, has_groups_of_values=True)] = typed
    if options.grouping:
        current = _name(options.grouping[0], bool(options.group))
    else:
        current = options.grouped_by if has_groups else _NO_GROUPS
    offered[_NO_GROUPS] = NO_COLUMN, ()
    offered.setdefault(current, (current, ()))

    refusals = {
        f"{column} (cannot be used)": _refusal(column, flaw) for column, flaw in flaws.items() if column != current
    }

    def store(name: str) -> None:
        if name in refusals:
            session.memory["refused"] = refusals[name]
            return
        by, group = offered[name]
        further = [other for other in options.grouping[1:] if other != by and name != _NO_GROUPS]
        _choose(session, (by, *further), group)

    about = "A habitat, a site, a year or another column. The likeliest come first."
    st.selectbox(LABELS["by"], [*offered, *refusals], help=about, width=_WIDTH, **state.bind("by", current, store))


def _refusal(column: str, flaw: str) -> str:
    return f"{quoted(column)} cannot make groups, because {flaw}."


def _name(column: str, has_groups_of_values: bool) -> str:
    return _GROUPS_OF.format(column) if has_groups_of_values else column


def _second_column(session: state.Session, options: Options, groupings: list[Grouping]) -> None:
    first, further = options.grouping[:1], options.grouping[1:]
    offered: dict[str, tuple[str, ...]] = {_NOTHING_ELSE: ()}
    offered |= {grouping.by: (grouping.by,) for grouping in groupings if grouping.by not in first}
    current = ", ".join(further) or _NOTHING_ELSE
    offered[current] = further
    if first and len(offered) > 1:
        binding = state.bind("and-by", current, lambda name: _choose(session, first + offered[name], options.group))
        st.selectbox("And by", offered, help="A group for each pair, such as Park, 2024.", width=_WIDTH, **binding)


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

    def apply(table: pd.DataFrame) -> None:
        group_of = dict(zip(table["Site"], table["Group"], strict=True))
        for row, edit in st.session_state[key]["edited_rows"].items():
            group_of[sites.values[int(row)]] = edit.get("Group") or ""
        _choose(session, (sites.by, *(name for name in options.grouping[1:] if name != sites.by)), written(group_of))

    fold = st.expander(LABELS["group"], is_open, key=state.widget_key("site-groups"), width=2 * _WIDTH + 16)
    with fold, st.form(state.widget_key("site-groups-form"), border=False):
        about = "Type a name, drag its cell's corner down to repeat it, or paste a column from Excel."
        columns = {"Group": st.column_config.TextColumn(help=about)}
        st.data_editor(table, hide_index=True, disabled=["Site"], column_config=columns, key=key)
        st.form_submit_button("Compare these groups", on_click=partial(apply, table))
