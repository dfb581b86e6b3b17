"""The groups compared: the verdict, and under it one part of the evidence at a time. Only that part computes."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from survey_app.report.groups.pooled import Comparison
from survey_app.report.model import Report
from survey_app.report.panel import PALETTE
from survey_app.report.sections.diversity import ORDERS
from survey_app.report.sections.groups import comparison, gained_and_lost, similarity, site_panels, verdict
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, RICHNESS_COMPARED
from survey_app.ui.session import state
from survey_app.ui.tabs import basis_control, grouping_control

_ABOUT_STANDARD = (
    "More effort finds more species, so groups are brought to one footing. Coverage is how complete a sample is: by "
    "default 90%, or less if a group has less. Size is classical rarefaction."
)
_CHOSEN_PART = "compare-part"


class _Part(NamedTuple):
    label: str
    show: Callable[[state.Session, Report], None]


def show(session: state.Session, report: Report) -> None:
    grouped = grouping_control.show(session, report)
    if grouped is None:
        return
    report = grouped  # with the likeliest groups, if the user has chosen none
    _verdict(report)
    parts = _parts(report)
    _part_chooser(session, parts)
    chosen = _chosen_part(session, parts)
    parts[chosen].show(session, report)
    if chosen == next(iter(parts)):
        for panel in site_panels.tests_panels(report):
            elements.show_panel(panel)


def _parts(report: Report) -> dict[str, _Part]:
    """The parts that apply to these groups. The first is the one that the verdict starts with, and has its tests."""
    compared = report.comparison
    parts = {}
    if compared.change:
        parts["change"] = _Part("Change over time", _change_over_time)
    if compared.study.taxon_of:
        parts["diversity"] = _Part("Diversity by group", _diversity)
    if compared.by_site.applies:
        parts["per-site"] = _Part(f"Per {compared.study.site_noun}", _per_site)
    parts["richness"] = _Part(RICHNESS_COMPARED, _richness_compared)
    parts["diversity"] = _Part("Diversity by group", _diversity)
    if compared.study.is_timeline and compared.over_time:
        parts["turnover"] = _Part("Gained and lost", _gained_and_lost)
    if len(compared.bases) > 1:
        parts["curves"] = _Part("Curves", _curves)
    if len(report.overlap.names) > 1 and not compared.study.taxon_of:
        parts["similarity"] = _Part("Similarity", _similarity)
    if comparison.has_phases(report):
        parts["phases"] = _Part("M3 and M4", _phases)
    return parts


def _chosen_part(session: state.Session, parts: dict[str, _Part]) -> str:
    """The user's choice holds for other groups too, as long as they have that part."""
    chosen = session.memory.get(_CHOSEN_PART)
    return chosen if chosen in parts else next(iter(parts))


def _part_chooser(session: state.Session, parts: dict[str, _Part]) -> None:
    st.segmented_control(
        "Show",
        parts,
        format_func=lambda key: elements.plain(parts[key].label),
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **state.bind(
            _CHOSEN_PART, _chosen_part(session, parts), lambda key: session.memory.update({_CHOSEN_PART: key})
        ),
    )


def _change_over_time(session: state.Session, report: Report) -> None:
    assert report.comparison.change
    elements.show_panel(site_panels.change_panel(report, report.comparison.change), fold_table=True)


def _gained_and_lost(session: state.Session, report: Report) -> None:
    for panel in gained_and_lost.turnover_panels(report):
        elements.show_panel(panel)


def _richness_compared(session: state.Session, report: Report) -> None:
    equal = comparison.equal_richness_panel(report)
    elements.heading(equal.title)
    if report.comparison.at_standard:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            _basis_chooser(session, report.comparison)
            _standard(session, report.comparison)
    elements.show_body(equal)
    if report.comparison.at_standard:
        elements.fold(elements.THE_NUMBERS, equal.key, lambda: elements.table(comparison.equal_coverage_panel(report)))


