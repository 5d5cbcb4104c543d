"""Building models of the reference embeddings, and solving Sudoku."""

from __future__ import annotations

import gzip
import json
import re
import shutil

from harness import ROOT, Setup, duration, median_run, median_stage, ratio, run, table

PUZZLES = {
    "17 clues": ".......1.4.........2...........5.4.7..8...3....1.9....3..4..2...5.1........8.6...",
    "Inkala's puzzle of 2012": "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..",
}

SUDOKU_IN_CLINGO = """
n(1..9).
1 { cell(R,C,D) : n(D) } 1 :- n(R), n(C).
1 { cell(R,C,D) : n(C) } 1 :- n(R), n(D).
1 { cell(R,C,D) : n(R) } 1 :- n(C), n(D).
1 { cell(R,C,D) : R = 3*I+1..3*I+3, C = 3*J+1..3*J+3 } 1 :- I = 0..2, J = 0..2, n(D).
#show cell/3.
"""


def measure(setup: Setup) -> None:
    models(setup)
    sudoku(setup)


def models(setup: Setup) -> None:
    if not setup.inputs:
        print("Models are left out: they need --inputs.")
        return

    reference = setup.inputs / "cases/reference"
    rows = []
    for method, name, peer_arguments in (("full", "hamilton-cube", []), ("sparse", "sudoku-9", [1]), ("grow", "sudoku-9", None)):
        path = reference / f"{name}.json.gz"
        seconds, result = median_stage([setup.amldl, "model", path, "--method", method, "--json"], "model", times=9)
        atoms = result.json()["atoms"]
        if method == "full":
            with gzip.open(reference / f"{name}.atoms.json.gz") as file:
                assert sorted(atoms) == sorted(json.load(file)["atoms"]), "the atoms are not the reference ones"
        peer = None if peer_arguments is None else setup.open_aml(method, path, *peer_arguments)
        peer_seconds = run(peer).json()["seconds"] if peer else None
        figures = [f"{len(atoms):,}", duration(seconds), f"{result.megabytes:.0f} MB", ratio(peer_seconds, seconds)]
        rows.append([f"`{method}` on {name}", *figures])

    large = run([setup.amldl, "model", reference / "sudoku-4.json.gz", "--method", "full", "--quiet"], expect=(0, 3))
    ending = large.error.split("error: ")[-1].split(";")[0] if large.exit_code else large.output.splitlines()[-1]
    rows.append(["`full` on sudoku-4", ending, duration(large.seconds), f"{large.megabytes:.0f} MB", ""])
    table("Models", ["work", "atoms", "`seconds.model`", "memory", "Open-AML-Engine"], rows)


def sudoku(setup: Setup) -> None:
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
    table("Sudoku, whole command", ["puzzle", "amldl", "clingo"], rows)
