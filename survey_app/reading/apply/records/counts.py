"""What each entry counts as, and which cells cannot be counted."""

import numpy as np

from survey_app.model.survey import MAX_INDIVIDUALS, Mask, SurveyError
from survey_app.options import Options
from survey_app.reading.apply.records.bad_cells import LIKE_A_CODE, MOST_LISTED, BadCell
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.sequence_reads import caution_on_reads
from survey_app.reading.cells.cell_numbers import Form, fault
from survey_app.reading.cells.cell_words import COVER_CLASS, NEGATIVE_CODES
from survey_app.reading.cells.grid import matches
from survey_app.reading.tables.table import Field

# A number such as 999 is a code for a missing value if it is this many times any other count. A single 99 is too
# often a real count to be taken for one.
_HIGH_CODES, _FAR_ABOVE = (99, 999, 9999, 99_999, 999_999), 5
# Fewer other counts than this do not show what is usual.
_FEWEST_OTHERS = 5
# Zeros are the odd absence if they are no more than this share of a log's counts, and no more than its blanks.
_FEW_ABSENCES = 0.1


def read_counts(entries: Entries, species: Field, options: Options) -> None:
    """Make `entries.count` usable, and leave out the zeros and the cells that hold no count."""
    roles, table = entries.roles, entries.table
    if not roles.counts:
        return
    forms = entries.numbers.forms[entries.text]
    if len(roles.counts) == 1 and (dittos := (forms == Form.DITTO) & entries.live).any():
        entries.text = Field("", entries.text, entries.texts).filled_down(dittos, entries.skipped).index
        entries.count, forms = entries.numbers.values[entries.text], entries.numbers.forms[entries.text]
        entries.note(
            "repeated_value", f"ditto marks among the counts repeat the cell before ({entries.cells(dittos)})."
        )
    count, in_log = entries.count, roles.layout == "log" and len(roles.counts) == 1
    blank = ((forms == Form.BLANK) | (forms == Form.MISSING)) & entries.live
    # A blank count in a log is one sighting. But a recorder who writes every zero would have written a 1 too, so
    # there it is a gap. That does not hold for a portal or for our own workbook, which define what a blank means.
    if in_log and not (roles.portal or table.verbatim) and _is_filled_with_zeros(entries, blank):
        reason = "a blank or missing count in a log that has zeros, so taken as not surveyed"
        entries.leave_out(blank, "not_surveyed", reason, warning=True)
        blank &= entries.live
    blank_value = 1 if in_log else 0
    count[blank] = blank_value
    any_amount = options.incidence or (options.each_row_once and in_log)
    if any_amount:
        # Any amount is one sighting here, so cover classes such as r or 2a, and "c. 20", do no harm.
        count[np.isnan(count) & ~matches(entries.texts, "#.*")[entries.text]] = 1
    elif roles.portal and roles.portal.worded_count and (worded := np.isnan(count) & entries.live).any():
        count[worded] = 1
        entries.note("presence_mark", f"counts that are no plain number count as 1 ({entries.cells(worded)}).")
    unusable = _replace_bad_counts(entries, species, options, any_amount)
    blanks_to_mention = blank if len(roles.counts) == 1 else blank & (forms == Form.MISSING)
    for code, which, what in (
        ("presence_mark", entries.live & (forms == Form.MARK), "marks such as X or “present” count as 1"),
        ("thousands", entries.live & (forms == Form.THOUSANDS), "numbers were read with a thousands separator"),
        ("count_and_size", entries.live & (forms == Form.SIZED), "numbers in brackets were taken as sizes, not counts"),
        ("count_in_parts", entries.live & (forms == Form.ADDED), "counts such as 14+4 were added up"),
        ("blank_count", blanks_to_mention, f"blank or missing counts were read as {blank_value}"),
    ):
        if which.any() and not (table.verbatim and code == "blank_count"):
            entries.note(code, f"{what} ({entries.cells(which)}).")
    entries.leave_out(count == 0, "absence", "a count of 0, though its sample unit still counts", absence=True)
    entries.leave_out(unusable, "bad_cells", "not a count", absence=True)
    caution_on_reads(entries, species, options)
    if options.each_row_once:
        if not in_log:
            raise SurveyError(
                f"{table.place} is a tally or has several count columns, so its rows are not single sightings. "
                "Count each individual, or read the table as a log (--layout log) or as presence (--incidence)."
            )
        np.minimum(np.ceil(count), 1, out=count)


