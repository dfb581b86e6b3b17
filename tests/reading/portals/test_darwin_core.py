"""Darwin Core and GBIF: plain tables, hand-made sheets and archives."""

import pytest

from survey_app import SurveyError
from survey_app.reading.opening import open_sheets
from tests.helpers import A, B, C, D, notices, read, source, warnings, xlsx, zipped

QUANTITIES = ["occurrenceID", "scientificName", "individualCount", "organismQuantity", "organismQuantityType"]


def entity(tag, kind, files, terms, key="", **attributes):
    """A core or an extension of meta.xml.

    `terms` are in the order of the columns. None skips a column, a pair gives a default, and "=term" has no column.
    """
    fields = ""
    for index, term in enumerate(terms):
        if term is None:
            continue
        name, default = term if isinstance(term, tuple) else (term, None)
        place = "" if name.startswith("=") else f'index="{index}"'
        given = f'default="{default}"' if default else ""
        fields += f'<field {place} {given} term="http://rs.tdwg.org/dwc/terms/{name.lstrip("=")}"/>'
    locations = "".join(f"<location>{name}</location>" for name in files)
    more = " ".join(f"{name}='{value}'" for name, value in attributes.items())
    opening = f'<{tag} rowType="http://rs.tdwg.org/dwc/terms/{kind}" {more}>'
    return f"{opening}<files>{locations}</files>{key}{fields}</{tag}>"


def archive(files, *entities, folder=""):
    meta = f'<archive xmlns="http://rs.tdwg.org/dwc/text/">{"".join(entities)}</archive>'
    return zipped({folder + name: content for name, content in {"meta.xml": meta, **files}.items()})


def test_each_row_takes_its_own_count():
    rows = [
        [1, A, 2, 99, "individuals"],
        [2, B, "", 30, "Individuals"],
        [3, C, "", 12.5, "individuals per m2"],
        [4, D, "", 0, "% cover"],
        [5, A, "", "", ""],
        [6, D, 0, "", ""],
    ]
    survey = read([QUANTITIES, *rows])
    assert dict(survey.first) == {A: 3, B: 30, C: 1}
    assert "D4" in notices(survey, "unused_numbers")
    assert "C6" in notices(survey, "blank_count")


@pytest.mark.parametrize("incidence", [False, True])
def test_a_cover_of_zero_is_an_absence(incidence):
    rows = [[1, A, "", "2b", "Braun-Blanquet", "q1"], [2, B, "", "0.0", "cover", "q1"], [3, A, "", 0, "cover", "q2"]]
    survey = read([[*QUANTITIES, "eventID"], *rows], incidence=incidence)
    assert (dict(survey.first), survey.pooled_incidence.units) == ({A: 1}, 2)
    assert warnings(survey) == ([] if incidence else ["unused_numbers"])


def test_rows_without_an_event_are_units_by_site_and_day():
    rows = [
        ["gbifID", "scientificName", "eventID", "eventDate", "locality", "decimalLatitude", "decimalLongitude"],
        [1, A, "e1", "2025-05-01", "Wood", "", ""],
        [2, A, "", "2025-05-01", "Wood", "", ""],
        [3, B, "", "2025-05-01", "Wood", "", ""],
        [4, A, "", "2025-05-02", "Wood", "", ""],
        [5, A, "", "2025-05-02", "", 52.1, 4.3],
        [6, A, "", "2025-05-02", "", 52.4, 4.3],
    ]
    assert read(rows).pooled_incidence.units == 5


def test_an_event_for_each_record_is_no_sample_unit():
    rows = [[i, [A, B, C][i % 3], f"e{i}", f"2025-05-0{1 + i // 10}", "Wood"] for i in range(60)]
    assert read([["gbifID", "scientificName", "eventID", "eventDate", "locality"], *rows]).units.size == 6


def test_a_genus_and_an_epithet_stand_in_for_a_blank_name():
    rows = [["occurrenceID", "scientificName", "genus", "specificEpithet"], [1, A, "", ""], [2, "", *B.split()]]
    assert set(read(rows).names) == {A, B}


def test_the_rank_tells_a_genus_with_an_author_from_a_species():
    names = {"Juncus L.": "GENUS", "Apiaceae Lindl.": "FAMILY", "Salix": "genus", "Poa annua L.": "SPECIES"}
    rows = [["gbifID", "scientificName", "taxonRank"], *([1, *pair] for pair in names.items())]
    assert set(read(rows).names) == {"Juncus sp.", "Apiaceae", "Salix sp.", "Poa annua"}
    assert list(read(rows, species_only=True).names) == ["Poa annua"]


