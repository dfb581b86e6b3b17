"""Whole readings are compared: each kind of look-alike, in a file of its own."""

import random
import re
from pathlib import Path

import numpy as np
import pytest

from survey_app import SurveyError
from survey_app.model.survey import Undecided
from survey_app.options import Options
from survey_app.reading.explain import explain
from survey_app.reading.guess.evidence import weights
from survey_app.reading.reader import Reader
from tests.helpers import LOG, TALLY, A, B, C, D, read, source, xlsx
from tests.reading.guess.test_tables import POOLED, SITES, transposed

PLOTS = [["Plot", A, B, C], ["p1", 3, 0, 1], ["p2", 6, 2, 4], ["p3", 0, 8, 0], ["p4", 9, 0, 2]]
IN_PLOTS = {A: 18, B: 10, C: 7}
DAYS = ["2024-05-11", "2024-05-11", "2024-05-12", "2024-05-12", "2024-05-13"]
NAMES = [A, A, B, A, C]


def log(**columns):
    return [["Date", "Species", *columns], *map(list, zip(DAYS, NAMES, *columns.values(), strict=True))]


def beside(rows, at, **columns):
    cells = zip(*([name, *values] for name, values in columns.items()), strict=True)
    return [[*row[:at], *more, *row[at:]] for row, more in zip(rows, cells, strict=True)]


def answers(content, code, **options):
    """What each answer to a question gives, none of which may be asked again."""
    (question,) = [asked for asked in read(content, **options).questions if asked.code == code]
    surveys = [read(content, **options | dict(answer.choices)) for answer in question.answers]
    assert not [asked for survey in surveys for asked in survey.questions if asked.code == code]
    return [dict(survey.pooled) for survey in surveys]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (log(peak_freq=[46210, 45870, 21340, 47105, 20990]), {A: 3, B: 1, C: 1}),
        (log(Photographed=["TRUE", "FALSE"] * 2 + ["TRUE"], Kept=["FALSE"] * 4 + ["TRUE"]), {A: 3, B: 1, C: 1}),
        (log(Males=[""] * 5, Females=[""] * 5, Total=[2, 3, 1, 4, 5], Batch=[500, "", "", "", ""]), {A: 9, B: 1, C: 5}),
        (log(male=[1, 0, 2, 0, 1], female=[1, 3, 0, 4, 4], adults=[2, 3, 2, 4, 5]), {A: 9, B: 2, C: 5}),
        (log(MaxN=[2, 3, 1, 4, 5]), {A: 9, B: 1, C: 5}),
        (log(pass1_abun=[1, 0, 1, 0, 1], pass2_abun=[1, 3, 0, 4, 4]), {A: 9, B: 1, C: 5}),
        (log(numind=[2, 3, 1, 4, 5]), {A: 9, B: 1, C: 5}),
        (log(Count=[2, 3, 1, 4, 5], Phase=["", "j", "t", "i", "j"]), {A: 9, B: 1, C: 5}),
        (beside(log(), 1, Taxon=["Bird", "Bird", "Bird", "Bird", "Reptile"]), {A: 3, B: 1, C: 1}),
        ([[*row, "x", row[1]] for row in log()], {A: 3, B: 1, C: 1}),
        (beside(PLOTS, 1, nets=[10, 5, 10, 5], Sobs=[2, 3, 1, 2], grazed=["yes", "", "yes", ""]), IN_PLOTS),
        (beside(PLOTS, 1, LAB_Code=[4, 5, 6, 4], beetles_n=[4, 12, 8, 11]), IN_PLOTS),
        ([row[1:] for row in PLOTS], IN_PLOTS),
        ([["", "Sp1", "Sp2", "Sp3"], *PLOTS[1:]], {"Sp1": 18, "Sp2": 10, "Sp3": 7}),
        (
            beside(PLOTS, 4, Podon=[0, 1, 0, 0], Spionidae=[2, 0, 0, 1], fish=[0, 0, 5, 0]),
            IN_PLOTS | {"Podon": 1, "Spionidae": 3, "fish": 5},
        ),
        (
            [
                ["OTU", *range(1, 6), "Inlet"],
                ["otu1", 5, 0, 3, 8, 0, 6],
                ["otu2", 0, 9, 0, 0, 4, 0],
                ["otu3", *[0] * 5, 7],
            ],
            {"otu1": 22, "otu2": 13, "otu3": 7},
        ),
        (
            [
                ["", *(label for block in "KMN" for label in (f"{block}1", f"{block}2", "Sum", "Punkte"))],
                ["Baetidae", 3, 1, 4, 5, 0, 2, 2, 5, 1, 1, 2, 5],
                ["Elmidae", 0, 6, 6, 4, 0, 0, 0, 0, 0, 3, 3, 4],
                ["Perlidae", 2, 0, 2, 9, 7, 3, 10, 9, 0, 0, 0, 0],
            ],
            {"Baetidae": 8, "Elmidae": 9, "Perlidae": 12},
        ),
    ],
    ids=range(17),
)
def test_a_plain_file_is_read_right_with_no_question(content, expected):
    survey = read(content)
    assert (dict(survey.pooled), survey.questions) == (expected, ())


