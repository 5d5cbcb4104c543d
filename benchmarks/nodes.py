"""Clusters of real processes on loopback."""

from __future__ import annotations

import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Sequence

from harness import Failed, Run, Setup, run


class Cluster:
    """Nodes of one kernel thread that share a new SQLite store, and that are killed on the way out."""

    def __init__(self, setup: Setup, nodes: int) -> None:
        self.setup, self.size = setup, nodes
        self.folder = Path(tempfile.mkdtemp(dir=setup.scratch))
        self.processes: list[subprocess.Popen[bytes]] = []
        self.address = ""

    def __enter__(self) -> Cluster:
        try:
            self.address = self.start_node([])
            for _ in range(self.size - 1):
                self.start_node(["--join", self.address])
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.processes:
            process.kill()
            process.wait()

    def start_node(self, flags: list[str]) -> str:
        log = self.folder / f"node{len(self.processes)}.log"
        store = self.folder / "store.db"
        command = [self.setup.amldl, "node", "--port", 0, "--threads", 1, "--store", store]
        with log.open("w") as error:
            self.processes.append(subprocess.Popen([str(word) for word in command + flags], stderr=error))
        deadline = time.monotonic() + 120
        while not (ready := re.search(r'"ready","message":"(\S+)', log.read_text())):
            if self.processes[-1].poll() is not None or time.monotonic() > deadline:
                raise Failed(f"a node did not start:\n{log.read_text()}")
            time.sleep(0.1)
        return ready[1]

    def run(self, arguments: Sequence[object], expect: Sequence[int] = (0,)) -> Run:
        return run([self.setup.amldl, *arguments, "--cluster", self.address, "--quiet"], expect)

    def last_job(self) -> Any:
        """The figures of the latest job."""
        listing = run([self.setup.amldl, "jobs", "list", "--last", 1, "--json", "--cluster", self.address])
        return listing.json()["jobs"][0]

    def peak_megabytes(self) -> float:
        """The peak resident size of the largest node so far."""
        statuses = [Path(f"/proc/{process.pid}/status").read_text() for process in self.processes]
        return max(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) / 1024


def require_same(what: str, local: object, remote: object) -> None:
    if local != remote:
        raise Failed(f"the cluster's {what} differs from the local one")
