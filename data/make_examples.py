"""Write the simulated example surveys and the blank field workbook: python data/make_examples.py [FOLDER]"""

import datetime as dt
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from survey_app.report.writers.field_workbook import field_workbook
from survey_app.survey import Floats

HERE = Path(__file__).resolve().parent
BIRDS = (
    "Chaffinch, Blackbird, Great Tit, Robin, Wren, Blackcap, Blue Tit, Chiffchaff, Song Thrush, Woodpigeon, Nuthatch, "
    "Dunnock, Jay, Treecreeper, Goldcrest, Great Spotted Woodpecker, Marsh Tit, Bullfinch"
)
BUTTERFLIES = (
    "Maniola jurtina, Pieris rapae, Pyronia tithonus, Aphantopus hyperantus, Pieris napi, Polyommatus icarus, "
    "Coenonympha pamphilus, Melanargia galathea, Thymelicus sylvestris, Pararge aegeria, Aglais io, Pieris brassicae, "
    "Ochlodes sylvanus, Vanessa atalanta, Lycaena phlaeas, Gonepteryx rhamni, Aglais urticae, Aricia agestis, "
    "Polygonia c-album, Vanessa cardui, Celastrina argiolus, Speyeria aglaja, Lasiommata megera, Favonius quercus"
)
MOTHS = (
    "Noctua pronuba, Agrotis exclamationis, Apamea monoglypha, Xestia c-nigrum, Mythimna impura, Eilema lurideola, "
    "Idaea aversata, Ochropleura plecta, Autographa gamma, Opisthograptis luteolata, Peribatodes rhomboidaria, "
    "Spilosoma lubricipeda, Phlogophora meticulosa, Biston betularia, Deilephila elpenor, Phalera bucephala, "
    "Laothoe populi, Habrosyne pyritoides, Ourapteryx sambucaria, Arctia caja, Sphinx ligustri, Thyatira batis"
)


def falling(names: str, ratio: float) -> tuple[list[str], Floats]:
    """A community where each species is `ratio` times as common as the one before."""
    species = names.split(", ")
    return species, np.power(ratio, np.arange(len(species), dtype=float))


def survey(community: tuple[list[str], Floats], n: int, seed: int) -> tuple[list[str], list[str]]:
    """A first sample of n independent sightings, and a follow-up that stops by the rule."""
    names, weights = community
    rng, p = np.random.default_rng(seed), weights / weights.sum()
    first, follow_up = [names[i] for i in rng.choice(len(names), n, p=p)], []
    pending = set(first)
    while pending:
        follow_up.append(names[rng.choice(len(names), p=p)])
        pending.discard(follow_up[-1])
    return first, follow_up


def tally(first: list[str], follow_up: list[str]) -> pd.DataFrame:
    r, s = Counter(first), Counter(follow_up)
    rows = [(name, r[name], s[name]) for name in sorted(r | s)]
    return pd.DataFrame(rows, columns=["Species", "First sample", "Follow-up"])


def log(sightings: list[str], per_day: int, hour: int) -> pd.DataFrame:
    start = dt.datetime(2025, 6, 20, hour)
    times = [start + dt.timedelta(days=i // per_day, minutes=4 * (i % per_day)) for i in range(len(sightings))]
    return pd.DataFrame(
        {"Date": [t.date() for t in times], "Time": [f"{t:%H:%M}" for t in times], "Species": sightings}
    )


def examples() -> dict[str, pd.DataFrame]:
    trees = pd.read_csv(HERE / "barro_colorado_trees.csv")
    forest = trees["species"].tolist(), trees["count"].to_numpy(dtype=float)
    first, follow_up = survey(falling(BUTTERFLIES, 0.85), 100, seed=2)
    moths, later = survey(falling(MOTHS, 0.86), 80, seed=3)
    unfinished = log(moths + later[:40], 20, 21).assign(Phase=["First sample"] * 80 + ["Follow-up"] * 40)
    return {
        "simulated_bird_tally.csv": tally(*survey(falling(BIRDS, 0.85), 40, seed=1)),
        "simulated_butterfly_log.csv": log(first + follow_up, 30, 11),
        "simulated_unfinished_moths.csv": unfinished,
        "simulated_barro_colorado_draw.csv": tally(*survey(forest, 100, seed=4)),
    }


def main(folder: Path) -> None:
    for name, table in examples().items():
        table.to_csv(folder / name, index=False, lineterminator="\n")
    (folder / "field_workbook.xlsx").write_bytes(field_workbook())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE)
