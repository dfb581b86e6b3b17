"""Each known export, as a small made-up file with its real headers."""

import pytest

from survey_app import SurveyError
from tests.helpers import A, B, C, notices, read, zipped


def sequence(survey):
    return [(survey.names[i], count) for i, count in zip(survey.pooled.species, survey.pooled.counts, strict=True)]


def tabs(text):
    return text.replace(",", "\t")


def test_my_ebird_data():
    survey = read(
        f"Submission ID,Common Name,Scientific Name,Count,Location,Date,Time,Number of Observers\n"
        f"S2,Great Tit,{A},X,Wood,2025-05-01,01:00 PM,2\nS1,Nuthatch,{B},3,Wood,2025-05-01,09:00 AM\n"
    )
    assert sequence(survey) == [(B, 3), (A, 1)]
    assert "eBird" in notices(survey, "known_export")


def test_a_shared_ebird_checklist_counts_once():
    rows = (
        "SCIENTIFIC NAME,OBSERVATION COUNT,OBSERVATION DATE,SAMPLING EVENT IDENTIFIER,GROUP IDENTIFIER,TRIP COMMENTS,\n"
        f'{A},2,2025-05-01,S1,G1,"wet,\n{A},2,2025-05-01,S2,G1,,\n{B},1,2025-05-01,S2,G1,,\n'
        f"{A},5,2025-05-02,S3,,,\n{A},1,2025-05-03,S4,,,\n"
    )
    survey = read(zipped({"ebd_XX.txt": tabs(rows), "ebd_XX_sampling.txt": "a\tb\n1\t2", "terms_of_use.txt": "Terms"}))
    assert (dict(survey.first), survey.pooled_incidence.units) == ({A: 8, B: 1}, 3)


def test_inaturalist_sorts_local_days_by_utc_times():
    survey = read(
        "id,observed_on,time_observed_at,species_guess,scientific_name,num_identification_agreements\n"
        f"1,2025-05-01,2025-05-02 01:00:00 UTC,Robin,{A},4\n2,2025-05-01,2025-05-01 22:00:00 "
        f"UTC,Robin,{B},2\n3,,,Robin,{C},1\n",
        first=1,
    )
    assert sequence(survey) == [(B, 1), (A, 1)]
    assert "row 4" in notices(survey, "no_date")


def test_a_darwin_core_archive():
    rows = (
        "occurrenceID,scientificName,occurrenceStatus,individualCount,eventDate,locality\n"
        f'1,{A} L.,present,2,2025-05-01,"Old wood\n2,{B},ABSENT,,2025-05-02,\n3,{C},present,,2025-05-03,\n'
    )
    archive = zipped({"occurrence.txt": tabs(rows), "verbatim.txt": tabs(rows + rows), "meta.xml": "<a/>"})
    assert sequence(read(archive)) == [(A, 2), (C, 1)]


def test_gbif_uses_the_accepted_name_and_keeps_higher_taxa():
    rows = f"gbifID,species,scientificName,eventDate\n1,{A},Parus maior,2025-05-01\n2,,Paridae,2025-05-02\n"
    assert sequence(read(tabs(rows), tidy_names=False)) == [(A, 1), ("Paridae", 1)]


@pytest.mark.parametrize(("kind", "size"), [("individuals", 40), ("percent cover", 1)])
def test_an_organism_quantity_is_a_count_only_of_individuals(kind, size):
    survey = read(f"occurrenceID,scientificName,organismQuantity,organismQuantityType\n1,{A},40,{kind}\n")
    assert (survey.first.size, survey.first.ordered) == (size, False)


def test_camtrap_dp_counts_events_and_media_only_where_a_deployment_has_no_events():
    rows = [
        "deploymentID,mediaID,eventID,eventStart,observationLevel,observationType,scientificName,count",
        f"d1,,e1,2025-05-01T06:00:00Z,event,animal,{A},2",
        f"d1,m1,e1,2025-05-01T06:00:00Z,media,animal,{A},2",
        f"d1,,e2,2025-05-01T06:05:00Z,event,animal,{A},1",
        "d1,,e3,2025-05-01T07:00:00Z,event,human,Homo sapiens,1",
        f"d2,m2,e4,2025-05-02T06:00:00Z,media,animal,{B},1",
        f"d2,m3,e4,2025-05-02T06:00:01Z,media,animal,{B},1",
        f"d2,m3,e4,2025-05-02T06:00:01Z,media,animal,{B},2",
    ]
    assert sequence(read("\n".join(rows))) == [(A, 2), (A, 1), (B, 2)]


