"""Which column holds the species, and which numbers only look like counts."""

import hashlib
import random

import pytest

from survey_app.reading.guess.profiling.labels import Shape, known_taxon, look_of
from survey_app.reading.words.role_words import tokens
from tests.helpers import A, B, C, D, read

TREES = ["Morbula alata", "Tervia lucida", "Quistra parva", "Olmeria dura"]
FISH = ["Salmo trutta", "Esox lucius", "Perca fluviatilis", "Tinca tinca"]


def summary(rows, **options):
    survey = read(rows, **options)
    counts = dict(survey.pooled)
    return sum(counts.values()), len(counts), [question.code for question in survey.questions]


@pytest.mark.parametrize("unit", [1, 0.1])
@pytest.mark.parametrize("scored", [False, True])
def test_a_census_has_one_stem_in_each_row(unit, scored):
    draw = random.Random(1)
    rows = [["Plot", "Species"]]
    for census in (1, 2, 3):
        rows[0] += [f"m{census}", f"v{census}"] if scored else [f"m{census}"]
    for stem in range(40):
        row, size = [f"P{stem // 10}", TREES[stem % 7 % 4]], draw.randint(100, 700)
        for _ in range(3):
            size += draw.randint(0, 15)
            row += [round(size * unit, 1), draw.randint(1, 4)] if scored else [round(size * unit, 1)]
        rows.append(row)
    assert summary(rows) == (40, 4, [])


def test_a_count_beside_two_lengths_is_still_the_count():
    rows = [["Species", "Count", "FL", "TL"]]
    rows += [[FISH[i % 4], 1 + i % 3, 60 + 17 * i, 66 + 18 * i] for i in random.Random(2).sample(range(30), 30)]
    assert summary(rows) == (60, 4, [])


@pytest.mark.parametrize("header", ["n_images", "Number of photos", "Pulse count", "nPics"])
def test_pictures_and_pulses_are_no_individuals(header):
    numbers = [1, 1, 3, 1, 24, 2, 1, 9, 1, 2, 1, 40]
    rows = [["Station", "Species", header]]
    rows += [[f"S{i // 4}", [A, B, A, C, A][i % 5], number] for i, number in enumerate(numbers)]
    assert summary(rows) == (12, 3, [])


def test_numbered_photos_may_be_samples():
    assert summary([["Species", "Photo 1", "Photo 2"], [A, 3, 0], [B, 1, 7], [C, 0, 2]]) == (13, 3, [])


def variants(header, name, assigned):
    draw = random.Random(3)
    rows = [[header, "Mud1", "Mud2", "Mud3", "Mud4", "Phylum", "Species"]]
    for i in range(24):
        reads = [draw.choice([0, 0, 1, 4, 35, 610]) for _ in range(3)]
        rows.append([name(i), *reads, 2 + i * i % 17, "Chordata", assigned[i % len(assigned)]])
    return rows


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("", "Zotu{}".format),
        ("Feature ID", lambda i: hashlib.md5(bytes(i)).hexdigest()),
        ("#OTU ID", "Otu{:04}".format),
    ],
)
def test_otus_are_the_species_beside_their_ranks(header, name):
    rows = variants(header, name, [*TREES[:2], "NA"])
    assert summary(rows)[:2] == (sum(sum(row[1:5]) for row in rows[1:]), 24)


def test_sequences_that_are_all_assigned_count_as_their_species():
    assert summary(variants("seq", lambda i: "ACGT" * 9 + "A" * i, FISH))[1] == 4


def test_site_codes_that_end_like_latin_are_no_species():
    codes = ["TEAL", "QUPA2", "OLDU", "MOAL3", "VIRE", "KESA12"]
    rows = [["Site", "Code", "Count"]]
    rows += [[f"GLEN_VegPla_{site}", codes[site * i % 6], 1 + i * i] for site in range(1, 10) for i in range(3)]
    assert summary(rows)[1:] == (6, [])


def test_real_taxa_outweigh_places_that_look_latin():
    places = ["Fontana bruna", "Costera alta", "Pradera longa", "Riviera secca", "Collina magna"]
    rows = [["aa", "bb"], *([places[i % 9 % 5], [A, A, B, C, A, D, B][i % 7]] for i in range(40))]
    assert set(dict(read(rows).pooled)) == {A, B, C, D}


def test_an_unknown_name_is_still_a_binomial():
    assert (known_taxon(A), known_taxon(TREES[0]), look_of(TREES[0])) == (1, 0, Shape.BINOMIAL)


@pytest.mark.parametrize("mark", ["201907{:02}", "61.20{:02}"])
def test_the_name_that_a_day_or_a_position_fixes_is_the_site(mark):
    places = ["Kivikko", "Rantala", "Harjula", "Koivikko", "Niemi", "Lampela", "Ojala", "Korpi"]
    birds = ["peippo", "talitiainen", "punarinta", "hippiainen", "rautiainen", "sirittaja", "kiuru"]
    rows = [["kohde", "merkki", "havaittu", "Count"]]
    for site, place in enumerate(places):
        rows += [[place, mark.format(site + 11), birds[(site + i) % 7], 1 + i * site] for i in range(4)]
    assert set(dict(read(rows).pooled)) == set(birds)


def test_whole_names_are_preferred_to_their_parts():
    names = [A, B, C, D, A, A, B, *FISH]
    rows = [["Genus", "Species", "Binomial"], *([*name.split(), name] for name in names), ["Parus", "maior", A]]
    assert dict(read(rows).pooled)[A] == 4


def test_korean_words_stay_whole():
    assert tokens("개체수") == ["개체수"]
