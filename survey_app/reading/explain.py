"""Every candidate reading of a file with its score, for whoever mends the evidence."""

from collections.abc import Iterator

import numpy as np

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted_list
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.reader import Reader

# As many as fit a screen or two.
_MOST_CANDIDATES, _MOST_COLUMNS = 6, 40
# Fewer points than this would be printed as 0.0.
_LEAST_POINTS = 0.05


def explain(reader: Reader, options: Options) -> str:
    options = reader.fitted(options)
    chooser, lines = reader.purposes(options).chooser, []
    for _, sheets in chooser.files:
        for sheet in sheets:
            if options.sheet not in (None, sheet.name):
                continue
            lines.append(sheet.grid.place)
            try:
                candidates = chooser.rank(sheet, options).candidates
            except SurveyError as error:
                lines.append(f"  refused: {error}")
            else:
                lines += map(_described, candidates[:_MOST_CANDIDATES])
                lines += _column_evidence(candidates[0])
    return "\n".join(lines) + "\n"


def _points(points: dict[str, float]) -> str:
    return ", ".join(f"{piece} {value:+.1f}" for piece, value in points.items() if abs(value) >= _LEAST_POINTS)


def _described(candidate: Candidate) -> str:
    labels = candidate.table.labels
    if candidate.names.across:
        names = "the header"
    elif candidate.names.column is None:
        names = "row numbers"
    else:
        names = labels[candidate.names.column]
    counts = quoted_list((labels[c] for c in candidate.counts), most=2) or "one for each row"
    what = candidate.portal.name if candidate.portal else f"names in {names}; counts: {counts}"
    return f"  {candidate.score:5.1f}  {what} {candidate.bounds or ''}\n           {_points(candidate.points)}"


def _column_evidence(candidate: Candidate) -> Iterator[str]:
    """The evidence on a candidate's columns of numbers, those nearest to a toss-up first."""
    if candidate.portal:
        return
    profile = candidate.profile
    if candidate.names.across:
        use = Use.SPECIES
    elif candidate.block:
        use = Use.SAMPLE
    else:
        use = Use.COUNT
    odds = candidate.block.odds if candidate.block else profile.odds[use]
    columns = [c for c in np.argsort(np.abs(odds), kind="stable").tolist() if profile.lines.used[c]]
    for c in columns[:_MOST_COLUMNS]:
        points = {piece: float(strength[c] * weights.LINE[piece][use]) for piece, strength in profile.strengths.items()}
        # What a block adds to the column's own evidence.
        points["neighbours_and_totals"] = odds[c] - profile.odds[use][c]
        yield f"    column {candidate.table.labels[c]}: {odds[c]:+.1f} as {use.name.lower()} ({_points(points)})"