@pytest.mark.parametrize(("gap", "expected"), [(None, [3, 1, 1]), (0, [1, 1, 3, 2, 1]), (60, [3, 1])])
def test_wildlife_insights_events(gap, expected):
    rows = ["deployment_id,is_blank,genus,species,common_name,timestamp,number_of_objects"]
    rows += [
        f"{camera},0,Parus,major,Great Tit,2025-05-01 {time}:00,{count}"
        for camera, time, count in [
            ("a", "06:00", 1),
            ("a", "06:20", 3),
            ("a", "06:45", 2),
            ("a", "07:15", 1),
            ("b", "06:10", 1),
        ]
    ]
    rows += ["a,1,,,Blank,2025-05-01 08:00:00,1", "a,0,Homo,sapiens,Human-Camera Trapper,2025-05-01 09:00:00,1"]
    rows += ["a,0,No CV Result,No CV Result,No CV Result,2025-05-01 09:30:00,1"]
    assert sequence(read("\n".join(rows), event_gap=gap)) == [(A, count) for count in expected]


def test_birdnet_is_ordered_by_file_and_start():
    rows = (
        "Start (s),End (s),Scientific name,Common name,Confidence,File\n"
        f"0,3,{A},Tit,0.99,r10.wav\n12,15,{B},Nuthatch,0.9,r2.wav\n3,6,{C},Blackbird,0.8,r2.wav\n"
        f"6,9,Dog,Dog,0.8,r2.wav\n9,12,{C},Blackbird,0.75,r2.wav\n0,3,Lynx lynx,Lynx,0.2,r2.wav\n"
    )
    assert [name for name, _ in sequence(read(rows, min_confidence=0.7, event_gap=0))] == [C, C, B, A]
    assert dict(read(rows, min_confidence=0.7).first)[C] == 1
    with pytest.raises(SurveyError, match="no Confidence column"):
        read(f"Species\n{A}\n", min_confidence=0.5)


def test_a_zip_of_raven_tables_is_one_survey():
    header = "Selection,View,Channel,Begin Time (s),End Time (s),Common Name,Species Code,Confidence\n"
    tables = {
        "b.txt": "1,Spectrogram 1,1,0,3,Wren,winwre4,0.9\n",
        "a.txt": "1,Spectrogram 1,1,9,12,Robin,eurrob1,0.9\n2,Spectrogram 1,1,0,3,nocall,nocall,1.0\n",
    }
    archive = zipped({name: tabs(header + rows) for name, rows in tables.items()})
    assert sequence(read(archive)) == [("Robin", 1), ("Wren", 1)]


@pytest.mark.parametrize(
    "content",
    [
        "My plots\n3,2\n4,1\n0,2\n1,0\n",
        "My plots,*SampleSet*,1,1,1\n3,2\n,a,b\nx1,4,1\nx2,0,2\nx3,1,0\n",
        "My plots\n3,2\n4,0,1\n1,2,0\n",
        "My plots\n3,2\n1,1,4\n1,2,1\n2,2,2\n3,1,1\n-1,-1,-1\n",
        "My plots,*SampleSet*,4\n3,2\n1,1,4\n2,1,1\n2,2,2\n1,3,1\n-1,-1,-1\n",
        "*MultipleSampleSets*,2,All\nOne,*SampleSet*,1,0,0\n3,2\n4,1\n0,2\n1,0\nTwo,*SampleSet*,1,0,0\n1,2\n4,1\n",
    ],
    ids=range(6),
)
def test_estimates_files(content):
    survey = read(tabs(content))
    assert (sorted(survey.first.values()), survey.pooled_incidence.units) == ([1, 2, 5], 2)


@pytest.mark.parametrize(
    "content", ["9\n4\n1\n1\n", "9 4 1 1 0\n", "Logged 9 4 1 1 0\n", '"x"\n"1" 9\n"2" 4\n"3" 1\n"4" 1\n']
)
def test_inext_abundance_vectors(content):
    assert sorted(read(content).first.values()) == [1, 1, 4, 9]


@pytest.mark.parametrize(
    "content", ["12\n9\n4\n1\n1\n", "Ants 12 9 4 1 1\n", f"Species,Ants\nnT,12\n{A},9\n{B},4\n{C},1\nPica pica,1\n"]
)
def test_inext_incidence_frequencies(content):
    found = read(content, incidence=True).pooled_incidence
    assert (found.units, sorted(found.counts)) == (12, [1, 1, 4, 9])


