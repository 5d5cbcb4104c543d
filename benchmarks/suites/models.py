"""Building models of the example programs, and solving Sudoku."""

from __future__ import annotations

import re
import shutil
from pathlib import Path
from typing import Iterator

from harness import ROOT, Failed, Setup, Table, duration, median_run, median_stage, ratio, run

PUZZLES = {
    "17 clues": ".......1.4.........2...........5.4.7..8...3....1.9....3..4..2...5.1........8.6...",
    "Inkala's puzzle of 2012": "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..",
}

CUBE = "[[int(a ^ b in (1, 2, 4)) for b in range(8)] for a in range(8)]"

# The example states its rules as counts, which a model does not see. This is the same puzzle in duples alone.
QUEENS = str(ROOT / "tests/Releases/inputs/queens.aml")

# The method, the work, and the file that gives it with its flags: first in programs/, then in the peer's examples.
OWN_MODELS: list[tuple[str, ...]] = [
    ("full", "5 queens", QUEENS, "--set", "n=5"),
    ("sparse", "2,000 images of bars", "vertical-bars.aml", "--set", "side=8", "--set", "examples=2000"),
    ("grow", "2,000 images of bars", "vertical-bars.aml", "--set", "side=8", "--set", "examples=2000"),
]
PEER_MODELS = [
    ("full", "the peer's cycles on a cube", "embedding_HamiltonianCycles.py", "--call", f"embedding({CUBE})"),
    ("sparse", "the peer's Sudoku", "embedding_Sudoku.py", "--call", "embedding(9)"),
    ("grow", "the peer's Sudoku", "embedding_Sudoku.py", "--call", "embedding(9)"),
]

SUDOKU_IN_CLINGO = """
n(1..9).
1 { cell(R,C,D) : n(D) } 1 :- n(R), n(C).
1 { cell(R,C,D) : n(C) } 1 :- n(R), n(D).
1 { cell(R,C,D) : n(R) } 1 :- n(C), n(D).
1 { cell(R,C,D) : R = 3*I+1..3*I+3, C = 3*J+1..3*J+3 } 1 :- I = 0..2, J = 0..2, n(D).
#show cell/3.
"""


def measure(setup: Setup) -> Iterator[Table]:
    yield models(setup)
    yield sudoku(setup)


def expand(setup: Setup, program: Path, *flags: str) -> Path:
    path = setup.scratch / "model.json"
    run([setup.amldl, "expand", program, *flags, "-o", path])
    return path


def model_row(setup: Setup, method: str, name: str, path: Path, beside_peer: bool) -> list[str]:
    seconds, result = median_stage([setup.amldl, "model", path, "--method", method, "--json"], "model", times=9)
    atoms = result.json()["atom_count"]
    peer_seconds = None
    for answer in setup.time_open_aml(method, path) if beside_peer else []:
        if method == "full" and answer["atoms"] != atoms:
            raise Failed(f"the peer's freest model has {answer['atoms']} atoms, not {atoms}")
        peer_seconds = answer["seconds"]
    figures = [f"{atoms:,}", duration(seconds), f"{result.megabytes:.0f} MB", ratio(peer_seconds, seconds)]
    return [f"`{method}` on {name}", *figures]


def models(setup: Setup) -> Table:
    rows = []
    for method, name, file, *flags in OWN_MODELS:
        path = expand(setup, ROOT / "programs" / file, *flags)
        rows.append(model_row(setup, method, name, path, beside_peer=False))

    too_large = expand(setup, Path(QUEENS), "--set", "n=8")
    stopped = run([setup.amldl, "model", too_large, "--method", "full", "--quiet"], expect=(3,))
    rows.append(["`full` on 8 queens", "over the limit", duration(stopped.seconds), f"{stopped.megabytes:.0f} MB", ""])
    if setup.open_aml:
        for method, name, file, *flags in PEER_MODELS:
            path = expand(setup, setup.open_aml / "Examples" / file, *flags)
            rows.append(model_row(setup, method, name, path, beside_peer=method != "grow"))
    return Table("Models", ["work", "atoms", "`seconds.model`", "memory", "Open-AML-Engine"], rows)


def sudoku(setup: Setup) -> Table:
    rows = []
    for name, puzzle in PUZZLES.items():
        ours = median_run([setup.amldl, "run", ROOT / "programs/sudoku.aml", "--set", f"puzzle={puzzle}"], times=9)
        peer = "not run"
        if setup.with_peers and shutil.which("clingo"):
            clues = [f"cell({k // 9 + 1},{k % 9 + 1},{mark})." for k, mark in enumerate(puzzle) if mark != "."]
            program = setup.scratch / "sudoku.lp"
            program.write_text(SUDOKU_IN_CLINGO + "\n".join(clues))

            # Like our program, it looks for a second solution too. Exit code 30 says that the search is complete.
            theirs = median_run(["clingo", program, "2"], times=9, expect=(30,))
            board = "".join(digit for _, _, digit in sorted(re.findall(r"cell\((\d),(\d),(\d)\)", theirs.output)))
            assert re.sub(r"\D", "", ours.output).startswith(board), "the solutions differ"
            peer = duration(theirs.seconds)
        rows.append([name, duration(ours.seconds), peer])
    return Table("Sudoku, whole command", ["puzzle", "amldl", "clingo"], rows)
