"""A file that holds the survey so far, with its phases: a field workbook that was taken on, or an updated tally."""

from collections.abc import Collection, Sequence

import pandas as pd

from survey_app.reading.guess.parts.lone_file import LoneFile

# Two samples with fewer sightings than this may have the same counts by chance.
_FEWEST_SIGHTINGS = 5


def held_by(newer: LoneFile, others: Sequence[LoneFile], repeated: Collection[str]) -> list[LoneFile]:
    """Those of the `others`, which are in order, whose sightings are all in a file that names its first sample.

    `repeated` names the files whose very rows it holds.
    """
    made_from = {digest for chosen in newer.tables for digest in chosen.made_from}
    days = [file for file in others if 1 not in file.own_phases]
    copied = _opening_files(newer, days)
    held = []
    for file in others:
        is_named = file.name in repeated or file.source.digest in made_from
        if is_named or file in copied or _is_earlier_version(file, newer):
            held.append(file)
    return held


def _counts(records: pd.DataFrame) -> dict[str, float]:
    return records[records["count"] > 0].groupby("species")["count"].sum().to_dict()


def _same_counts(records: pd.DataFrame, others: pd.DataFrame) -> bool:
    return records["count"].sum() >= _FEWEST_SIGHTINGS and _counts(records) == _counts(others)


def _first_sample(file: LoneFile) -> pd.DataFrame:
    return file.sightings[file.sightings["phase"] == 1]


def _is_earlier_version(file: LoneFile, newer: LoneFile) -> bool:
    """A tally keeps no rows from day to day, so its first sample alone shows that it is of the same survey."""
    is_tally = not file.sightings.duplicated(["species", "phase"]).any()
    return 1 in file.own_phases and is_tally and _same_counts(_first_sample(file), _first_sample(newer))


def _opening_files(newer: LoneFile, days: Sequence[LoneFile]) -> list[LoneFile]:
    """The files whose sightings, one file after another, make up the first sample and the start of the follow-up."""
    counts = newer.sightings["count"]
    before, n = counts.cumsum() - counts, _first_sample(newer)["count"].sum()

    def opens_with(files: Sequence[LoneFile]) -> bool:
        records = pd.concat([file.sightings for file in files])
        size = records["count"].sum()
        return size >= n and _same_counts(records, newer.sightings.assign(count=(size - before).clip(0, counts)))

    for number in range(len(days), 0, -1):
        if opens_with(days[:number]):
            return list(days[:number])
    return [file for file in days if opens_with([file])]