def _is_filled_with_zeros(entries: Entries, blank: Mask) -> bool:
    """A cell that the user corrected to 0 says nothing of what the recorder meant by a blank."""
    body, typed = entries.table.body, entries.live & ~blank
    rows = body.rows[entries.row[(entries.count == 0) & typed]]
    zeros = np.count_nonzero(~np.isin(rows, list(body.retyped_rows)))
    return bool(zeros > min(_FEW_ABSENCES * typed.sum(), blank.sum()))


def _high_codes(entries: Entries, options: Options) -> Mask:
    """Entries such as 999 among small counts. A log's row still shows that its species was present."""
    count, roles = entries.count, entries.roles
    none = np.zeros(len(count), dtype=bool)
    only_presence = (options.incidence or options.each_row_once) and not roles.is_matrix
    if options.individuals or only_presence or roles.portal or entries.table.verbatim or roles.unit_sizes:
        return none
    if not np.isin(entries.numbers.values, _HIGH_CODES).any():
        return none
    nines = np.isin(count, _HIGH_CODES) & entries.live
    others = entries.live & ~nines & (count > 0)
    if others.sum() < _FEWEST_OTHERS:
        return none
    codes = nines & (count >= _FAR_ABOVE * count.max(initial=0, where=others))
    ninety_nines = codes & (count == _HIGH_CODES[0])
    return codes & ~ninety_nines if ninety_nines.sum() == 1 else codes


def _replace_bad_counts(entries: Entries, species: Field, options: Options, any_amount: bool) -> Mask:
    """Record the cells that are no counts, give each a whole number, and return those that are to be left out."""
    count, table = entries.count, entries.table
    codes = _high_codes(entries, options)
    wrong = codes | (entries.live & ~((count >= 0) & (any_amount | (count <= MAX_INDIVIDUALS))))
    fraction = np.zeros_like(wrong) if any_amount else entries.live & ~wrong & (count != np.floor(count))
    bad = np.flatnonzero(wrong | fraction)
    entries.faults.fractions = int(fraction.sum())
    entries.faults.amounts = int(np.count_nonzero(entries.live & (count != 0)))
    if not len(bad):
        return wrong
    entries.faults.classes = int(matches(entries.texts, COVER_CLASS)[entries.text[bad]].sum())
    entries.faults.codes = int((codes[bad] | np.isin(count[bad], NEGATIVE_CODES)).sum())
    cells = []
    for entry in bad[:MOST_LISTED]:
        text = entries.texts[int(entries.text[entry])].as_py()
        why = LIKE_A_CODE if codes[entry] else fault(text, count[entry], entries.numbers.forms[entries.text[entry]])
        address = entries.prefix + table.body.cell(entries.row[entry], entries.column[entry])
        cells.append(BadCell(address, text, species.text(entries.at(species)[entry]), why))
    row = table.body.rows[entries.row[bad[0]]]
    opening = f"{table.place}, row {row}: cell {cells[0].address.removeprefix(entries.prefix)} {cells[0].why}"
    entries.faults.add(cells, len(bad), opening)
    count[wrong], count[fraction] = 1, np.ceil(count[fraction])
    if options.bad_cells == "skip":
        return wrong | fraction
    if options.bad_cells and fraction.any():
        entries.note("bad_cells", f"fractions were rounded up ({entries.cells(fraction)}).")
    if options.bad_cells != "present":
        return wrong
    if wrong.any():
        entries.note("bad_cells", f"cells that hold no count were counted as 1 ({entries.cells(wrong)}).")
    return np.zeros_like(wrong)
