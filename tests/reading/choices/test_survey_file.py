import datetime as dt
import io
import json
import random
import zipfile

import pytest

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.arguments import make_options
from survey_app.reading.cells import limits
from survey_app.reading.choices.survey_file import SurveyFile, lone_survey_file
from survey_app.reading.reader import Reader
from tests.helpers import LOG, TALLY, A, D, source, text, xlsx, zipped

SURVEY = SurveyFile.of("Ærø, 2025", [source(LOG, "../a\\b:c.csv"), source(TALLY, "..|a|b|c.csv")], Options(seed=3))


def opened(data):
    return lone_survey_file([source(data, "sent.survey")])


def with_manifest(manifest):
    return zipped({"survey-app.json": json.dumps(manifest), "choices.json": SURVEY.choices.data, "log": text(LOG)})


def test_files_come_back_whole_and_unzip_into_one_folder():
    found = opened(SURVEY.compressed())
    assert (found.name, found.sources, found.choices.data) == (SURVEY.name, SURVEY.sources, SURVEY.choices.data)
    members = zipfile.ZipFile(io.BytesIO(SURVEY.compressed())).namelist()
    assert members[2:] == ["files/1-.._a_b_c.csv", "files/2-.._a_b_c.csv"]


def test_each_kind_of_option_comes_back():
    sources = [source([["Species", "Date"], *([row[0], "2025-05-01"] for row in LOG[1:])])]
    options = Options(
        first=4,
        skip_row=("9", "3"),
        to_date=dt.date(2025, 6, 1),
        day_first=False,
        tidy_names=False,
        rename=((D, A), ("Not in the survey", "")),
        checklist=(A, D),
        target_coverage=0.9,
    )
    found = opened(SurveyFile.of("", sources, options).compressed())
    assert Reader(found.sources).fitted(make_options(choices=found.choices)) == options


@pytest.mark.parametrize("data", [text(LOG), xlsx(LOG), zipped({"log.csv": text(LOG)})], ids=["text", "xlsx", "zip"])
def test_no_other_file_is_taken_for_one(data):
    assert lone_survey_file([source(data)]) is None


def test_it_is_opened_alone():
    with pytest.raises(SurveyError, match="Open it alone"):
        lone_survey_file([source(LOG), source(SURVEY.compressed())])


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        pytest.param({"format": 2}, "newer survey-app", id="a later format"),
        pytest.param([], "damaged", id="no object"),
        pytest.param({"format": 1, "name": "", "files": {}}, "damaged", id="no files"),
        pytest.param({"format": 1, "name": "", "files": {"a": "gone"}}, "damaged", id="a missing file"),
        pytest.param({"format": 1, "name": 5, "files": {"a": "log"}}, "damaged", id="a name that is no text"),
        pytest.param({"format": 1, "name": "\ud800", "files": {"a": "log"}}, "damaged", id="half a character"),
    ],
)
def test_a_bad_manifest_is_refused(manifest, message):
    with pytest.raises(SurveyError, match=message):
        opened(with_manifest(manifest))


@pytest.mark.parametrize("limit", ["FILE_BYTES", "UNPACKED_BYTES"])
def test_the_readers_limits_hold(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 200)
    with pytest.raises(SurveyError, match="past the limit"):
        opened(SURVEY.compressed())


def test_a_changed_byte_is_refused_or_changes_nothing():
    rng, refused = random.Random(1), 0
    for _ in range(300):
        data = bytearray(SURVEY.compressed())
        data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
        try:
            found = opened(bytes(data))
        except SurveyError:
            refused += 1
        else:
            assert (found.name, found.sources, found.choices.data) == (SURVEY.name, SURVEY.sources, SURVEY.choices.data)
    assert refused > 150
