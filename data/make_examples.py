"""Write the simulated example surveys and the blank field workbook: python data/make_examples.py [FOLDER]"""

import datetime as dt
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from survey_app.model.survey import Floats
from survey_app.report.writers.field_workbook import field_workbook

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
# Each with the mean size of its flocks.
WETLAND_BIRDS = {
    "Mallard": 12, "Coot": 9, "Black-headed Gull": 30, "Moorhen": 2, "Tufted Duck": 10, "Mute Swan": 3, "Teal": 25,
    "Grey Heron": 1, "Canada Goose": 20, "Lapwing": 40, "Gadwall": 6, "Cormorant": 3, "Great Crested Grebe": 2,
    "Greylag Goose": 25, "Reed Bunting": 2, "Shoveler": 5, "Little Grebe": 2, "Herring Gull": 6, "Wigeon": 35,
    "Little Egret": 1, "Pied Wagtail": 2, "Pochard": 8, "Snipe": 3, "Cetti's Warbler": 1, "Kingfisher": 1,
    "Common Gull": 8, "Water Rail": 1, "Shelduck": 3, "Redshank": 3, "Marsh Harrier": 1, "Oystercatcher": 2,
    "Green Sandpiper": 1, "Grey Wagtail": 1, "Pintail": 4, "Golden Plover": 60, "Curlew": 5, "Dunlin": 15,
    "Goldeneye": 3, "Black-tailed Godwit": 12, "Goosander": 3, "Bearded Tit": 4, "Ruff": 2, "Bittern": 1,
    "Jack Snipe": 1, "Greenshank": 1, "Whooper Swan": 6, "Smew": 1, "Spoonbill": 1,
}  # fmt: skip
# Commonest first. The habitats share some species, and hold 14, 28 and 42.
MEADOW_PLANTS = {
    "Improved pasture": (
        "Lolium perenne, Trifolium repens, Poa trivialis, Holcus lanatus, Ranunculus repens, Taraxacum officinale, "
        "Dactylis glomerata, Cerastium fontanum, Agrostis stolonifera, Rumex obtusifolius, Cirsium arvense, "
        "Bellis perennis, Phleum pratense, Plantago major"
    ),
    "Wet meadow": (
        "Holcus lanatus, Agrostis stolonifera, Ranunculus repens, Juncus effusus, Poa trivialis, Filipendula ulmaria, "
        "Cardamine pratensis, Ranunculus acris, Anthoxanthum odoratum, Rumex acetosa, Alopecurus pratensis, "
        "Lotus pedunculatus, Juncus acutiflorus, Trifolium repens, Cirsium palustre, Carex nigra, Festuca rubra, "
        "Silene flos-cuculi, Galium palustre, Caltha palustris, Deschampsia cespitosa, Lathyrus pratensis, "
        "Mentha aquatica, Carex panicea, Angelica sylvestris, Succisa pratensis, Achillea ptarmica, Geum rivale"
    ),
    "Hay meadow": (
        "Festuca rubra, Anthoxanthum odoratum, Plantago lanceolata, Cynosurus cristatus, Agrostis capillaris, "
        "Trifolium pratense, Holcus lanatus, Ranunculus acris, Centaurea nigra, Rhinanthus minor, Rumex acetosa, "
        "Lotus corniculatus, Leucanthemum vulgare, Trifolium repens, Dactylis glomerata, Prunella vulgaris, "
        "Cerastium fontanum, Achillea millefolium, Luzula campestris, Hypochaeris radicata, Lathyrus pratensis, "
        "Ranunculus bulbosus, Briza media, Leontodon hispidus, Trisetum flavescens, Lolium perenne, Primula veris, "
        "Galium verum, Bellis perennis, Conopodium majus, Vicia cracca, Taraxacum officinale, Carex flacca, "
        "Sanguisorba officinalis, Betonica officinalis, Knautia arvensis, Succisa pratensis, Linum catharticum, "
        "Silaum silaus, Dactylorhiza fuchsii, Anacamptis morio, Ophioglossum vulgatum"
    ),
}
BEETLES = (
    "Pterostichus melanarius, Nebria brevicollis, Harpalus rufipes, Bembidion lampros, Trechus quadristriatus, "
    "Anchomenus dorsalis, Poecilus cupreus, Loricera pilicornis, Notiophilus biguttatus, Amara aenea, "
    "Pterostichus madidus, Harpalus affinis, Calathus fuscipes, Bembidion tetracolum, Amara similata, "
    "Abax parallelepipedus, Carabus violaceus, Pterostichus niger, Leistus fulvibarbis, Carabus nemoralis, "
    "Amara familiaris, Agonum muelleri, Pterostichus strenuus, Clivina fossor, Calathus melanocephalus, "
    "Badister bullatus, Leistus ferrugineus, Ophonus rufibarbis, Demetrias atricapillus, Stomis pumicatus, "
    "Synuchus vivalis, Cychrus caraboides, Paradromius linearis, Amara plebeja, Curtonotus aulicus, "
    "Asaphidion flavipes, Platyderus depressus, Brachinus crepitans"
)
# Each with its share of the beetles above, commonest first, and its number of traps.
BEETLE_HABITATS = {
    "Arable": (list(range(15)), 12),
    "Hedgerow": (list(range(38)), 16),
    "Plantation": ([15, 10, 1, 8, 17, 16, 18, 19, 7, 0, 22, 31, 4, 26, 29, 30], 12),
}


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
        {"Date": [time.date() for time in times], "Time": [f"{time:%H:%M}" for time in times], "Species": sightings}
    )


