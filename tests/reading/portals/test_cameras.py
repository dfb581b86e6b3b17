"""Camtrap DP and Wildlife Insights: what makes an event, and how many animals it holds."""

import pytest

from survey_app.reading.opening import open_sheets
from tests.helpers import notices, read, source, text, zipped

DEER, FOX = "Capreolus capreolus", "Vulpes vulpes"
CAMTRAP = "deploymentID,mediaID,eventID,eventStart,eventEnd,observationLevel,observationType,scientificName,count,sex"
TAXON = ["deployment_id", "genus", "species", "common_name"]
IMAGES = [*TAXON, "image_id", "timestamp", "number_of_objects", "sex"]
SEQUENCES = [*TAXON, "sequence_id", "start_time", "group_size", "sex"]


def observation(media, event, start, name, count, sex="", end=None, camera="d1"):
    times = (f"2025-05-01T{time}:00+02:00" for time in (start, end or start))
    kind = "animal" if name else "blank"
    return [camera, media, event, *times, "media" if media else "event", kind, name, count, sex]


def camtrap(*rows, **options):
    return dict(read([CAMTRAP.split(","), *rows], **options).first)


def seen(camera, name, key, time, count, sex=""):
    return [camera, *name.split(), "An animal", key, f"2025-05-01 {time}:00", count, sex]


def test_an_event_with_only_media_rows_counts():
    assert camtrap(
        observation("", "e1", "06:00", DEER, 2),
        observation("m1", "e1", "06:00", FOX, 7),
        observation("m2", "e2", "09:00", FOX, 1),
        observation("m3", "e2", "09:01", FOX, 1),
        observation("", "e3", "12:00", "", ""),
        observation("m4", "e3", "12:00", FOX, 5),
    ) == {DEER: 2, FOX: 1}


def test_media_rows_without_an_event_id_go_by_their_time_and_camera():
    assert camtrap(
        observation("", "e1", "06:00", DEER, 2, end="06:10"),
        observation("m1", "", "06:00", DEER, 2),
        observation("m2", "", "06:10", DEER, 1),
        observation("m3", "", "06:20", FOX, 1),
        observation("m4", "", "06:05", FOX, 1, camera="d2"),
    ) == {DEER: 2, FOX: 2}


@pytest.mark.parametrize(("gap", "deer"), [(None, 11), (0, 11), (30, 7)])
def test_the_rows_of_one_event_add_up(gap, deer):
    rows = [("e1", "06:00", DEER, 4, "female"), ("e1", "06:00", DEER, 3, "male"), ("e2", "06:10", DEER, 4)]
    assert camtrap(*(observation("", *row) for row in rows), event_gap=gap) == {DEER: deer}


def test_the_sexes_in_one_image_add_up_but_not_those_of_two():
    rows = [("m1", "06:00", 2, "female"), ("m1", "06:00", 1, "male"), ("m2", "06:00", 2, "male")]
    assert camtrap(*(observation(media, "e1", time, DEER, n, sex) for media, time, n, sex in rows)) == {DEER: 3}
    assert dict(read([IMAGES, *(seen("a", DEER, *row) for row in rows)]).first) == {DEER: 3}


def test_sequences_are_read_in_place_of_their_images():
    sequences = [SEQUENCES, seen("a", DEER, "s1", "06:00", 4, "female"), seen("a", DEER, "s1", "06:00", 2, "male")]
    images = [IMAGES, seen("a", DEER, "i1", "06:00", ""), seen("a", DEER, "i2", "07:00", "")]
    survey = read(zipped({"images_7.csv": text(images), "sequences.csv": text(sequences), "cameras.csv": "a,b\n1,2"}))
    assert dict(survey.first) == {DEER: 6}
    assert "2 rows of images" in notices(survey, "same_records")


