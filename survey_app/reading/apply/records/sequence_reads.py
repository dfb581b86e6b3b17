"""A word of caution for tables of sequence reads, whose figures are kept as they are."""

from survey_app.options import Options
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.tables.table import Field
from survey_app.reading.words.evidence_words import SEQUENCE_VARIANTS, is_sequence_variant
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import word_set

_READS = word_set("reads readcount nreads sequences seqs")
# Enough names to tell how a list was named.
_JUDGED = 20


def caution_on_reads(entries: Entries, species: Field, options: Options) -> None:
    if options.incidence or options.individuals or options.each_row_once or not _holds_reads(entries, species):
        return
    entries.note(
        "sequence_reads",
        "the numbers look like sequence reads, which are not individuals. Amplification and filtering decide how many "
        "are rare, so estimates from them can be far off. Read the table as presence (--incidence).",
        warning=True,
    )


def _holds_reads(entries: Entries, species: Field) -> bool:
    headers = (set(tokens(entries.table.labels[column])) for column in entries.roles.counts)
    if all(words & _READS or {"read", "count"} <= words for words in headers):
        return True
    if set(tokens(species.name)) & SEQUENCE_VARIANTS:
        return True
    names = species.sample(_JUDGED)
    return sum(map(is_sequence_variant, names)) > len(names) / 2
