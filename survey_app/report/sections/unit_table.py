"""The survey as read, as a clean table of sample units by species for other software."""

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.report.model import Report
from survey_app.report.result import Result

# About 400 MB as a table in memory.
_MOST_CELLS = 50_000_000


def unit_table(report: Report) -> pd.DataFrame:
    """A row for each unit, or for each unit in each group: its name, group and date, and then every species' count."""
    whole = report.whole.survey.all_units
    if whole is None:
        raise SurveyError(
            f"{report.title} does not say which sample unit each record is from. Choose the column that does (--unit)."
        )
    if whole.size * len(whole.names) > _MOST_CELLS:
        raise SurveyError(
            f"{whole.size:,} sample units by {len(whole.names):,} species are too many for one table. Choose larger "
            "units (--unit)."
        )
    columns = pd.Index(whole.names)
    return pd.concat([_rows(result, columns) for result in report.results], ignore_index=True)


def _rows(result: Result, species: pd.Index) -> pd.DataFrame:
    units = result.survey.all_units
    assert units is not None
    counts = np.zeros((units.size, len(species)), dtype=np.int64)
    counts[units.unit, species.get_indexer(units.names)[units.species]] = units.counts
    about = pd.DataFrame({workbook_format.UNIT: units.labels})
    if result.group is not None:
        about[workbook_format.GROUP] = result.group
    if units.days is not None:
        about[workbook_format.DATE] = np.where(np.isnat(units.days), "", units.days.astype(str))
    return pd.concat([about, pd.DataFrame(counts, columns=species)], axis=1)
