"""What the benchmark suites share: running commands with their time and peak memory, and tables of figures."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Sequence

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Setup:
    """Where things are. A suite leaves out the rows whose input or peer is missing, and says so."""

    amldl: Path
    scratch: Path
    tables: Path | None  # Holds further tables to learn from.
    mixed: Path | None  # Holds further tables to learn from.
    open_aml: Path | None  # A built copy of Open-AML-Engine.
    fashion: Path | None  # Holds the four gzipped IDX files of Fashion-MNIST.
    peer_python: str  # Has numpy, cffi, rdata, scikit-learn and XGBoost.
    with_peers: bool

    def time_open_aml(self, *arguments: object) -> list[Any]:
        """What the driver of Open-AML-Engine reports; nothing if the engine is not at hand."""
        if self.open_aml is None:
            return []
        command = [self.peer_python, ROOT / "benchmarks/peers/open_aml.py", self.open_aml, *arguments]
        output = run(command, expect=(0, 128 + signal.SIGALRM)).output
        return [json.loads(line) for line in output.splitlines() if line.startswith("{")]

    def has_modules(self, *names: str) -> bool:
        command = [self.peer_python, "-c", f"import {', '.join(names)}"]
        return shutil.which(self.peer_python) is not None and run(command, expect=(0, 1)).exit_code == 0


class Failed(Exception):
    """A command failed, or gave a wrong answer."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    exit_code: int
    output: str
    error: str

    def json(self) -> Any:
        return json.loads(self.output.splitlines()[-1])


def run(
    command: Sequence[object],
    expect: Sequence[int] = (0,),
    keep_output: bool = True,
    environment: Mapping[str, str] | None = None,
) -> Run:
    """Runs a command once. Memory is its peak resident size."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as error:
        with tempfile.NamedTemporaryFile("r") as memory:
            # A direct child would inherit this process's peak, so a small one in between does the measuring.
            measured = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={memory.name}", *words]
            start = time.perf_counter()
            code = subprocess.call(
                measured,
                stdin=subprocess.DEVNULL,
                stdout=output if keep_output else subprocess.DEVNULL,
                stderr=error,
                env={**os.environ, **(environment or {})},
            )
            seconds = time.perf_counter() - start
            megabytes = int(memory.read().split()[-1]) / 1024
        output.seek(0)
        error.seek(0)
        result = Run(seconds, megabytes, code, output.read(), error.read())
    if code not in expect:
        raise Failed(f"{' '.join(words)} exited with {code}:\n{result.error}")
    return result


def median_run(command: Sequence[object], times: int = 5, **options: Any) -> Run:
    """Runs a command several times, and gives the run of median time."""
    runs = sorted((run(command, **options) for _ in range(times)), key=lambda each: each.seconds)
    return runs[len(runs) // 2]


def median_stage(command: Sequence[object], stage: str, times: int = 5, **options: Any) -> tuple[float, Run]:
    """The median of one of the `seconds` that a --json command reports, and the run that had it."""
    runs = [run(command, **options) for _ in range(times)]
    timed: list[tuple[float, Run]] = [(each.json()["seconds"][stage], each) for each in runs]
    timed.sort(key=lambda pair: pair[0])
    return timed[len(timed) // 2]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio(peer_seconds: float | None, seconds: float) -> str:
    """A peer's time, and how many times ours it is."""
    return "" if peer_seconds is None else f"{duration(peer_seconds)} ({peer_seconds / seconds:,.0f} times as long)"


@dataclass(frozen=True)
class Table:
    """Figures, which print as Markdown."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def beside(self, earlier: Table) -> Table:
        """This table, with each row of an earlier build under the first of ours that starts alike."""
        waiting = list(earlier.rows)
        rows: list[Sequence[object]] = []
        for row in self.rows:
            rows.append(["this", *row])
            if waiting and (waiting[0][0] == row[0] or len(self.rows) == len(earlier.rows)):
                theirs = waiting.pop(0)
                rows.append(["earlier", *theirs, *[""] * (len(row) - len(theirs))])
        return Table(self.title, ["build", *self.header], rows)

    def __str__(self) -> str:
        rows = [self.header, ["---"] * len(self.header), *self.rows]
        return f"\n### {self.title}\n\n" + "\n".join(f"| {' | '.join(map(str, row))} |" for row in rows)