def test_a_host_column_does_not_displace_the_species_along_the_header():
    rng = random.Random(0)
    guests = [f"ASV{i}" for i in range(40)]
    hosts = ["Sphagnum fuscum", "Dicranum majus", "Bryum pallens", "Mnium hornum"] * 10
    rows = [["Species", *guests], *([host, *(rng.choice([0, 0, 1, 9]) for _ in guests)] for host in hosts)]
    assert set(read(rows).names) == set(guests)


def test_a_log_with_many_numbered_measurements_is_no_matrix():
    rng = random.Random(0)
    headers = [f"{what}_{year}" for year in (19, 21) for what in ("BA", "AGB", "RN", "RS", "RE", "RW")]
    rows = [["Species", *headers], *([name, *(round(rng.expovariate(1), 3) for _ in headers)] for name in NAMES * 8)]
    assert dict(read(rows).pooled) == {A: 24, B: 8, C: 8}


def test_a_word_that_all_species_columns_share_is_no_sum():
    rows = [["plot", "POAANN_cover", "BELPER_cover", "URTDIO_cover"], *PLOTS[1:]]
    assert len(read(rows, incidence=True).names) == 3


def test_a_row_of_column_numbers_is_not_part_of_the_header():
    assert dict(read([[1, 2, 3, 4], *PLOTS]).pooled) == IN_PLOTS


def test_a_plain_name_at_the_edge_of_latin_ones_is_asked_about():
    latin = {f"Porites {epithet}": [i, 0, 2, 0] for i, epithet in enumerate(["lutea", "lobata", "rugosa", "plana"])}
    rows = beside(PLOTS, 1, **{"RED CRUST MIX": [3, 0, 9, 5]}, **latin)
    rows += [[f"q{i}", 2 + i * i, *row[2:]] for i, row in enumerate(rows[1:])]
    assert [len(found) for found in answers(rows, "doubtful_columns")] == [7, 8]


def test_numbers_past_the_covariates_are_not_species():
    latin = {f"Porites {epithet}": [i, 0, 2, 0] for i, epithet in enumerate(["lutea", "lobata", "rugosa", "plana"])}
    after = {"Depth": [3.5, 1, 2, 9], "Notes": ["wet", "dry", "", ""], "Cut2": [1, 2, 0, 1], "Cut3": [1, 3, 0, 2]}
    assert len(read(beside(PLOTS, 4, **latin, **after)).names) == 7


def test_a_quantity_of_an_unknown_kind_is_asked_about():
    rows = [["occurrenceID", "scientificName", "organismQuantity", "organismQuantityType"]]
    rows += [
        [i, name, count, "sum of splits"] for i, (name, count) in enumerate(zip(NAMES, [2, 30, 1, 4, 1], strict=True))
    ]
    assert [sum(found.values()) for found in answers(rows, "guessed_count")] == [5, 38]


def test_a_genus_is_not_joined_to_a_higher_taxon():
    rows = [["Taxon", "Genus", "Count"], ["Anomopoda", "Daphnia", 5], ["Gammaridae", "", 2], ["Culicidae", "", 1]]
    assert read(rows).names == ("Anomopoda", "Culicidae", "Gammaridae")


