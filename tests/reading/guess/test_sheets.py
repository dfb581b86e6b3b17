"""Sheets that are copies, summaries, years or other surveys."""

import random
from collections import Counter

from tests.helpers import read, reading, xlsx

NAMES = [f"{genus} {epithet}" for genus in ("Bombus", "Andrena", "Osmia") for epithet in ("rufa", "alpina", "minor")]


def log(seed, names=NAMES, size=40):
    rng = random.Random(seed)
    return [[f"P{i // 8}", rng.choice(names), rng.choice([1, 1, 1, 2, 3, 9])] for i in range(size)]


def matrix(seed, labels):
    rng = random.Random(seed)
    return [[*labels, *NAMES], *([f"{label[0]}{i}" for label in labels] + rng.choices(range(6), k=9) for i in range(6))]


def total(*matrices):
    return sum(sum(row[-9:]) for rows in matrices for row in rows[1:])


def choices(survey):
    return [answer.choices for question in survey.questions for answer in question.answers]


def test_a_sheet_is_not_pooled_with_its_source_that_has_another_column():
    rows = [[*row, "net", "AB"] for row in log(1)]
    header = ["Plot", "Species", "Count", "Method", "Observer"]
    book = xlsx(Workers=[header, *rows[:30]], Everything=[[*header, "Caste"], *([*row, "w"] for row in rows)])
    assert read(book, count="Count").first.size in (sum(row[2] for row in rows[:30]), sum(row[2] for row in rows))


def test_a_copy_is_known_though_its_blanks_were_filled_with_zeros():
    rows, header = log(1), ["Plot", "Species", "Count", "Damaged"]
    book = xlsx(Checked=[header, *([*row, 0] for row in rows)], Typed=[header, *([*row, ""] for row in rows)])
    assert read(book, count="Count").first.size == sum(row[2] for row in rows)


def test_yearly_sheets_are_pooled_though_their_headers_drift():
    years = matrix(1, ["Plot", "Code", "Block"]), matrix(2, ["Quadrat"]), matrix(3, ["Quadrat", "Block"])
    survey = read(xlsx(**{f"Bees {2011 + i}": rows for i, rows in enumerate(years)}))
    assert survey.first.size == total(*years)
    assert not survey.questions


def test_other_sheets_whose_headers_drift_are_pooled_by_an_answer_or_on_request():
    spring, autumn = matrix(1, ["Plot", "Code", "Block"]), matrix(2, ["Quadrat"])
    book = xlsx(Spring=spring, Autumn=autumn)
    assert {"pool_sheet": ("Spring", "Autumn")} in choices(read(book))
    assert read(book, pool=True).first.size == total(spring, autumn)


def test_all_the_sheets_of_one_shape_are_pooled_on_request_whatever_their_species():
    low, high = matrix(1, ["Plot", "Code", "Block"]), matrix(2, ["Quadrat"])
    high[0][1:] = [name.replace("rufa", "nigra").replace("minor", "major").replace("alpina", "alba") for name in NAMES]
    assert read(xlsx(Low=low, High=high), pool=True).first.size == total(low, high)


def test_a_sheet_of_means_is_not_pooled_with_its_quadrats():
    quadrats = [[row[0], site, *(n / 10 for n in row[1:])] for site in "AB" for row in matrix(site, [site])[1:]]
    means = [["-", site, *(sum(row[c] for row in quadrats if site in row) / 6 for c in range(2, 11))] for site in "AB"]
    header = ["Quadrat", "Site", *NAMES]
    assert read(xlsx(Sheet1=[header, *quadrats], Sheet2=[header, *means])).units.size == 12


def test_a_sheet_named_as_a_summary_is_not_read_unasked():
    summary = [["Species", "P1", "P2", "P3", "P4"], *([name, i**2, 2, 0, i % 3] for i, name in enumerate(NAMES))]
    records = [["Plot", "Species"], *([plot, name] for plot, name, _ in log(1, ["Ab", "Ab", "Ab", "Cd", "Ef", "Gh"]))]
    assert {"sheet": "Sheet2"} in choices(read(xlsx(Summary=summary, Sheet2=records)))


def test_a_long_sheet_keeps_its_own_column_of_names():
    header, bees = ["Plot", "Species", "Count", "Taxon"], [[*row, ""] for row in log(2, size=400)]
    moths = [[plot, name.split()[0], count, name] for plot, name, count in log(1, size=240)]
    assert "Bombus" not in read(xlsx(Bees=[header, *bees], Moths=[header, *moths]), tidy_names=False).names


def test_the_log_is_read_and_not_its_summary():
    stems = [[plot, code] for plot, code, _ in log(2, ["Qr", "Fs", "Fs", "Fs", "Ap", "Bp"])]
    tally = Counter(code for _, code in stems)
    book = xlsx(Diversity=[["Species", "Count"], *tally.items()], Stems=[["Plot", "Species"], *stems])
    assert read(book).units.size == 5


