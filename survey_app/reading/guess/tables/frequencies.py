"""Tables that hold frequencies in place of a survey's own rows, as iNEXT and SpadeR take them."""

import re

import numpy as np

from survey_app.model.survey import Floats, Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.building import build_grid
from survey_app.reading.guess.profiling.labels import Shape, look_of
from survey_app.reading.tables.table import Table
from survey_app.reading.words.summary_words import is_total

FREQUENCY_COUNTS = "frequency-counts"
# What labels the number of sample units: T, nT, "No. of sampling units".
_UNITS = r"(?i)n?T|(?:(?:number|no\.?|n) ?(?:of )?)?(?:sampl(?:e|ing)[ _.]?)?units"
_SPECIES_LOOKS = (Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.COMMON_NAME, Shape.NUMBERED_SPECIES)
_NUMBER_OF_SPECIES = r"(?i)(number|no\.?|n) ?(of )?(species|spp|taxa)|^f_?k$"
# Two pairs may rise by chance. A table with thousands is something else.
_FEWEST_PAIRS, _MOST_PAIRS = 3, 5000


def frequency_counts(table: Table, asked: bool) -> Table | None:
    """A tally, if the table says how many species were seen once, twice and so on: in two columns, or as pairs."""
    if table.height * table.width > 2 * _MOST_PAIRS or min(table.height, table.width) > 2:
        return None
    cells = np.array([table.body.row(row) for row in range(table.height)], dtype=object)[table.data_rows]
    if not all(re.fullmatch(r"\d{1,12}", cell) for cell in cells.flat) or cells.size % 2:
        return None
    if table.width > 2 and table.height == 2:
        cells = cells.T
    pairs = cells.astype(np.int64).reshape(-1, 2)
    times, species = pairs.T
    rising = len(pairs) >= _FEWEST_PAIRS and times[0] <= 2 and (np.diff(times) > 0).all()
    # Row numbers beside a tally rise too, but never skip, and their counts do not dwindle to ones.
    dwindling = times[-1] > len(times) and species[-1] <= 2 < species[0]
    headed = table.width == 2 and re.search(_NUMBER_OF_SPECIES, table.labels[1])
    if not (asked or (rising and (dwindling or headed))):
        return None
    if species.sum() > limits.SPECIES:
        raise limits.too_large(table.place, "100,000 species")
    rows = [(i, [f"Species {i}", str(count)]) for i, count in enumerate(np.repeat(times, species).tolist(), 1)]
    message = f"{table.place} was read as the number of species with each abundance (--layout)."
    notices = [Notice("frequency_counts", message)]
    return Table(build_grid(table.place, rows), [["Species", "Count"]], [], layout="tally", notices=notices)


def opens_with_units(place: str, label: str, values: Floats, presence: bool) -> bool:
    """Whether the first row of `values` is each column's number of sample units, which no frequency can exceed.

    A label such as nT says so. Under any other that is no species', the user must have asked for presence.
    """
    values = np.nan_to_num(values)
    labelled = bool(re.fullmatch(_UNITS, label)) and (presence or label != "T")  # T alone may be a species' code
    if len(values) < 2 or not (labelled or presence) or (values % 1).any():
        return False
    fits = bool((values[0] >= values[1:].max(0)).all() and values[0].min() > 1)
    if label and not labelled:
        return fits and look_of(label) not in _SPECIES_LOOKS and not is_total(label) and "%" not in label
    one_list_of_frequencies = values.shape[1] == 1 and values.max() > 1
    if not fits and (labelled or one_list_of_frequencies):
        column = int((values.max(0) - values[0]).argmax())
        first_number = f"the first number ({quoted(label)})" if label else "the first number"
        raise SurveyError(
            f"{place}: {first_number} says that there are {values[0, column]:,.0f} sample units, yet a species is in "
            f"{values[:, column].max():,.0f}. Start with the number of units or, if these are counts of individuals, "
            "do not read them as presence (--incidence)."
        )
    return fits