def test_rows_of_ground_cover_are_not_species():
    rows = [SITES[0], ["Stones (%)", 10, 5, 0], ["Open ground (%)", 20, 2.5, 15], [], *SITES[1:], ["Shrub 1", 0, 4, 0]]
    assert set(read(rows, incidence=True).names) == {*POOLED, "Shrub 1"}


def test_a_column_that_might_be_the_count_is_asked_about():
    found = answers(log(Zahl2=[1, 1, 12, 2, 1]), "guessed_count")
    assert sorted(sum(totals.values()) for totals in found) == [5, 17]


def test_counts_under_a_misleading_header_are_asked_about():
    counts = [1, 1, 2, 1, 30, 1, 3, 1, 2, 1, 1, 12, 1, 4, 1]
    rows = [["Species", "Size"], *zip(NAMES * 3, counts, strict=True)]
    assert sorted(sum(found.values()) for found in answers(rows, "guessed_count")) == [15, sum(counts)]


def test_two_columns_of_species_are_asked_about():
    rows = [["Plant species", "Bee species"], *zip(["Rosa canina", "Salix alba"] * 3, [C, D, D, D, C, A], strict=True)]
    assert sorted(map(len, answers(rows, "guessed_species"))) == [2, 3]


@pytest.mark.parametrize(
    "other",
    [
        [
            ["Family", "Genus", "Taxon", "seeds", "hole"],
            *(["Paridae", n.split()[0], n, 1, i % 2] for i, n in enumerate(POOLED)),
        ],
        [["Code", "Species name"], *([name[:3].upper(), name] for name in [*POOLED, A])],
        [["Plot", "Depth", "pH"], ["p1", 3.5, 7.1], ["p2", 1.2, 6.6]],
    ],
    ids=range(3),
)
def test_look_up_sheets_lose_to_the_survey(other):
    survey = read(xlsx(One=other, Two=PLOTS))
    assert (dict(survey.pooled), survey.questions) == (IN_PLOTS, ())


def test_sheets_of_one_layout_pool_and_can_be_kept_apart():
    sheets = {
        site: [["Species", "Count"], *([row[0], row[i]] for row in SITES[1:])] for i, site in enumerate(SITES[0]) if i
    }
    book = xlsx(Notes=[["Walk slowly"]], **sheets)
    assert (dict(read(book).pooled), read(book).questions) == (POOLED, ())
    assert {name: group.first.size for name, group in read(book, by="sheet").groups.items()} == {
        "North": 23,
        "South": 28,
        "Marsh": 37,
    }
    assert read(book, sheet="South").first.size == 28
    assert read(book, pool_sheet=("South", "Marsh")).first.size == 65


def test_files_in_turn_are_phases_unless_pooled():
    files = [[["Species", "Count"], *([row[0], row[i]] for row in SITES[1:])] for i in (1, 2, 3)]
    surveys = read(*files[:2]), read(*files[:2], pool=True), read(*files), read(*files, pool=True)
    assert [(survey.first.size, survey.follow_up.size) for survey in surveys] == [(23, 28), (51, 0), (23, 65), (88, 0)]
    assert list(read(*files[:2], by="file").groups) == ["file1", "file2"]


def test_a_sheet_that_restates_another_is_not_added_to_it():
    scaled = [PLOTS[0], *([row[0], *(10 * count for count in row[1:])] for row in PLOTS[1:])]
    assert [found[A] for found in answers(xlsx(Counted=PLOTS, Scaled=scaled), "guessed_sheet")] == [18, 180]
    assert read(xlsx(Counted=PLOTS, Again=PLOTS)).questions == ()


def test_a_summary_beside_a_log_is_not_read_with_it():
    rows = [
        [*row, "", *other] for row, other in zip(LOG, [["Species", "Total"], [A, 6], [B, 4], *[[]] * 12], strict=True)
    ]
    assert read(rows).pooled.size == 14


def test_tables_under_one_repeated_header_offer_each_as_an_answer():
    rows = [[*row, "", *row] for row in TALLY]
    with pytest.raises(Undecided) as refusal:
        read(rows)
    assert [read(rows, **answer.choices).first.size for answer in refusal.value.question.answers] == [6, 6]


