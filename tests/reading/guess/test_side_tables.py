"""Tables of sites and of species, as sheets and as files."""

import json
from itertools import product

import pandas as pd
import pytest

from survey_app import SurveyError, read_survey
from survey_app.cli import main
from survey_app.ui.files.file_parts import Part, add, new_session, parts, remove
from tests.helpers import TALLY, A, B, C, D, counts, notices, read, source, text, xlsx, zipped

MATRIX = [["Plot", A, B, C, D], ["P1", 4, 1, 0, 0], ["P2", 2, 0, 3, 0], ["P3", 1, 0, 0, 0], ["P4", 1, 0, 0, 7]]
REVISIT = [MATRIX[0][:4], ["P1", 3, 0, 1], ["P2", 0, 2, 2], ["P3", 1, 1, 0], ["P4", 2, 0, 0]]
SITES = [["Plot", "Habitat", "pH"], ["p4", "Fen", 6.1], ["P1", "Wood", 4.2], ["P3", "Fen", 6.5], ["P2", "Wood", 4.4]]
BY_HABITAT = {"Wood": {A: 6, B: 1, C: 3}, "Fen": {A: 2, D: 7}}
CODED = [["Plot", "Code", "Count"], ["P1", "PARMAJ", 4], ["P1", "SITEUR", 1], ["P2", "PARMAJ", 2], ["P2", "TURMER", 3]]
CODED += [["P3", "GRETIT", 1], ["P4", "PARMAJ", 1], ["P4", "BUTBUT", 7]]
CODES = [["Code", "Scientific name", "Diet"], ["BUTBUT", D, "meat"], ["TURMER", C, "fruit"], ["SITEUR", B, "seeds"]]
CODES += [["PARMAJ", A, "seeds"], ["GRETIT", A, "seeds"]]
MORE_SITES = [*SITES, ["P5", "Fen", 6.0], ["P6", "Wood", 4.0]]


def groups(survey):
    return {name: dict(group.pooled) for name, group in survey.groups.items()}


@pytest.mark.parametrize(
    "files",
    [
        [xlsx(spe=MATRIX, env=SITES)],
        [xlsx(env=SITES, spe=[list(row) for row in zip(*MATRIX, strict=True)])],
        [MATRIX, SITES],
        [SITES, MATRIX],
        [xlsx(Records=CODED, Codes=CODES, Plots=SITES)],
        [CODED, CODES, SITES],
    ],
)
def test_sites_are_joined_by_value_and_are_no_follow_up(files):
    survey = read(*files, by="Habitat")
    assert (groups(survey), survey.follow_up.size) == (BY_HABITAT, 0)
    assert survey.design.sort_values("Unit")["pH"].tolist() == ["4.2", "4.4", "6.5", "6.1"]


def test_their_columns_filter():
    assert dict(read(MATRIX, SITES, where="Habitat=Fen").pooled) == BY_HABITAT["Fen"]
    assert dict(read(CODED, CODES, where="Diet=seeds").pooled) == {A: 8, B: 1}


def test_a_real_follow_up_of_the_same_plots_or_species_is_still_one():
    assert read(MATRIX, REVISIT).follow_up.size == 12
    first = [row[:2] for row in TALLY]
    later = [["Species", "Note", "Day2"], *([row[0], "ok", row[2]] for row in TALLY[1:])]
    assert counts(read(first, later)) == counts(read(TALLY))


def test_a_numbered_list_of_species_is_no_table_of_numbered_plots():
    matrix = [MATRIX[0], *([i, *row[1:]] for i, row in enumerate(MATRIX[1:], 1))]
    listing = [["No", "Taxon", "Family"], *([i, name, "Aves"] for i, name in enumerate([D, C, B, A, "Pica pica"], 1))]
    survey = read(xlsx(spe=matrix, names=listing))
    assert (notices(survey, "site_table"), survey.questions) == ("", ())


