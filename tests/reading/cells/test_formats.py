"""Bytes to grids: formats, encodings, delimiters and limits."""

import gzip
import io
import warnings
import zipfile

import pytest

from survey_app import SurveyError, read_survey
from survey_app.reading.cells import limits, workbooks
from survey_app.reading.cells.building import build_grid
from survey_app.reading.cells.grid import Kind
from survey_app.reading.opening import open_sheets
from tests.helpers import COUNTS, TALLY, A, B, counts, libreoffice, notices, read, source, text, xlsx, zipped


def far_cell(sheet):
    sheet["XFD1048576"] = "x"


def test_a_grid_keeps_the_spreadsheets_numbers_and_stores_no_empty_line():
    grid = build_grid("here", [(2, ["", " a ", "", "12"]), (3, ["", ""]), (900, ["", "NA", "", "2025-05-01", "X"])])
    assert (grid.codes.shape, grid.row(0), grid.cell(1, 2)) == ((2, 3), ["a", "12", ""], "E900")
    assert grid.kinds().tolist() == [[Kind.TEXT, Kind.NUMBER, Kind.EMPTY], [Kind.MISSING, Kind.DATE, Kind.MARK]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
def test_encodings_and_delimiters(encoding, delimiter):
    data = text([["Art", "Anzahl"], ["Zaunkönig", 3], ["Héron, cendré", 1]], delimiter, encoding)
    assert dict(read(data).first) == {"Zaunkönig": 3, "Héron, cendré": 1}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        pytest.param("cp1251", ["Большая синица", "Зяблик"], id="Cyrillic"),
        pytest.param("cp1250", ["Pełzacz leśny", "Świstunka leśna", "Dzięcioł duży", "Gołąb grzywacz"], id="Polish"),
        pytest.param("cp1250", ["Sýkora koňadra", "Pěnkava obecná", "Kos černý"], id="Czech is not Western"),
        pytest.param("cp1254", ["Büyük baştankara", "Kızılgerdan", "Sığırcık"], id="Turkish is not Western"),
        pytest.param("cp1252", ["Rødstrupe", "Blåmeis", "Gavião"], id="Western"),
        pytest.param("cp1252", [A, B, "Isoëtes lacustris", "Turdus philomelos"], id="Latin is not Baltic"),
    ],
)
def test_code_pages_are_told_apart_and_named(encoding, names):
    survey = read(text([["Species"], *([name] for name in names)], encoding=encoding))
    assert set(survey.names) == set(names)
    assert "not UTF-8" in notices(survey, "encoding")


@pytest.mark.parametrize("kind", ["xls", "ods", "xlsm"])
def test_other_workbook_formats(kind, tmp_path):
    assert counts(read(libreoffice(xlsx(TALLY), tmp_path, kind))) == COUNTS


def test_a_librarys_deprecation_is_no_damage_to_the_file(monkeypatch):
    whole_grid = workbooks._whole_grid

    def deprecated(*arguments):
        warnings.warn("this will change", DeprecationWarning, stacklevel=1)
        return whole_grid(*arguments)

    monkeypatch.setattr(workbooks, "_whole_grid", deprecated)
    with pytest.warns(DeprecationWarning):
        assert counts(read(xlsx(TALLY))) == COUNTS
    with warnings.catch_warnings(action="error"), pytest.raises(DeprecationWarning):
        read(xlsx(TALLY))


@pytest.mark.parametrize("pack", [lambda data: zipped({"a/b.csv": data, "__MACOSX/._b.csv": b"\0"}), gzip.compress])
def test_packed_files(pack):
    assert counts(read(pack(text(TALLY)))) == COUNTS


def test_format_is_told_by_content_and_a_zip_may_hold_workbooks(tmp_path):
    (tmp_path / "really_excel.csv").write_bytes(xlsx(TALLY))
    assert counts(read_survey(tmp_path / "really_excel.csv")) == counts(read(zipped({"x.xlsx": xlsx(TALLY)}))) == COUNTS


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\nSpecies;Count\nParus major;3\nSitta europaea;1\n",
        "Species;Count;Weight\nParus major;3;17,5\nSitta europaea;1;20,1\n",
        '"Count"\n"Parus major" 3\n"Sitta europaea" 1\n',
        '"Species" "Count"\n"1" "Parus major" 3\n"2" "Sitta europaea" 1\n',
        '"","Species","Count"\n"1","Parus major",3\n"2","Sitta europaea",1\n',
        "Species\nParus major Linnaeus, 1758\nSitta europaea Linnaeus, 1758\nParus major Linnaeus, 1758\nParus major\n",
        'Species,Count,Notes\rParus major,3,"two\nlines"\rSitta europaea,1,\r',
        'Species,Site\nSitta europaea,x1\nParus major,x1\n",x1\n",x1\n',
        "# exported today\nSpecies,Count,\nParus major,3,\nSitta europaea,1,\n",
    ],
)
def test_dialects(content):
    assert dict(read(content).first) == {A: 3, B: 1}


