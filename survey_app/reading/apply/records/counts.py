"""What each entry counts as, and which cells cannot be counted."""

import numpy as np

from survey_app.model.survey import MAX_INDIVIDUALS, Mask, SurveyError
from survey_app.options import Options
from survey_app.reading.apply.records.bad_cells import LIKE_A_CODE, MOST_LISTED, BadCell
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_numbers import Form, fault
from survey_app.reading.cells.cell_words import COVER_CLASS, LETTER_CLASS, NEGATIVE_CODES
from survey_app.reading.cells.grid import matches
from survey_app.reading.tables.table import Field
from survey_app.reading.words.evidence_words import SEQUENCE_VARIANTS, is_sequence_variant
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import word_set

# A number such as 999 is a code for a missing value if it is this many times any other count. A single 99 is too
# often a real count to be taken for one.
_HIGH_CODES, _FAR_ABOVE = (99, 999, 9999, 99_999, 999_999), 5
# Fewer other counts than this do not show what is usual.
_FEWEST_OTHERS = 5
# Zeros are the odd absence if they are no more than this share of a log's counts, and no more than its blanks.
_FEW_ABSENCES = 0.1
# Arithmetic in a spreadsheet can leave this much of what should be 0.
_RESIDUE = 1e-13
_READS = word_set("reads readcount nreads sequences seqs")
# Enough names to tell how a list was named.
_JUDGED_NAMES = 20
_MENTIONED_FORMS = (
    (Form.MARK, "presence_mark", "marks such as X or “present” count as 1"),
    (Form.THOUSANDS, "thousands", "numbers were read with a thousands separator"),
    (Form.SIZED, "count_and_size", "numbers in brackets were taken as sizes, not counts"),
    (Form.ADDED, "count_in_parts", "counts such as 14+4 were added up"),
)


def read_counts(entries: Entries, options: Options) -> None:
    """Make `entries.count` usable, and leave out the zeros and the cells that hold no count."""
    roles, table = entries.roles, entries.table
    if not roles.counts:
        return
    dittos = (entries.numbers.forms[entries.text] == Form.DITTO) & entries.live
    if len(roles.counts) == 1 and dittos.any():
        entries.text = Field("", entries.text, entries.texts).filled_down(dittos, entries.skipped).index
        entries.count = entries.numbers.values[entries.text]
        entries.mention(dittos, "repeated_value", "ditto marks among the counts repeat the cell before")
    count, forms = entries.count, entries.numbers.forms[entries.text]
    residue = (count != 0) & (count > -_RESIDUE) & (count < _RESIDUE)
    entries.mention(residue, "absence", "amounts such as 3e-16 are left over from rounding, and were read as 0")
    count[residue] = 0
    in_log = roles.layout == "log" and len(roles.counts) == 1
    blank = ((forms == Form.BLANK) | (forms == Form.MISSING)) & entries.live
    # A blank count in a log is one sighting. But a recorder who writes every zero would have written a 1 too, so
    # there it is a gap. That does not hold for a portal or for our own workbook, which define what a blank means.
    if in_log and not (roles.portal or table.verbatim) and _is_filled_with_zeros(entries, blank):
        reason = "a blank or missing count in a log that has zeros, so taken as not surveyed"
        entries.leave_out(blank, "not_surveyed", reason, warning=True)
    count[blank & entries.live] = int(in_log)
    any_amount = options.incidence or (options.each_row_once and in_log)
    if any_amount:
        # Any amount is one sighting here, so cover classes such as r or 2a, and "c. 20", do no harm.
        count[np.isnan(count) & ~matches(entries.texts, "#.*")[entries.text]] = 1
    elif roles.portal and roles.portal.worded_count:
        entries.mention(np.isnan(count), "presence_mark", "counts that are no plain number count as 1")
        count[np.isnan(count) & entries.live] = 1
    unusable = _replace_bad_counts(entries, options, any_amount)
    for form, code, what in _MENTIONED_FORMS:
        entries.mention(forms == form, code, what)
    if not table.verbatim:
        unusual = blank if len(roles.counts) == 1 else forms == Form.MISSING
        entries.mention(unusual, "blank_count", f"blank or missing counts were read as {int(in_log)}")
    entries.leave_out(count == 0, "absence", "only a count of 0, whose sample units still count", absence=True)
    entries.leave_out(unusable, "bad_cells", "not a count", absence=True)
    if options.each_row_once:
        if not in_log:
            raise SurveyError(
                f"{table.place} is a tally or has several count columns, so its rows are not single sightings. "
                "Count each individual, or read the table as a log (--layout log) or as presence (--incidence)."
            )
        np.minimum(np.ceil(count), 1, out=count)
    elif not (options.incidence or options.individuals) and _are_sequence_reads(entries):
        entries.note(
            "sequence_reads",
            "the numbers look like sequence reads, which are not individuals. Amplification and filtering decide how "
            "many are rare, so estimates from them can be far off. Read the table as presence (--incidence).",
            warning=True,
        )