def _diversity(session: state.Session, report: Report) -> None:
    panel = comparison.groups_panel(report)
    elements.show_panel(replace(panel, charts=()))  # the table comes first here
    elements.show_chart(panel.charts[0])


def _per_site(session: state.Session, report: Report) -> None:
    elements.show_panel(site_panels.per_site_panel(report))


def _phases(session: state.Session, report: Report) -> None:
    if report.options.sized_split and session.options.grouping:
        binding = state.bind_option(session, "group_first")
        usual = f"{getattr(report.options, report.options.sized_split):,}"
        st.number_input(LABELS["group_first"], 1, elements.LARGEST_COUNT, None, placeholder=usual, width=170, **binding)
    elements.show_panel(comparison.phases_panels(report)[0])


def _verdict(report: Report) -> None:
    elements.show_text(st.info, "\n".join(verdict.findings(report)))
    if warnings := verdict.warnings(report):
        elements.show_text(st.warning, "\n".join(warnings))


def _basis_chooser(session: state.Session, compared: Comparison) -> None:
    if len(compared.choices) > 1:
        basis_control.show(session, compared.by)


def _standard(session: state.Session, compared: Comparison) -> None:
    size = session.options.compare_size

    def switch(kind: str) -> None:
        session.choose(compare_coverage=None, compare_size=compared.smallest_size if kind == "Size" else None)

    def set_coverage(percent: float | None) -> None:
        session.choose(compare_coverage=round(percent / 100, 6) if percent else None)

    binding = state.bind("standard", "Size" if size else "Coverage", switch)
    st.radio("Compare at equal", ("Coverage", "Size"), horizontal=True, help=_ABOUT_STANDARD, **binding)
    if size:
        st.number_input(
            LABELS["compare_size"],
            1,
            elements.LARGEST_COUNT,
            None,
            width=170,
            **state.bind_option(session, "compare_size"),
        )
        return
    chosen = session.options.compare_coverage
    binding = state.bind("compare-coverage", chosen * 100 if chosen else None, set_coverage)
    usual = "Automatic" if chosen else verdict.percent(compared.standard.coverage).rstrip("%")
    st.number_input(
        LABELS["compare_coverage"], *elements.COVERAGE_RANGE, None, 1.0, "%g", placeholder=usual, width=170, **binding
    )


def _curves(session: state.Session, report: Report) -> None:
    elements.heading("Curves by group")
    names, highlights = list(report.comparison.bases), comparison.default_highlights(report)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        binding = state.remembered("order", ORDERS[0])
        order = st.selectbox("Curves of", ORDERS, help=comparison.ABOUT_CURVES, width=300, **binding)
        _basis_chooser(session, report.comparison)
    if len(names) > len(PALETTE):
        key = state.widget_key(f"highlights-{hash(tuple(names))}")
        highlights = st.multiselect("Groups in colour", names, highlights, max_selections=len(PALETTE), key=key)
    elements.show_body(replace(comparison.overlay_panel(report, ORDERS.index(order), highlights), note=""))


def _similarity(session: state.Session, report: Report) -> None:
    elements.heading("Similarity")
    _shared_species(session, report)
    if (confined := similarity.confined_panel(report)).table is not None:
        elements.fold(confined.title, confined.key, lambda: elements.show_body(replace(confined, long=False)))


def _shared_species(session: state.Session, report: Report) -> None:
    if report.overlap.pairs is None or len(report.overlap.names) == 2:  # there is no heat map
        elements.show_body(similarity.shared_panel(report))
        return
    keys = {similarity.INDICES[key]: key for key in similarity.indices(report)}
    if session.memory.get("similarity") not in keys:
        session.memory.pop("similarity", None)
    binding = state.remembered("similarity", next(iter(keys)))
    name = st.radio("Index", keys, horizontal=True, help=similarity.ABOUT_INDICES, **binding)
    elements.show_body(similarity.shared_panel(report, keys[name]), fold_table=True)
