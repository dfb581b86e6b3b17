"""Which names are no distinct species, and what each counts as."""

import pytest

from survey_app.taxa.tidying import suggest

SEDGES = ["Carex nigra", "Carex flava", "Juncus effusus", "Poa annua", "Parus major", "Fringilla coelebs"]
BIRDS = ["Mallard", "Wren", "Wren Babbler", "Great Tit", "Herring Gull", "Greater Scaup", "Chaffinch"]


def changes(records):
    return {suggestion.name: suggestion.target for suggestion in suggest(records) if suggestion.sure}


def doubts(records, sightings=None):
    return {found.name: found.target for found in suggest(records, sightings=sightings) if not found.sure}


def beside(others, *names):
    return changes(dict.fromkeys(others, 9) | dict.fromkeys(names, 1))


@pytest.mark.parametrize(
    ("name", "counts_as"),
    [
        ("Fringilla coelesb", "Fringilla coelebs"),
        ("Fringila coelebs", "Fringilla coelebs"),
        ("Fringila coelbs", "Fringilla coelebs"),
        ("Pao annua", "Poa annua"),
        ("Juncus effusa", "Juncus effusus"),
        ("Fryngilla coelebs", "Fringilla coelebs"),
        ("Carex s.s. nigra", "Carex nigra"),
        ("P. major", "Parus major"),
        ("Parus major juv.", "Parus major"),
        ("Parus major (f)", "Parus major"),
        ("Carex cf. nigra", "Carex nigra"),
        ("Carex nigra?", "Carex nigra"),
        ("Carex nigra*", "Carex nigra"),
        ("*Carex nigra*", "Carex nigra"),
        ("† Parus major juv.", "Parus major"),
        ("<i>Carex</i> cf. <I>nigra</I>", "Carex nigra"),
        ("Carex&nbsp;nigra", "Carex nigra"),
        ("<em>Parus major newtoni</em>", "Parus major"),
        ("Carex flava agg.", "Carex flava"),
        ("Parus major newtoni", "Parus major"),
        ("Poa annua subsp. exilis", "Poa annua"),
    ],
)
def test_slips_forms_and_subspecies_join_their_species(name, counts_as):
    assert beside(SEDGES, name) == {name: counts_as}


@pytest.mark.parametrize(
    ("name", "counts_as"),
    [
        ("Chafinch", "Chaffinch"),
        ("Great Tt", "Great Tit"),
        ("Great-Tit", "Great Tit"),
        ("Mallard (f)", "Mallard"),
        ("Mallard juv", "Mallard"),
        ("Wren x2", "Wren"),
        ("Mallard (Domestic type)", "Mallard"),
        ("Herring Gull (American)", "Herring Gull"),
        ("Great Tit newtoni", "Great Tit"),
        ("Wren, Mallard", ""),
        ("False trigger", ""),
        ("sprung", ""),
        ("gull sp.", ""),
        ("Greater/Lesser Scaup", ""),
        ("Unidentified bird", ""),
        *((name, "") for name in ("TBC", "t.b.c.", "xxx", "not sure", "Don't know", "No birds", "Nothing seen")),
    ],
)
def test_common_names(name, counts_as):
    assert beside(BIRDS, name) == {name: counts_as}


@pytest.mark.parametrize(
    "name",
    [
        *("Carex sp.", "Carex", "Carex spp", "Carex indet.", "Unidentified Carex", "Carrex sp.", "Cyperaceae"),
        "Carex Linnaeus 1753",
        *("Poales", "Aves", "Carex nigra/flava", "Carex nigra x elata", "Unknown", "escaped", "NoID", "sp escapó"),
    ],
)
def test_names_that_add_nothing_are_left_out(name):
    assert beside(SEDGES, name) == {name: ""}


