"""Questions about a score card of 30 atoms and about the default model, and sufficient reasons, on the mixed tables."""

from __future__ import annotations

import gzip
import itertools
import json
import statistics
from pathlib import Path
from typing import Any, Iterator

from harness import Setup, Table, duration, run
from suites.mixed import task_of

ROWS_FOR_CARDS = 2000
ROWS_FOR_LARGE = 40
ROWS_FOR_CLAIMS = 5


def first_rows(setup: Setup, train: Path, count: int) -> tuple[Path, int]:
    test, path = train.with_name(train.name.replace("-train.", "-test.")), setup.scratch / "rows.csv"
    with gzip.open(test, "rt") if test.suffix == ".gz" else test.open() as file:
        lines = list(itertools.islice(file, count + 1))
    path.write_text("".join(lines))
    return path, len(lines) - 1


def claims_of(model: dict[str, Any], predictions: list[dict[str, Any]]) -> Iterator[str]:
    """Claims at the edge of the truth: what a row's reason says, and the same with a condition less."""
    for row in predictions[:ROWS_FOR_CLAIMS]:
        if model["classes"]:
            head, conditions = json.dumps(row["prediction"], ensure_ascii=False), row["sufficient"]
        else:
            head, conditions = f"prediction >= {row['low']}", row["sufficient"][:len(row["sufficient"]) // 2 + 1]
        for kept in conditions, conditions[:-1]:
            yield f"{head} if {' and '.join(kept) or 'always'}"
        if model["classes"]:
            yield f"not {head} if {' and '.join(conditions[-2:]) or 'always'}"


def hard_claims_of(model: dict[str, Any], predictions: list[dict[str, Any]]) -> Iterator[str]:
    """The unfriendly shape: bounds on a number over all rows, and what a reason's search could not decide."""
    if not model["classes"]:
        values = [row["prediction"] for row in predictions]
        for share in 0.25, 0.5, 1, 2:
            yield f"prediction < {max(values) + share * (max(values) - min(values))}"
        return
    for row in [row for row in predictions if not row["minimal"]][:1]:
        for kept in itertools.combinations(row["sufficient"], len(row["sufficient"]) - 1):
            yield f"{json.dumps(row['prediction'], ensure_ascii=False)} if {' and '.join(kept)}"


def questions_of(model: dict[str, Any], predictions: list[dict[str, Any]]) -> list[str]:
    claims = [*claims_of(model, predictions), *hard_claims_of(model, predictions)]
    words = [word for claim in claims for word in ("--claim", claim)]
    for column in model["columns"]:
        words += ["--ignores", column["name"]]
        if column["kind"] != "category" and len(model["classes"]) <= 2:
            words += ["--increasing", column["name"], "--decreasing", column["name"]]
    return words


def measure_model(setup: Setup, train: Path, flags: list[str], count: int) -> list[object]:
    path = setup.scratch / "model.amlm"
    learned = run([
        setup.amldl, "learn", train, "--target", "target", "--task", task_of(train), "-o", path, "--json", *flags,
    ]).json()
    rows, count = first_rows(setup, train, count)

    # The cost of a reason is what --sufficient adds to the command, on one thread.
    predict: list[object] = [setup.amldl, "predict", path, rows, "--json", "--quiet", "--threads", 1]
    plain, justified = run(predict), run([*predict, "--sufficient"])
    predictions = justified.json()["predictions"]
    model = run([setup.amldl, "export", path, "--to", "json"]).json()
    answers = run([setup.amldl, "verify", path, "--json", *questions_of(model, predictions)], expect=(0, 1, 3))
    verdicts = [claim["verdict"] for claim in answers.json()["claims"]]
    seconds = [claim["seconds"] for claim in answers.json()["claims"]]
    return [
        f"{learned['atom_count']:,}",
        " / ".join(str(verdicts.count(verdict)) for verdict in ("holds", "fails", "unknown")),
        duration(statistics.median(seconds)),
        duration(max(seconds)),
        duration((justified.seconds - plain.seconds) / count),
        f"{statistics.mean(len(row['sufficient']) for row in predictions):.1f} of {len(model['columns'])}",
        f"{statistics.mean(row['minimal'] for row in predictions):.0%}",
    ]


def measure(setup: Setup) -> Iterator[Table]:
    if not setup.mixed:
        print("\nVerifying is left out: it needs --mixed.")
        return
    header = ["table", "atoms", "hold / fail / unknown", "median", "slowest", "a reason", "conditions", "minimal"]
    tables = sorted(setup.mixed.glob("*-train.csv*"))
    kinds: list[tuple[str, list[str], int]] = [
        ("Cards", ["--size", "30"], ROWS_FOR_CARDS),
        ("Default models", [], ROWS_FOR_LARGE),
    ]
    for title, flags, count in kinds:
        rows = [[train.name.split("-train.")[0], *measure_model(setup, train, flags, count)] for train in tables]
        yield Table(title, header, rows)