def _are_sequence_reads(entries: Entries) -> bool:
    headers = (set(tokens(entries.table.labels[column])) for column in entries.roles.counts)
    if all(words & _READS or {"read", "count"} <= words for words in headers):
        return True
    if set(tokens(entries.species.name)) & SEQUENCE_VARIANTS:
        return True
    names = entries.species.sample(_JUDGED_NAMES)
    return sum(map(is_sequence_variant, names)) > len(names) / 2


def _is_filled_with_zeros(entries: Entries, blank: Mask) -> bool:
    """A cell that the user corrected to 0 says nothing of what the recorder meant by a blank."""
    body, typed = entries.table.body, entries.live & ~blank
    rows = body.rows[entries.row[(entries.count == 0) & typed]]
    zeros = np.count_nonzero(~np.isin(rows, list(body.retyped_rows)))
    return bool(zeros > min(_FEW_ABSENCES * typed.sum(), blank.sum()))


def _high_codes(entries: Entries, options: Options) -> Mask:
    """Entries such as 999 among small counts. A log's row still shows that its species was present."""
    count, roles = entries.count, entries.roles
    only_presence = (options.incidence or options.each_row_once) and not roles.is_matrix
    is_as_meant = options.individuals or only_presence or roles.portal or entries.table.verbatim or roles.unit_sizes
    nines = np.isin(entries.numbers.values, _HIGH_CODES)[entries.text] & entries.live
    others = entries.live & ~nines & (count > 0)
    if is_as_meant or not nines.any() or others.sum() < _FEWEST_OTHERS:
        return np.zeros_like(nines)
    codes = nines & (count >= _FAR_ABOVE * count.max(initial=0, where=others))
    ninety_nines = codes & (count == _HIGH_CODES[0])
    return codes & ~ninety_nines if ninety_nines.sum() == 1 else codes


def _replace_bad_counts(entries: Entries, options: Options, any_amount: bool) -> Mask:
    """Record the cells that are no counts, give each a whole number, and return those that are to be left out."""
    count, body, faults = entries.count, entries.table.body, entries.faults
    codes = _high_codes(entries, options)
    wrong = codes | (entries.live & ~((count >= 0) & (any_amount | (count <= MAX_INDIVIDUALS))))
    fraction = np.zeros_like(wrong) if any_amount else entries.live & ~wrong & (count != np.floor(count))
    bad = np.flatnonzero(wrong | fraction)
    faults.fractions += int(fraction.sum())
    faults.amounts += int(np.count_nonzero(entries.live & (count != 0)))
    if not len(bad):
        return wrong
    faults.number += len(bad)
    may_be_absent = matches(entries.texts, "a")
    is_class = matches(entries.texts, f"{COVER_CLASS}|{LETTER_CLASS}") & ~may_be_absent
    faults.classes += int(is_class[entries.text[bad]].sum())
    faults.codes += int((codes[bad] | np.isin(count[bad], NEGATIVE_CODES)).sum())
    for entry in bad[:MOST_LISTED]:
        row, text = entries.row[entry], entries.texts[int(entries.text[entry])].as_py()
        why = LIKE_A_CODE if codes[entry] else fault(text, count[entry], entries.numbers.forms[entries.text[entry]])
        address = entries.prefix + body.cell(row, entries.column[entry])
        species = entries.species.text(entries.at(entries.species)[entry])
        faults.cells.append(BadCell(address, text, species, why, f"{body.place}, row {body.rows[row]}"))
    count[wrong], count[fraction] = 1, np.ceil(count[fraction])
    if options.bad_cells == "skip":
        return wrong | fraction
    if options.bad_cells:
        entries.mention(fraction, "bad_cells", "fractions were rounded up")
    if options.bad_cells != "present":
        return wrong
    entries.mention(wrong, "bad_cells", "cells that hold no count were counted as 1")
    return np.zeros_like(wrong)
