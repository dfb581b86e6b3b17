"""How long reports and single calls take. The file runs are whole processes, and each figure is the best of several.

python -m tests.benchmarks.speed     (Linux or macOS; Rscript with vegan is used if it is there)
"""

import compileall
import datetime as dt
import os
import shutil
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import survey_app
from survey_app import diversity_curve
from survey_app.estimators.curves import default_sizes
from survey_app.estimators.simulation import run_trials
from survey_app.resources import DATA

ROUNDS = 3
TREES = pd.read_csv(DATA / "barro_colorado_trees.csv")
COUNTS = TREES["count"].to_numpy()
P = COUNTS / COUNTS.sum()


def simulated_log(rows, sites=60):
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "Record": np.arange(1, rows + 1),
            "Date": pd.date_range(dt.datetime(2000, 1, 1), periods=rows, freq="5min"),
            "Site": rng.choice([f"Plot {i + 1}" for i in range(sites)], rows),
            "Species": rng.choice(TREES["species"], rows, p=P),
            "Count": rng.geometric(0.8, rows),
            "Height": rng.uniform(1, 40, rows).round(1),
        }
    )


def simulated_sequences(samples=585, sequences=1_725):
    """DNA reads. Most sequences are in very few samples, so hundreds are pending after any first sample."""
    rng = np.random.default_rng(0)
    is_present = rng.random((samples, sequences)) < rng.lognormal(-5.5, 1.6, sequences)
    is_present[rng.integers(samples, size=sequences), np.arange(sequences)] = True
    reads = is_present * rng.lognormal(4, 2, is_present.shape).round().clip(min=1).astype(int)
    return pd.DataFrame(reads, [f"Sample {i + 1}" for i in range(samples)], [f"ASV{i + 1}" for i in range(sequences)])


