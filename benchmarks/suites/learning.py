"""`learn` and `predict` with their defaults, beside a random forest, XGBoost and Open-AML-Engine."""

from __future__ import annotations

import gzip
import math
import os
import random
import statistics
import struct
from pathlib import Path
from typing import Iterator

from harness import ROOT, Run, Setup, Table, duration, median_run, run

PEERS = {"forest": "random forest", "xgboost": "XGBoost"}
ALL_IMAGES = 60_000
MLBENCH = Path("/usr/lib/R/site-library/mlbench")

# The best that Open-AML-Engine reaches on all of Fashion-MNIST, and how long it may try.
REFERENCE_ACCURACY = 0.767
REFERENCE_SECONDS = int(os.environ.get("OPEN_AML_SECONDS", "460"))

LARGE_ROWS = int(os.environ.get("LARGE_TABLE_ROWS", "4000000"))


def percent(share: float) -> str:
    return f"{share:.1%}"


def peers_at_hand(setup: Setup) -> dict[str, str]:
    return PEERS if setup.with_peers and setup.has_modules("sklearn", "xgboost") else {}


def run_peer(setup: Setup, peer: str, *arguments: object) -> Run:
    return run([setup.peer_python, ROOT / "benchmarks/peers/trees.py", peer, *arguments])


def first_rows(setup: Setup, source: Path, rows: int) -> Path:
    """An IDX file with the first rows of another."""
    if rows == ALL_IMAGES:
        return source
    content = gzip.decompress(source.read_bytes())
    header = 4 + 4 * content[3]
    item = math.prod(struct.unpack(f">{content[3] - 1}I", content[8:header]))
    end = header + rows * item
    path = setup.scratch / f"{rows}-{source.name}"
    path.write_bytes(gzip.compress(content[:4] + struct.pack(">I", rows) + content[8:end], 1))
    return path


def learn_images(setup: Setup, fashion: Path, rows: int, *flags: object) -> Run:
    return run([
        setup.amldl, "learn", first_rows(setup, fashion / "train-images-idx3-ubyte.gz", rows),
        "--labels", first_rows(setup, fashion / "train-labels-idx1-ubyte.gz", rows),
        "--test", fashion / "t10k-images-idx3-ubyte.gz", "--test-labels", fashion / "t10k-labels-idx1-ubyte.gz",
        "--json", "--quiet", *flags,
    ])


def measure_images(setup: Setup, fashion: Path, model: Path) -> Table:
    rows: list[list[object]] = []
    for count in (2_000, 6_000, ALL_IMAGES):
        ours = learn_images(setup, fashion, count, "-o", model)
        result = ours.json()
        rows.append([
            f"{count:,}", "amldl", percent(result["test_accuracy"]), duration(result["seconds"]["train"]),
            duration(ours.seconds), f"{ours.megabytes:.0f} MB",
        ])
        for peer, name in peers_at_hand(setup).items() if count != 6_000 else ():
            theirs = run_peer(setup, peer, "images", fashion, count)
            rows.append([
                f"{count:,}", name, percent(theirs.json()["accuracy"]), duration(theirs.json()["seconds"]),
                duration(theirs.seconds), f"{theirs.megabytes:.0f} MB",
            ])
    return Table("Fashion-MNIST", ["rows", "learner", "test accuracy", "training", "whole command", "memory"], rows)


def measure_race(setup: Setup, fashion: Path) -> Table:
    """The training time until the reference engine's accuracy is passed."""
    for rounds in range(1, 9):
        ours = learn_images(setup, fashion, ALL_IMAGES, "--rounds", rounds).json()
        if ours["test_accuracy"] >= REFERENCE_ACCURACY:
            break
    seconds = ours["seconds"]["train"]
    rows = [[f"amldl, `--rounds {rounds}`", percent(ours["test_accuracy"]), duration(seconds), "1"]]
    if points := setup.time_open_aml("images", fashion, REFERENCE_SECONDS):
        theirs = next((point for point in points if point["accuracy"] >= REFERENCE_ACCURACY), points[-1])
        bound = "more than " if theirs["accuracy"] < REFERENCE_ACCURACY else ""
        ratio = f"{bound}{theirs['seconds'] / seconds:.0f}"
        rows.append(["Open-AML-Engine", percent(theirs["accuracy"]), duration(theirs["seconds"]), ratio])
    title = f"Time to {percent(REFERENCE_ACCURACY)} on Fashion-MNIST"
    return Table(title, ["learner", "test accuracy", "training", "times as long"], rows)


def measure_prediction(setup: Setup, fashion: Path, model: Path) -> Table:
    rows = []
    for part, count, explains in (("t10k", 10_000, False), ("train", ALL_IMAGES, False), ("t10k", 10_000, True)):
        flags = ["--explain"] if explains else []
        images = fashion / f"{part}-images-idx3-ubyte.gz"
        result = median_run([setup.amldl, "predict", model, images, *flags], times=3, keep_output=False)
        rate = f"{count / result.seconds:,.0f}"
        rows.append([f"{count:,}", " ".join(flags), duration(result.seconds), rate, f"{result.megabytes:.0f} MB"])
    return Table("Prediction, with loading", ["images", "flags", "whole command", "a second", "memory"], rows)


