"""Solving beside cadical and clingo: whole commands, by CPU time, with the answers compared."""

from __future__ import annotations

import re
import resource
import shutil
import statistics
from dataclasses import dataclass
from typing import Iterator, Sequence

from harness import ROOT, Failed, Setup, Table, duration, run
from inputs import puzzles
from inputs.puzzles import Cnf, Program

LIMIT = 20  # Seconds, after which a run is stopped and counts as that long.
SHORTEST = 0.1  # A peer's run under this is left out of the means.
PEERS = ["cadical", "clingo"]
GRAPHS = [(3, 350, 820), (4, 150, 660), (5, 80, 540)]  # Colours, nodes and edges, near where solutions end.


@dataclass(frozen=True)
class Timing:
    seconds: float
    answer: str | None  # "yes", "no" or the optimum; None if the time ran out.

    def __str__(self) -> str:
        return duration(self.seconds) if self.answer else f"over {LIMIT} s"


@dataclass(frozen=True)
class Race:
    """One problem, by each program that ran."""

    name: str
    timings: dict[str, Timing]

    def __post_init__(self) -> None:
        if len({timing.answer for timing in self.timings.values()} - {None}) > 1:
            raise Failed(f"the answers to {self.name} differ: {self.timings}")


def timed(command: Sequence[object]) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    # The limit is on CPU time too, and ends a program by a signal.
    output = run(["prlimit", f"--cpu={LIMIT}", *command], expect=(0, 1, 10, 20, 30, 128 + 9)).output
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return min(LIMIT, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime), output


def verdict(command: Sequence[object]) -> Timing:
    seconds, output = timed(command)
    if optimum := re.search(r"^OPTIMUM FOUND.*^Optimization : (\d+)", output, re.MULTILINE | re.DOTALL):
        return Timing(seconds, optimum[1])
    found = re.search(r"^(?:s )?(UN)?SATISFIABLE", output, re.MULTILINE)
    return Timing(seconds, None if found is None else "no" if found[1] else "yes")


def has(setup: Setup, peer: str) -> bool:
    return setup.with_peers and shutil.which(peer) is not None


def race_clauses(setup: Setup, name: str, cnf: Cnf) -> Race:
    path = setup.scratch / "case.cnf"
    path.write_text(str(cnf))
    timings = {"amldl": verdict([setup.amldl, "run", path])}
    commands = {"cadical": ["cadical", "-q"], "clingo": ["clingo", "--mode=clasp"]}
    return Race(name, timings | {peer: verdict([*commands[peer], path]) for peer in PEERS if has(setup, peer)})


def race_program(setup: Setup, name: str, program: Program, *flags: str) -> Race:
    ours, theirs = setup.scratch / "case.aml", setup.scratch / "case.lp"
    ours.write_text(program.aml)
    theirs.write_text(program.clingo)
    seconds, output = timed([setup.amldl, "run", ours, *flags])
    first = output.partition("\n")[0]
    answer = None if not first else "no" if "\nno solution" in output else first if first.isdigit() else "yes"
    timings = {"amldl": Timing(seconds, answer)}
    if has(setup, "clingo"):
        timings["clingo"] = verdict(["clingo", "--quiet=2,1", theirs])
    if has(setup, "clingo") and "#minimize" in program.clingo:
        timings["clingo, by cores"] = verdict(["clingo", "--quiet=2,1", "--opt-strategy=usc,stratify", theirs])
    return Race(name, timings)


def random_formulas(setup: Setup) -> list[Race]:
    return [race_clauses(setup, "random 3-SAT, 250 variables", puzzles.random_3sat(250, seed)) for seed in range(10)]


def pigeonholes(setup: Setup) -> list[Race]:
    return [
        *(race_clauses(setup, "pigeonhole, 9 and 10 holes", puzzles.pigeons_cnf(holes)) for holes in (9, 10)),
        *(race_program(setup, "the same with counts", puzzles.pigeons(holes)) for holes in (9, 10)),
    ]


