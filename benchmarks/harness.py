"""What the benchmark suites share: running commands with their time and peak memory, and printing tables."""

from __future__ import annotations

import json
import os
import subprocess
import sys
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
    inputs: Path | None  # Holds cases/reference, data and peer.
    fashion: Path | None  # Holds the four gzipped IDX files of Fashion-MNIST.
    peer_python: str  # Has numpy, cffi, scikit-learn and XGBoost.
    with_peers: bool

    def open_aml(self, *arguments: object) -> list[object] | None:
        """The command that times Open-AML-Engine, if it is at hand."""
        if not (self.with_peers and self.inputs and os.environ.get("OPEN_AML")):
            return None
        return [self.peer_python, self.inputs / "peer/open_aml.py", *arguments]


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
        raise RuntimeError(f"{' '.join(words)} exited with {code}:\n{result.error}")
    return result


def median_run(command: Sequence[object], times: int = 5, **options: Any) -> Run:
    """Runs a command several times, and gives the run of median time."""
    runs = sorted((run(command, **options) for _ in range(times)), key=lambda each: each.seconds)
    return runs[len(runs) // 2]


def median_stage(command: Sequence[object], stage: str, times: int = 5, **options: Any) -> tuple[float, Run]:
    """The median of one of the `seconds` that a --json command reports, and the run that had it."""
    runs = [run(command, **options) for _ in range(times)]
    timed = sorted(((each.json()["seconds"][stage], each) for each in runs), key=lambda pair: pair[0])
    return timed[len(timed) // 2]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio(peer_seconds: float | None, seconds: float) -> str:
    """A peer's time, and how many times ours it is."""
    return "" if peer_seconds is None else f"{duration(peer_seconds)} ({peer_seconds / seconds:,.0f} times as long)"


def random_embedding(setup: Setup, constants: int, positives: int, negatives: int) -> Path:
    """Writes the duples document that the peer's inputs generate for these sizes."""
    assert setup.inputs
    path = setup.scratch / f"random-{constants}-{positives}-{negatives}.json"
    generator = [sys.executable, setup.inputs / "peer/random_embedding.py", constants, positives, negatives]
    with path.open("w") as file:
        subprocess.run([str(word) for word in generator], stdout=file, check=True)
    return path


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints a Markdown table."""
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
