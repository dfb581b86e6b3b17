"""BirdNET's output types, in the layouts that its versions 1.5, 2.4 and later write."""

import pytest

from survey_app.reading.portals.known_exports import portal_of
from tests.helpers import A, B, notices, read, warnings, zipped

COMMON = {A: "Great Tit", B: "Nuthatch"}
# Recording, start, species and confidence.
NORTH = [("/sd/north/0500.wav", 0, A, 0.9123), ("/sd/north/0500.wav", 6, B, 0.5), ("/sd/north/0500.wav", 9, A, 0.7)]
SOUTH = [("/sd/south/0500.wav", 3, A, 0.8456)]
BOTH = {A: 2, B: 1}


def csv(rows):
    lines = [f"{start},{start + 3},{name},{COMMON[name]},{score},{path}" for path, start, name, score in rows]
    return "\n".join(["Start (s),End (s),Scientific name,Common name,Confidence,File", *lines])


def r_table(rows):
    lines = [f"{path},{start},{start + 3},{name},{COMMON[name]},{score:.4f}" for path, start, name, score in rows]
    return "\n".join(["filepath,start,end,scientific_name,common_name,confidence", *lines])


def raven(rows):
    header = "Selection,Begin Time (s),End Time (s),Common Name,Species Code,Confidence,Begin Path,File Offset (s)"
    lines = [
        f"1,{start + 60},{start + 63},{COMMON[name]},x,{score:.4f},{path},{start}" for path, start, name, score in rows
    ]
    return "\n".join([header, *lines]).replace(",", "\t")


def kaleidoscope(rows):
    lines = [
        f"{','.join(path.rsplit('/', 2))},{start},3,{name},{COMMON[name]},{score}" for path, start, name, score in rows
    ]
    return "\n".join(["INDIR,FOLDER,IN FILE,OFFSET,DURATION,scientific_name,common_name,confidence", *lines])


def new_kaleidoscope(rows):
    lines = [f"{start},{score},{','.join(path.rsplit('/', 2))},3,{COMMON[name]}" for path, start, name, score in rows]
    return "\n".join(["OFFSET,confidence,INDIR,FOLDER,IN FILE,DURATION,TOP1MATCH", *lines])


def audacity(rows):
    return "\n".join(f"{start}.0\t{start + 3}.0\t{name}, {COMMON[name]}\t{score:.4f}" for _, start, name, score in rows)


TYPES = {
    csv: ("results.csv", "BirdNET_CombinedTable.csv"),
    r_table: ("results.r.csv", "BirdNET_RTable.csv"),
    raven: ("selection.table.txt", "BirdNET_SelectionTable.txt"),
    kaleidoscope: ("results.kaleidoscope.csv", "BirdNET_Kaleidoscope.csv"),
    new_kaleidoscope: ("results.kaleidoscope.csv", "BirdNET_Kaleidoscope.csv"),
    audacity: ("results.txt", "BirdNET_AudacityLabels.txt"),
}


def folder(write):
    ending, combined = TYPES[write]
    return {
        f"north/0500.BirdNET.{ending}": write(NORTH),
        f"south/0500.BirdNET.{ending}": write(SOUTH),
        combined: write(NORTH + SOUTH),
        "BirdNET_analysis_params.csv": "Segment length,Overlap\n3,0\n",
    }


@pytest.mark.parametrize("write", TYPES)
def test_recordings_of_one_name_in_two_folders_stay_apart(write):
    assert sorted(read(write(NORTH + SOUTH)).first.values()) == [1, 2]


@pytest.mark.parametrize("write", TYPES)
def test_a_combined_table_is_not_added_to_its_parts(write):
    survey = read(zipped(folder(write)), event_gap=0)
    assert (sorted(survey.first.values()), warnings(survey)) == ([1, 3], [])
    assert "not read" in notices(survey, "same_records")


def test_every_output_type_at_once_counts_once():
    files = {name: content for write in TYPES for name, content in folder(write).items()}
    assert dict(read(zipped(files)).first) == BOTH


def test_recordings_in_different_output_types_share_their_species():
    assert dict(read(zipped({"n.csv": csv(NORTH), "s.txt": raven(SOUTH)})).first) == BOTH


def test_two_memory_cards_may_give_their_recordings_one_path():
    other_card = [(NORTH[0][0], 0, A, 0.31)]
    files = {"one/0500.BirdNET.results.csv": csv(NORTH), "two/0500.BirdNET.results.csv": csv(other_card)}
    assert dict(read(zipped(files | {"two/0600.BirdNET.results.csv": csv([])})).first) == BOTH


def test_combined_tables_that_overlap_in_part_are_pointed_out():
    east = [("/sd/east/0500.wav", 0, B, 0.6)]
    survey = read(zipped({"first.csv": csv(NORTH + SOUTH), "second.csv": csv(SOUTH + east)}))
    assert (dict(survey.first), warnings(survey)) == (BOTH, ["same_records"])


def test_tables_pasted_under_one_another():
    assert dict(read(f"{csv(NORTH)}\n{csv(SOUTH)}").first) == BOTH


@pytest.mark.parametrize(
    "content",
    [
        f"Start (s),Scientific name,Common name,Confidence\n0,{A},T,0.9\n3,Engine,Mootor,0.9\n6,Human vocal,Hääl,0.9",
        "Begin Time (s),Common Name,Species Code,Confidence\n0,Tiainen,gretit1,0.9\n3,Koer,dogdog,0.9\n6,?x,humwhi,0.9",
        "OFFSET,confidence,TOP1MATCH,IN FILE\n0,0.9,Hundeohr\n3,0.9,Hund\n6,0.9,Собака\n9,0.9,ludzki głos\n12,0.9,犬",
    ],
    ids=["by scientific name", "by code", "by translation"],
)
def test_translated_noise_is_left_out(content):
    assert read(content).first.size == 1


def test_a_point_count_with_a_start_and_a_confidence_is_not_birdnet():
    assert portal_of(["Scientific name", "Common name", "Start", "Confidence", "Count"]) is None