def test_a_worksheet_of_shares_is_a_summary_even_when_out_of_date():
    stems = [[plot, code] for plot, code, _ in log(2, ["Qr", "Fs", "Fs", "Fs", "Ap", "Bp"])]
    shares = [[code, n, n / 90] for code, n in {"Qr": 21, "Fs": 52, "Ap": 16, "Bp": 1}.items()]
    survey = read(xlsx(Shannon=[["Species", "Count", "p"], *shares], Stems=[["Plot", "Species"], *stems]))
    assert survey.first.size == len(stems)
    assert {"sheet": "Shannon"} in choices(survey)


def test_pooled_sheets_with_other_headers_and_species_are_offered_alone():
    header = ["Plot", "Species", "Count"]
    canopy = [[*header, "Observer"], *([*row, "AB"] for row in log(1, NAMES[:5]))]
    survey = read(xlsx(Canopy=canopy, Ground=[header, *log(2, NAMES[4:])]))
    assert choices(survey) == [{"pool_sheet": ("Canopy", "Ground")}, {"sheet": "Canopy"}, {"sheet": "Ground"}]


def test_a_cleaned_matrix_is_no_summary_of_one_that_lists_species_twice():
    cleaned = matrix(5, ["Plot"])
    header, *species = map(list, zip(*cleaned, strict=True))
    halves = [[name, *((n + odd) // 2 for n in row)] for name, *row in species for odd in (0, 1)]
    (table,) = reading(xlsx(Data=cleaned, Sorting=[header, *halves])).tables
    assert table.sheet.name == "Data"


def test_a_sheet_of_totals_is_not_pooled_with_its_parts():
    parts = [Counter(name for _, name, _ in log(seed, size=30)) for seed in (1, 2, 3)]
    tallies = dict(zip(["Wood", "Heath", "Fen", "Reserve"], [*parts, sum(parts, Counter())], strict=True))
    assert (
        read(xlsx(**{name: [["Species", "Count"], *tally.items()] for name, tally in tallies.items()})).first.size == 90
    )


def test_a_sheet_named_as_anothers_discards_is_not_pooled_with_it():
    header = ["Plot", "Species", "Count"]
    book = xlsx(**{"Bees": [header, *log(1)], "removed bees": [header, *log(2, size=9)]})
    assert read(book).first.size == sum(row[2] for row in log(1))


def test_a_log_with_densities_is_no_summary_of_their_pivots():
    rows = [[f"P{i}", name, 1 + i * j % 5] for i in range(6) for j, name in enumerate(NAMES) if (i + j) % 3]
    densities = {(plot, name): count / 0.07 for plot, name, count in rows}

    def pivot(plots):
        return [
            ["Plot", *NAMES],
            *([plot, *(densities.get((f"P{i}", name), 0) for name in NAMES)] for i, plot in enumerate(plots)),
        ]

    data = [["Plot", "Species", "Count", "Density"], *([*row, row[2] / 0.07] for row in rows)]
    book = xlsx(Data=data, Plots=pivot("ABCDEF"), Zones=pivot("UVWXYZ"))
    assert read(book).first.size == sum(row[2] for row in rows)


def test_a_matrix_is_read_and_not_an_extract_of_its_samples():
    whole = [*matrix(1, ["Plot"]), *([f"Q{row[0]}", *row[1:]] for row in matrix(2, ["Plot"])[1:])]
    assert read(xlsx(Data=whole[:7], Sheet2=whole)).first.size == total(whole)


def test_a_long_log_of_single_plants_beats_a_short_sheet_with_counts():
    codes = ["PIPJ", "ABCO", "CADE", "PSME", "QUKE", "PILA"]
    seedlings = [["Plot", "Species"], *([f"P{i // 10}", codes[i * i % 11 % 6]] for i in range(300))]
    transects = [["Plot", "Species", "Count"], *([f"T{i}", codes[i % 3], 1 + i * i % 7] for i in range(12))]
    assert read(xlsx(Seedlings=seedlings, Transects=transects)).pooled.size == 300


def test_a_few_columns_of_other_things_are_not_pooled_with_the_species():
    trees = ["Abies alba", "Picea abies", "Fagus sylvatica", "Acer campestre", "Ilex aquifolium", "Taxus baccata"]
    counts = [["depth", *trees], *([i, *((i * k) % 5 for k in range(1, 7))] for i in range(1, 21))]
    states = [["depth", "pristine", "dissolving", "broken"], *([i, i * i % 37, i % 7 * 9, i % 3] for i in range(1, 21))]
    assert set(read(xlsx(counts=counts, states=states)).names) <= set(trees)
