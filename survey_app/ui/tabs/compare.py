"""The groups compared: the verdict, and under it one part of the evidence at a time. Only that part computes."""

from dataclasses import replace

import streamlit as st

from survey_app.phrases import counted
from survey_app.report.groups.pooled import Comparison
from survey_app.report.model import Report
from survey_app.report.panel import PALETTE
from survey_app.report.sections.diversity import ORDERS
from survey_app.report.sections.groups import comparison, composition, design_words, site_panels, verdict
from survey_app.ui import elements
from survey_app.ui.controls import LABELS, RICHNESS_COMPARED
from survey_app.ui.session import state
from survey_app.ui.tabs import diversity, grouping_control

_CHANGE, _DIVERSITY, _TURNOVER = "Change over time", "Diversity by group", "Gained and lost"
_CURVES, _SIMILARITY, _PHASES = "Curves", "Similarity", "M3 and M4"


def show(session: state.Session, report: Report) -> None:
    grouped = grouping_control.show(session, report)
    if grouped is None:
        return
    st.info(elements.plain("\n".join(verdict.findings(grouped))))
    if warnings := verdict.warnings(grouped):
        st.warning(elements.plain("\n".join(warnings)))
    parts = _parts(grouped)
    binding = state.remembered("compare-part", among=parts)
    part = st.segmented_control(
        "Show", parts, format_func=elements.plain, required=True, label_visibility="collapsed", wrap=True, **binding
    )
    _show_part(session, grouped, str(part))
    if part == parts[0]:
        for panel in site_panels.tests_panels(grouped):
            elements.show_panel(panel)


def _parts(report: Report) -> list[str]:
    """The parts that apply to these groups. The first is the one that the verdict starts with, and has its tests."""
    compared, study = report.comparison, report.comparison.study
    applies = [
        (_CHANGE, compared.change),
        (_DIVERSITY, study.taxon_of),
        (f"Per {study.site_noun}", compared.by_site.applies),
        (RICHNESS_COMPARED, True),
        (_DIVERSITY, not study.taxon_of),
        (_TURNOVER, study.is_timeline and compared.over_time),
        (_CURVES, len(compared.bases) > 1),
        (_SIMILARITY, len(report.overlap.names) > 1 and not study.taxon_of),
        (_PHASES, comparison.has_phases(report)),
    ]
    return [part for part, condition in applies if condition]


def _show_part(session: state.Session, report: Report, part: str) -> None:
    if part == _CHANGE and report.comparison.change:
        elements.show_panel(site_panels.change_panel(report, report.comparison.change), fold_table=True)
    elif part == RICHNESS_COMPARED:
        _richness_compared(session, report)
    elif part == _DIVERSITY:
        panel = comparison.groups_panel(report)
        elements.show_panel(replace(panel, charts=()))  # the table comes first here
        elements.show_chart(panel.charts[0])
    elif part == _TURNOVER:
        for panel in composition.turnover_panels(report):
            elements.show_panel(panel)
    elif part == _CURVES:
        _curves(session, report)
    elif part == _SIMILARITY:
        _similarity(report)
    elif part == _PHASES:
        _phases(session, report)
    else:
        elements.show_panel(site_panels.per_site_panel(report))


def _richness_compared(session: state.Session, report: Report) -> None:
    equal = comparison.equal_richness_panel(report)
    elements.heading(equal.title)
    if report.comparison.at_standard:
        with st.container(horizontal=True):
            _footing(session, report.comparison)
    elements.show_body(equal)
    if report.comparison.at_standard:
        elements.fold("The numbers", equal.key, lambda: elements.table(comparison.equal_coverage_panel(report)))


def _footing(session: state.Session, compared: Comparison) -> None:
    """A coverage takes the place of a size, and a size of a coverage."""

    def set_coverage(percent: float | None) -> None:
        session.choose(compare_size=None, compare_coverage=percent and round(percent / 100, 6))

    coverage, size = session.options.compare_coverage, session.options.compare_size
    if len(compared.choices) > 1:
        diversity.basis_control(session, compared.by)
    box = state.bind("compare-coverage", coverage and coverage * 100, set_coverage)
    box["placeholder"] = "" if size else design_words.percent(compared.standard.coverage).rstrip("%")
    about = "How complete each group's sample is made: by default 90%, or less if a group has less."
    st.number_input(LABELS["compare_coverage"], *elements.COVERAGE_RANGE, None, 1.0, "%g", help=about, width=170, **box)
    box = state.bind("compare-size", size, lambda new: session.choose(compare_coverage=None, compare_size=new))
    about = f"For classical rarefaction. The smallest group has {counted(compared.smallest_size, compared.noun)}."
    st.number_input(LABELS["compare_size"], 1, elements.LARGEST_COUNT, None, help=about, width=170, **box)


def _curves(session: state.Session, report: Report) -> None:
    elements.heading("Curves by group")
    names, highlights = list(report.comparison.bases), comparison.default_highlights(report)
    with st.container(horizontal=True):
        binding = state.remembered("order", among=ORDERS)
        order = st.selectbox("Curves of", ORDERS, help=comparison.ABOUT_CURVES, width=300, **binding)
        if len(report.comparison.choices) > 1:
            diversity.basis_control(session, report.comparison.by)
    if len(names) > len(PALETTE):
        key = state.widget_key(f"highlights-{hash(tuple(names))}")
        highlights = st.multiselect("Groups in colour", names, highlights, max_selections=len(PALETTE), key=key)
    elements.show_body(replace(comparison.overlay_panel(report, ORDERS.index(order), highlights), note=""))


def _similarity(report: Report) -> None:
    elements.heading("Similarity")
    if report.overlap.pairs is None or len(report.overlap.names) == 2:  # there is no heat map
        elements.show_body(composition.shared_panel(report))
    else:
        keys = {composition.INDICES[key]: key for key in composition.indices(report)}
        binding = state.remembered("similarity", among=keys)
        name = st.radio("Index", keys, horizontal=True, help=composition.ABOUT_INDICES, **binding)
        elements.show_body(composition.shared_panel(report, keys[name]), fold_table=True)
    if (confined := composition.confined_panel(report)).table is not None:
        elements.fold(confined.title, confined.key, lambda: elements.show_body(replace(confined, long=False)))


def _phases(session: state.Session, report: Report) -> None:
    if report.options.sized_split and session.options.grouping:
        binding = state.bind_option(session, "group_first")
        usual = f"{getattr(report.options, report.options.sized_split):,}"
        st.number_input(LABELS["group_first"], 1, elements.LARGEST_COUNT, None, placeholder=usual, width=170, **binding)
    elements.show_panel(comparison.phases_panels(report)[0])
