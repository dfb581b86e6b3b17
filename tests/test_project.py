"""The layers, the shipped data and the docs' list of notices."""

import ast
import io
import re
import runpy
from pathlib import Path

import openpyxl
import pytest

from survey_app.resources import DATA, STREAMLIT_CONFIG

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "survey_app"
STAGES = ["files", "portals", "layout", "records", "design", "groupings"]
INTERFACES = {"ui", "cli", "launch", "notebook", "streamlit"}
FORBIDDEN = {
    "survey.py": {"options", "taxa", "estimators", "reading", "report", *INTERFACES},
    "model": {"options", "taxa", "estimators", "reading", "report", *INTERFACES},
    "options.py": {"taxa", "estimators", "reading", "report", *INTERFACES},
    "taxa": {"estimators", "reading", "report", *INTERFACES},
    "estimators": {"reading", "report", *INTERFACES},
    "reading": {"estimators", "report", *INTERFACES},
    "report": INTERFACES,
    "ui": {"cli", "launch", "notebook"},
}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_point_one_way(layer):
    imported = set()
    for path in [SOURCE / layer] if layer.endswith(".py") else (SOURCE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [
                    getattr(node, "module", ""),
                    *(alias.name for alias in node.names if isinstance(node, ast.Import)),
                ]
                imported |= {name.removeprefix("survey_app.").split(".")[0] for name in names}
    assert not imported & FORBIDDEN[layer]


@pytest.mark.parametrize("stage", STAGES)
def test_no_stage_of_the_reader_imports_a_later_one(stage):
    later = {*STAGES[STAGES.index(stage) + 1 :], "choices", "opening", "reader"}
    imported = set()
    for path in (SOURCE / "reading" / stage).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                imported |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
    assert {name.split(".")[2] for name in imported if name.startswith("survey_app.reading.")} & later == set()


def test_the_shipped_files_are_what_the_seeded_script_makes(tmp_path):
    def content(path):
        if path.suffix == ".csv":
            return path.read_text("utf-8")
        return [list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True)]

    runpy.run_path(str(DATA / "make_examples.py"))["main"](tmp_path)
    made = list(tmp_path.iterdir())
    assert len(made) == 8
    assert [path.name for path in made if content(path) != content(DATA / path.name)] == []


def test_every_notice_is_in_the_manual():
    code = "".join(path.read_text("utf-8") for path in (SOURCE / "reading").rglob("*.py"))
    codes = set(re.findall(r'(?:Notice|\.note|\.doubt)\(\s*"(\w+)"', code)) | set(
        re.findall(r'leave_out\([^"\n]*, "(\w+)"', code)
    )
    manual = (ROOT / "docs" / "notices.md").read_text("utf-8")
    assert len(codes) > 30
    assert {name for name in codes if f"`{name}`" not in manual} == set()


def test_both_copies_of_the_settings_agree():
    assert (ROOT / ".streamlit" / "config.toml").read_bytes() == STREAMLIT_CONFIG.read_bytes()
