"""A report as JSON. The keys that docs/interfaces.md names are public."""

import json
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from survey_app.estimators.diagnostics import Finding
from survey_app.estimators.two_phase import TwoPhase
from survey_app.report.basis import Basis
from survey_app.report.groups.by_site import MOST_PAIRED_GROUPS, BySite
from survey_app.report.groups.pooled import Comparison
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, answer, simulator, what_was_counted, wording
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, species_table_panel
from survey_app.resources import VERSION

SCHEMA = 1


def _dumps(**content: Any) -> str:
    return json.dumps({"schema": SCHEMA, "version": VERSION, **content}, allow_nan=False) + "\n"


def _records(table: pd.DataFrame | None) -> Any:
    """With null for a missing value. pandas' own way takes ten times as long, which tells with many groups."""
    if table is None:
        return None
    return [dict(zip(table, row, strict=True)) for row in table.to_numpy(object, na_value=None).tolist()]


def _how_read(report: Report) -> dict[str, Any]:
    questions = []
    for question in report.questions:
        answers = [{"label": choice.label, "args": what_was_counted.arguments(choice)} for choice in question.answers]
        questions.append({"code": question.code, "ask": question.ask, "answers": answers})
    notices = [asdict(notice) for notice in report.notices]
    return {"counted": what_was_counted.line(report), "questions": questions, "notices": notices}


def report_json(report: Report) -> str:
    with ThreadPoolExecutor(1) as other_core:  # the checksum of a large file takes as long as an estimate does
        inputs = other_core.map(lambda source: {"name": source.name, "sha256": source.sha256}, report.reading.sources)
        in_full = len(report.groups) <= MOST_PAIRED_GROUPS
        # A copy's working is freed as soon as it has been written.
        results = [_result(result if in_full else replace(result), in_full) for result in report.results]
    written = write_up(report)
    return _dumps(
        **_how_read(report),
        results=results,
        comparison=comparison_json(report) if report.groups else None,
        species_table=_species_table(report),
        inputs=list(inputs),
        tables=list(_tables(report)),
        seed=report.options.seed,
        command=report.command,
        methods=written.methods_text,
        results_text=written.results_text,
        references=written.references,
    )


def _tables(report: Report) -> Iterator[dict[str, Any]]:
    for read, omissions in zip(report.reading.tables, report.reading.sightings.left_out, strict=True):
        left_out = [{"code": gone.code, "reason": gone.reason, "rows": len(gone.rows)} for gone in omissions]
        rows = {"rows": read.table.height, "rows_used": read.table.height - sum(len(gone.rows) for gone in omissions)}
        yield {"place": read.table.place, "layout": read.roles.layout, **rows, "left_out": left_out}


def _species_table(report: Report) -> dict[str, Any]:
    panel = species_table_panel(report, MOST_COLUMNS_IN_A_FILE)
    rows = _records(panel.table)
    cut = len(rows) - panel.total_rows
    return {"title": panel.title, "note": panel.note, "species": rows[:cut], "totals": rows[cut:]}


def _result(result: Result, in_full: bool) -> dict[str, Any]:
    """Curves, profiles, forecasts and hindcasts take most of the time, so very many groups go without."""
    curve_basis, index_basis = result.curve_basis, result.basis()
    about_its_m4 = about_m4.status_sentence(result), about_m4.explanation(result), about_m4.warning(result)
    return {
        "group": result.group,
        **_two_phase(result.estimates),
        "unit": result.survey.units.noun if result.survey.units else None,
        "split_afterwards": result.survey.split_afterwards,
        "by_units": result.estimates_by_units and _two_phase(result.estimates_by_units),
        "spread": result.spread_estimates and _two_phase(result.spread_estimates),
        **_best_and_prediction(result, in_full),
        "interval": result.best and [result.best.low, result.best.high],
        "summary": wording.paragraph(*about_its_m4),
        "recommendation": answer.text_to_quote(result),
        "clumping": _test(result.clumping),
        "drift": _test(result.drift),
        "drift_in_time": _test(result.drift_in_time),
        "forecast": _forecast(result.as_first_sample) if in_full else None,
        "standard": _standard_estimates(result),
        "diversity": curve_basis and _diversity(curve_basis, in_full),
        "indices": index_basis and _indices(index_basis, in_full),
    }


