"""Warm clusters of real processes on loopback, beside local runs: scaling, overhead, and what each node holds."""

from __future__ import annotations

import json
import os
from pathlib import Path
from statistics import median
from typing import Iterator

from harness import ROOT, Run, Setup, Table, duration, median_run, run
from inputs import embeddings
from nodes import Cluster, require_same
from suites.learning import LARGE_ROWS, write_noisy_table

# One node takes about ten seconds for so many.
GROWING_ROUNDS = 72
TURNS = 5


def megabytes(count: int) -> str:
    return f"{count / 1e6:.3g} MB"


def measure_partitions(setup: Setup, inputs: dict[str, Path]) -> Table:
    """Checks with 20 proofs, on nodes that each hold all duples and on nodes that hold partitions."""
    rows: list[list[object]] = []
    with Cluster(setup, nodes=3) as cluster:
        for name, embedding in inputs.items():
            command = ["check", embedding, "--json"]
            local = run([setup.amldl, *command], expect=(0, 1))
            expected = local.json()
            stages = [duration(expected["seconds"][stage]) for stage in ("check", "explain")]
            rows.append([name, "local", *stages, duration(local.seconds), "", "", "", ""])
            for partitions in (1, 6, 60) if name == "rings" else (6,):
                for _ in ("cold", "warm"):
                    result = cluster.run([*command, "--partitions", partitions], expect=(local.exit_code,))
                job = cluster.last_job()
                require_same("list of conflicts", expected["conflicts"], result.json()["conflicts"])
                stages = [duration(result.json()["seconds"][stage]) for stage in ("check", "explain")]
                sizes = [megabytes(job["bytes_uploaded"]), megabytes(job["bytes_sent"])]
                rounds = [job["closure_rounds"], job["longest_closure"]]
                rows.append([name, partitions, *stages, duration(result.seconds), *sizes, *rounds])
    header = ["input", "partitions", "check", "proofs", "command", "uploaded", "between shards", "rounds"]
    return Table("Checking on three nodes", [*header, "most for a block"], rows)


def measure_embedded(setup: Setup, embedding: Path) -> Table:
    embedded: list[object] = ["--cluster", "embedded", "--partitions", 4]
    idle = run([setup.amldl, "check", ROOT / "programs/embedding.aml", *embedded])
    command = [setup.amldl, "check", embedding, "--json"]
    local = median_run(command, times=3, expect=(1,))
    sharded = median_run([*command, *embedded], times=3, expect=(1,))
    require_same("list of conflicts", local.json()["conflicts"], sharded.json()["conflicts"])
    runs = {"local": local, "embedded, 4 partitions": sharded, "embedded, nine duples": idle}
    rows = [[name, duration(each.seconds), f"{each.megabytes:.0f} MB"] for name, each in runs.items()]
    return Table("The dense input in one process", ["run", "command", "memory"], rows)


def measure_memory(setup: Setup, name: str, command: list[object], partitions: int, nodes: int) -> list[object]:
    """Runs a command locally and whole, and then on new nodes in partitions."""
    command = [*command, "--json"]
    local = run([setup.amldl, *command, "--quiet"], expect=(0, 1))
    with Cluster(setup, nodes) as cluster:
        result = cluster.run([*command, "--partitions", partitions], expect=(local.exit_code,))
        job = cluster.last_job()
        node = cluster.peak_megabytes()
    require_same("list of conflicts", local.json().get("conflicts"), result.json().get("conflicts"))
    peaks = [f"{peak:,.0f} MB" for peak in (local.megabytes, result.megabytes, node)]
    times = [duration(local.seconds), duration(result.seconds)]
    return [name, f"{partitions} on {nodes}", *peaks, *times, megabytes(job["bytes_uploaded"])]


def measure_large(setup: Setup) -> Table:
    rows = []
    for positives in (3_000_000, 15_000_000):
        embedding = embeddings.thin(setup.scratch, 1_500_000, positives, 20_000)
        name = f"`check`, thin, 1,500,000 / {positives:,} / 20,000"
        rows.append(measure_memory(setup, name, ["check", embedding], partitions=16, nodes=4))
        embedding.unlink()
    table = write_noisy_table(setup.scratch / "large-train.csv", LARGE_ROWS, seed=1)
    name = f"`learn`, {LARGE_ROWS:,} rows of 28 columns"
    rows.append(measure_memory(setup, name, ["learn", table, "--target", "class"], partitions=4, nodes=2))
    header = ["job", "partitions on nodes", "local peak", "client", "largest node", "local", "cluster", "uploaded"]
    return Table("Jobs larger than any one process", header, rows)