def measure_tables(setup: Setup, title: str, folder: Path) -> Table:
    peers = peers_at_hand(setup)
    rows = []
    accuracies = []
    for train in sorted(folder.glob("*-train.csv")):
        name = train.name.removesuffix("-train.csv")
        test = folder / f"{name}-test.csv"
        ours = run([setup.amldl, "learn", train, "--target", "class", "--test", test, "--json", "--quiet"]).json()
        results = [(ours["test_accuracy"], ours["seconds"]["train"])]
        for peer in peers:
            theirs = run_peer(setup, peer, "table", train, test).json()
            results.append((theirs["accuracy"], theirs["seconds"]))
        accuracies.append([accuracy for accuracy, _ in results])
        rows.append([name, f"{ours['rows']:,}", *(f"{percent(share)} in {duration(time)}" for share, time in results)])
    rows.append(["mean", "", *(percent(statistics.mean(column)) for column in zip(*accuracies))])
    return Table(title, ["table", "rows", "amldl", *peers.values()], rows)


def write_noisy_table(path: Path, rows: int, seed: int) -> Path:
    """28 normal columns, and a class whose odds depend on 16 of them: on sums, products, a wave and a corner."""
    dice = random.Random(seed)
    values = [round(statistics.NormalDist().inv_cdf((i + 0.5) / 65_536), 3) for i in range(65_536)]
    texts = {value: str(value) for value in values}
    with path.open("w") as file:
        print(*(f"x{column}" for column in range(28)), "class", sep=",", file=file)
        for _ in range(rows):
            x = dice.choices(values, k=28)
            score = x[0] * x[1] + math.sin(2 * x[2]) + abs(x[3]) + 0.5 * (x[4] - x[5]) + (x[6] > 0.5 and x[7] < 0)
            score += 0.5 * x[8] * x[9] * x[10] + 0.3 * x[11] ** 2 + 0.2 * sum(x[12:16]) - 1.25
            label = "yes" if dice.random() < 1 / (1 + math.exp(-1.5 * score)) else "no"
            file.write(f"{','.join(map(texts.__getitem__, x))},{label}\n")
    return path


def log_loss(setup: Setup, model: Path, test: Path) -> float:
    """For two classes. A confidence has four decimals, so the least probability is half of the last."""
    lines = run([setup.amldl, "predict", model, test, "--keep", "class", "--quiet"]).output.splitlines()[1:]
    rows = (line.split(",") for line in lines)
    chances = (float(confidence) if answer == label else 1 - float(confidence) for answer, confidence, label in rows)
    return statistics.fmean(-math.log(max(chance, 0.00005)) for chance in chances)


def measure_partitions(setup: Setup) -> Table:
    train = write_noisy_table(setup.scratch / "large-train.csv", LARGE_ROWS, seed=1)
    test = write_noisy_table(setup.scratch / "large-test.csv", 200_000, seed=2)
    model = setup.scratch / "large.amlm"
    command = [setup.amldl, "learn", train, "--target", "class", "--test", test, "-o", model, "--json", "--quiet"]
    rows = []
    for flags in ((), ("--partitions", "4")):
        ours = run([*command, *flags])
        result = ours.json()
        rows.append([
            " ".join(flags) or "none", percent(result["test_accuracy"]), f"{log_loss(setup, model, test):.4f}",
            f"{result['atom_count']:,}", *map(duration, result["seconds"].values()), f"{ours.megabytes:,.0f} MB",
        ])
    header = ["flags", "test accuracy", "log-loss", "atoms", "reading", "training", "scoring", "memory"]
    return Table(f"{LARGE_ROWS:,} generated rows of 28 columns", header, rows)


def measure_with_peers(setup: Setup) -> Iterator[Table]:
    if setup.has_modules("sklearn", "rdata") and MLBENCH.is_dir():
        run([setup.peer_python, ROOT / "benchmarks/inputs/tables.py", setup.scratch / "tables"])
        yield measure_tables(setup, "Test accuracy and training time on tables", setup.scratch / "tables")
    else:
        print("\nThe tables are left out: they need python3-sklearn, python3-rdata and r-cran-mlbench.")
    if setup.tables:
        yield measure_tables(setup, f"The same on the tables in {setup.tables.name}", setup.tables)
    if not setup.fashion:
        print("\nFashion-MNIST is left out: it needs dataset-fashion-mnist, or --fashion.")
        return
    model = setup.scratch / "fashion.amlm"
    yield measure_images(setup, setup.fashion, model)
    yield measure_prediction(setup, setup.fashion, model)
    yield measure_race(setup, setup.fashion)


def measure(setup: Setup) -> Iterator[Table]:
    yield from measure_with_peers(setup)
    # Last, because an earlier build may lack the flag.
    yield measure_partitions(setup)