def test_a_template_repeats_its_header_in_another_language():
    rows = [
        ["occurrenceID", "scientificName", "individualCount", "eventDate"],
        ["Kennung", "Wie heißt das Tier", "Wie viele", "Wann"],
        ["a", A, 4, "2025-05-01"],
        ["b", B, 1, "2025-05-02"],
    ]
    survey = read(xlsx(rows))
    assert dict(survey.first) == {A: 4, B: 1}
    assert "row 2" in notices(survey, "repeated_header")


def test_a_first_sighting_with_a_slip_is_no_header():
    rows = [["occurrenceID", "scientificName", "eventDate"], ["a", "Robin", "spring"], ["b", "Wren", "2025-05-02"]]
    assert dict(read(rows).first) == {"Robin": 1, "Wren": 1}


def test_a_count_under_the_sheets_own_header_is_read():
    survey = read([["basisOfRecord", "scientificName", "Abundance", "taxonID"], ["seen", A, 4, 77], ["seen", B, 2, 78]])
    assert dict(survey.first) == {A: 4, B: 2}


def test_numbers_under_an_unknown_header_are_not_passed_over_in_silence():
    rows = [["occurrenceID", "scientificName", "year", "Zzz"], [1, A, 2024, 4], [2, B, 2024, 2]]
    assert "“Zzz”" in read(rows).questions[0].answers[1].label
    assert dict(read(rows, count="Zzz").first) == {A: 4, B: 2}
    assert warnings(read([row[:3] for row in rows])) == []


@pytest.mark.parametrize(
    ("content", "attributes"),
    [
        (f'1,"{A} Linnaeus, 1758",3\n2,{B},\n'.encode(), {}),
        (f'"1\t{A}\t3\r\n2\t{B}\r\n'.encode(), {"fieldsTerminatedBy": "\\t", "fieldsEnclosedBy": ""}),
        (
            f'A "title\nNº;Art;Zahl\n1;{A};3\n2;{B};\n'.encode("latin-1"),
            {"fieldsTerminatedBy": ";", "ignoreHeaderLines": 2, "encoding": "ISO-8859-1"},
        ),
        (
            f"1|{A}|3~2|{B}|".encode("utf-16"),
            {"fieldsTerminatedBy": "|", "linesTerminatedBy": "~", "encoding": "UTF-16"},
        ),
    ],
    ids=["the standard's defaults", "tabs", "header lines", "odd marks"],
)
def test_meta_xml_gives_the_format_and_the_columns(content, attributes):
    core = entity("core", "Occurrence", ["./data.bin"], [None, "scientificName", ("individualCount", 5)], **attributes)
    assert dict(read(archive({"data.bin": content}, core, folder="dwca/")).first) == {A: 3, B: 5}


def test_constants_several_files_and_a_verbatim_copy():
    terms = ["scientificName", "organismQuantity", "eventDate", ("=organismQuantityType", "cover")]
    files = {"a.txt": f"{A},40,2025-03-04\n", "b.txt": f"{B},10,2025-04-03\n", "verbatim.txt": f"{C}\n"}
    data = archive(
        files,
        entity("core", "Occurrence", ["a.txt", "b.txt"], terms),
        entity("extension", "Occurrence", ["verbatim.txt"], ["scientificName"]),
    )
    survey = read(data, split_date="2025-04-01")
    assert (dict(survey.first), dict(survey.follow_up)) == ({A: 1}, {B: 1})


@pytest.mark.parametrize(
    ("date_format", "dates"),
    [("MM/DD/YYYY", ["03/04/2025", "4/3/2025 10:30"]), ("DDMMYYYY", ["04032025", "20250403"])],
)
def test_meta_xml_gives_the_order_of_the_dates(date_format, dates):
    core = entity("core", "Occurrence", ["a.txt"], ["scientificName", "eventDate"], dateFormat=date_format)
    survey = read(archive({"a.txt": f"{A},{dates[0]}\n{B},{dates[1]}\n"}, core), split_date="2025-04-01")
    assert (dict(survey.first), dict(survey.follow_up), survey.questions) == ({A: 1}, {B: 1}, ())


EVENTS = (
    "eventID,parentEventID,eventDate,locationID\n"
    "trip,,2025-06-01,\ne1,,2025-05-01,Wood\ne2,trip,,Marsh\ne3,trip,,Wood\n"
)
OCCURRENCES = f"eventID,scientificName,individualCount\ne2,{B},2\ne1,{A},3\n"