def test_keys_that_do_not_match_are_named_and_their_records_count():
    survey = read(xlsx(spe=MATRIX, env=SITES[:4]), by="Habitat")
    assert "has no row for “P2”" in notices(survey, "site_table")
    assert groups(survey)["(blank)"] == {A: 2, C: 3}


def test_a_key_of_two_columns():
    rows = [
        ["Stand", "Plot", *MATRIX[0][1:]],
        *([*key, *row[1:]] for key, row in zip(["x1", "x2", "y1", "y2"], MATRIX[1:], strict=True)),
    ]
    sites = [["Stand", "Plot", "Habitat"], ["y", 2, "Fen"], ["x", 1, "Wood"], ["y", 1, "Fen"], ["x", 2, "Wood"]]
    assert groups(read(xlsx(spe=rows, env=sites), by="Habitat")) == BY_HABITAT


def test_codes_become_names_unless_the_user_says_otherwise():
    book = xlsx(Records=CODED, Codes=CODES)
    assert dict(read(book).pooled) == {A: 8, B: 1, C: 3, D: 7}
    assert len(read(book, species_table="none").names) == 5
    assert dict(read(book, rename={"GRETIT": "Parus minor"}).pooled)["Parus minor"] == 1


@pytest.mark.parametrize(
    ("ending", "names"),
    [
        (", present (1) or absent (0)", ["Sp_a", "Sp_b", "Sp_c", "Sp_d"]),
        (" (Ash & de Vries ex Hill, 1858)", [A, B, C, D]),
    ],
)
@pytest.mark.parametrize("header", ["Description", "Species"])
def test_descriptions_of_columns_do_not_become_names(header, ending, names):
    codes = ["Sp_a", "Sp_b", "Sp_c", "Sp_d"]
    fields = [
        ["Field", header],
        *([code, name + ending] for code, name in zip(codes, MATRIX[0][1:], strict=True)),
    ]
    survey = read(xlsx(data=[["Plot", *codes], *MATRIX[1:]], metadata=fields))
    assert dict(survey.pooled) == dict(zip([name.replace("_", " ") for name in names], [8, 1, 3, 7], strict=True))


def test_units_that_found_nothing_are_asked_about_and_can_count():
    book = xlsx(spe=MATRIX, env=MORE_SITES)
    (question,) = read(book).questions
    assert "lists 2 plots with no records: “P5” and “P6”" in question.ask
    assert read(book).all_units.size == 4
    survey = read(book, by="Habitat", **question.answers[1].choices)
    assert (survey.all_units.size, survey.groups["Fen"].all_units.labels) == (6, ["P3", "P4", "P5"])
    assert read(book, empty_units="count", where="Habitat=Wood").all_units.labels == ["P1", "P2", "P6"]


def test_a_camera_that_saw_nothing_counts_and_the_effort_is_given():
    deployments = [["deploymentID", "deploymentStart", "deploymentEnd", "habitat"]]
    deployments += [[f"d{i}", "2024-03-01T00:00:00Z", f"2024-03-{11 + i}T00:00:00Z", "ab"[i % 2]] for i in range(4)]
    observations = [
        ["observationID", "deploymentID", "eventStart", "observationLevel", "observationType", "scientificName"]
    ]
    observations += [
        [i, f"d{i % 3}", f"2024-03-0{i + 1}T10:00:00Z", "event", "animal", [A, B][i % 2]] for i in range(6)
    ]
    survey = read(zipped({"deployments.csv": text(deployments), "observations.csv": text(observations)}), by="habitat")
    assert {name: group.all_units.size for name, group in survey.groups.items()} == {"a": 2, "b": 2}
    assert sorted(survey.all_units.effort) == [10, 11, 12, 13]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"site_table": "Plots"}, "no other sheet or file “Plots”.*Choose from “env”"),
        ({"species_table": "env"}, "has no column that lists the survey's species"),
        ({"site_table": "none", "empty_units": "count"}, "Choose that table"),
    ],
)
def test_a_flag_is_obeyed_or_refused(options, message):
    with pytest.raises(SurveyError, match=message):
        read(xlsx(spe=MATRIX, env=SITES), **options)


