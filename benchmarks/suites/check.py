"""Checking and starting."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Sequence

from harness import ROOT, Setup, duration, median_stage, random_embedding, ratio, run, table


def measure(setup: Setup) -> None:
    checking(setup)
    start_up(setup)


def checking(setup: Setup) -> None:
    if not setup.inputs:
        print("Checking is left out: it needs --inputs.")
        return

    rows = []
    for scale in (1, 10, 100):
        sizes = (5000 * scale, 50000 * scale, 1024 * scale)
        path = random_embedding(setup, *sizes)
        seconds, result = median_stage([setup.amldl, "check", path, "--json"], "check", expect=(1,))
        conflicts = len(result.json()["conflicts"])
        peer_seconds = None
        if scale == 1 and (peer := setup.open_aml("check", path)):
            answer = run(peer).json()
            assert answer["violated"] == conflicts, f"the peer finds {answer['violated']} conflicts, not {conflicts}"
            peer_seconds = answer["seconds"]
        whole = f"{duration(result.seconds)}, {result.megabytes:.0f} MB"
        rows.append([" / ".join(f"{size:,}" for size in sizes), duration(seconds), whole, ratio(peer_seconds, seconds)])
        path.unlink()
    table("Checking", ["constants / positive / negative", "`seconds.check`", "whole command", "Open-AML-Engine"], rows)


def start_up(setup: Setup) -> None:
    commands = [[empty_program(setup.scratch)], [setup.amldl, "run", ROOT / "programs/embedding.aml"]]

    # In turns and with nothing in between, because the times are short and machines drift.
    turns = [[seconds_of(command) for command in commands] for _ in range(101)]
    empty, example = (statistics.median(times) for times in zip(*turns))
    row = [duration(example), duration(empty), f"{example / empty:.1f}"]
    table("Start-up", ["`amldl run programs/embedding.aml`", "empty .NET program", "ratio"], [row])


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
