import json
import subprocess
import sys

import pytest

from survey_app.shell import shell_line
from tests.helpers import needed_program

EVERYWHERE = {
    "relevés.csv": "relevés.csv",
    "調査.xlsx": "調査.xlsx",
    "Site=North": "Site=North",
    "--first-units": "--first-units",
    "my plots.csv": '"my plots.csv"',
    "O'Neill.csv": '"O\'Neill.csv"',
    "plots(2).csv": '"plots(2).csv"',
    "R&D;a|b": '"R&D;a|b"',
    "Cover%": '"Cover%"',
    "a,b": '"a,b"',
    "@home": '"@home"',
    "=1+1": '"=1+1"',
    "~x#*?": '"~x#*?"',
    "US$": '"US$"',
    "Look! here": '"Look! here"',
    "--sheet=-a.b": '"--sheet=-a.b"',
    r"C:\data\plots.csv": r'"C:\data\plots.csv"',
    "": '""',
}
NO_ONE_SPELLING = ["$HOME", "a`b`", '5" pot', "“wet”", "it's $5", "Sheet1!B2", "folder\\", r"\\server\x", "a\nb"]


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("word", EVERYWHERE)
def test_a_word_has_no_quotes_or_double_ones_on_every_system(word, windows):
    assert shell_line([word], windows) == EVERYWHERE[word]


def test_windows_gets_its_own_spelling_where_none_is_shared():
    assert shell_line(["Sheet1!B2", "it's $5"], windows=True) == "\"Sheet1!B2\" 'it''s $5'"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("shell", ["sh", "bash"])
def test_a_posix_shell_hands_over_every_word_unchanged(shell):
    words = [*EVERYWHERE, *NO_ONE_SPELLING]
    line = shell_line([sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))", *words], False)
    said = subprocess.run([needed_program(shell, [shell]), "-c", line], capture_output=True, check=True).stdout
    assert json.loads(said) == words
