"""The page's messages name its controls."""

import ast
import re

import pytest

from survey_app.options import FLAGGED
from survey_app.phrases import FLAGS
from survey_app.ui.controls import CONTROLS, with_controls
from tests.helpers import LOG, xlsx
from tests.reading.guess.test_side_tables import MATRIX, SITES
from tests.test_project import SOURCE
from tests.ui.test_page import DATED, GROUPS, page

PORTAL = [
    ["Start (s)", "End (s)", "Scientific name", "Common name", "Confidence"],
    [0, 3, "Parus major", "Great Tit", 0.9],
]


def texts(folder):
    """Each string of the source that is no docstring, with a placeholder for what is filled in."""
    for path in (SOURCE / folder).rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        inner = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        inner |= {id(part) for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values}
        for node in nodes:
            if isinstance(node, ast.JoinedStr):
                yield "".join(part.value if isinstance(part, ast.Constant) else "X" for part in node.values)
            elif isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in inner:
                yield node.value


def test_every_option_has_a_control():
    assert set(FLAGGED) <= set(CONTROLS)


def test_every_flag_in_a_message_has_a_control():
    messages = [text for folder in ("reading", "report/sections", "estimators") for text in texts(folder)]
    flags = {flag for text in messages for flag in re.findall(r"(?<![\w!-])--([a-z][a-z-]+)", text)}
    assert len(flags) > 15
    flags.discard("surveys")  # the page always simulates the usual number
    assert {flag for flag in flags if flag.replace("-", "_") not in CONTROLS} == set()
    sentences = [text for text in messages if not text.lstrip("(").startswith("--")]
    assert [text for text in sentences if re.search(r"[ (]--[a-z]", FLAGS.sub("", text))] == []


@pytest.mark.parametrize("group", GROUPS)
def test_each_control_is_in_the_group_that_messages_say(group):
    shown = set()
    for content in (DATED, LOG, PORTAL, xlsx(May=DATED, June=LOG), xlsx(spe=MATRIX, env=SITES)):
        app = page(content, controls=group)
        kinds = (app.selectbox, app.multiselect, app.checkbox, app.number_input, app.text_input, app.date_input)
        shown |= {widget.label.partition(" in May")[0] for widgets in kinds for widget in widgets}
    assert {control.label for control in CONTROLS.values() if control.within[1:] == (group,)} <= shown


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("Choose it (--species).", "Choose it (Your data › the menu above a column)."),
        ("Say (--day-first, --month-first).", "Say (Your data › Counts and dates › Dates such as 03/07)."),
        ("Try (--count, --layout log).", "Try (Your data › the menu above a column, or Table › Layout)."),
        ("Group (--by), or not (see A1).", "Group (Compare › Group by), or not (see A1)."),
        ("Another (--port).", "Another."),
    ],
)
def test_a_flag_becomes_the_way_to_its_control(message, expected):
    assert with_controls(message) == expected