@pytest.mark.parametrize(
    "name",
    [
        *("Salix sp.", "Salicaceae", "Diptera", "Salix cf. alba", "Salix alba/fragilis", "Carex incerta"),
        *("Carex sp. 1", "Carex sp. B", "Carex #64", "Carex aff. nigra", "Unknown grass 3", "Carex x involuta"),
        *("Carex inventata", "Unknown grass with hairy leaves", "Salix alba vitellina"),
        *("other Cyperaceae", "Inventatia unknown"),
    ],
)
def test_morphospecies_unknown_names_and_taxa_with_no_member_stay(name):
    assert beside(SEDGES, name) == {}


def test_the_known_spelling_is_right_whichever_is_commoner():
    records = {"Micronycteris microtis": 1, "Micronycters microtis": 20, "Artibeus jamaicensis": 26}
    assert changes(records | {"Artibeus jamaisensis": 10}) == {
        "Micronycters microtis": "Micronycteris microtis",
        "Artibeus jamaisensis": "Artibeus jamaicensis",
    }


def test_two_known_species_are_never_merged():
    assert changes({"Carex arcta": 1, "Carex arctata": 90}) == {}
    assert changes({"Carex alta": 1, "Carex alata": 90, "Carex elata": 90}) == {}


def test_many_slips_of_one_name_all_join_it():
    slips = [f"Fringilla {word}" for word in ("ceolebs", "colebs", "coelbs", "coellebs", "coeelbs", "coelebbs")]
    assert beside(SEDGES, *slips) == dict.fromkeys(slips, "Fringilla coelebs")


@pytest.mark.parametrize(
    "names",
    [
        "Parus major, Parus minor, Carex flava, Carex flacca, Acalypha macrostachya, Acalypha microstachya, "
        "Picea rubra, Picea rubens, Bidens bipartita, Bidens tripartita, Uria aalge, Aira aalge",
        "Otu 0011, Otu 0012, PIPR, PIPA, Great Tit, Grey Tit, Morph A, Morph B, Morph 1.1, Morph 11",
        "astten, astken, atrcon, atrcan, stapin, stipin, poafen, poapra",
        "common wood, common wood nymph, Ground beetle (small), Ground beetle (large)",
        "Ground Beetle (small), Ground Beetle (Large), Wolf Spider (Pardosa), Wolf Spider (Trochosa), The Uncertain",
        "Solidago #64, Solidago #65, Solidago canadensis",
        "Baetidae, Baetis, Diptera, Chironomidae, Chironominae, Nemoura, Plecoptera, Veliidae, Perliidae",
    ],
)
def test_lists_with_nothing_to_tidy(names):
    assert changes(dict.fromkeys(names.split(", "), 2)) == {}


def test_forms_of_one_genus_are_one_taxon_or_go_together():
    assert beside(SEDGES, "Salix", "Salix sp.", "Salix spp.") == {"Salix sp.": "Salix", "Salix spp.": "Salix"}
    assert beside(SEDGES, "Carex", "Carex sp.") == {"Carex": "", "Carex sp.": ""}


def test_a_family_adds_nothing_beside_a_genus_that_stands_as_a_taxon():
    assert beside(SEDGES, "Salix sp.", "Salicaceae") == {"Salicaceae": ""}


def test_two_subspecies_become_their_species():
    names = ["Motacilla alba yarrellii", "Motacilla alba alba"]
    assert beside(SEDGES, *names) == dict.fromkeys(names, "Motacilla alba")


def test_a_family_before_each_name_makes_no_subspecies():
    names = ["Cyperaceae Carex nigra", "Cyperaceae Carex flava", "Poales Poaceae Poa annua", "Poaceae Poa alpina"]
    unnamed = ["Poaceae Indet sp1", "Cyperaceae Indet sp1"]
    assert beside(names, *unnamed, "Cyperaceae Carex sp") == {"Cyperaceae Carex sp": ""}