def measure_training(setup: Setup, title: str, command: list[object], warm_up: list[object], stage: str) -> Table:
    """Times a command locally, and in turns on one node and on two. It requires the same model of each run."""
    saved = setup.scratch / "cluster-model.amlm"
    command = [*command, "--json", "-o", saved]
    local = run([setup.amldl, *command, "--threads", 2, "--quiet"])
    expected = saved.read_bytes()
    turns: dict[int, list[tuple[float, Run]]] = {1: [], 2: []}
    with Cluster(setup, nodes=1) as one, Cluster(setup, nodes=2) as two:
        for cluster in (one, two):
            cluster.run(warm_up)
        for cluster in (one, two) * TURNS:
            result = cluster.run(command)
            require_same("model", expected, saved.read_bytes())
            turns[cluster.size].append((result.json()["seconds"][stage], result))
        jobs = {cluster.size: cluster.last_job() for cluster in (one, two)}

    rows = [["local, 2 threads", duration(local.json()["seconds"][stage]), duration(local.seconds), "1.00", "", "", ""]]
    for nodes, runs in turns.items():
        seconds, result = sorted(runs, key=lambda each: each[0])[TURNS // 2]
        job = jobs[nodes]
        speeds = [alone[0] / each[0] for alone, each in zip(turns[1], runs)]
        rows.append([
            f"{nodes} x 1 thread",
            duration(seconds),
            duration(result.seconds),
            f"{result.seconds / local.seconds:.2f}",
            f"{median(speeds):.2f} ({min(speeds):.2f} to {max(speeds):.2f})" if nodes > 1 else "1.00",
            megabytes(job["bytes_uploaded"]),
            f"{megabytes(job['bytes_sent'])} in {sum(job['calls'].values())} calls",
        ])
    header = ["nodes", "training", "command", "command / local", "training speed / 1 node", "uploaded", "sent"]
    return Table(f"{title}; medians of {TURNS} turns", header, rows)


def measure_growing(setup: Setup, embedding: Path) -> Table:
    document = json.loads(embedding.read_text())
    conflicts = run([setup.amldl, "check", embedding, "--json"], expect=(1,)).json()["conflicts"]
    dropped = {conflict["duple"] for conflict in conflicts}
    document["duples"] = [duple for position, duple in enumerate(document["duples"]) if position not in dropped]
    consistent = setup.scratch / "cluster-consistent.json"
    consistent.write_text(json.dumps(document, separators=(",", ":")))

    command: list[object] = ["model", consistent, "--rounds", GROWING_ROUNDS]
    title = f"Growing a model of the rings without its conflicts, {GROWING_ROUNDS} rounds"
    return measure_training(setup, title, command, command, "model")


def measure(setup: Setup) -> Iterator[Table]:
    """CLUSTER_BENCHMARKS=check,learn picks some of the four."""
    parts = os.environ.get("CLUSTER_BENCHMARKS", "check,large,model,learn").split(",")
    embedding = embeddings.rings(setup.scratch, 50_000, 500_000, 20_000)
    if "check" in parts:
        dense = embeddings.dense(setup.scratch, 100_000, 1_000_000, 20_000)
        thin = embeddings.thin(setup.scratch, 100_000, 1_000_000, 20_000)
        pairs = embeddings.pairs(setup.scratch, 20_000, 200_000, 4096)
        chain = embeddings.shuffled_chain(setup.scratch, 2000)
        inputs = {"rings": embedding, "dense": dense, "thin": thin, "pairs": pairs, "shuffled chain": chain}
        yield measure_partitions(setup, inputs)
        yield measure_embedded(setup, dense)
    if "large" in parts:
        yield measure_large(setup)
    if "model" in parts:
        yield measure_growing(setup, embedding)

    if setup.fashion is None:
        print("\nFashion-MNIST is left out: its folder is missing.")
    elif "learn" in parts:
        images, labels = setup.fashion / "train-images-idx3-ubyte.gz", setup.fashion / "train-labels-idx1-ubyte.gz"
        command: list[object] = ["learn", images, "--labels", labels]
        yield measure_training(setup, "Learning Fashion-MNIST", command, [*command, "--rounds", 16], "train")
