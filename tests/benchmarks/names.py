"""The changes to names that are made unasked, against labelled lists, and the time to load the index.

python -m tests.benchmarks.names FOLDER

Each CSV file in FOLDER has a row for each name of a survey: name, sightings, a verdict of keep, merge or drop, and
the target of a merge. A target may itself be dropped, as when a vague name has two spellings.
"""

import sys
import time
from collections import Counter
from pathlib import Path

import pandas as pd

from survey_app.taxa import known_names
from survey_app.taxa.spelling import unify
from survey_app.taxa.tidying import suggest
from tests.benchmarks.panel import print_table


def judge(labels):
    """For each name: what the labels say, what the app does, and whether they make it the same taxon."""
    sightings = labels["sightings"].astype(float).clip(lower=1).astype(int)
    read_as = dict(zip(labels["name"], unify(list(labels["name"]), sightings), strict=True))
    records = Counter()
    for name, count in zip(labels["name"], sightings, strict=True):
        records[read_as[name]] += count
    suggestions = suggest(records)
    final = {name: name for name in records} | {found.name: found.target for found in suggestions if found.sure}
    asked = {found.name for found in suggestions if not found.sure}
    taxon = labels.set_index("name")["target"].where(labels["verdict"].to_numpy() == "merge", labels["name"].to_numpy())
    dropped = set(labels["name"][labels["verdict"] == "drop"])
    spelling_of = {read_as[name]: read_as.get(target, target) for name, target in taxon.items()}
    taxon = {read_as[name]: "" if target in dropped else read_as.get(target, target) for name, target in taxon.items()}
    rows = []
    for name in records:
        if name in asked:
            rows.append(("any", "asked about", name, taxon[name] != name))
        same_by_app = {other for other in records if final[other] and final[other] == final[name]} - {name}
        same_by_label = {other for other in records if taxon[other] and taxon[other] == taxon[name]} - {name}
        if final[name] and final[name] != name:
            one_name = {other for other in records if spelling_of[other] == spelling_of[name]}
            rows.append(("merge", "made", name, same_by_app <= one_name))
        if taxon[name] and taxon[name] != name:
            rows.append(("merge", "labelled", name, bool(same_by_app & same_by_label)))
        if not final[name]:
            rows.append(("leave out", "made", name, not taxon[name]))
        if not taxon[name]:
            rows.append(("leave out", "labelled", name, not final[name]))
    return pd.DataFrame(rows, columns=["change", "among", "name", "agreed"])


def main(folder):
    start = time.perf_counter()
    known_names.is_species("Carex", "nigra")
    print(f"The index loaded in {time.perf_counter() - start:.3f} s.\n")
    paths = sorted(Path(folder).glob("*.csv"))
    rows = pd.concat(judge(pd.read_csv(path, keep_default_na=False)).assign(file=path.name) for path in paths)
    print_table(rows.groupby(["change", "among"])["agreed"].agg(["size", "sum", "mean"]).reset_index())
    print_table(rows[~rows["agreed"].astype(bool)].drop(columns="agreed"))


if __name__ == "__main__":
    main(*sys.argv[1:])
