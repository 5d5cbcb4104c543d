#!/usr/bin/env python3
"""Runs jobs on three nodes that are killed, paused and restarted at random, and holds each against a local run.

    cluster-config/soak.py PATH/TO/amldl [--minutes 15] [--seed 1]

The nodes use mutual TLS and a throwaway PostgreSQL, all on loopback. It stops by itself, prints its counts, and exits
with 0 only if every accepted job ended with the local answer and no node ended without a cause. After a failure it
keeps the logs. It needs openssl and Debian's postgresql.
"""

import argparse
import json
import os
import random
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / "programs"
CLIENTS = 3
# How long a command may take, also after the last fault.
PATIENCE = 300


@dataclass(frozen=True)
class Answer:
    code: int
    # Without the time that the work took.
    output: str
    model: bytes


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def tls_flags(folder: Path, name: str) -> list[str]:
    secrets = folder / "secrets"
    return [f"--tls-cert={secrets}/{name}.crt", f"--tls-key={secrets}/{name}.key", f"--tls-ca={secrets}/ca.crt"]


def is_cut_off(code: int, error: str) -> bool:
    return code == 4 and ("cannot reach the cluster" in error or "gave up on the cluster" in error)


def write_embedding(path: Path, chance: random.Random) -> None:
    """Duples within components of 50 constants, some of which are conflicts."""
    def duple(positive: bool) -> dict[str, object]:
        first = 50 * chance.randrange(1000)
        left, *right = chance.sample(range(first, first + 50), 3)
        return {"positive": positive, "left": [left], "right": sorted(right), "region": 0}

    duples = [duple(positive=number < 150_000) for number in range(160_000)]
    names = [f"c{number}" for number in range(50_000)]
    path.write_text(json.dumps({"format": "amldl-duples", "version": 1, "constants": names, "duples": duples}))


class Node:
    """A node under a supervisor, which starts it again whenever it has ended."""

    def __init__(self, command: list[str], log: Path) -> None:
        self.command = command
        self.log = log
        self.start()

    def start(self) -> None:
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, stdout=log, stderr=log, start_new_session=True)
        # The exit codes that the faults since this start account for.
        self.excused: set[int] = set()
        self.paused_until: float | None = None

    def send(self, number: signal.Signals, excuse: int) -> None:
        self.excused.add(excuse)
        self.process.send_signal(number)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


