"""The exports of field apps, in which the records are a repeat within a form, and the forms are another table."""

from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import squash

# The records' column that names their form, and the forms' own, as squashed headers.
_KEYS = {
    "parentindex": "index",  # KoboToolbox
    "parentkey": "key",  # ODK Central
    "ec5branchowneruuid": "ec5uuid",  # a branch in Epicollect5
    "ec5parentuuid": "ec5uuid",  # its child form
    "parentglobalid": "globalid",  # Survey123
    "parentrowid": "uniquerowid",  # Survey123, as Connect publishes it
}
# A long title is cut short to name its sheet, so only so many characters are compared.
_KEPT_OF_A_TITLE = 25


def key_to_forms(records: Table, other: Table, other_sheet: str) -> tuple[Field, tuple[int, ...]] | None:
    """The records' field and the other table's column that join the two, if that table could hold their forms."""
    for header, forms_header in _KEYS.items():
        columns, forms_columns = records.keyed([header]), other.keyed([forms_header])
        if columns and forms_columns and _may_be_the_parent(records, other, other_sheet):
            return records.column(columns[0]), (forms_columns[0],)
    return None


def _may_be_the_parent(records: Table, other: Table, other_sheet: str) -> bool:
    """KoboToolbox numbers every sheet from 1, so another repeat would match as well as the one that is named."""
    columns = records.keyed(["parenttablename"])
    if not columns or not other.keyed(["parenttablename"]):
        return True
    titles = [squash(title[:_KEPT_OF_A_TITLE]) for title in records.column(columns[0]).sample()]
    return squash(other_sheet[:_KEPT_OF_A_TITLE]) in titles