def colourings(setup: Setup) -> list[Race]:
    graphs = [(nodes, puzzles.random_graph(nodes, edges, seed), k) for k, nodes, edges in GRAPHS for seed in range(2)]
    return [
        *(race_clauses(setup, "colouring with 3 to 5 colours", puzzles.colouring_cnf(*graph)) for graph in graphs),
        *(race_program(setup, "the same with counts", puzzles.colouring(*graph)) for graph in graphs),
    ]


def queens(setup: Setup) -> list[Race]:
    sizes, source = (50, 100, 150, 200), (ROOT / "programs/queens.aml").read_text()
    programs = {f"n={n}": Program(source, puzzles.queens_in_clingo(n)) for n in sizes}
    return [
        *(race_clauses(setup, "50 to 200 queens", puzzles.queens_cnf(n)) for n in sizes),
        *(race_program(setup, "the same with counts", program, "--set", n) for n, program in programs.items()),
    ]


def mean_ratio(races: Sequence[Race], peer: str) -> str:
    """The geometric mean of our time over the peer's."""
    pairs = [(race.timings["amldl"].seconds, race.timings[peer].seconds) for race in races if peer in race.timings]
    ratios = [ours / theirs for ours, theirs in pairs if theirs >= SHORTEST]
    return f"{statistics.geometric_mean(ratios):.2f}" if ratios else ""


def summary(name: str, races: Sequence[Race]) -> list[object]:
    def total(program: str) -> str:
        timings = [race.timings[program] for race in races if program in race.timings]
        stopped = sum(timing.answer is None for timing in timings)
        seconds = duration(sum(timing.seconds for timing in timings))
        return "" if not timings else f"{seconds}, {stopped} stopped" if stopped else seconds

    return [name, len(races), total("amldl"), *(total(peer) for peer in PEERS), *(mean_ratio(races, p) for p in PEERS)]


def searching(setup: Setup) -> Table:
    families = {family: family(setup) for family in (random_formulas, pigeonholes, colourings, queens)}
    rows = [
        summary(name, [race for race in races if race.name == name])
        for races in families.values()
        for name in dict.fromkeys(race.name for race in races)
    ]
    others = [race for family, races in families.items() if family is not pigeonholes for race in races]
    for name, races in ("all", others + families[pigeonholes]), ("all but pigeonhole", others):
        rows.append([name, len(races), "", "", "", *(mean_ratio(races, peer) for peer in PEERS)])
    return Table("Searching", ["problem", "runs", "amldl", *PEERS, *(f"ratio to {peer}" for peer in PEERS)], rows)


def one_by_one(title: str, peers: Sequence[str], races: Sequence[Race]) -> Table:
    programs = ["amldl", *peers]
    rows = [[race.name, *(race.timings.get(program, "") for program in programs)] for race in races]
    return Table(title, ["problem", *programs], rows)


def circuits(setup: Setup) -> Table:
    """The unfriendly shape: gates, which the peers simplify before they search."""
    cases = {
        "a prime of 36 bits has no factors": puzzles.factoring_cnf(45_000_000_079),
        "multiplication of 7 bits commutes": puzzles.commuting_cnf(7),
    }
    return one_by_one("Circuits", PEERS, [race_clauses(setup, name, cnf) for name, cnf in cases.items()])


def optimizing(setup: Setup) -> Table:
    cases = {
        "assignment, 40 by 40": puzzles.assignment(40),
        "knapsack, 60 items": puzzles.knapsack(60),
        "vertex cover, 150 nodes and 450 edges": puzzles.vertex_cover(150, 450),
        "set cover, 200 sets and 150 elements": puzzles.set_cover(200, 150),
        "roster, 20 people for 28 days": puzzles.roster(20, 28),
    }
    races = [race_program(setup, name, program) for name, program in cases.items()]
    return one_by_one("Proving an optimum", ["clingo", "clingo, by cores"], races)


def measure(setup: Setup) -> Iterator[Table]:
    yield searching(setup)
    yield circuits(setup)
    yield optimizing(setup)
    for peer in PEERS:
        if not has(setup, peer):
            print(f"\n{peer} was not run, so its columns are empty.")
