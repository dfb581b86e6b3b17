"""What the reader returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from survey_app.model.survey import Survey
from survey_app.options import Options
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.sources import Sheet, Source
from survey_app.reading.tables.chosen_table import ChosenTable


@dataclass(frozen=True, eq=False)
class Reading:
    """A survey, with how it was read. `originals` are the sheets before any correction.

    `sources` are the counted files in order, and then those that describe their sites or species. `options` state
    each one's part, whether or not the user did.
    `by_other_units` has the survey under each close rival for its sample unit, by the rival's columns.
    """

    sources: Sequence[Source]
    options: Options
    tables: list[ChosenTable]
    sightings: Sightings
    survey: Survey
    originals: dict[Place, Sheet]
    by_other_units: Mapping[tuple[str, ...], Survey]
