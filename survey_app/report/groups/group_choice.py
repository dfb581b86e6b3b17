"""The groups that the page proposes to compare. The choice does not look at any result."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.apply.site_groups import written
from survey_app.reading.guess.groupings import LIKELY
from survey_app.reading.reader import Reader


def proposed_groups(reader: Reader, options: Options) -> dict[str, Any]:
    """The options that give the likeliest grouping. They are empty if the user has decided, or none is likely.

    A grouping is passed over if it would change the survey's total: cutting a plot in two can count a presence twice.
    It is also passed over if it would hide a question: a column that only one sheet has decides which sheet is read.
    """
    if options.by or options.group or (ungrouped := reader.sightings(options)).groups:
        return {}
    for grouping in reader.groupings(options):
        if grouping.score < LIKELY:
            break
        choices: dict[str, Any] = {"by": (grouping.by,), "group": written(grouping.stems)}
        grouped = replace(options, **choices)
        with suppress(SurveyError):
            same_total = reader.sightings(grouped).rows["count"].sum() == ungrouped.rows["count"].sum()
            if same_total and len(reader.questions(grouped)) == len(reader.questions(options)):
                return choices
    return {}