def test_a_table_may_be_a_path_or_a_dataframe(tmp_path, capsys):
    for name, rows in (("birds.csv", MATRIX), ("plots.csv", SITES)):
        (tmp_path / name).write_bytes(text(rows))
    birds, plots = str(tmp_path / "birds.csv"), str(tmp_path / "plots.csv")
    for table in (plots, pd.read_csv(plots)):
        assert groups(read_survey(birds, site_table=table, by="Habitat")) == BY_HABITAT
    assert main(["report", birds, "--site-table", plots, "--by", "Habitat", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["command"] == "survey-app report birds.csv plots.csv --site-table plots.csv --by Habitat"
    assert main(["report", birds, "--site-table", plots, "--format", "json", "-o", plots]) == 2


def test_on_the_page_a_table_of_sites_keeps_its_part_as_days_come_and_go():
    session = new_session([source(SITES, "env.csv"), source(MATRIX, "day1.csv")])
    assert parts(session) == {"day1.csv": Part.WHOLE, "env.csv": Part.SITES}
    add(session, [source(REVISIT, "day2.csv")])
    assert parts(session) == {"day1.csv": Part.FIRST, "env.csv": Part.SITES, "day2.csv": Part.FOLLOW_UP}
    remove(session, "env.csv")
    add(session, [source(SITES, "env.csv")])
    assert parts(session) == {"day1.csv": Part.FIRST, "day2.csv": Part.FOLLOW_UP, "env.csv": Part.SITES}
    assert session.report().whole.survey.follow_up.size == 12


def test_numbered_species_under_an_abbreviated_header_take_their_names_from_the_list():
    rows = [["Parcela", "Cod. Esp."], *([1 + i // 10, 1 + i * i % 7 % 4] for i in range(40))]
    listing = [["Cod. Esp.", "Nome"], *([i, name] for i, name in enumerate([A, B, C, D], 1))]
    assert set(read(xlsx(dados=rows, lista=listing)).names) == {A, B, C}


def test_a_filled_down_formula_is_not_called_a_species_that_the_table_lacks():
    survey = read(xlsx(Log=[*CODED, ["", "#N/A", ""]], Names=CODES))
    assert "was joined" in notices(survey, "species_table")
    assert "has no row" not in notices(survey, "species_table")


def test_a_key_has_as_many_columns_as_it_needs_and_none_in_which_the_tables_disagree():
    header = ["Farm", "Observer", "Strip", "Bed", "Edge"]
    records, sites = [[*header, "Species", "Count"]], [[*header, "Sown"]]
    for farm, strip, bed, edge in product("xy", "ab", "cd", "ef"):
        is_sown = (farm + strip + bed + edge) in ("xace", "ybdf")
        sites.append([farm, "Kim", strip, bed, edge, "sown" if is_sown else "bare"])
        records.append([farm, "Lee", strip, bed, edge, A, 3])
        records.append([farm, "Lee", strip, bed, edge, B if is_sown else C, 1])
    survey = read(xlsx(records=records, beds=sites), by="Sown")
    assert groups(survey) == {"sown": {A: 6, B: 2}, "bare": {A: 42, C: 14}}


def test_the_numbers_of_each_tables_own_rows_are_no_key():
    records = [["ID", *CODED[0]], *([number, *row] for number, row in enumerate(CODED[1:], 1))]
    sites = [["ID", *SITES[0]], *([number, *row] for number, row in enumerate([*MORE_SITES[1:], ["P7", "Fen", 6]], 1))]
    assert groups(read(xlsx(Records=records, Plots=sites, Codes=CODES), by="Habitat")) == BY_HABITAT


def test_numbered_plots_are_not_joined_to_a_programs_row_numbers():
    matrix = [MATRIX[0], *([number, *row[1:]] for number, row in enumerate(MATRIX[1:], 1))]
    photos = [["OBJECTID", "Subject"], [1, "gate"], [2, "track"], [3, "pond"], [4, "hut"]]
    assert not notices(read(xlsx(spe=matrix, photos=photos)), "site_table")


def test_a_sheet_that_repeats_the_records_is_no_table_of_sites():
    records = [["Plot", "Genus", "Species", "Count"]]
    for plot, name in product(["P1", "P2", "P3"], [A, B, C]):
        records.append([plot, *name.split(), 2])
    copy = [[*row[:3], "Checked"] for row in records]
    assert not notices(read(xlsx(data=records, copy=copy), sheet="data"), "site_table")


FLAGS = ["Hunted", "Ringed", "Listed", "Tame", "Shy"]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (["Wingspan (cm)"], [[120], [36], [24], [23], [23]]),
        (["No"], [[1], [2], [3], [4], [5]]),
        (FLAGS, [[int(flag) for flag in flags] for flags in ["10100", "01001", "00110", "11000", "00011"]]),
    ],
    ids=["a-whole-measurement", "row-numbers", "yes-or-no"],
)
def test_a_table_of_species_is_no_follow_up_whatever_numbers_it_holds(headers, cells):
    listing = [[*row, *more] for row, more in zip(CODES, [headers, *cells], strict=True)]
    survey = read(CODED, listing)
    assert (dict(survey.pooled), survey.follow_up.size) == ({A: 8, B: 1, C: 3, D: 7}, 0)


def test_a_table_of_sites_with_many_columns_of_yes_or_no_is_no_follow_up():
    sites = [["Plot", "Burnt", "Mown", "Limed", "Drained", "Fenced"]]
    sites += [["P1", 1, 0, 0, 1, 0], ["P2", 1, 1, 0, 0, 0], ["P3", 0, 0, 1, 0, 1], ["P4", 0, 1, 0, 0, 1]]
    assert groups(read(MATRIX, sites, by="Burnt")) == {"1": BY_HABITAT["Wood"], "0": BY_HABITAT["Fen"]}


def test_plots_that_go_by_several_columns_are_the_sites():
    plots = [(row, column) for row in "ABC" for column in (1, 2)]
    treatments = [["row", "column", "treatment"], *([*plot, ["mown", "left"][plot[1] - 1]] for plot in plots)]
    log = [["row", "column", "transect", "species"]]
    log += [[*plot, transect, name] for plot in plots for transect in (1, 2) for name in [A, B, C][plot[1] - 1 :]]
    survey = read(log, treatments, by="treatment")
    assert {name: dict(group.pooled) for name, group in survey.groups.items()} == {
        "mown": {A: 6, B: 6, C: 6},
        "left": {B: 6, C: 6},
    }
    assert len(read(log, treatments, by="site").groups) == len(read(log, treatments, unit="row + column").design) == 6


def test_a_table_of_species_that_r_wrote_is_joined_and_is_no_follow_up():
    names = [
        ["common_name", "sp"],
        *([common, name.replace(" ", ".")] for common, name in zip("pqrs", (A, B, C, D), strict=True)),
    ]
    survey = read(MATRIX, names)
    assert (survey.follow_up.size, "table of species" in notices(survey, "species_table")) == (0, True)


def test_a_sheet_with_all_the_surveys_columns_is_no_table_of_sites():
    head = ["Record", "Plot", "Species", "Count"]
    bog = [["r1", "P1", A, 4], ["r2", "P1", B, 1], ["r3", "P2", A, 2], ["r4", "P3", C, 1]]
    elsewhere = [[f"x{number}", f"Q{number % 3}", f"Moth {name}", 1] for number, name in enumerate("abcdefghijkl")]
    survey = read(xlsx(Bog=[head, *bog], Overview=[head, *bog, *elsewhere]), sheet="Bog")
    assert (dict(survey.pooled), notices(survey, "site_table")) == ({A: 6, B: 1, C: 1}, "")