def process(*command):
    """Seconds, and peak memory in GB."""
    start = timeit.default_timer()
    with subprocess.Popen([sys.executable, *map(str, command)], stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return timeit.default_timer() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def in_turn(*commands, repeats=2):
    """Each command's best run. They take turns, so that a slow spell of the machine falls on all of them.

    A virtual machine may hand freed memory back to its host within seconds, and is then slow to get it again. So a
    command that needs much memory is quicker when it `repeats` at once.
    """
    runs = [[min(process(*command) for _ in range(repeats)) for command in commands] for _ in range(ROUNDS)]
    return [min(of_command) for of_command in zip(*runs, strict=True)]


def write_files(folder):
    book, table = openpyxl.Workbook(write_only=True), simulated_log(200_000)
    sheet = book.create_sheet()
    for row in [list(table.columns), *table.itertuples(index=False)]:
        sheet.append(row)
    book.save(folder / "log.xlsx")
    for rows in (200_000, 250_000, 2_000_000):
        simulated_log(rows).to_csv(folder / f"{rows}.csv", index=False)
    simulated_log(250_000, sites=1_000).to_csv(folder / "groups.csv", index=False)
    whole = simulated_log(100_000)
    whole.to_csv(folder / "100000.csv", index=False)
    for part, rows in whole.groupby(whole.index // 1_000):
        rows.to_csv(folder / f"part{part:03}.csv", index=False)
    simulated_sequences().to_csv(folder / "sequences.csv")
    (folder / "smallest.csv").write_text("Species,Count\nWren,3\nRobin,1\n")
    (folder / "long_name.csv").write_text(f"Species,Count\nWren,3\n{'a' * 16_000},1\n")
    draws = np.random.default_rng(0).multinomial(250_000, P, 60)
    pd.DataFrame(draws.T, TREES["species"], [f"Plot {i + 1}" for i in range(60)]).to_csv(folder / "matrix.csv")


def files(folder):
    def report(name, *flags, output="report.html"):
        return ["-m", "survey_app", "report", folder / name, *flags, "-o", folder / output]

    def pandas_reading(name, reader, arguments):
        return ["-c", f"import pandas; pandas.{reader}({str(folder / name)!r}, {arguments})"]

    compileall.compile_dir(Path(survey_app.__file__).parent, quiet=1)  # as an installed copy is, and as pandas is
    # A child's peak memory starts from its parent's, so the files are written elsewhere.
    subprocess.run([sys.executable, "-m", "tests.benchmarks.speed", folder], check=True)
    os.sync()  # or the first commands would share the machine with the writing
    for name, flags, reader, arguments in (
        ("2000000.csv", [], "read_csv", "parse_dates=['Date']"),
        ("2000000.csv", ["--first", "100"], "read_csv", "parse_dates=['Date']"),
        ("log.xlsx", [], "read_excel", "engine='calamine'"),
    ):
        (ours, memory), (theirs, _) = in_turn(
            report(name, *flags, output="report.json"), pandas_reading(name, reader, arguments)
        )
        print(
            f"{' '.join([name, *flags])}: JSON report {ours:.1f} s in {memory:.2f} GB, "
            f"pandas.{reader}({arguments}) {theirs:.1f} s, {ours / theirs:.2f} times as long"
        )
    (ours, _), (theirs, _) = in_turn(
        report("2000000.csv", output="report.json"),
        pandas_reading("2000000.csv", "read_csv", "parse_dates=['Date']"),
        repeats=1,
    )
    print(f"2000000.csv, never twice running: {ours:.1f} s, pandas {theirs:.1f} s, {ours / theirs:.2f} times as long")
    (ours, _), (least, _) = in_turn(*(report(name, output="report.json") for name in ("sequences.csv", "smallest.csv")))
    print(f"585 by 1,725 sequences: JSON report {ours:.1f} s, the smallest {least:.1f} s, {ours / least:.2f} times")
    (ours, _), (one, _) = in_turn(*(report(name, output="report.json") for name in ("part*.csv", "100000.csv")))
    print(f"100,000 rows as 100 files: JSON report {ours:.1f} s, as one {one:.1f} s, {ours / one:.2f} times")
    (ours, _), (least, _) = in_turn(*(report(name, output="report.json") for name in ("long_name.csv", "smallest.csv")))
    print(f"A name of 16,000 letters: JSON report {ours:.1f} s, the smallest {least:.1f} s, {ours / least:.2f} times")
    (ours, _), (theirs, _) = in_turn(
        report("log.xlsx", "--first", 100), pandas_reading("log.xlsx", "read_excel", "engine='openpyxl'")
    )
    print(f"200,000-row xlsx: HTML report {ours:.1f} s, pandas.read_excel(engine='openpyxl') {theirs:.1f} s")
    (small, _), (large, memory) = in_turn(*(report(f"{rows}.csv", "--first", 100) for rows in (200_000, 2_000_000)))
    print(f"CSV: 200,000 rows {small:.1f} s, 2 million {large:.1f} s ({large / small:.1f} times) in {memory:.2f} GB")
    (log, _), (matrix, _) = in_turn(
        report("250000.csv", "--first", 100, "--by", "Site"), report("matrix.csv", "--by", "site")
    )
    for output in ("report.json", "report.html"):
        commands = report("groups.csv", "--by", "Site", output=output), report("groups.csv", output=output)
        (ours, memory), (plain, _) = in_turn(*commands, repeats=1)
        print(f"1,000 groups, {output}: {ours:.1f} s in {memory:.2f} GB, {ours / plain:.1f} times the plain report")
    print(f"60 groups in a log of 250,000 rows: {log:.1f} s")
    print(f"60 groups of 250,000 sightings each: {matrix:.1f} s")


def best(function, calls=1):
    return min(timeit.repeat(function, number=calls, repeat=ROUNDS)) / calls


def calls():
    print(f"Curves with bands for the trees: {best(lambda: diversity_curve(COUNTS)):.3f} s")
    print(f"10,000 simulated surveys of the trees at n = 100: {best(lambda: run_trials(P, [100], 10_000)):.2f} s")
    sizes = default_sizes(int(COUNTS.sum()) // 2)
    print(
        "q = 0 at 40 sizes, no bands: "
        f"{1000 * best(lambda: diversity_curve(COUNTS, 0, sizes, bootstrap=0), 100):.2f} ms"
    )
    if shutil.which("Rscript"):
        script = (
            f"suppressMessages(library(vegan)); x <- c({','.join(map(str, COUNTS))}); k <- "
            f"c({','.join(map(str, sizes))});"
            "cat(10 * min(replicate(3, system.time(for (i in 1:100) rarefy(x, k))[['elapsed']])))"
        )
        result = subprocess.run(["Rscript", "-"], input=script, capture_output=True, text=True, check=False)
        print(
            f"vegan's rarefy at the same sizes: {result.stdout + ' ms' if result.stdout else 'vegan is not installed'}"
        )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        write_files(Path(sys.argv[1]))
    else:
        calls()
        with tempfile.TemporaryDirectory() as scratch:
            files(Path(scratch))
