"""Whether the columns that a reading counts are the counts. Most of this sums up the evidence on each line."""

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.guess.candidates.candidate import Candidate, Signs
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.lines import ramp
from survey_app.reading.guess.profiling.name_sources import EACH_NAME_ONCE, Names, column_names
from survey_app.reading.guess.profiling.unlabelled_sums import agrees_with_sum
from survey_app.reading.words.role_words import Role, counts_media

# The odds at which a line is as good as certain, so that more add nothing.
_SURE_LINE = 6.0
# Without a column that gives the absences, every species would be everywhere. So it has this strength at least.
_ABSENCES = 0.5


def like_the_counts(candidate: Candidate) -> Signs:
    """What holds for the counts in any layout."""
    counts, strengths = candidate.counts, candidate.profile.strengths
    total_agrees, stems = _a_total_agrees(candidate), _lists_stems(candidate)
    yield "unexplained_counts", _unexplained(candidate, total_agrees, stems)
    if candidate.is_matrix:
        yield from _as_a_matrix(candidate, total_agrees)
    else:
        yield from _as_a_log_or_tally(candidate)
    if not counts:
        return
    yield "a_total_agrees", total_agrees
    yield "headed_phases", bool(candidate.phases)
    yield "nothing_counted", (candidate.lines.values[:, counts] == 0).all()
    excused = max(strengths["count_label"][counts].max(), strengths["a_long_tail_from_one"][counts].max())
    yield "counts_in_a_list_of_stems", stems * (1 - excused)
    if len(counts) == 1 and counts_media(candidate.lines.labels[counts[0]]):
        # A list with each species once has nothing but its pictures to count.
        yield "pictures_for_counts", ramp(candidate.names.distinct_share, zero_at=1, full_at=0.8)


def _a_total_agrees(candidate: Candidate) -> bool:
    if candidate.block:
        return candidate.block.agreed
    return len(candidate.counts) > 1 and bool(agrees_with_sum(candidate.lines.amounts, candidate.counted).any())


def _lists_stems(candidate: Candidate) -> float:
    """How surely each row is one stem: names repeat, beside sizes of the row's own, such as DBH 2010 and DBH 2015."""
    if candidate.names.column is None:
        return 0
    strengths = candidate.profile.strengths
    otherwise = np.maximum(strengths["same_within_a_sample"], strengths["a_sequence"])
    sizes = candidate.lines.remeasured * (1 - otherwise) * (1 - strengths["count_label"])
    return sizes.max(initial=0) * ramp(candidate.names.distinct_share, zero_at=0.98, full_at=0.85)


def _as_a_log_or_tally(candidate: Candidate) -> Signs:
    names, counts, lines = candidate.names, candidate.counts, candidate.lines
    if counts and names.distinct_share >= EACH_NAME_ONCE:
        yield "uneven_abundance", 0.5  # a tally's totals are just its count column, which is judged below
    else:  # a log is judged by its rows, since any column of numbers would make the totals more uneven, count or not
        rows = np.bincount(names.index)[1:]
        yield "uneven_abundance", ramp(np.nan_to_num(_unevenness(rows)), zero_at=0.3, full_at=1)
    if candidate.block or not counts:
        return
    if lines.parts[counts].all() and (lines.parts & lines.used).sum() > 1:
        yield "a_count_column", 0.75 if len(counts) > 1 else 0  # Males and Females together, short of a plain Count
    else:
        strength = candidate.profile.odds[Use.COUNT][counts].max() / _SURE_LINE - _erases_species(candidate)
        if strength < _ABSENCES and gives_the_absences(candidate):
            strength = _ABSENCES
        yield "a_count_column", np.clip(strength, -1.5, 1.4)  # so that it cannot outweigh all else
        is_skewed_and_full = candidate.profile.strengths["skewed"] * (lines.filled.mean(0) > 0.9)
        yield "once_in_each_sample", _never_twice_running(names) * is_skewed_and_full[counts].max()


def _never_twice_running(names: Names) -> float:
    """How surely a row is all of a species in its sample. Single sightings often repeat the species before."""
    by_chance = ((np.bincount(names.index)[1:] - 1).clip(0) ** 2).sum() / max(names.filled, 1)
    running = np.count_nonzero((np.diff(names.index) == 0) & (names.index[1:] > 0))
    return ramp(by_chance, zero_at=2, full_at=8) * ramp(running / max(by_chance, 1), zero_at=0.4, full_at=0.1)


