"""The records of KoboToolbox, ODK Central, Epicollect5 and Survey123, joined to their forms."""

import pytest

from tests.helpers import A, B, C, D, read, text, xlsx, zipped

# Each form's day, plot and habitat. The second and the third are of one plot and day, and the last found nothing.
FORMS = [
    ["2024-05-13", "P1", "wood"],
    ["2024-05-14", "P2", "fen"],
    ["2024-05-14", "P2", "fen"],
    ["2024-05-16", "P3", "wood"],
    ["2024-05-17", "P4", "fen"],
]
# Each record's form, species and count.
RECORDS = [(1, A, 3), (1, B, 1), (2, C, 2), (3, D, 1), (4, A, 1)]
BY_HABITAT = {"wood": {A: 4, B: 1}, "fen": {C: 2, D: 1}}
UPLOADED = "2024-06-20T18:00:00"


def identifier(number):
    return f"{number}f3a9c2e-77d0-4b1c-a5e8-0c9d2b6e41f{number}"


def kobo_sheets():
    forms = [["survey_date", "plot", "habitat", "_submission_time", "_index"]]
    forms += [[*form, UPLOADED, number] for number, form in enumerate(FORMS, 1)]
    birds = [["species", "count", "_index", "_parent_table_name", "_parent_index", "_submission__submission_time"]]
    for number, (form, species, count) in enumerate(RECORDS, 1):
        birds.append([species, count, number, "Visits", form, UPLOADED])
    photos = [["subject", "habitat", "view", "_index", "_parent_table_name", "_parent_index"]]
    photos += [["gate", "road", "north", number, "Visits", 1] for number in range(1, 6)]
    return {"Visits": forms, "photos": photos, "birds": birds}


def odk_tables():
    forms = [["SubmissionDate", "survey_date", "plot", "habitat", "KEY"]]
    forms += [[f"{UPLOADED}.00{number}Z", *form, identifier(number)] for number, form in enumerate(FORMS, 1)]
    birds = [["species", "count", "PARENT_KEY", "KEY"]]
    for number, (form, species, count) in enumerate(RECORDS, 1):
        birds.append([species, count, identifier(form), f"{identifier(form)}/birds[{number}]"])
    return [text(forms), text(birds)]


def epicollect():
    forms = [["ec5_uuid", "created_at", "uploaded_at", "1_Date", "2_Plot", "habitat"]]
    forms += [[identifier(number), UPLOADED, UPLOADED, *form] for number, form in enumerate(FORMS, 1)]
    birds = [["ec5_branch_owner_uuid", "ec5_branch_uuid", "created_at", "uploaded_at", "title", "5_Species", "6_Count"]]
    for number, (form, species, count) in enumerate(RECORDS, 11):
        birds.append([identifier(form), identifier(number), UPLOADED, UPLOADED, f"{species} {count}", species, count])
    return zipped({"form-1__visit.csv": text(forms), "branch-1__birds.csv": text(birds)})


def survey123():
    forms = [["ObjectID", "GlobalID", "CreationDate", "Survey date", "Plot", "habitat"]]
    forms += [[number, identifier(number), UPLOADED, *form] for number, form in enumerate(FORMS, 1)]
    birds = [["ObjectID", "GlobalID", "Species", "Count", "ParentGlobalID", "CreationDate"]]
    for number, (form, species, count) in enumerate(RECORDS, 1):
        birds.append([number, identifier(number + 10), species, count, identifier(form), UPLOADED])
    return xlsx(survey_0=forms, birds_1=birds)


EXPORTS = {
    "kobo-beside-another-repeat": [xlsx(**kobo_sheets())],
    "odk-zipped": [zipped(dict(zip(["visit.csv", "visit-birds.csv"], odk_tables(), strict=True)))],
    "odk-as-two-files": odk_tables(),
    "epicollect5": [epicollect()],
    "survey123": [survey123()],
}


@pytest.mark.parametrize("files", EXPORTS.values(), ids=EXPORTS)
def test_records_take_the_columns_of_their_own_form(files):
    survey = read(*files, by="habitat")
    assert {name: dict(group.pooled) for name, group in survey.groups.items()} == BY_HABITAT


@pytest.mark.parametrize("files", EXPORTS.values(), ids=EXPORTS)
def test_each_form_is_a_unit_on_the_day_of_its_survey_even_with_no_records(files):
    survey = read(*files)
    labels = ["P1, 2024-05-13", "P2, 2024-05-14 #1", "P2, 2024-05-14 #2", "P3, 2024-05-16", "P4, 2024-05-17"]
    assert (survey.all_units.labels, survey.questions) == (labels, ())
    assert survey.design["Site"].tolist() == ["P1", "P2", "P2", "P3", "P4"]
    assert read(*files, split_date="2024-05-15").first.size == 7


def test_a_repeat_within_a_repeat_is_joined_to_the_nearer_parent():
    sheets = kobo_sheets()
    sheets["Visits"][0][2] = "weather"
    sheets["stops"] = [["habitat", "_index", "_parent_table_name", "_parent_index"]]
    sheets["stops"] += [[form[2], number, "Visits", 1] for number, form in enumerate(FORMS, 1)]
    for record in sheets["birds"][1:]:
        record[3] = "stops"
    survey = read(xlsx(**sheets), by="habitat")
    assert {name: dict(group.pooled) for name, group in survey.groups.items()} == BY_HABITAT


def test_the_user_may_do_without_the_forms_dates_and_sites():
    survey = read(xlsx(**kobo_sheets()), date="none", site="none")
    assert survey.all_units.labels == ["1", "2", "3", "4", "5"]


def test_a_single_table_is_dated_by_the_survey_and_not_by_its_upload():
    rows = [["SubmissionDate", "survey_date", "species"], [UPLOADED, "2024-05-13", A], [UPLOADED, "2024-05-16", B]]
    assert dict(read(rows, split_date="2024-05-15").first) == {A: 1}


@pytest.mark.parametrize(("month", "visits"), [("2024-05", 4), ("2024-06", 2)])
def test_a_filter_by_month_leaves_out_the_empty_forms_of_other_months(month, visits):
    sheets = kobo_sheets()
    sheets["Visits"][4][0] = sheets["Visits"][5][0] = "2024-06-16"
    sheets["Visits"].append(["2024-05-18", "P5", "fen", UPLOADED, 6])
    assert read(xlsx(**sheets), where=f"month={month}").all_units.size == visits