@pytest.mark.parametrize(
    ("records", "name", "counts_as"),
    [
        ({"Carex sp.": 5, "Carex nigra": 9}, "Carex sp.", ""),
        ({"Carex sp.": 1, "Carex sp. 2": 9, "Poa annua": 9}, "Carex sp.", ""),
        ({"Myotis brandtii/mystacinus": 40, "Myotis brandtii": 1}, "Myotis brandtii/mystacinus", ""),
        (dict.fromkeys(BIRDS, 9) | {"Selasphorus sp.": 1}, "Selasphorus sp.", ""),
        ({"Moose": 40, "Mouse": 1, "Red Fox": 9}, "Mouse", "Moose"),
        ({"Parus major": 9, "Parus mayor": 1}, "Parus mayor", "Parus major"),
        ({"Canis lupus": 2, "Canis lupus familiaris": 9}, "Canis lupus familiaris", "Canis lupus"),
        ({"Anas aensis": 1, "Anas bensis": 1}, "Anas aensis", "Anas bensis"),
    ],
    ids=["common", "first of a series", "pair", "among common names", "English", "real words", "dog", "both unknown"],
)
def test_what_may_be_a_species_of_its_own_is_only_doubted(records, name, counts_as):
    assert (doubts(records), changes(records)) == ({name: counts_as}, {})


def test_one_large_shoal_is_doubted():
    records = {"Mugil sp.": 1, "Mugil cephalus": 9}
    assert (doubts(records), doubts(records, {"Mugil sp.": 653, "Mugil cephalus": 40})) == ({}, {"Mugil sp.": ""})


@pytest.mark.parametrize(
    "name", ["Carex nigra Juncus effusus", "complex", "Carex other", "Unidentified amphipod", "unid syllids"]
)
def test_what_may_be_a_further_species_stays(name):
    assert beside(SEDGES, name) == {}


def test_an_unidentified_member_of_a_group_goes_beside_a_named_one():
    assert beside([*SEDGES, "Gammarus pulex"], "Unidentified amphipod") == {"Unidentified amphipod": ""}


def test_codes_of_two_clipped_words_are_no_typos():
    codes = ["care.nigr", "junc.effu", "poa.annu", "paru.majo", "frin.coel", "agro.cap", "fest.rub", "holc.lana"]
    assert beside(codes, "care.nig", "fest.rubs") == {}


def test_an_unknown_one_of_a_group_goes_only_beside_a_member():
    records = dict.fromkeys(BIRDS, 9) | {"Unknown gull": 1, "Unknown hawk": 1, "Unknown bird": 1, "lost": 1}
    assert changes(records) == {"Unknown gull": "", "Unknown bird": "", "lost": ""}
    assert doubts(records) == {"Unknown hawk": ""}


def test_a_letter_after_a_family_marks_a_morphospecies():
    assert beside(SEDGES, "Salicaceae", "SalicaceaeA") == {}


def test_a_code_that_spells_a_qualifier_is_a_species():
    assert beside(["HPAV", "RARD", "MEGR"], "SSTR", "AGGR", "SL") == {}


@pytest.mark.parametrize(("top", "under"), [("{} T", "{} S"), ("{} E3", "{} E1"), ("{}", "{}.1")])
def test_a_plant_in_several_layers_is_one_species(top, under):
    trees = ["Acer rubrum", "Fagus sylvatica", "Picea abies"]
    layers = {layer.format(name): name for name in trees for layer in (top, under)}
    assert beside(SEDGES, *layers) == {name: tree for name, tree in layers.items() if name != tree}
    assert beside(SEDGES, *list(layers)[:2]) == {}


def test_codes_may_be_in_layers_but_numbered_kinds_are_not():
    codes = {f"{code} - {layer}": code for code in ("PSME", "FRLA", "QURU") for layer in "TS"}
    assert beside(["ACCI"], *codes) == codes
    assert beside(BIRDS, *(f"{kind} {n}" for kind in ("Wolf spider", "Rove beetle", "Carex sp") for n in (1, 2))) == {}


def test_the_uncertain_may_be_a_moth():
    assert doubts({"Uncertain": 40, "Rustic": 12, "Heart and Dart": 90}) == {"Uncertain": ""}