def wetland_visits(visits: int, seed: int) -> pd.DataFrame:
    """Weekly counts of a steady community, with a row for each species met. Birds come in flocks."""
    rng, names, flocks = np.random.default_rng(seed), list(WETLAND_BIRDS), np.array(list(WETLAND_BIRDS.values()))
    rows = []
    for week in range(visits):
        met = rng.poisson(3 * 0.89 ** np.arange(len(names)))
        for i in rng.permutation(np.flatnonzero(met)):
            birds = rng.geometric(1 / flocks[i], met[i]).sum()
            rows.append((dt.date(2024, 9, 7) + dt.timedelta(weeks=week), names[i], birds))
    return pd.DataFrame(rows, columns=["Date", "Species", "Count"])


def meadow_plots(plots: int, seed: int) -> pd.DataFrame:
    """Presence in plots that take the habitats in turn. A habitat's species run from 95% of its plots down to 3%."""
    rng, habitats, rows = np.random.default_rng(seed), list(MEADOW_PLANTS), []
    for plot in range(plots):
        habitat = habitats[plot % len(habitats)]
        names = np.array(MEADOW_PLANTS[habitat].split(", "))
        chances = np.geomspace(0.95, 0.03, len(names))
        found = names[rng.random(len(names)) < chances]
        rows.append({"Plot": f"P{plot + 1:02}", "Habitat": habitat} | dict.fromkeys(found.tolist(), 1))
    table = pd.DataFrame(rows).set_index(["Plot", "Habitat"])
    return table.sort_index(axis=1).fillna(0).astype(int).reset_index()


def pitfall_traps(seed: int) -> pd.DataFrame:
    """A row for each species in each trap. A habitat's species run from six to a trap down to one in twelve traps."""
    rng, names, rows = np.random.default_rng(seed), BEETLES.split(", "), []
    for habitat, (species, traps) in BEETLE_HABITATS.items():
        for trap in range(traps):
            patchy = np.geomspace(6, 1 / 12, len(species)) * rng.gamma(3, 1 / 3, len(species))
            caught = zip(species, rng.poisson(patchy).tolist(), strict=True)
            rows += [(habitat, f"{habitat[0]}{trap + 1:02}", names[i], count) for i, count in caught if count]
    return pd.DataFrame(rows, columns=["Habitat", "Trap", "Species", "Count"])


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
        "simulated_wetland_visits.csv": wetland_visits(40, seed=5),
        "simulated_meadow_plots.csv": meadow_plots(60, seed=6),
    }


def main(folder: Path) -> None:
    for name, table in examples().items():
        table.to_csv(folder / name, index=False, lineterminator="\n")
    catch = pitfall_traps(seed=7)
    with pd.ExcelWriter(folder / "simulated_beetle_traps.xlsx") as book:
        catch.drop(columns="Habitat").to_excel(book, sheet_name="Simulated catch", index=False)
        catch[["Trap", "Habitat"]].drop_duplicates().to_excel(book, sheet_name="Traps", index=False)
    (folder / "field_workbook.xlsx").write_bytes(field_workbook())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE)