def _test(test: Finding | None) -> dict[str, Any] | None:
    return None if test is None else asdict(test) | {"found": test.found}


def _standard_estimates(result: Result) -> dict[str, Any]:
    by_kind: dict[str, dict[str, Any]] = {"abundance": {}, "incidence": {}}
    for (kind, phases), basis in result.bases.items():
        rows = dict(zip(basis.estimates.index, _records(basis.estimates), strict=True))
        by_kind[kind][phases] = {"size": basis.size, "estimates": rows}
    return {kind: by_phases or None for kind, by_phases in by_kind.items()}


def _two_phase(estimates: TwoPhase) -> dict[str, Any]:
    found = dict(vars(estimates), species=_records(estimates.species[["name", "r", "s", "contribution"]]))
    found["counted_in"] = _scale(found.pop("by_units"))
    found["missing"] = {key: wording.GAPS[gap] for key, gap in found.pop("gaps").items()}
    return found


def _scale(by_units: bool) -> str:
    return "units" if by_units else "sightings"


def _range(figures: Sequence[float]) -> dict[str, Any]:
    return dict(zip(("estimate", "low", "high"), figures, strict=True))


def _best_and_prediction(result: Result, in_full: bool = True) -> dict[str, Any]:
    fit = result.prediction_fit
    if not (fit and result.best and result.prediction):
        return dict.fromkeys(("best_estimate", "prediction", "hindcast"))
    effort = {f"effort_for_{species}": fit.effort_for(species) for species in (1, 10)}
    return {
        "best_estimate": {
            **_range(result.best.range),
            "from": _scale(result.best.fit.by_units),
            "size": result.best.fit.size,
            "more_sites": result.more_sites and _range(result.more_sites.range),
            "flocks_once": result.best.fit.by_flocks,
            "extent": result.best.extent,
            "minimum": result.is_minimum,
            "far_from_complete": result.best.is_far_from_complete,
            "lower_bound": {"name": about_best_estimate.chao_name(result), "estimate": result.best.lower_bound},
        },
        "prediction": {"more": result.more, **_range(result.prediction), **effort},
        "hindcast": asdict(fit.hindcast) if in_full and fit.hindcast else None,
    }


def _diversity(basis: Basis, in_full: bool) -> dict[str, Any]:
    target = {"target_coverage": basis.options.target_coverage, "size_for_target": basis.size_for_target}
    curves = _records(basis.curves) if in_full else None
    return {"units": basis.units, "coverage": basis.coverage, **target, "curves": curves}


def _indices(basis: Basis, in_full: bool) -> dict[str, Any]:
    profile = _records(basis.profile) if in_full else None
    return {"units": basis.units, **_records(basis.indices.to_frame().T)[0], "profile": profile}


def _forecast(result: Result) -> dict[str, Any] | None:
    if result.forecast is None:
        return None
    sightings = {"median": result.forecast.quantile(0.5), "bound_90": result.forecast.quantile(0.9)}
    rate = None if result.survey.by_units else result.rate
    days = {f"{key}_days": rate and size / rate for key, size in sightings.items()}
    return {**sightings, "rate": rate, **days, "hold_ups": _records(result.forecast.hold_ups())}


