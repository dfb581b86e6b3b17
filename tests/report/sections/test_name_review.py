"""What untidy names do to a report: the figures, the review and the methods."""

import json

import numpy as np
import pandas as pd
import pytest

from survey_app import estimate_richness
from survey_app.options import Options
from survey_app.report.sections.name_review import methods_sentences, outcome, review_table, with_decision, with_renames
from survey_app.report.writers.as_excel import report_excel
from survey_app.report.writers.as_json import report_json
from tests.helpers import COUNTS, TALLY, counts, notices, read, report

NAMES = [
    *(
        "Carex nigra",
        "Carex flava",
        "Juncus effusus",
        "Poa annua",
        "Holcus lanatus",
        "Urtica dioica",
        "Bellis perennis",
    ),
    *("Rumex acetosa", "Galium verum", "Plantago major", "Trifolium repens", "Lotus corniculatus"),
]
AMOUNTS = np.random.default_rng(4).poisson(3 / np.arange(1, 13) ** 1.5, (12, 12))
CLEAN = [[f"P{plot}", NAMES[i], int(AMOUNTS[plot, i])] for plot, i in zip(*np.nonzero(AMOUNTS), strict=True)]
STRAYS = [["P0", "Carex nirga", 2], ["P3", "Juncus efusus", 1], ["P5", "Carex sp.", 1], ["P7", "Unknown", 1]]
HEADER = ["Plot", "Species", "Count"]
UNTIDY = [HEADER, *sorted([*CLEAN, *STRAYS], key=lambda row: int(row[0][1:]))]
SEEN = int(AMOUNTS.any(0).sum())


def as_json(rows, **options):
    return json.loads(report_json(report(rows, **options)))


def tidy_by_hand():
    table = pd.DataFrame(AMOUNTS)
    table.loc[0, 0] += 2
    table.loc[3, 2] += 1
    return estimate_richness(table)[0]


def test_names_are_tidied_unasked():
    found = as_json(UNTIDY)
    result = found["results"][0]
    assert (result["observed"], result["best_estimate"]["estimate"]) == (SEEN, tidy_by_hand())
    assert (found["questions"], [notice for notice in found["notices"] if notice["warning"]]) == ([], [])
    assert as_json(UNTIDY, tidy_names=False)["results"][0]["observed"] == SEEN + 4


def test_the_methods_say_only_what_was_done():
    said = " ".join(methods_sentences(report(UNTIDY, keep_name="Carex sp.")))
    assert "NCBI Taxonomy" in said
    assert "We counted 2 names under another: “Carex nirga” as “Carex nigra” and" in said
    assert "We left out 1 name: “Unknown”. We counted as recorded 1 name" in said
    birds = [["Species", "Count"], ["Allen's Hummingbird", 9], ["Rufous Hummingbird", 4], ["Selasphorus sp.", 1]]
    said = " ".join(methods_sentences(report(birds)))
    assert ("NCBI" in said, "left out" in said, said.endswith("“Selasphorus sp.”.")) == (False, False, True)


@pytest.mark.parametrize("options", [{"tidy_names": False}, {"keep_name": "Carex nirga"}], ids=["as written", "kept"])
def test_the_names_of_an_exported_report_are_final(options):
    exported = report(UNTIDY, **options)
    reopened = read(report_excel(exported))
    assert (dict(reopened.pooled), reopened.questions) == (dict(exported.whole.survey.pooled), ())


def test_a_kept_name_and_the_users_own_rename_come_before_a_suggestion():
    survey = read(UNTIDY, tidy_names=True, keep_name=["carex sp.", "Pica pica"], rename={"Carex nirga": "Carex hirta"})
    assert set(survey.names) - set(NAMES) == {"Carex sp.", "Carex hirta"}
    assert "“Pica pica”" in notices(survey, "rename_unused")


def test_names_are_tidied_after_the_codes_are_renamed():
    survey = read([*TALLY, ["PARSP", 1, 1]], rename={"PARSP": "Parus sp."}, tidy_names=True)
    assert counts(survey) == COUNTS


def test_the_review_lists_each_change_with_its_reason():
    table = review_table(report(UNTIDY, keep_name="Unknown", rename={"Poa annua": "Poa infirma"}))
    assert table.drop(columns="Sightings").to_numpy().tolist() == [
        [True, "Carex nirga", "Likely typo", "Carex nigra"],
        [True, "Carex sp.", "May be Carex nigra", ""],
        [True, "Juncus efusus", "Likely typo", "Juncus effusus"],
        [True, "Poa annua", "Your decision", "Poa infirma"],
        [False, "Unknown", "Names no species", ""],
    ]
    said = outcome(report(UNTIDY), report(UNTIDY, tidy_names=False))
    assert f"from {SEEN + 4} to {SEEN}, and the estimate" in said


def test_unticking_a_row_keeps_that_name_and_ticking_it_again_leaves_no_choice_behind():
    tidied = report(UNTIDY)
    undone = with_decision(tidied, Options(), "Carex nirga", "Carex nirga")
    assert undone == Options(keep_name=("Carex nirga",))
    assert with_decision(report(UNTIDY, keep_name="Carex nirga"), undone, "Carex nirga", "Carex nigra") == Options()


@pytest.mark.parametrize(
    ("earlier", "new", "renames"),
    [("ab", "cd", "ab cd"), ("ab", "ac", "ac"), ("ab", "ba", "ba"), ("ab bc", "ca", "bc ca")],
    ids=["both stay", "replaced", "reversed", "a longer circle"],
)
def test_a_new_rename_keeps_the_earlier_ones_but_closes_no_circle(earlier, new, renames):
    def pairs(text):
        return tuple(map(tuple, text.split()))

    assert with_renames(Options(rename=pairs(earlier)), pairs(new)).rename == pairs(renames)