def test_hidden_columns_and_rows_are_counted_and_asked_about():
    def hide(sheet):
        sheet.column_dimensions["D"].hidden = sheet.row_dimensions[5].hidden = True

    assert [found[A] for found in answers(xlsx(SITES, hide), "hidden_columns")] == [34, 23]
    assert [D in found for found in answers(xlsx(SITES, hide), "hidden_rows")] == [True, False]


def test_columns_are_put_in_and_left_out_by_name_or_range():
    assert read(SITES, skip_column="C:D").first.size == read(SITES, sample_column="North").first.size == 23
    assert (
        read(SITES, sample_column="South:Marsh").first.size == read(SITES, follow_up_column="C:D").follow_up.size == 65
    )
    assert read(beside(PLOTS, 1, Depth=[5, 5, 6, 7]), keep_column="Depth").first["Depth"] == 23
    assert set(read(transposed(SITES), skip_column=A).names) == {B, C, D}


@pytest.mark.parametrize("options", [{"count": "North"}, {"species": "Species"}, {"first_column": "North"}])
def test_a_flag_that_the_layout_cannot_obey_is_refused(options):
    with pytest.raises(SurveyError, match="no column holds the names"):
        read(SITES, layout="species-columns", **options)


@pytest.mark.parametrize("label", ["Plots", "Fallen", "nT", "Trap nights"])
def test_incidence_frequencies_under_any_label(label):
    survey = read([SITES[0], [label, 40, 30, 25], *SITES[1:]], incidence=True, by="site")
    assert {name: group.pooled_incidence.units for name, group in survey.groups.items()} == {
        "North": 40,
        "South": 30,
        "Marsh": 25,
    }


@pytest.mark.parametrize("content", ["Reef\n60\n40\n7200\n3\n", [["Species", "Reef"], ["nT", 60], [A, 7200], [B, 2]]])
def test_a_frequency_above_the_number_of_units_is_refused(content):
    with pytest.raises(SurveyError, match="60 sample units, yet a species is in 7,200"):
        read(content, incidence=True)


@pytest.mark.parametrize("content", ["Abundance,Number of species\n1,4\n2,2\n3,1\n", "k,fk\n1,4\n2,2\n3,1\n"])
def test_frequency_counts(content):
    assert sorted(read(content).first.values()) == [1, 1, 1, 1, 2, 2, 3]


def test_every_piece_of_evidence_has_a_weight_and_a_reason():
    measures = "".join(path.read_text(encoding="utf-8") for path in Path(weights.__file__).parent.glob("*.py"))
    table = weights.LINE | weights.CANDIDATE
    assert set(re.findall(r'yield "(\w+)"', measures)) == set(table)
    assert all(row[-1].endswith(".") for row in table.values())


def test_the_candidates_can_be_printed_with_their_scores():
    printed = explain(Reader([source(PLOTS)]), Options()).splitlines()
    assert "names in the header" in printed[1]
    assert "scientific_names +5.0" in printed[2]


def random_survey(rng):
    """Counts by sample and species, under Latin names, common names or codes."""
    genera = ["Carabus", "Nebria", "Abax", "Amara", "Harpalus", "Leistus"]
    epithets = ["nitida", "viridis", "rufipes", "montanus", "palustris"]
    pairs = rng.sample([(genus, epithet) for genus in genera for epithet in epithets], rng.randint(6, 25))
    spell = rng.choice(
        ["{} {}".format, "{}_{}".format, lambda a, b: f"{b} {a} beetle", lambda a, b: (a[:3] + b[:3]).upper()]
    )
    means = {spell(*pair): rng.lognormvariate(-0.3, 1.2) for pair in pairs}
    samples = [f"P{i + 1}" for i in range(rng.randint(8, 30))]
    return {sample: {name: int(rng.expovariate(1 / mean)) for name, mean in means.items()} for sample in samples}