def test_ebird_taxa_roll_up_as_in_auk():
    below = {
        "Anser anser (Domestic type)": "Anser anser",
        "Pternistis afer castaneiventer": "Pternistis afer",
        "Junco hyemalis [oreganus Group]": "Junco hyemalis",
        "Larus fuscus intermedius/graellsii": "Larus fuscus",
        "Branta bernicla bernicla x nigricans": "Branta bernicla",
        "Platycercus elegans [elegans Group] x flaveolus": "Platycercus elegans",
        "Loxia curvirostra (type 2)": "Loxia curvirostra",
        "Crypturellus [undescribed form]": "Crypturellus [undescribed form]",
    }
    above = ["Anser sp. (Domestic type)", "Anser albifrons x Branta bernicla", "Larus fuscus/marinus", "Anatidae sp."]
    rows = [
        ["Submission ID", "Scientific Name", "Count"],
        *(["S1", name, 2] for name in [*below, *above, "Anser anser"]),
    ]
    assert dict(read(rows, species_only=True).first) == dict.fromkeys(below.values(), 2) | {"Anser anser": 4}


def test_inaturalist_leaves_out_captive_records():
    rows = [["observed_on", "quality_grade", "captive_cultivated", "scientific_name"]]
    survey = read([*rows, ["2025-05-01", "casual", "false", A], ["2025-05-01", "casual", "true", "Ara macao"]])
    assert dict(survey.first) == {A: 1}
    assert "captive" in notices(survey, "export_rule")


@pytest.mark.parametrize(
    "header",
    [
        "Submission ID,Scientific Name,Location,Location ID",
        "SAMPLING EVENT IDENTIFIER,SCIENTIFIC NAME,LOCALITY,LOCALITY ID",
    ],
)
def test_ebird_places_of_one_name_are_different_sites(header):
    rows = f"{header}\nS1,{A},Garden,L7\nS2,{B},Garden,L9\nS3,{A},Weir,L8\nS4,{C},Weir,L8\n"
    assert set(read(rows, by="site").groups) == {"Garden (L7)", "Garden (L9)", "Weir"}
    assert set(read(rows, where=[f"{header.split(',')[2]}=Garden"]).names) == {A, B}


def test_ebird_escapees_are_left_out():
    header = "SAMPLING EVENT IDENTIFIER,SCIENTIFIC NAME,EXOTIC CODE,OBSERVATION COUNT"
    survey = read(tabs(f"{header}\nS1,{A},N,4\nS1,{B},P,2\nS1,{C},X,1\nS2,{A},,X\n"))
    assert dict(survey.first) == {A: 5, B: 2}
    assert "1 row left out (row 4): an escapee" in notices(survey, "export_rule")


def test_irecord_leaves_out_rejected_records_and_absences_and_counts_words_as_one():
    survey = read(
        "RecordKey,Taxon,Site name,Date from,Count of sex or stage,Zero abundance,Verification status 1\n"
        f"k1,{A},Wood,21/05/2025,4,FALSE,Accepted\nk2,{B},Wood,22/05/2025,Frequent,FALSE,Unconfirmed\n"
        f"k3,{C},Wood,23/05/2025,2,FALSE,Not accepted\nk4,{C},Fen,24/05/2025,,TRUE,Accepted\n"
        f"k5,{A},Fen,25/05/2025,,FALSE,Accepted\n"
    )
    assert (sequence(survey), survey.all_units.size, survey.questions) == ([(A, 4), (B, 1), (A, 1)], 5, ())


def test_observation_org_leaves_out_rejected_records_escapes_and_absences():
    survey = read(
        "id,date,time,species name,scientific name,number,location,validation status,is certain,is escape\n"
        f"1,2025-05-01,09:00,Koolmees,{A},3,Bos,unknown,True,False\n"
        f"2,2025-05-01,08:00,Boomklever,{B},1,Bos,accepted,False,False\n"
        f"3,2025-05-01,10:00,Merel,{C},1,Bos,rejected,True,False\n"
        f"4,2025-05-01,10:10,Merel,{C},1,Bos,unknown,True,True\n"
        f"5,2025-05-01,10:20,Merel,{C},0,Bos,unknown,True,False\n"
    )
    assert sequence(survey) == [(B, 1), (A, 3)]