def gives_the_absences(candidate: Candidate) -> bool:
    """Whether every species is listed for every sample, and these columns say where each was found."""
    index, amounts = candidate.names.index, candidate.lines.amounts
    rows, is_found = np.bincount(index)[1:], amounts[:, candidate.counts].any(1)
    is_found_in_another = amounts[:, candidate.profile.odds[Use.SAMPLE] > 1].any(1) & ~is_found  # as in another year
    if len(rows) < 3 or rows.mean() < 3 or is_found_in_another.mean() > 0.05:
        return False
    # Unlike a trait, it varies within species. Unlike the weather, it differs between them by more than chance.
    found = np.bincount(index, is_found)[1:] / rows
    varies = np.count_nonzero((found > 0) & (found < 1)) > max(3, np.count_nonzero(found) / 2)
    differs = found.var() > 1.5 * is_found.var() / rows.mean()
    if not (varies and differs):
        return False
    # Each species has about as many rows as any other. A sample of a sorted table would not show that.
    return _unevenness(np.bincount(column_names(candidate.table, candidate.names).index)[1:]) < 0.35


def _erases_species(candidate: Candidate) -> float:
    """A species that was written down again and again was there, so a column in which it is always 0 is some score.

    That does not hold for a form, which lists every species equally often, nor under a header that says count.
    """
    lines, names, (column, *others) = candidate.lines, candidate.names, candidate.counts
    if others or candidate.profile.strengths["count_label"][column] or not lines.filled[:, column].all():
        return 0
    rows, totals = np.bincount(names.index)[1:], np.bincount(names.index, lines.amounts[:, column])[1:]
    recurring = rows > 2
    if not recurring.any() or rows.max() < 2 * rows[recurring].min():
        return 0
    return ramp((totals[recurring] == 0).mean(), zero_at=0.1, full_at=0.3)


def _unevenness(totals: np.ndarray) -> float:
    """The standard deviation of the logarithms of the totals above 0: 1 or more in a real community. NaN for two."""
    totals = totals[totals > 0]
    return float(np.log(totals).std()) if len(totals) > 2 else np.nan


def block_strength(candidate: Candidate) -> float:
    """The mean odds of a matrix's columns, and a point for each doubling of their number. 8 points are 1."""
    used = [column for column in candidate.counts if candidate.lines.nonzero[column]]
    if not used:
        return 0
    odds = candidate.profile.odds[Use.SPECIES if candidate.names.across else Use.SAMPLE][used]
    mean_odds = odds.clip(-_SURE_LINE, 4).mean()  # a few sure columns must not carry many poor ones
    return (mean_odds + np.log2(min(len(used), 32))) / 8


def _as_a_matrix(candidate: Candidate, total_agrees: bool) -> Signs:
    names, counts, lines = candidate.names, candidate.counts, candidate.lines
    yield "a_block_of_counts", block_strength(candidate)
    # This tells which way round a matrix is when both its sides are codes.
    amounts = lines.amounts[:, counts].clip(0)
    columns_over_rows = np.nan_to_num(_unevenness(amounts.sum(0)) - _unevenness(amounts.sum(1))).clip(-1, 1)
    yield "uneven_abundance", columns_over_rows if names.across else -columns_over_rows
    yield from _rows_as_samples(candidate) if names.across else _columns_as_samples(candidate)

    in_a_log = 0.0
    if not names.across:  # a log seldom has dozens of numbers on a row, but names that repeat very often outweigh that
        repeating = 1 if candidate.is_dated else ramp(names.distinct_share, zero_at=0.8, full_at=0.3)
        narrow = repeating * ramp(len(counts), zero_at=40, full_at=5) * (not total_agrees)
        in_a_log = max(narrow, 0.8 * ramp(names.distinct_share, zero_at=0.25, full_at=0.05))
    yield "a_block_in_a_log", in_a_log
    # A few fractions are slips, and cover is often fractional.
    share = (lines.fractions * lines.nonzero)[counts].sum() / max(lines.nonzero[counts].sum(), 1)
    yield "fractional_counts", ramp(share, zero_at=0.05, full_at=0.5) * (0.3 if lines.presence else 1 + in_a_log)


