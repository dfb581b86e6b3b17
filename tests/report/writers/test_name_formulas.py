"""LibreOffice calculates the workbook, and the app reads the same file."""

import pytest

from survey_app import two_phase
from survey_app.report.writers.field_workbook import COMPLETE, field_workbook
from tests.helpers import filled, libreoffice, read, values_of

# Each pair is a name in the first sample and one in the follow-up.
PLAINLY_ONE = [
    ("Carex sp.", "Carex sp"),
    ("Cetti's Warbler", "Cetti’s warbler"),
    ("Parus_major", " parus  MAJOR."),
    ("Pica\u00a0pica", "Pica\tpica"),
    ("Sitta euro\u00adpaea\u200b", "Sittaeuropaea"),
    ("Weißstorch", "WEISSSTORCH"),
    ("Ιτιάς", "ΙΤΙΆΣ"),
    ("'=1+1", "=1+1"),
    ("Isoëtes lacustris", "ISOËTES LACUSTRIS"),
    ("ヒバリ", "ヒバリ"),
    ("Rumex acetosa", "Rumex acetosa"),
]
PLAINLY_TWO = [
    ("Poa sp. A", "Poa sp. B"),
    ("Juncus sp.", "Juncus spp."),
    ("Salix sp?", "Salix spx"),
    ("S*", "Sx"),
    ("Motacilla alba alba", "Motacilla alba"),
    ("Great Spotted Woodpecker", "Great Spotted Cuckoo"),
    ("Mésange", "Mesange"),
    ("Morph 1.1", "Morph 11"),
    ("Rubus sp..", "Rubus sp"),
]
WITH_AUTHORS = [
    ("Bellis perennis L.", "Bellis perennis"),
    ("Poa annua", "Poa annua L"),
    ("Turdus merula Linnaeus, 1758", "turdus merula"),
    ("Erithacus rubecula (Linnaeus, 1758)", "Erithacus rubecula L."),
    ("Carex nigra (L.) Reichard", "Carex nigra"),
    ("Quercus petraea (Matt.) Liebl.", "Quercus petraea Liebl."),
    ("Bombus humilis de Geer, 1773", "Bombus humilis"),
    ("Carabus (Megodontus) violaceus", "Carabus violaceus"),
    ("Corvus corone cornix Linnaeus, 1758", "Corvus corone cornix"),
    ("Festuca rubra L. subsp. juncea (Hack.) K.Richt.", "Festuca rubra subsp. juncea"),
    ("Andrena Fabricius, 1775", "Andrena"),
    ("ALNUS GLUTINOSA GAERTN.", "Alnus glutinosa"),
]
BEYOND_FORMULAS = [
    ("Isoe\u0308tes echinospora", "Isoëtes echinospora"),
    ("Carex \ufb02acca", "Carex flacca"),
    ("Ｐoa", "Poa"),
    ("Apis mellifera Site 3", "Apis mellifera"),
    ("Vespa crabro d'Orbigny", "Vespa crabro"),
    ("Sylvia\u2009borin", "Sylvia borin"),
]


def calculated(pairs, folder):
    first = [(None, name) for name, _ in pairs]
    later = [("Follow-up", other) for _, other in pairs]
    data = filled(field_workbook(spare_rows=2 * len(pairs)), first + later)
    return values_of(libreoffice(data, folder)), two_phase(read(data, tidy_names=False))


def check_agreement(book, found):
    sheet = book["Progress"]
    pending = [cell.value for cell in sheet["A"][9:] if cell.value]
    assert (sheet["B5"].value, len(pending)) == (found.m3, len(found.pending)), (pending, found.pending)
    assert sheet["B6"].value == pytest.approx(found.m4)
    assert (sheet["A1"].value == COMPLETE) == (not found.pending)


@pytest.mark.parametrize(("pairs", "pending"), [(PLAINLY_ONE, 0), (PLAINLY_ONE + PLAINLY_TWO, len(PLAINLY_TWO))])
def test_plain_variants_agree_with_no_flag(pairs, pending, tmp_path):
    book, found = calculated(pairs, tmp_path)
    check_agreement(book, found)
    assert (len(found.pending), book["Progress"]["A2"].value or None) == (pending, None)


def flagged_rows(book):
    header, *rows = book["Spellings"].values
    return [row[0] for row in rows if row[header.index("flag")]]


def test_each_name_that_differs_by_an_author_is_flagged(tmp_path):
    book, found = calculated(WITH_AUTHORS, tmp_path)
    assert not found.pending
    assert {(row - 2) % len(WITH_AUTHORS) for row in flagged_rows(book)} == set(range(len(WITH_AUTHORS)))
    assert "It may hold an author" in book["Progress"]["A2"].value


def test_authors_that_are_always_written_alike_need_no_flag(tmp_path):
    book, found = calculated([(name, name) for name, _ in WITH_AUTHORS], tmp_path)
    check_agreement(book, found)
    assert (found.m3, flagged_rows(book)) == (len(WITH_AUTHORS), [])


def test_what_a_formula_cannot_match_is_flagged(tmp_path):
    book, _ = calculated(BEYOND_FORMULAS, tmp_path)
    assert flagged_rows(book) == list(range(2, len(BEYOND_FORMULAS) + 2))
    assert book["Progress"]["A2"].value.startswith(f"Check “{BEYOND_FORMULAS[0][0]}” in row 2")
