"""Checking and starting."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Iterator, Sequence

from harness import ROOT, Failed, Setup, Table, duration, median_stage, ratio
from inputs import embeddings

EXAMPLE = ROOT / "programs/embedding.aml"


def measure(setup: Setup) -> Iterator[Table]:
    yield checking(setup)
    yield start_up(setup)


def checking(setup: Setup) -> Table:
    work = [
        *[("rings", embeddings.rings, (5000 * scale, 50_000 * scale, 1024 * scale)) for scale in (1, 10, 100)],
        ("connected, dense", embeddings.dense, (100_000, 1_000_000, 20_000)),
        ("connected, thin", embeddings.thin, (100_000, 1_000_000, 20_000)),
        ("connected by pairs", embeddings.pairs, (20_000, 200_000, 4096)),
    ]
    rows: list[list[str]] = []
    for shape, generate, sizes in work:
        path = generate(setup.scratch, *sizes)
        seconds, result = median_stage([setup.amldl, "check", path, "--json"], "check", times=3, expect=(0, 1))
        conflicts = len(result.json()["conflicts"])
        peer_seconds = None

        # The peer would need hours for all but the smallest.
        for answer in [] if rows else setup.time_open_aml("check", path):
            if answer["conflicts"] != conflicts:
                raise Failed(f"the peer finds {answer['conflicts']} conflicts, not {conflicts}")
            peer_seconds = answer["seconds"]
        counts = " / ".join(f"{size:,}" for size in sizes)
        whole = f"{duration(result.seconds)}, {result.megabytes:.0f} MB"
        proofs = duration(result.json()["seconds"]["explain"])
        rows.append([shape, counts, duration(seconds), proofs, whole, ratio(peer_seconds, seconds)])
        path.unlink()
    header = ["shape", "constants / positive / negative", "`seconds.check`", "20 proofs", "whole command"]
    header.append("Open-AML-Engine")
    return Table("Checking", header, rows)


def start_up(setup: Setup) -> Table:
    commands: list[list[object]] = [[empty_program(setup.scratch)], [setup.amldl, "run", EXAMPLE]]

    # In turns and with nothing in between, because the times are short and machines drift.
    turns = [[seconds_of(command) for command in commands] for _ in range(101)]
    empty, example = (statistics.median(times) for times in zip(*turns))
    row = [duration(example), duration(empty), f"{example / empty:.1f}"]
    return Table("Start-up", ["`amldl run programs/embedding.aml`", "empty .NET program", "ratio"], [row])


def seconds_of(command: Sequence[object]) -> float:
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def empty_program(scratch: Path) -> Path:
    folder = scratch / "empty"
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(["dotnet", "new", "console", "--output", str(folder)], check=True, stdout=subprocess.DEVNULL)
    (folder / "Program.cs").write_text("return 0;\n")
    build = ["dotnet", "build", "--configuration", "Release", "--output", "out"]
    subprocess.run(build, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return folder / "out/empty"