def test_a_far_off_cell_is_not_built_into_a_rectangle(tmp_path):
    book = xlsx(TALLY, far_cell)
    for data in (book, libreoffice(book, tmp_path, "ods")):
        assert open_sheets(source(data))[0].grid.codes.shape == (6, 4)
        survey = read(data)
        assert counts(survey) == COUNTS
        assert "XFD1048576" in notices(survey, "stray_cells")


def test_openpyxl_reads_what_calamine_refuses(monkeypatch):
    monkeypatch.setattr(workbooks, "CalamineWorkbook", None)
    assert counts(read(xlsx(TALLY))) == COUNTS


def test_a_name_merged_down_belongs_to_each_row():
    rows = [["Species", "Date"], [A, "2025-05-01"], ["", "2025-05-02"], [B, "2025-05-03"]]
    assert dict(read(xlsx(rows, lambda sheet: sheet.merge_cells("A2:A3"))).first) == {A: 2, B: 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        ("Species,Count\n", "no rows"),
        (xlsx(TALLY)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "cannot be read"),
        ("<html><p>Please sign in</p></html>", "web page with no table"),
        (zipped({"photo.jpg": b"x"}), "holds no spreadsheet"),
        ('Species,Count\n"Parus major,3\nSitta europaea,1\nButeo buteo,2\n', "row 2: a quotation mark"),
        ("Species,Count\nParus major,1,200\nSitta europaea,1\nButeo buteo,2\n", "row 2 has more cells than the header"),
        (xlsx([*TALLY, ["Pica pica", "=1+1", 2]]), "B6 holds a formula with no saved result"),
        (xlsx([*TALLY, ["Pica pica", "#DIV/0!", 2]]), "B6 holds “#DIV/0!”"),
        (xlsx([*TALLY, ["#REF!", 1, 2]]), "A6 holds a formula that failed"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_bad_files_are_refused_with_the_cause(content, message):
    with pytest.raises(SurveyError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value", "content", "message"),
    [
        ("FILE_BYTES", 2**20, [*TALLY, ["x" * 2**20]], "limit of 1 MB a file"),
        ("UNPACKED_BYTES", 500, xlsx(TALLY), "1 GB unpacked"),
        ("UNPACKED_BYTES", 50, gzip.compress(text(TALLY)), "1 GB unpacked"),
        ("ROWS", 3, TALLY, "5 million rows"),
        ("ROWS", 3, xlsx(TALLY), "5 million rows"),
        pytest.param("ROWS", 3, "<table>" + "<tr><td>Wren" * 9, "^file1 is past .* rows", id="rows of a web page"),
        ("CELLS", 10, TALLY, "million cells"),
        pytest.param("CELLS", 10, "<table><tr><td colspan=11>Wren", "million cells", id="spans of a web page"),
        ("SPECIES", 3, TALLY, "100,000 species"),
        ("SPECIES", 10, [*TALLY, ["Pica pica", 10**12, 0]], "10\\^12"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(monkeypatch, limit, value, content, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(SurveyError, match=message):
        read(content)


def test_a_changed_byte_inside_a_workbook_is_not_read_as_another_number():
    stored = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(TALLY))) as book, zipfile.ZipFile(stored, "w") as archive:
        for name in book.namelist():
            archive.writestr(name, book.read(name))
    with pytest.raises(SurveyError, match="damaged"):
        read(stored.getvalue().replace(b"<v>3</v>", b"<v>7</v>"))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_an_accent_in_the_last_row_of_a_long_file_decides_its_encoding(encoding):
    survey = read(text([["Species"], *[[A], [B]] * 20_000, ["Grünfink"]], encoding=encoding))
    assert dict(survey.first) == {A: 20_000, B: 20_000, "Grünfink": 1}


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_gets_no_notice(encoding):
    assert notices(read(text(TALLY, encoding=encoding)), "encoding") == ""


def test_the_users_encoding_overrules_the_guess():
    survey = read(text([["Species"], ["Didžioji zylė"], ["Kėkštas"]], encoding="cp1257"), encoding="cp1257")
    assert (set(survey.names), notices(survey, "encoding")) == ({"Didžioji zylė", "Kėkštas"}, "")


def test_a_file_in_two_encodings_gets_a_warning():
    survey = read("Art\nGrünfink\n".encode("cp1252") + "Grünfink\n".encode())
    (notice,) = [notice for notice in survey.notices if notice.code == "encoding"]
    assert notice.warning
    assert "two spellings" in notice.message


@pytest.mark.parametrize(
    "data",
    [
        pytest.param("Site,Species,Count,Note;\nFen,Wren,3,;\nFen,Jay,1,wet;windy\nBog,Wren,2,;\n", id="commas"),
        pytest.param("Species;Count;\nWren;5;\nJay;1;\n", id="semicolons"),
    ],
)
def test_a_semicolon_that_ends_each_line_is_no_delimiter_by_itself(data):
    assert dict(read(data).pooled) == {"Wren": 5, "Jay": 1}