def covariates(rng, size):
    makers = [
        lambda i: round(rng.uniform(0, 30), 2),
        lambda i: rng.randint(400, 900),
        lambda i: 2015 + i * 3 // size,
        lambda i: i + 1,
        lambda i: rng.choice(["yes", "no"]),
        lambda i: rng.choice(["open", "shaded"]),
        lambda i: 1 + i * 4 // size,
    ]
    headers = rng.sample(["Xq", "var_a", "kolom", "Mesure", "zzz", "Feld", "temp", "Wert B"], rng.randint(0, 4))
    return {header: [make(i) for i in range(size)] for header in headers for make in [rng.choice(makers)]}


@pytest.mark.parametrize("seed", range(120))
def test_clutter_leaves_the_answer_or_a_question_that_leads_to_it(seed):
    rng = random.Random(seed)
    survey = random_survey(rng)
    names = list(survey["P1"])
    truth = {name.replace("_", " "): total for name in names if (total := sum(site[name] for site in survey.values()))}
    corner, name_header, count_header = (
        rng.choice([word, word, f"f{i}x"]) for i, word in enumerate(["Site", "Species", "Count"])
    )
    layout = rng.choice(["log", "across", "down"])
    if layout == "log":
        rows = [[corner, name_header, count_header]]
        rows += [[sample, name, count] for sample, counts in survey.items() for name, count in counts.items() if count]
    else:
        rows = [[corner, *names], *([sample, *counts.values()] for sample, counts in survey.items())]
        rows = rows if layout == "across" else [[name_header, *survey], *transposed(rows)[1:]]
        if rng.random() < 0.5:
            rows = [[*row, sum(row[1:]) if i else rng.choice(["Total", "", "Qq"])] for i, row in enumerate(rows)]
        if rng.random() < 0.5:
            rows.append([rng.choice(["Total", ""]), *map(sum, transposed(rows[1:])[1:])])
    if extra := covariates(rng, len(rows) - 1):
        rows = beside(rows, rng.choice([1, len(rows[0])]), **extra)
    look_up = [
        ["Species", "Size", "Winged"],
        *([name, round(rng.uniform(3, 30), 1), rng.randint(0, 1)] for name in names),
    ]
    sheets = rng.sample([("Blatt A", rows), ("Blatt B", look_up), ("Blatt C", [["Pitfalls"], ["Set in May"]])], 3)
    reader, options = Reader([source(xlsx(**dict(sheets)))]), Options()

    def leads_to_truth(options, answers_left):
        found = reader.read(options).survey
        further = (options.answered(answer.choices) for question in found.questions for answer in question.answers)
        return dict(found.pooled) == truth or (
            answers_left and any(leads_to_truth(chosen, answers_left - 1) for chosen in further)
        )

    assert leads_to_truth(options, answers_left=1)