@pytest.mark.parametrize("described", [True, False])
def test_an_event_core_gives_dates_sites_and_empty_events(described):
    files = {"event.txt": EVENTS, "occurrence.txt": OCCURRENCES}
    terms = [None, "parentEventID", "eventDate", "locationID"], [None, "scientificName", "individualCount"]
    core = entity("core", "Event", ["event.txt"], terms[0], '<id index="0"/>', ignoreHeaderLines=1)
    extension = entity(
        "extension", "Occurrence", ["occurrence.txt"], terms[1], '<coreid index="0"/>', ignoreHeaderLines=1
    )
    data = archive(files, core, extension) if described else zipped(files)
    survey = read(data, split_date="2025-05-15")
    assert (dict(survey.first), dict(survey.follow_up), warnings(survey)) == ({A: 3}, {B: 2}, [])
    assert read(data).pooled_incidence.units == 3
    groups = read(data, by="site").groups
    assert {site: dict(group.first) for site, group in groups.items()} == {"Marsh": {B: 2}, "Wood": {A: 3}}


def test_an_occurrence_of_no_event_is_kept_and_pointed_out():
    survey = read(zipped({"event.txt": EVENTS, "occurrence.txt": f"{OCCURRENCES}e9,{C},1\n"}))
    assert (survey.first.size, warnings(survey)) == (6, ["joined_files"])


@pytest.mark.parametrize(
    ("core", "fault"),
    [
        ("<core", "not valid XML"),
        (entity("core", "Occurrence", ["gone.txt"], ["scientificName"]), "“gone.txt”, which is not in the zip"),
        (entity("core", "Occurrence", ["a.txt"], ["scientificName"], ignoreHeaderLines="one"), "“one”"),
        (entity("core", "Occurrence", ["a.txt"], ["scientificName"], fieldsTerminatedBy="::"), "delimiter"),
        (entity("core", "Occurrence", ["a.txt"], ["scientificName"], encoding="Klingon"), "Klingon"),
        (entity("core", "Occurrence", ["a.txt"], ["scientificName"]), "a.txt, row 2: a quotation mark"),
    ],
    ids=range(6),
)
def test_a_faulty_archive_is_refused_by_its_fault(core, fault):
    with pytest.raises(SurveyError, match=fault):
        read(archive({"a.txt": f'{A}\n"{B}\n{C}\n'}, core))


def test_the_users_encoding_overrules_meta_xml():
    data = archive({"a.txt": "Mésange\n".encode("cp1252")}, entity("core", "Occurrence", ["a.txt"], ["scientificName"]))
    with pytest.raises(SurveyError, match="--encoding"):
        read(data)
    assert list(read(data, encoding="cp1252").names) == ["Mésange"]


def test_an_archive_gives_its_events_after_its_occurrences():
    package = archive(
        {"event.txt": "trip,,Heath\nq1,trip,\nq2,trip,Bog\n", "occurrence.txt": f"q1,{A}\nq2,{B}\n"},
        entity("core", "Event", ["event.txt"], [None, "parentEventID", "habitat"], '<id index="0"/>'),
        entity("extension", "Occurrence", ["occurrence.txt"], [None, "scientificName"], '<coreid index="0"/>'),
    )
    _, events = open_sheets(source(package))
    assert (events.name, events.describes_units) == ("event.txt", True)
    assert [events.grid.row(row) for row in (0, 2)] == [
        ["eventID", "parentEventID", "habitat"],
        ["q1", "trip", "Heath"],
    ]
    survey = read(package)
    assert (dict(survey.first), survey.questions) == ({A: 1, B: 1}, ())


def test_gbif_fossils_and_captives_are_left_out_unless_they_are_all():
    header = ["gbifID", "scientificName", "basisOfRecord", "degreeOfEstablishment", "establishmentMeans"]
    wild = [[1, A, "HUMAN_OBSERVATION", "established", "introduced"], [2, B, "PRESERVED_SPECIMEN", "", ""]]
    others = [
        [3, C, "FOSSIL_SPECIMEN", "", ""],
        [4, D, "LIVING_SPECIMEN", "", ""],
        [5, D, "HUMAN_OBSERVATION", "captive", ""],
        [6, A, "HUMAN_OBSERVATION", "", "MANAGED"],
    ]
    survey = read([header, *wild, *others])
    assert dict(survey.first) == {A: 1, B: 1}
    assert "(row 4): a fossil" in notices(survey, "export_rule")
    assert read([header, *others]).first.size == 4
    assert read([["occurrenceID", *header[1:]], *wild, *others]).first.size == 6