def comparison_json(report: Report) -> dict[str, Any]:
    mean, compared, study = report.mean_m4_star, report.comparison, report.comparison.study
    return {
        "mean_m4_star": mean and dict(zip(("mean", "se", "groups"), mean, strict=True)),
        "equal_coverage": _standardised(compared) if compared.at_standard else None,
        "verdict": verdict(report),
        "differences": _records(compared.pairs),
        "not_compared": compared.doubts,
        "scope": compared.scope,
        "replicate": study.replicates.sites and study.replicates.sites.noun,
        "sites_differ": study.sites_differ,
        "seasons_differ": study.seasons_differ,
        "adjusted_for": compared.adjusted_for,
        "confounded_with": compared.confounded_with,
        "per_site": _records(compared.site_pairs.table) if compared.site_pairs else [],
        "site_richness": _site_richness(compared.by_site) if compared.by_site.applies else None,
        **_over_time(compared),
        "shared": _records(report.overlap.pairs),
        "one_group_only": _records(report.overlap.confined),
    }


def _over_time(compared: Comparison) -> dict[str, Any]:
    found: dict[str, Any] = dict.fromkeys(("trend", "changes", "interaction", "gained_and_lost"))
    if (over_time := compared.over_time) is None:
        return found
    if over_time.changes and not compared.study.is_timeline:
        found["changes"] = _records(over_time.changes.table)
    elif over_time.changes and over_time.are_years:
        trend = over_time.changes.table.drop(columns="group").rename(columns={"estimate": "per_year"})
        if not over_time.is_trend:
            trend[["per_year", "error", "low", "high"]] /= over_time.span[1] - over_time.span[0]
        found["trend"] = _records(trend)[0]
    if over_time.interactions:
        pairs = _records(over_time.interactions.table)
        found["interaction"] = pairs[0] | {"per_year": over_time.is_trend, "pairs": pairs}
    if (turnover := over_time.turnover) is not None:
        years = dict(enumerate(over_time.times.values() if over_time.are_years else over_time.times))
        turnover = turnover.assign(first_year=turnover["first"].map(years), last_year=turnover["last"].map(years))
        found["gained_and_lost"] = _records(turnover.drop(columns=["first", "last"]))
    return found


def _site_richness(by_site: BySite) -> dict[str, Any]:
    assert by_site.study.sites
    groups: dict[str, Any] = {row["group"]: row | {"sites": {}} for row in _records(by_site.groups.reset_index())}
    for cell in by_site.cells.itertuples():
        groups[cell.group]["sites"][by_site.study.sites.names[cell.site]] = cell.richness
    units = by_site.cells["units"].mean()
    return {
        "units_per_site": int(units) if units.is_integer() else units,
        "effort": by_site.effort_name and {"amount": by_site.effort, "name": by_site.effort_name},
        "months": by_site.months or None,
        "groups": list(groups.values()),
    }


def _standardised(compared: Comparison) -> dict[str, Any]:
    rows = []
    for name, group in compared.at_standard.items():
        for q, number in enumerate(group.hill_numbers):
            figures = _range((number.estimate, *number.limits))
            rows.append({"size": group.size, "q": q, **figures, "coverage": group.coverage, "group": name})
    return {
        "coverage": None if compared.standard.size else compared.standard.coverage,
        "size": compared.standard.size,
        "by": compared.by,
        "assumes_independence": compared.assumes_independence,
        "diversity": rows,
    }


def plan_json(report: Report) -> str:
    results = []
    for result in report.results:
        so_far = {"group": result.group, "status": result.status, "pending": result.estimates.pending}
        results.append({**so_far, "forecast": _forecast(result.as_first_sample), **_best_and_prediction(result)})
    return _dumps(**_how_read(report), results=results)


def simulation_json(simulation: simulator.Simulation) -> str:
    return _dumps(
        scenario=asdict(simulation.scenario),
        truth=simulation.trials.truth,
        counted_in=simulation.noun,
        errors=_records(simulation.trials.errors),
        effort=_records(simulation.trials.effort),
        verdicts=[simulator.verdict(simulation, n) for n in simulation.trials.effort["n"]],
    )
