"""Tables of DNA reads, with a row for each OTU or ASV, and columns for its samples and its ranks."""

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.count_columns import a_block_of_counts
from survey_app.reading.guess.evidence.of_a_candidate.shared import is_matrix
from survey_app.reading.guess.profiling.name_sources import lists_sequence_variants
from survey_app.reading.guess.profiling.ramps import Ramp

# Studies of fish or mammals from their DNA name over this share of their sequences, and count the named species.
_MOSTLY_ASSIGNED = 0.7


def _are_mostly_assigned(candidate: Candidate) -> bool:
    """Whether some column assigns most of the OTUs to real species."""
    rows = len(candidate.profile.rows)
    return any(rival.rows_of_known_species > _MOSTLY_ASSIGNED * rows for rival in candidate.rivals)


# Specimens may have such identifiers too, but have no block of counts. A weak one, by `a_block_of_counts`, will do.
_SOME_BLOCK_OF_COUNTS = Ramp(zero_at=0, full_at=0.3)


def sequence_variants(candidate: Candidate) -> float:
    """The names are OTUs, such as OTU_17 or an MD5 digest, beside a column of reads for each sample."""
    if not is_matrix(candidate) or not lists_sequence_variants(candidate.table, candidate.names):
        return 0.0
    return 0.0 if _are_mostly_assigned(candidate) else _SOME_BLOCK_OF_COUNTS(a_block_of_counts(candidate))
