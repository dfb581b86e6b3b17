"""The manual's links lead somewhere, and the flags that it names exist."""

import contextlib
import io
import re
from pathlib import Path

import pytest

from survey_app.cli import main

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS = ["report", "explain", "plan", "simulate", "template"]
FLAG = re.compile(r"(?<![\w-])--[a-z][\w-]*(?:\.\w+)*")
# A flag in a command of one of these programs is theirs.
OTHER_PROGRAMS = re.compile(r"\b(?:pytest|pip|ruff|mypy) [^`\n]*")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each relative link's file, and its anchor or an empty string."""
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / (path or page.name)).resolve(), anchor


@pytest.fixture(scope="module")
def known_flags():
    help_text = io.StringIO()
    for arguments in [["--help"], *([command, "--help"] for command in COMMANDS)]:
        with contextlib.redirect_stdout(help_text), pytest.raises(SystemExit):
            main(arguments)
    return set(FLAG.findall(help_text.getvalue()))


@each_page
def test_every_link_resolves(page):
    for path, anchor in links(page):
        assert path.exists()
        if anchor:
            assert anchor in anchors(path), path


@each_page
def test_every_flag_exists(page, known_flags):
    text = OTHER_PROGRAMS.sub("", page.read_text("utf-8"))
    assert set(FLAG.findall(text)) - known_flags == set()


def test_every_page_is_linked_from_another():
    linked = {path for page in PAGES for path, _ in links(page) if path != page}
    assert set(PAGES) - linked <= {ROOT / "README.md"}
