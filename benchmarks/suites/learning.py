"""`learn` and `predict` with their defaults, beside a random forest, XGBoost and Open-AML-Engine."""

from __future__ import annotations

import gzip
import json
import math
import os
import statistics
import struct
from pathlib import Path

from harness import ROOT, Run, Setup, duration, median_run, run, table

PEERS = {"forest": "random forest", "xgboost": "XGBoost"}
ALL_IMAGES = 60_000

# The best that Open-AML-Engine reaches on all of Fashion-MNIST, and how long it may try.
REFERENCE_ACCURACY = 0.767
REFERENCE_SECONDS = int(os.environ.get("OPEN_AML_SECONDS", "460"))


def percent(share: float) -> str:
    return f"{share:.1%}"


def run_peer(setup: Setup, peer: str, *arguments: object) -> Run:
    return run([setup.peer_python, ROOT / "benchmarks/peers/trees.py", peer, *arguments])


def first_rows(setup: Setup, source: Path, rows: int) -> Path:
    """An IDX file with the first rows of another."""
    if rows == ALL_IMAGES:
        return source
    content = gzip.decompress(source.read_bytes())
    header = 4 + 4 * content[3]
    item = math.prod(struct.unpack(f">{content[3] - 1}I", content[8:header]))
    path = setup.scratch / f"{rows}-{source.name}"
    path.write_bytes(gzip.compress(content[:4] + struct.pack(">I", rows) + content[8 : header + rows * item], 1))
    return path


def learn_images(setup: Setup, fashion: Path, rows: int, *flags: object) -> Run:
    return run([
        setup.amldl, "learn", first_rows(setup, fashion / "train-images-idx3-ubyte.gz", rows),
        "--labels", first_rows(setup, fashion / "train-labels-idx1-ubyte.gz", rows),
        "--test", fashion / "t10k-images-idx3-ubyte.gz", "--test-labels", fashion / "t10k-labels-idx1-ubyte.gz",
        "--json", "--quiet", *flags,
    ])


def measure_images(setup: Setup, fashion: Path, model: Path) -> None:
    rows: list[list[object]] = []
    for count in (2_000, 6_000, ALL_IMAGES):
        ours = learn_images(setup, fashion, count, "-o", model)
        result = ours.json()
        rows.append([
            f"{count:,}", "amldl", percent(result["test_accuracy"]), duration(result["seconds"]["train"]),
            duration(ours.seconds), f"{ours.megabytes:.0f} MB",
        ])
        for peer, name in PEERS.items() if setup.with_peers and count != 6_000 else ():
            theirs = run_peer(setup, peer, "images", fashion, count)
            rows.append([
                f"{count:,}", name, percent(theirs.json()["accuracy"]), duration(theirs.json()["seconds"]),
                duration(theirs.seconds), f"{theirs.megabytes:.0f} MB",
            ])
    table("Fashion-MNIST", ["rows", "learner", "test accuracy", "training", "whole command", "memory"], rows)


def measure_race(setup: Setup, fashion: Path) -> None:
    """The training time until the reference engine's accuracy is passed."""
    for rounds in range(1, 9):
        ours = learn_images(setup, fashion, ALL_IMAGES, "--rounds", rounds).json()
        if ours["test_accuracy"] >= REFERENCE_ACCURACY:
            break
    seconds = ours["seconds"]["train"]
    rows = [[f"amldl, `--rounds {rounds}`", percent(ours["test_accuracy"]), duration(seconds), "1"]]
    if command := setup.open_aml("images", fashion, ALL_IMAGES, REFERENCE_SECONDS):
        points = [json.loads(line) for line in run(command).output.splitlines() if line.startswith("{")]
        theirs = next((point for point in points if point["accuracy"] >= REFERENCE_ACCURACY), points[-1])
        ratio = f"{theirs['seconds'] / seconds:.0f}"
        rows.append(["Open-AML-Engine", percent(theirs["accuracy"]), duration(theirs["seconds"]), ratio])
    else:
        print("\nOpen-AML-Engine is left out of the next table: it needs --inputs and OPEN_AML.")
    title = f"Time to {percent(REFERENCE_ACCURACY)} on Fashion-MNIST"
    table(title, ["learner", "test accuracy", "training", "times as long"], rows)


def measure_prediction(setup: Setup, fashion: Path, model: Path) -> None:
    rows = []
    for part, count, flags in (("t10k", 10_000, []), ("train", ALL_IMAGES, []), ("t10k", 10_000, ["--explain"])):
        images = fashion / f"{part}-images-idx3-ubyte.gz"
        result = median_run([setup.amldl, "predict", model, images, *flags], times=3, keep_output=False)
        rate = f"{count / result.seconds:,.0f}"
        rows.append([f"{count:,}", " ".join(flags), duration(result.seconds), rate, f"{result.megabytes:.0f} MB"])
    table("Prediction, with start-up and loading", ["images", "flags", "whole command", "a second", "memory"], rows)


def measure_tables(setup: Setup, folder: Path) -> None:
    peers = PEERS if setup.with_peers else {}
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
    table("Test accuracy and training time on tables", ["table", "rows", "amldl", *peers.values()], rows)


def measure(setup: Setup) -> None:
    if setup.inputs:
        measure_tables(setup, setup.inputs / "data")
    else:
        print("\nThe tables are left out: they need --inputs.")
    if not setup.fashion:
        print("\nFashion-MNIST is left out: it needs --fashion.")
        return
    model = setup.scratch / "fashion.amlm"
    measure_images(setup, setup.fashion, model)
    measure_prediction(setup, setup.fashion, model)
    measure_race(setup, setup.fashion)
