"""The labels of rows that sum up other rows. guess/roles/summary_rows.py leaves those rows out."""

from functools import lru_cache

from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import FILLER_WORDS, Role, outside_brackets, role_of, tokens
from survey_app.reading.words.vocabulary import ANY_COUNT, NUMBER, word_set
from survey_app.taxa import known_names

# These also occur in names, as in Simpson's duiker, so they count only with nothing else but filler.
_SUMMARIES = vocabulary.RICHNESS.all | {"mean", "average"}
_INDIVIDUALS = word_set("individuals individuos individus individuen")
_BESIDE_INDIVIDUALS = NUMBER.sure | ANY_COUNT.sure | word_set("of de d")
# A shorter label in capitals, such as SUM or ALL, may be a species' code.
_SHORTEST_IN_CAPITALS = 4
# Max may be an observer and SE a quadrat, so the row's numbers must bear these words out.
_STATISTICS = {name: words.all for name, words in vocabulary.STATISTICS.items()}
_STATISTICS["frequency"] = vocabulary.FREQUENCY.all | {"occurrences"}


def statistics_named(label: str) -> set[str]:
    """Those that the label has a word for. "Standard error of the mean" has two, and "Stellaria media" has none."""
    words = tokens(label)
    if words and known_names.ranks(words[0]):
        return set()
    return {statistic for statistic, its_words in _STATISTICS.items() if its_words.intersection(words)}


@lru_cache(maxsize=1 << 14)
def is_total(label: str) -> bool:
    """Whether the label alone shows that its row sums up other rows."""
    if label == "Σ":
        return True
    is_formula = label.startswith(("=", "@", "+", "-"))
    may_be_a_code = label.isupper() and len(label) < _SHORTEST_IN_CAPITALS
    words = set(outside_brackets(label))
    may_be_a_genus = words <= NUMBER.sure | {"sp", "spp", "esp"}  # as "N. sp." is
    if is_formula or may_be_a_code or may_be_a_genus:
        return False
    is_summary = bool(words & _SUMMARIES) and words <= _SUMMARIES | FILLER_WORDS
    # As in "No. of individuals". But "No count" is a visit that was missed.
    counts_all = len(words) > 1 and bool(words & _INDIVIDUALS) and words <= _BESIDE_INDIVIDUALS
    return is_summary or counts_all or role_of(label) is Role.TOTAL or words > {"total", "count"}