def test_counts_ranked_from_the_commonest_down_are_not_taken_for_a_covariate():
    rows = [["Species", "North", "South"], *([f"sp{i}", 200 // (i + 1), 900 // (i + 1) ** 2] for i in range(150))]
    assert read(rows).first.size == sum(north + south for _, north, south in rows[1:])


def test_a_common_species_whose_code_spells_a_measurement_is_counted():
    rng = np.random.default_rng(1)
    codes = ["Cx.sal", "Ae.albo", "Ae.cin", "Ps.fer", "Cx.err", "An.punc"]
    table = rng.geometric(0.3, (30, 6)) - 1
    table[:, 0] = np.floor(rng.lognormal(1.5, 1.4, 30))
    rows = [["Trap", "Nights", *codes], *([f"T{i}", 10 + i % 2, *row] for i, row in enumerate(table.tolist()))]
    assert set(read(rows).names) == set(codes)


def sparse_plots(*last):
    rng = np.random.default_rng(2)
    table = np.hstack([rng.geometric(0.3, (20, 5)) - 1, 2 * np.eye(20, len(last), dtype=int)])
    header = ["Plot", "Agohet", "Allfal", "Brohor", "Calcil", "Erobra", *last]
    return [header, *([f"P{i}", *row] for i, row in enumerate(table.tolist()))]


def test_an_unidentified_plant_is_a_species_whatever_its_growth_form():
    assert len(read(sparse_plots("UNK_grass_1A", "Unknown shrub", "Unid. moss 2"), tidy_names=False).names) == 8


def test_a_rare_column_beside_the_species_is_not_left_out_on_a_word_in_silence():
    assert [len(found) for found in answers(sparse_plots("Low value", "High value"), "doubtful_columns")] == [5, 7]


def test_a_failed_trap_is_no_species_but_was_still_set():
    rows = [["Trap", "Species"], *([i % 3, name] for i, name in enumerate([A, B, A, "Rock dove", A]))]
    rows += [[3, "Trap Malfunction"], [4, "bare ground"]]
    assert [len(found) for found in answers(rows, "non_species")] == [3, 5]
    assert read(rows).units.size == 5


def test_odd_columns_past_a_column_of_notes_are_asked_about():
    rows = sparse_plots("Lacser", "Lupbic", "Miccal", "Plaere", "Poasec", "Vulmic")
    rows = [[*rows[0], "Notes", "Flood mark 1"], *([*row, "wet", i % 4 * (i % 3)] for i, row in enumerate(rows[1:]))]
    assert sorted(len(found) for found in answers(rows, "doubtful_columns")) == [11, 12]


def test_codes_that_tell_the_unknown_apart_are_offered():
    named = [[A, "PARMAJ"], [B, "SITEUR"], [C, "TURMER"], ["Unknown", "PICSPP"], ["Unknown", "CORSPP"]]
    rows = [["Species", "Codsp", "Count"], *([*named[i % 5], 1 + i % 3] for i in range(30))]
    assert [len(found) for found in answers(rows, "guessed_species", tidy_names=False)] == [4, 5]


def test_a_sheet_of_other_things_at_the_same_sites_is_not_pooled():
    beetles = sparse_plots("Lacser", "Lupbic", "Miccal")
    trees = [["Plot", "Pt", "Bp", "Ab", "Ll", "Pb"], *([row[0], *row[5:0:-1]] for row in beetles[1:])]
    assert set(read(xlsx(beetles=beetles, trees=trees)).names) == set(beetles[0][1:])


def test_semicolons_in_every_remark_leave_the_comma_the_delimiter():
    rows = [["Plot", "Species", "Key", "Count"], *(["a", name, "Parts 1; 2; 7; 9", 2] for name in (A, B, A, C))]
    assert dict(read(rows).pooled) == {A: 4, B: 2, C: 2}


def test_numbered_rows_are_not_the_species_beside_their_names():
    rows = [["taxa_id", "trap", "validated_name", 1969, 1970, 1971]]
    rows += [[f"diptera{i + 1}", "AB"[i % 2], NAMES[i % 5], i % 3, i % 7, 1 + i % 2] for i in range(60)]
    assert set(read(rows).names) == set(NAMES)


def test_a_sheet_of_biomass_is_not_pooled_with_the_counts():
    counts = sparse_plots("Lacser", "Lupbic", "Miccal")
    biomass = [counts[0], *([f"{row[0]} dry", *(0.37 * cell for cell in row[1:])] for row in counts[1:])]
    assert read(xlsx(Counts=counts, Weighed=biomass)).pooled.size == sum(sum(row[1:]) for row in counts[1:])


def test_a_few_species_headed_as_abundances_after_many_covariates():
    header = ["Event", "Gear", "Year", "Lat", "Long", "Depth", "Temp"]
    header += [f"{fish}.Abund" for fish in ("Sea.Bass", "Red.Porgy", "Red.Snapper", "Scamp", "Grunt")]
    rows = [
        [f"2000-{i // 3}", "x", 2000, 31.3 + i, -80.8, 16 + i, 22.7, *row[1:]]
        for i, row in enumerate(sparse_plots()[1:])
    ]
    assert len(read([header, *rows]).names) == 5


def test_the_commonest_species_at_the_edge_is_not_left_out_in_silence():
    header, *rows = sparse_plots("Lacser", "Lupbic", "Miccal")
    common = np.random.default_rng(3).negative_binomial(2, 0.03, len(rows)) + 2
    rows = [[row[0], int(count), *row[1:]] for row, count in zip(rows, common, strict=True)]
    found = answers([[header[0], "big hairy one", *header[1:]], *rows], "doubtful_columns")
    assert sorted(map(len, found)) == [8, 9]