@pytest.mark.parametrize("sequences", [[], [seen("a", DEER, "s1", "06:00", 4)]])
def test_an_image_project_beside_a_sequence_project_is_kept(sequences):
    images = [IMAGES, seen("b", FOX, "i1", "06:00", 2), seen("b", FOX, "i2", "06:05", 1)]
    survey = read(zipped({"images.csv": text(images), "sequences.csv": text([SEQUENCES, *sequences])}))
    assert dict(survey.first) == {FOX: 2} | ({DEER: 4} if sequences else {})


def test_an_event_runs_on_into_the_next_file_of_images():
    first = [IMAGES, seen("a", DEER, "i1", "06:00", 2)]
    second = [IMAGES, seen("a", DEER, "i2", "06:01", 3), seen("a", FOX, "i3", "08:00", 1)]
    survey = read(zipped({"wi/images_1.csv": text(first), "wi/images_2.csv": text(second)}))
    assert (dict(survey.first), survey.pooled.size) == ({DEER: 3, FOX: 1}, 4)


@pytest.mark.parametrize("damaged", [False, True])
def test_a_package_gives_its_deployments_after_its_observations(damaged):
    observations = text([CAMTRAP.split(","), observation("", "e1", "06:00", DEER, 2)])
    rows = [[f"d{number}", f"Ride {number}", number % 4] for number in range(30)]
    deployments = b"%PDF" if damaged else text([["deploymentID", "locationName", "cameraHeight"], *rows])
    package = zipped({"study/deployments.csv": deployments, "study/observations.csv": observations})
    first, second = open_sheets(source(package))
    assert (first.name, second.name) == ("study/observations.csv", "study/deployments.csv")
    assert (first.describes_units, second.describes_units) == (False, True)
    assert len(second.grid.rows) == (0 if damaged else 31)
    survey = read(package)
    assert (dict(survey.first), survey.questions) == ({DEER: 2}, ())


def test_a_camtrapr_record_is_one_sighting_however_many_pictures():
    rows = [
        ["", "Station", "Species", "DateTimeOriginal", "delta.time.secs", "n_images", "metadata_Count"],
        [1, "Ford", DEER, "2025-05-01 06:00:00", 0, 14, 3],
        [2, "Ford", DEER, "2025-05-01 06:10:00", 600, 2, ""],
        [3, "Ford", "NO_ID", "2025-05-02 07:00:00", 0, 5, 1],
        [4, "Gate", FOX, "2025-05-01 23:00:00", 0, 9, 1],
    ]
    plain = [row[:-1] for row in rows]
    survey = read(plain)
    assert (dict(survey.first), survey.questions) == ({DEER: 2, FOX: 1}, ())
    assert "row 4" in notices(survey, "export_rule")
    assert dict(read(plain, event_gap=30).first) == {DEER: 1, FOX: 1}
    assert dict(read(rows).first) == {DEER: 4, FOX: 1}


@pytest.mark.parametrize("files", [["images.csv"], ["images_1.csv", "images_2.csv"]], ids=["one-file", "stacked"])
def test_wildlife_insights_deployments_are_the_units_with_their_effort(files):
    deployments = [["deployment_id", "placename", "start_date", "end_date", "feature_type"]]
    for camera, feature in zip("abcd", ["Trail", "Trail", "Water", "Water"], strict=True):
        deployments.append([camera, f"Ride {camera}", "2025-04-28 00:00:00", "2025-05-08 00:00:00", feature])
    images = [IMAGES, seen("a", DEER, "i1", "06:00", 2), seen("b", FOX, "i2", "07:00", 1)]
    images.append(seen("c", FOX, "i3", "08:00", 1))
    members = {f"wi/{name}": text(images) for name in files}
    survey = read(zipped({**members, "wi/deployments.csv": text(deployments)}), by="feature_type")
    assert {name: group.all_units.size for name, group in survey.groups.items()} == {"Trail": 2, "Water": 2}
    assert survey.all_units.effort.sum() == 40
