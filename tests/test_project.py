"""The layers, the shipped data and the docs' list of notices."""

import ast
import io
import re
import runpy
from importlib.util import resolve_name
from pathlib import Path

import openpyxl
import pytest

import survey_app
from survey_app.resources import DATA, STREAMLIT_CONFIG

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "survey_app"
STAGES = ["cells", "portals", "tables", "apply", "guess"]
INTERFACES = {"ui", "cli", "launch", "notebook", "streamlit"}
FORBIDDEN = {
    "model": {"options", "taxa", "estimators", "reading", "report", *INTERFACES},
    "options.py": {"taxa", "estimators", "reading", "report", *INTERFACES},
    "taxa": {"estimators", "reading", "report", *INTERFACES},
    "estimators": {"reading", "report", *INTERFACES},
    "reading": {"estimators", "report", *INTERFACES},
    "report": INTERFACES,
    "ui": {"cli", "launch", "notebook"},
}


def imports_in(code, package):
    """The full name of everything that a module of this package imports."""
    names = set()
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names |= {f"{module}.{alias.name}" for alias in node.names}
    return names


def imports_under(place):
    names = set()
    for path in [place] if place.is_file() else place.rglob("*.py"):
        names |= imports_in(path.read_text("utf-8"), ".".join(path.parent.relative_to(ROOT).parts))
    return names


def layers_of(names):
    return {name.removeprefix("survey_app.").split(".")[0] for name in names}


@pytest.mark.parametrize(
    "code",
    [
        pytest.param("import survey_app.ui.page as page", id="a module"),
        pytest.param("from survey_app.ui.page import show", id="a name from a module"),
        pytest.param("from survey_app import ui", id="a layer from the package"),
        pytest.param("from .. import ui", id="a layer, relatively"),
        pytest.param("from ..ui.page import show", id="a name, relatively"),
        pytest.param("def late():\n    from survey_app import ui", id="inside a function"),
    ],
)
def test_every_form_of_import_is_seen(code):
    assert layers_of(imports_in(code, "survey_app.estimators")) == {"ui"}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_point_one_way(layer):
    """The public names are forbidden too, since they come from every layer."""
    assert not layers_of(imports_under(SOURCE / layer)) & {*FORBIDDEN[layer], *survey_app.__all__}


@pytest.mark.parametrize("stage", STAGES)
def test_no_stage_of_the_reader_imports_a_later_one(stage):
    later = {*STAGES[STAGES.index(stage) + 1 :], "choices", "opening", "collecting", "reader"}
    imported = imports_under(SOURCE / "reading" / stage)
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