class Soak:
    def __init__(self, amldl: str, folder: Path, store: str, cleanup: ExitStack) -> None:
        self.amldl = amldl
        self.folder = folder
        self.counts: Counter[str] = Counter()
        self.failures: list[str] = []
        self.answers: dict[tuple[str, ...], Answer] = {}
        self.lock = threading.Lock()
        self.is_over = threading.Event()
        self.began = time.monotonic()
        ports = [free_port() for _ in range(3)]
        addresses = [f"127.0.0.1:{port}" for port in ports]
        self.where = ["--cluster", ",".join(addresses), *tls_flags(folder, "client")]
        self.nodes: list[Node] = []
        for number, port in enumerate(ports, start=1):
            # Each names itself first, so that whichever is back first may found the cluster anew.
            peers = ",".join([addresses[number - 1], *addresses])
            command = [amldl, "node", "--port", str(port), "--store", store, "--join", peers, "--threads", "1"]
            self.nodes.append(Node(command + tls_flags(folder, f"node{number}"), folder / f"node{number}.log"))
            cleanup.callback(self.nodes[-1].stop)

    def count(self, what: str) -> None:
        with self.lock:
            self.counts[what] += 1

    def say(self, message: str) -> None:
        print(f"[{time.monotonic() - self.began:4.0f} s] {message}", file=sys.stderr, flush=True)

    def fail(self, what: str, detail: str) -> None:
        self.count(what)
        self.failures.append(f"{what}: {detail}")
        self.say(self.failures[-1])

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [self.amldl, *arguments, "--quiet"]
        try:
            return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return subprocess.CompletedProcess(command, -1, "", f"it has not ended in {PATIENCE} s")

    def answer(self, arguments: list[str], saves: bool) -> tuple[Answer, str]:
        file = self.folder / f"{threading.get_ident()}.amlm"
        file.unlink(missing_ok=True)
        ended = self.run(*arguments, *(["-o", str(file)] if saves else []))
        output = re.sub(r" \([\d.,]+ s\)", "", ended.stdout)
        return Answer(ended.returncode, output, file.read_bytes() if file.exists() else b""), ended.stderr.strip()

    def draw_job(self, chance: random.Random) -> tuple[list[str], list[str]]:
        """A command, and what only its run on the cluster is given."""
        seed = ["--seed", str(chance.randrange(4))]
        queens = ["model", str(PROGRAMS / "queens.aml"), "--set", "n=10", "--atoms", "0", *seed]
        partitions = ["--partitions", str(chance.choice([1, 3, 6]))]
        jobs: list[tuple[list[str], list[str]]] = [
            ([*queens, "--rounds", str(chance.choice([1000, 10_000]))], []),
            ([*queens, "--method", "sparse", "--rounds", "20"], []),
            (["learn", str(PROGRAMS / "iris.csv"), "--target", "species", "--rounds", "200", *seed], []),
            (["check", str(self.folder / "embedding.json")], partitions),
            (["run", str(self.folder / "embedding.json")], partitions),
            (["check", str(PROGRAMS / "inconsistent.aml")], partitions),
        ]
        return chance.choice(jobs)

    def use(self, chance: random.Random) -> None:
        """Submits jobs one after another, until the time is over."""
        while not self.is_over.is_set():
            command, more = self.draw_job(chance)
            saves = command[0] in ("model", "learn")
            if tuple(command) not in self.answers:
                local, error = self.answer(command, saves)
                if local.code not in (0, 1):
                    raise RuntimeError(f"{' '.join(command)} fails locally: {error}")
                self.answers[tuple(command)] = local
            submitted = self.run(*command, *more, *self.where, "--detach")
            if submitted.returncode == 0:
                self.count("jobs accepted")
                self.follow(submitted.stdout.strip(), command, saves)
            elif is_cut_off(submitted.returncode, submitted.stderr):
                self.count("submissions refused while the cluster was down")
                self.say(submitted.stderr.strip())
            else:
                self.fail("submissions that failed otherwise", submitted.stderr.strip())

    def follow(self, job: str, command: list[str], saves: bool) -> None:
        until = time.monotonic() + PATIENCE
        while True:
            answer, error = self.answer(["jobs", "result", job, *self.where], saves)
            if not is_cut_off(answer.code, error) or time.monotonic() > until:
                break
            self.count("results asked for again")
        if answer == self.answers[tuple(command)]:
            self.count("jobs with the local answer")
        else:
            what = "jobs with another answer" if answer.code in (0, 1) else "jobs without an answer"
            self.fail(what, f"{job} ({' '.join(command)}): code {answer.code}: {error or answer.output[-300:]}")

    def strike(self, chance: random.Random) -> None:
        fault = chance.choices(["kills", "pauses", "restarts", "kills of two", "kills of all"], [5, 5, 3, 1, 1])[0]
        victims = chance.sample(self.nodes, {"kills of two": 2, "kills of all": 3}.get(fault, 1))
        self.count(fault)
        self.say(f"{fault}: {', '.join(node.log.stem for node in victims)}")
        for node in victims:
            if fault == "pauses":
                node.send(signal.SIGSTOP, excuse=4)
                node.paused_until = time.monotonic() + chance.uniform(2, 25)
            elif fault == "restarts":
                # One that has only just started does not catch the signal yet.
                node.excused.add(-signal.SIGTERM)
                node.send(signal.SIGTERM, excuse=0)
            else:
                node.send(signal.SIGKILL, excuse=-signal.SIGKILL)

    def supervise(self) -> None:
        for node in self.nodes:
            if node.paused_until is not None and time.monotonic() > node.paused_until:
                node.paused_until = None
                node.process.send_signal(signal.SIGCONT)
            code = node.process.poll()
            if code is None:
                continue
            if code not in node.excused:
                self.fail("nodes that ended without a cause", f"{node.log.stem} with code {code}")
            elif code == 4:
                self.count("paused nodes that were put out")
            node.start()

    def go(self, seconds: float, seed: int) -> None:
        chance = random.Random(seed)
        next_fault = self.began + 20
        with ThreadPoolExecutor(CLIENTS) as pool:
            clients = [pool.submit(self.use, random.Random(chance.random())) for _ in range(CLIENTS)]
            try:
                while not all(client.done() for client in clients):
                    now = time.monotonic()
                    if now > self.began + seconds or any(client.done() for client in clients):
                        self.is_over.set()
                    elif now > next_fault:
                        self.strike(chance)
                        next_fault = now + chance.uniform(10, 35)
                    self.supervise()
                    time.sleep(0.5)
            finally:
                self.is_over.set()
        for client in clients:
            client.result()
        logs = "".join(node.log.read_text() for node in self.nodes)
        self.counts["starts of jobs after their first"] = logs.count('"job-started"') - logs.count('"start 1,')


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("amldl", help="the path of the tool")
    parser.add_argument("--minutes", type=float, default=15, help="how long jobs are submitted (default 15)")
    parser.add_argument("--seed", type=int, default=1, help="of the jobs and the faults (default 1)")
    options = parser.parse_args()
    amldl = shutil.which(options.amldl)
    if amldl is None or not 0 < options.minutes <= 24 * 60:
        parser.error("wanted the path of a program, and from 0 to 1440 minutes")

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    folder = Path(tempfile.mkdtemp(prefix="amldl-soak-"))
    with ExitStack() as cleanup:
        secrets = {**os.environ, "AMLDL_SECRETS": str(folder / "secrets")}
        subprocess.run([ROOT / "cluster-config/make-secrets"], env=secrets, check=True, stdout=subprocess.DEVNULL)
        write_embedding(folder / "embedding.json", random.Random(options.seed))
        server = cleanup.enter_context(subprocess.Popen(
            ["bash", ROOT / ".ci/postgres", "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
        store = server.stdout.readline().strip() if server.stdout else ""
        if not store:
            sys.exit("PostgreSQL did not start")
        soak = Soak(amldl, folder, store, cleanup)
        soak.go(options.minutes * 60, options.seed)

    for what, count in sorted(soak.counts.items()):
        print(f"{count:6}  {what}")
    if soak.failures or not soak.counts["jobs accepted"]:
        print("FAILED", *soak.failures, f"The logs are in {folder}.", sep="\n")
        return 1
    shutil.rmtree(folder)
    print("passed")
    return 0


if __name__ == "__main__":
    sys.exit(main())
