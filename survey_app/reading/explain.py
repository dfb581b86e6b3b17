"""Every candidate reading of a file with its score, for whoever mends the evidence."""

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted_list
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.reader import Reader

# As many as fit a screen.
_MOST_CANDIDATES = 6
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
    return "\n".join(lines) + "\n"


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
    points = (f"{piece} {value:+.1f}" for piece, value in candidate.points.items() if abs(value) >= _LEAST_POINTS)
    return f"  {candidate.score:5.1f}  {what} {candidate.bounds or ''}\n           {', '.join(points)}"
