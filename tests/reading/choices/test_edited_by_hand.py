"""Slips in a file of choices that was edited by hand."""

import codecs
import json

import pytest

from survey_app import SurveyError
from survey_app.reading.choices.file import is_choices, read_choices
from tests.helpers import A, B, reading, source
from tests.reading.choices.test_saved_choices import CLEAN, saved, unfit

FILE = """{
  "kind": "survey-app choices",
  "format": 1,
  "choices": {
    "first": 4,
    "skip_row": ["5"],
    "rename": {
      "Isoetes": "Isoëtes {\\"sp\\": 1}"
    }
  },
  "held": {
    "skip_row": {
      "5": {"A5": "Fen"}
    }
  }
}
"""


def with_line(number, line):
    """The file with a further line, which gets this number."""
    lines = FILE.splitlines()
    lines.insert(number - 1, line)
    return "\n".join(lines)


def choices(data):
    return read_choices(source(data, "mine.json"))


def refusal(data):
    with pytest.raises(SurveyError) as raised:
        choices(data)
    return str(raised.value)


@pytest.mark.parametrize(
    ("number", "line", "message"),
    [
        pytest.param(6, '"first": 9,', "“first”", id="an option"),
        pytest.param(6, '"fir\\u0073t": 4,', "“first”", id="spelled with a code"),
        pytest.param(8, '"Isoetes": "",', "“Isoetes”", id="a renamed name"),
        pytest.param(6, '"weights": [{"a": 1, "a": 2}],', "“a”", id="within a list"),
        pytest.param(11, '"choices": {},', "“choices”", id="a part of the file"),
    ],
)
def test_a_repeated_key(number, line, message):
    said = refusal(with_line(number, line))
    assert said.startswith(f"mine.json repeats {message} within one pair of braces, so one would be lost. Keep one")


@pytest.mark.parametrize(
    ("number", "line", "message"),
    [
        (4, '"seed": 3,', "“seed” is outside “choices”"),
        (11, '"first": 9,', "“first” is outside “choices”"),
        (11, '"--first-units": 2,', "“--first-units” is outside “choices”"),
        (11, '"options": {"seed": 3},', "“options” is outside “choices”"),
        (8, '"seed": 3,', "“rename” cannot hold “3”"),
        (12, '"sheet": "May",', '“held” cannot hold “"May"”'),
        (12, '"rename": {"Aves": ""},', '“held” cannot hold “""”'),
        (13, '"seed": 3,', "“held” cannot hold “3”"),
        (5, '"spare_renames": ["Isoetes"],', "“spare_renames” is no option, but it is inside “choices”. Move it"),
    ],
)
def test_a_misplaced_key(number, line, message):
    said = refusal(with_line(number, line))
    assert said.startswith("mine.json is damaged. ")
    assert message in said


def test_an_option_that_passes_for_a_rename_gets_a_warning():
    found = reading(CLEAN, choices=source(with_line(8, '"by": "Site",')))
    assert "not applied: count “by” as “Site”" in unfit(found)


def test_keys_that_only_look_like_options_are_read():
    content = json.loads(FILE) | {"note": "first"}
    content["choices"] |= {"rename": {"count": ""}, "weights": [{"first": 1}, {"first": 2}]}
    content["held"]["species"] = {"by": {"BY1": "Taxon"}}
    assert [choice.option for choice in choices(json.dumps(content))[1:-1]] == [
        "first",
        "skip_row",
        "rename",
        "weights",
    ]


def test_a_newer_format_may_keep_its_options_elsewhere():
    assert "newer survey-app" in refusal(with_line(4, '"seed": 3,').replace('"format": 1', '"format": 99'))


@pytest.mark.parametrize(
    "data",
    [
        *(FILE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + FILE.encode("utf-16-be"),
        FILE.replace("\n", "\r\n").encode(),
    ],
    ids=lambda data: "",
)
def test_unicode_is_read_in_any_encoding(data):
    assert choices(data) == choices(FILE)
    assert is_choices(source(data, "mine.txt"))


def test_a_slip_in_utf16_is_placed_too():
    assert "damaged at line 7" in refusal(with_line(6, '"seed": 3').encode("utf-16"))
    assert "line 16 is not UTF-16" in refusal(FILE.encode("utf-16")[:-1])


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_code_page_is_not_guessed(mark):
    said = refusal(mark + FILE.encode("cp1252"))
    assert said.startswith("mine.json, line 8 is not UTF-8")
    assert said.endswith("save it as UTF-8.")


@pytest.mark.parametrize(
    ("text", "line"),
    [("\0" + FILE, 1), ("{\0" + FILE[1:], 1), (with_line(6, '"sheet": "M\0ay",'), 6), (FILE + "\0" * 50, 17)],
    ids=["first", "second", "in a text", "at the end"],
)
def test_a_nul(text, line):
    assert refusal(text).startswith(f"mine.json is damaged at line {line}, column")


def test_half_a_character_is_named():
    assert "at the code \\ud83d, which is only half" in refusal(with_line(6, '"sheet": "May \\ud83d",'))


@pytest.mark.parametrize("option", ["encoding", "rename_file", "checklist_file"])
def test_an_escaped_nul_that_no_cell_gave_is_refused(option):
    assert f"“{option}” holds a NUL" in refusal(with_line(6, f'"{option}": "a\\u0000",'))


def test_an_escaped_nul_that_does_not_fit_is_named():
    found = reading(CLEAN, choices=source(with_line(6, '"where": "Site=Wo\\u0000d",')))
    assert "not applied: where “Site=Wo" in unfit(found)


def test_a_nul_that_the_survey_holds_is_saved_and_read():
    rows = [["Species", "Cou\0nt"], ["Pica\0 pica", 2], *([name, 3] for name in [A, B] * 50)]
    file = saved(rows, count="Cou\0nt", skip_row="2")
    found = reading(rows, choices=file)
    assert b"\\u0000" in file.data
    assert (found.survey.first.size, unfit(found)) == (300, "")
