import csv
import hashlib
import io
import json
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.writers import print_charts
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import LOG, M4, TALLY, A, B, counts, report, text

# The table of units and the saved choices hold no results.
WHOLE_REPORTS = [name for name in EXPORTS if name not in ("units", "choices")]
HOSTILE = ["=1+1", "</script><b>x", "@SUM(A1)", "$x^$ *a*", "-2+3"]
HOSTILE_TALLY = [
    ["Site", *TALLY[0]],
    *([site, name, i + 1, 2] for site in HOSTILE[:2] for i, name in enumerate(HOSTILE)),
]
AWKWARD = {
    "one species": ([["Species", "Count"], [A, 21]], {}),
    "one sighting": ([["Species"], [A]], {}),
    "singletons": ([TALLY[0], *([f"sp{i}", 1, 0] for i in range(9))], {}),
    "no singletons": ([TALLY[0], ["sp1", 6, 2], ["sp2", 2, 2]], {}),
    "billions": ([TALLY[0], ["sp1", 999_999_937, 10**9], ["sp2", 1, 1], ["sp3", 2, 0]], {}),
    "one cover value": ([["Species", "Cover"], [A, 0.5], ["Pica pica", 3]], {"incidence": True}),
    "an empty group": ([["Species", "North", "South", "Marsh"], ["sp1", 4, 0, 1], ["sp2", 2, 0, 0]], {"by": "site"}),
    "small groups": ([["Site", "Species"], *(["x", row[0]] for row in LOG[1:]), ["y", A]], {"by": "Site", "first": 6}),
}


def export(name, *contents, **options):
    return EXPORTS[name].write(report(*contents, **options))


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_json_has_the_public_keys():
    content = json.loads(export("json", [*LOG, ["Total", ""]]))
    expected = {"n": 6, "m": 8, "m3": 3, "observed": 4}
    expected |= {"m4": 3.361111111111111, "m4_star": 3.8472222222222223, "m4_star_se": 1.189346355392919, "m2": 23 / 6}
    result = content["results"][0]
    assert {key: result[key] for key in expected} == pytest.approx(expected, rel=1e-14)
    assert (result["group"], result["status"], result["pending"]) == (None, "complete", [])
    assert {"name": "Buteo buteo", "r": 0, "s": 2, "contribution": None} in result["species"]
    assert (content["schema"], content["notices"][0]["code"], content["tables"][0]["rows_used"]) == (1, "total_row", 14)


@pytest.mark.parametrize("name", WHOLE_REPORTS)
def test_each_export_is_reproducible_and_says_where_it_came_from(name):
    sections = ("results", "phases", "methods", "references", "record") if name == "docx" else ()
    data = export(name, LOG, seed=3, section=sections)
    assert data == export(name, LOG, seed=3, section=sections)
    words = b"".join(members(data).values()) if data.startswith(b"PK") else data
    for fact in (hashlib.sha256(text(LOG)).hexdigest(), "survey-app report file1 --seed 3", "arXiv:1410.5002", "3.36"):
        assert fact.encode() in words


@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_surveys_export_with_no_nan(case, monkeypatch):
    monkeypatch.setattr(print_charts, "DPI", 72)  # no pixel is looked at
    rows, options = AWKWARD[case]
    found = report(rows, **options)
    for name in WHOLE_REPORTS:
        data = EXPORTS[name].write(found)
        words = (
            b"".join(content for file, content in members(data).items() if not file.endswith(".png"))
            if data.startswith(b"PK")
            else re.sub(rb"(?s)<script>.*?</script>", b"", data, count=1)
        )
        assert not re.search(rb"(?i)\b(nan|inf|infinity)\b|<NA>|>None<", words), name


def test_users_text_stays_text():
    found = report(HOSTILE_TALLY, by="Site")
    page = EXPORTS["html"].write(found).decode()
    assert "<b>x" not in page
    assert "&lt;/script&gt;&lt;b&gt;x" in page
    rows = list(csv.reader(members(EXPORTS["csv"].write(found))["species.csv"].decode("utf-8-sig").splitlines()))
    assert {row[1] for row in rows[1:]} == {"'=1+1", "</script><b>x", "'@SUM(A1)", "$x^$ *a*", "'-2+3"}
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(found)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value in HOSTILE} == {"s"}
    drawing = ElementTree.fromstring(members(EXPORTS["svg"].write(found))["contributions.svg"])
    assert set(HOSTILE) <= set(drawing.itertext())


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (LOG, {}),
        ([*LOG, LOG[1]], {"first": 6}),
        (LOG[:7], {}),
        (TALLY, {"stopping": "fixed"}),
        (HOSTILE_TALLY, {"by": "Site"}),
        ([TALLY[0], ["NA", 1, 2], ["DM", 2, 1], ["DO", 3, 3]], {}),
        AWKWARD["small groups"],
    ],
    ids=range(7),
)
def test_the_workbook_reads_back_to_the_same_estimates(rows, options):
    found = report(rows, **options)
    again = report(EXPORTS["xlsx"].write(found))
    for written, read_back in zip(found.results, again.results, strict=True):
        assert (read_back.group, counts(read_back.survey), read_back.estimates.m4) == (
            written.group,
            counts(written.survey),
            written.estimates.m4,
        )
        assert read_back.estimates.m4_star in (None, written.estimates.m4_star)


@pytest.mark.parametrize("name", WHOLE_REPORTS)
def test_characters_that_xml_forbids_spoil_no_file(name):
    odd = "\uffff\ufffe\x01\x0b\x1f"
    rows = [["Site", *TALLY[0]], *([site, *row] for site in (f"a{odd[:2]}b", "c") for row in TALLY[1:])]
    # A lone surrogate is how Python names a file whose name is not UTF-8.
    found = Report(Reader([Source(f"x{odd}\udce9.csv", text(rows))]).read(make_options(by="Site")))
    data = EXPORTS[name].write(found)
    files = members(data) if data.startswith(b"PK") else {"only.txt": data}
    for file, content in files.items():
        if file.endswith((".xml", ".rels", ".svg")):
            assert ElementTree.fromstring(content) is not None
        elif not file.endswith(".png"):
            assert content.decode()
    if name == "xlsx":
        assert [group.estimates.m4 for group in report(data).groups] == pytest.approx([M4, M4])


def test_pooled_files_whose_names_are_not_utf8_make_units_and_groups():
    days = [[["Date", "Site", "Species"], [f"2025-05-1{day}", "N", A], [f"2025-05-1{day}", "S", B]] for day in range(3)]
    sources = [Source(f"d\udce9{day}.csv", text(rows)) for day, rows in enumerate(days)]
    found = Report(Reader(sources).read(make_options(by="file", spread_units=1)))
    results = json.loads(EXPORTS["json"].write(found))["results"]
    assert [result["group"] for result in results] == [r"d\xe90.csv", r"d\xe91.csv", r"d\xe92.csv"]
