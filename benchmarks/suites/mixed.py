"""The default model and a score card of 15 atoms beside LightGBM, on tables of numbers, categories and gaps."""

from __future__ import annotations

import csv
import gzip
import os
import statistics
from pathlib import Path
from typing import Iterator

from harness import ROOT, Setup, Table, duration, run

# For each learner, its test measures and its `seconds` of training.
Results = dict[str, dict[str, float]]

FLAGS: dict[str, list[str]] = {"amldl": [], "--size 15": ["--size", "15"]}
PEERS = {"bagged LightGBM": "bagged", "default LightGBM": "default"}
MOST_CLASSES = 20


def task_of(train: Path) -> str:
    with gzip.open(train, "rt") if train.suffix == ".gz" else train.open() as file:
        labels = {row["target"] for row in csv.DictReader(file)}
    return "regression" if len(labels) > MOST_CLASSES else "classification"


def measure_table(setup: Setup, train: Path, peers: dict[str, str]) -> Results:
    test, task = train.with_name(train.name.replace("-train.", "-test.")), task_of(train)
    results: Results = {}
    for name, flags in FLAGS.items():
        ours = run([
            setup.amldl, "learn", train, "--target", "target", "--task", task, "--test", test, "--json", "--quiet",
            *flags,
        ]).json()
        results[name] = {
            **ours["test_measures"], "seconds": ours["seconds"]["train"], "atoms": ours["atom_count"],
            "classes": len(ours["classes"]),
        }
    for name, setting in peers.items():
        theirs = run([setup.peer_python, ROOT / "benchmarks/peers/boosted.py", setting, task, train, test])
        results[name] = theirs.json()
    return results


def scores(title: str, tables: dict[str, Results], measure: str, digits: int) -> Table:
    learners = list(next(iter(tables.values())))
    rows = [
        [name, *(f"{results[learner][measure]:.{digits}f}" for learner in learners)] for name, results in tables.items()
    ]
    means = (statistics.mean(results[learner][measure] for results in tables.values()) for learner in learners)
    return Table(title, ["table", *learners], [*rows, ["mean", *(f"{mean:.{digits}f}" for mean in means)]])


def over_bagged(tables: dict[str, Results], measure: str) -> list[str]:
    """The mean ratio of each learner to bagged LightGBM."""
    ratios = (
        statistics.mean(results[learner][measure] / results["bagged LightGBM"][measure] for results in tables.values())
        for learner in [*FLAGS, *PEERS]
    )
    return ["mean ratio to bagged", *(f"{ratio:.3f}" for ratio in ratios)]


def measure(setup: Setup) -> Iterator[Table]:
    if not setup.mixed:
        print("\nThe mixed tables are left out: they need --mixed.")
        return
    has_peers = setup.with_peers and "LIGHTGBM_LIB" in os.environ and setup.has_modules("pandas", "sklearn")
    if setup.with_peers and not has_peers:
        print("\nLightGBM is left out: it needs LIGHTGBM_LIB, python3-pandas and python3-sklearn.")
    tables = {
        train.name.split("-train.")[0]: measure_table(setup, train, PEERS if has_peers else {})
        for train in sorted(setup.mixed.glob("*-train.csv*"))
    }

    def having(least: int, most: int) -> dict[str, Results]:
        return {name: results for name, results in tables.items() if least <= results["amldl"]["classes"] <= most}

    if classes := having(2, MOST_CLASSES):
        losses = scores("Log-loss on the test rows", classes, "log_loss", digits=4)
        ratios = [over_bagged(classes, "log_loss")] if has_peers else []
        yield Table(losses.title, losses.header, [*losses.rows[:-1], *ratios])
    if two := having(2, 2):
        yield scores("AUC on the test rows, of two classes", two, "auc", digits=3)
    if numbers := having(0, 0):
        yield scores("R² on the test rows", numbers, "r2", digits=3)
    rows = [
        [name, *(duration(own["seconds"]) for own in results.values()), f"{results['amldl']['atoms']:,}"]
        for name, results in tables.items()
    ]
    ratios = [[*over_bagged(tables, "seconds"), ""]] if has_peers else []
    yield Table("Training time", ["table", *FLAGS, *(PEERS if has_peers else []), "atoms"], [*rows, *ratios])
