"""A report as JSON. These keys are public: add to them, but never rename or remove one."""

import json
from dataclasses import asdict
from typing import Any

import pandas as pd

from survey_app.report.basis import Basis
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import what_was_counted, wording
from survey_app.report.sections.methods import REFERENCES, methods_paragraph
from survey_app.report.sections.simulator import Simulation, verdict
from survey_app.resources import VERSION

SCHEMA = 1
_ESTIMATES = (
    "n",
    "m",
    "m3",
    "m4",
    "m4_star",
    "m4_star_se",
    "m1",
    "m2",
    "h1",
    "h2",
    "h3",
    "observed",
    "pending",
    "completed_at",
)


def dumps(content: dict[str, Any]) -> str:
    return json.dumps({"schema": SCHEMA, "version": VERSION, **content}, allow_nan=False) + "\n"


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _how_read(report: Report) -> dict[str, Any]:
    questions = [
        {
            "code": question.code,
            "ask": question.ask,
            "answers": [{"label": one.label, "args": what_was_counted.arguments(one)} for one in question.answers],
        }
        for question in report.questions
    ]
    notices = [asdict(notice) for notice in report.notices]
    return {"counted": what_was_counted.line(report), "questions": questions, "notices": notices}


def report_json(report: Report) -> str:
    reading = report.reading
    tables = [
        {
            "place": one.table.place,
            "layout": one.roles.layout,
            "rows": one.table.height,
            "rows_used": one.table.height - sum(len(item.rows) for item in account),
            "left_out": [{"code": item.code, "reason": item.reason, "rows": len(item.rows)} for item in account],
        }
        for one, account in zip(reading.tables, reading.sightings.left_out, strict=True)
    ]
    return dumps(
        {
            **_how_read(report),
            "results": [_result(result) for result in report.results],
            "comparison": _comparison(report) if report.groups else None,
            "inputs": [{"name": source.name, "sha256": source.sha256} for source in reading.sources],
            "tables": tables,
            "seed": report.options.seed,
            "command": report.command,
            "methods": methods_paragraph(report),
            "references": REFERENCES,
        }
    )


def _result(result: Result) -> dict[str, Any]:
    found, basis = result.estimates, result.basis()
    standard: dict[str, Any] = {"abundance": None, "incidence": None}
    for (kind, phases), one in result.bases.items():
        rows = dict(zip(one.estimates.index, _records(one.estimates), strict=True))
        standard[kind] = (standard[kind] or {}) | {phases: {"size": one.size, "estimates": rows}}
    return {
        "group": result.group,
        "status": found.status,
        **{key: getattr(found, key) for key in _ESTIMATES},
        "missing": {key: wording.GAPS[gap] for key, gap in found.gaps.items()},
        "interval": result.interval,
        "summary": " ".join(filter(None, [wording.status_sentence(result), wording.caveat(result)])),
        "recommendation": wording.recommendation(result),
        **{
            name: test and asdict(test) | {"found": test.found}
            for name, test in (("clumping", result.clumping), ("drift", result.drift))
        },
        "forecast": _forecast(result),
        "species": _records(found.species[["name", "r", "s", "contribution"]]),
        "standard": standard,
        "diversity": basis and _diversity(basis),
    }


def _diversity(basis: Basis) -> dict[str, Any]:
    target = {"target_coverage": basis.options.target_coverage, "size_for_target": basis.size_for_target}
    return {"units": basis.units, "coverage": basis.coverage, **target, "curves": _records(basis.curves)}


def _forecast(result: Result) -> dict[str, Any] | None:
    if result.further is None or result.forecast is None:
        return None
    sightings = dict(zip(("median", "bound_90"), result.further, strict=True))
    days = {f"{key}_days": result.rate and size / result.rate for key, size in sightings.items()}
    return {**sightings, "rate": result.rate, **days, "hold_ups": _records(result.forecast.hold_ups())}


def _comparison(report: Report) -> dict[str, Any]:
    mean, equal = report.mean_m4_star, report.equal_coverage
    return {
        "mean_m4_star": mean and dict(zip(("mean", "se", "groups"), mean, strict=True)),
        "equal_coverage": equal and {"coverage": equal[0], "diversity": _records(equal[1])},
        "shared": None if report.shared is None else _records(report.shared),
    }


def plan_json(report: Report) -> str:
    results = [
        {"group": one.group, "status": one.status, "pending": one.estimates.pending, "forecast": _forecast(one)}
        for one in report.results
    ]
    return dumps({**_how_read(report), "results": results})


def simulation_json(simulation: Simulation) -> str:
    trials = simulation.trials
    return dumps(
        {
            "scenario": asdict(simulation.scenario),
            "truth": simulation.truth,
            "counted_in": simulation.noun,
            "errors": _records(trials.errors),
            "effort": _records(trials.effort),
            "verdicts": [verdict(simulation, n) for n in trials.effort["n"]],
        }
    )