def _rows_as_samples(candidate: Candidate) -> Signs:
    labelled = max((rival.share(Shape.SAMPLE) for rival in candidate.rivals if rival.column == 0), default=0)
    has_site_or_date = candidate.lines.look(Role.OTHER)[: candidate.counts[0]].any()
    yield "samples_like_samples", max(labelled, 0.75 * has_site_or_date)
    # Beside 60 insects, a column of 3 host trees only describes the samples. A weak likeness hardly counts.
    strength = 0.0
    for rival in candidate.rivals:
        enough = ramp(rival.distinct / len(candidate.counts), zero_at=0.05, full_at=0.5)
        strength = max(strength, rival.likeness**2 * ramp(rival.distinct, zero_at=1, full_at=4) * enough)
    yield "samples_like_species", strength


def _columns_as_samples(candidate: Candidate) -> Signs:
    lines, counts = candidate.lines, candidate.counts
    samples = Names([lines.labels[column] for column in counts])
    yield "samples_like_samples", samples.share(Shape.SAMPLE)
    # A few sites have Latin-looking names.
    yield "samples_like_species", max(ramp(samples.scientific, zero_at=0.3, full_at=0.9), samples.common)
    if candidate.names.are_sequence_variants:
        return
    # Traits are 0 or 1 beside a taxonomy, which a survey seldom has, or are headed Length, Mass or Canopy.
    flags = ramp((lines.largest[counts] <= 1).sum() / max(len(counts), 1), zero_at=0.3, full_at=0.7)
    has_taxonomy = ramp(len(candidate.rivals), zero_at=1, full_at=3)
    measured = (lines.look(Role.MEASURE, Role.HABITAT) & lines.used).sum() / max(lines.used.sum(), 1)
    traits = max(flags * has_taxonomy, ramp(measured, zero_at=0.3, full_at=0.7))
    yield "traits_for_samples", traits * (1 - samples.share(Shape.SAMPLE))


def _unexplained(candidate: Candidate, total_agrees: bool, stems: float) -> float:
    """How surely counts are left unread. One missed column tells less than a missed block."""
    profile, names, counts = candidate.profile, candidate.names, candidate.counts
    unread = profile.lines.used & ~candidate.counted
    if not profile.presence:
        unread &= profile.lines.fractions < 0.5
    if stems > 0.5:
        unread &= profile.strengths["a_long_tail_from_one"] > 0.5
    if candidate.block:
        unread &= ~candidate.block.totals
    best_odds = profile.odds[Use.COUNT][unread].max(initial=0)

    # A few of a log's measurements are read as samples, while its Count column is ignored.
    if len(counts) > 1 and not (names.across or candidate.phases or total_agrees):
        return 0.7 * ramp(best_odds, zero_at=2, full_at=_SURE_LINE) * ramp(len(counts), zero_at=8, full_at=2)
    if candidate.is_matrix:
        return 0
    strength = _unread_block(candidate, unread)
    # A tally takes one of two like columns, such as North and South, though no header says that it is the count.
    if len(counts) == 1 and not profile.strengths["count_label"][counts[0]] and names.distinct_share > EACH_NAME_ONCE:
        with_absences = unread & (profile.strengths["many_zeros"] > 0)  # as a second site has, and a trait has not
        best_odds = profile.odds[Use.SAMPLE][with_absences].max(initial=best_odds)
        strength = max(strength, 0.7 * ramp(best_odds, zero_at=0, full_at=4))
    return strength


def _unread_block(candidate: Candidate, unread: Mask) -> float:
    """How surely the unread columns are a matrix's species or, where no name repeats, its samples."""
    odds = candidate.profile.odds
    unknown = candidate.lines.look(Shape.UNKNOWN, Shape.BLANK)  # sparse notes beside a log may have any header
    as_species = odds[Use.SPECIES].clip(0, _SURE_LINE) * np.where(unknown, 0.5, 1)
    as_samples = odds[Use.SAMPLE].clip(0, _SURE_LINE) * ramp(candidate.names.distinct_share, zero_at=0.2, full_at=0.8)
    all_but_the_best = np.sort(np.maximum(as_species, as_samples)[unread])[:-1]  # one column is no block
    return ramp(all_but_the_best.sum(), zero_at=1, full_at=16)
