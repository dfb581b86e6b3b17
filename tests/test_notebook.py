"""The report and the reader, called from Python."""

import io
import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

import survey_app
from survey_app import SurveyError, SurveyWarning, estimate_richness, make_report, read_survey, two_phase
from survey_app.cli import main
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import COUNTS, LOG, M4, TALLY, A, B, C, counts, text
from tests.report.sections.test_answer import SEASONS, TABLE
from tests.test_project import ROOT

SEEN = TABLE.loc[:, TABLE.any()]
HABITATS = TABLE.assign(Habitat=["wood", "heath"] * 20).rename(index="P{}".format).rename_axis("Plot")


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


@pytest.mark.parametrize(
    "given",
    [
        [frame(LOG)],
        [frame(TALLY).set_index("Species")],
        [frame(TALLY).set_index("Species").rename_axis(None)],
        [frame(TALLY).sample(frac=1, random_state=1).convert_dtypes()],
        [frame(LOG[:7])["Species"], frame(LOG)[6:]["Species"].value_counts()],
        [
            {name: r for name, (r, _) in COUNTS.items()},
            frame(TALLY)[["Species", "Follow-up"]].astype({"Follow-up": float}),
        ],
    ],
)
def test_a_dataframe_is_read_as_its_file_would_be(given):
    assert counts(read_survey(*given)) == COUNTS


@pytest.mark.parametrize("table", [TABLE, TABLE.where(TABLE > 0), pd.DataFrame(TABLE.to_numpy()), HABITATS])
def test_a_table_of_units_gives_the_estimators_own_answer(table):
    assert estimate_richness(read_survey(table)) == estimate_richness(TABLE)


def test_dates_keep_their_order():
    log = frame(SEASONS).astype({"Date": "datetime64[s]"})[::-1]
    assert read_survey(log).units.labels[:2] == ["2025-04-01", "2025-04-04"]


def test_a_report_gives_dataframes_figures_and_the_command_lines_numbers(tmp_path, capsys):
    (tmp_path / "tally.txt").write_bytes(text(TALLY))
    report = make_report(tmp_path / "tally.txt")
    assert report.tables["species"]["Contribution"].sum() + 3 == pytest.approx(M4)
    assert {"contributions", "accumulation"} <= {
        key for key, chart in report.charts.items() if isinstance(chart, Figure)
    }
    main(["report", str(tmp_path / "tally.txt"), "--format", "json"])
    assert report.to_dict() == json.loads(capsys.readouterr().out)
    with pytest.raises(SurveyError, match="one of the inputs"):
        report.save(tmp_path / "tally.txt")


@pytest.mark.parametrize("name", EXPORTS)
def test_a_report_saves_in_each_format(name, tmp_path):
    report = make_report(HABITATS[:8], by="Habitat")
    saved = report.save(tmp_path / f"a{EXPORTS[name].suffix}", name).read_bytes()
    assert saved.startswith((b"PK", b"<!doctype", b"{", b"SPECIES", b"\xef\xbb\xbfSample unit", b"#"))


def test_the_table_of_units_is_the_survey_as_read():
    table = make_report(HABITATS, by="Habitat").unit_table.set_index("Sample unit").loc[HABITATS.index]
    assert list(table["Group"]) == list(HABITATS["Habitat"])
    assert np.array_equal(table[SEEN.columns], SEEN)
    dated = make_report(frame(SEASONS)).unit_table
    assert counts(read_survey(pd.read_csv(io.StringIO(dated.to_csv(index=False))))) == counts(
        read_survey(frame(SEASONS))
    )


def test_a_report_shows_itself_with_users_text_as_text():
    shown = make_report(
        HABITATS.replace("wood", "<b>wood").rename(columns={"sp1": "<i>sp1"}), by="Habitat"
    )._repr_html_()
    assert ("&lt;b&gt;wood" in shown, "&lt;i&gt;sp1" in shown, "We recorded 63 species in 40 plots" in shown) == (
        True,
    ) * 3


def test_a_survey_prints_as_one_line():
    assert repr(read_survey(frame(TALLY))) == "<Survey: 14 sightings of 4 species, n = 6 and m = 8>"
    said = f"{TABLE.sum().sum()} sightings of 63 species in 40 plots, n = 5 and m = 35 units, 2 groups"
    assert str(read_survey(HABITATS, by="Habitat", first_units=5)) == f"<Survey: {said}>"


def test_an_open_question_is_a_warning_that_gives_its_answers():
    log = pd.DataFrame({"Species": [A, B, A, C, "Trap malfunction"]})
    with pytest.warns(SurveyWarning, match="Trap malfunction.*non_species='count'"):
        assert len(make_report(log).survey.names) == 3


@pytest.mark.parametrize("phase", [[10, 5, 1], np.array([10.0, 5, 1]), "birds.csv"])
def test_a_phase_that_is_likely_a_mistake_warns_at_the_callers_line(phase):
    with pytest.warns(SurveyWarning, match="taken as one sighting's species") as caught:
        two_phase(phase)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: read_survey(frame(LOG), frist=3), "no option 'frist'. Did you mean 'first'"),
        (lambda: make_report(frame(LOG), incidence="no"), "True or False"),
        (lambda: make_report([10, 5, 1]), "path or a DataFrame, not int"),
        (lambda: make_report(frame(LOG)[:0]), "empty"),
        (lambda: make_report(frame(LOG)).save("report.doc"), "cannot be written as .doc"),
        (lambda: make_report(frame(LOG)).unit_table, "which sample unit"),
        (lambda: two_phase(TABLE.to_numpy()), "DataFrame of sample units"),
        (lambda: two_phase(7), "mapping"),
    ],
)
def test_a_slip_gets_a_clear_error(call, said):
    with pytest.raises(SurveyError, match=said):
        call()


def test_options_take_pythons_own_forms():
    assert read_survey(frame(LOG), skip_row=[2, 3], where={"Species": [A, B]}).pooled.size == 8


def test_the_package_lists_its_public_names_for_completion():
    assert set(survey_app.__all__) <= set(dir(survey_app))
    assert not hasattr(survey_app, "make_reprot")


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "interfaces.md").read_text("utf-8"), re.S)
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert ("We recorded" in capsys.readouterr().out, (tmp_path / "meadows.html").exists()) == (True, True)


def test_the_text_for_a_paper_is_that_of_the_json():
    found = make_report(frame(TALLY))
    assert (found.methods, found.results_text) == (found.to_dict()["methods"], found.to_dict()["results_text"])
    assert f"{M4:.2f}" in found.results_text
    assert found.summary in repr(found)
