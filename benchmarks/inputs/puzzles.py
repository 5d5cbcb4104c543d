"""Seeded search problems: as DIMACS clauses, as AML-DL with counts, and as clingo's rules."""

from __future__ import annotations

import itertools
import random
from dataclasses import dataclass, field
from typing import Sequence

Edges = list[tuple[int, int]]


@dataclass
class Cnf:
    variables: int
    clauses: list[Sequence[int]] = field(default_factory=list)

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def at_most_one_by_pairs(self, literals: Sequence[int]) -> None:
        self.clauses += [(-a, -b) for a, b in itertools.combinations(literals, 2)]

    def at_most_one_by_ladder(self, literals: Sequence[int]) -> None:
        """A new variable for each literal says that it or an earlier one holds."""
        earlier = literals[0]
        for literal in literals[1:]:
            so_far = self.fresh()
            self.clauses += [(-earlier, -literal), (-earlier, so_far), (-literal, so_far)]
            earlier = so_far

    def both(self, a: int, b: int) -> int:
        out = self.fresh()
        self.clauses += [(-out, a), (-out, b), (out, -a, -b)]
        return out

    def differ(self, a: int, b: int) -> int:
        out = self.fresh()
        self.clauses += [(-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b)]
        return out

    def product(self, left: Sequence[int], right: Sequence[int]) -> list[int]:
        """The bits of a product by long multiplication, lowest first."""
        zero = self.fresh()
        self.clauses.append((-zero,))
        total = [zero] * (len(left) + len(right))
        for shift, factor in enumerate(right):
            carry = zero
            for place, bit in enumerate(left, shift):
                term = self.both(bit, factor)
                half = self.differ(total[place], term)
                overflow = -self.both(-self.both(total[place], term), -self.both(half, carry))
                total[place], carry = self.differ(half, carry), overflow
            total[shift + len(left)] = carry
        return total

    def __str__(self) -> str:
        lines = (" ".join(map(str, clause)) + " 0\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\n" + "".join(lines)


@dataclass(frozen=True)
class Program:
    """One problem for both. The AML-DL prints None, or the cost if there is one."""

    aml: str
    clingo: str


def random_3sat(variables: int, seed: int) -> Cnf:
    """At 4.26 clauses a variable, where about half have a solution."""
    chance = random.Random(seed)
    triples = (chance.sample(range(1, variables + 1), 3) for _ in range(round(4.26 * variables)))
    return Cnf(variables, [[chance.choice((v, -v)) for v in triple] for triple in triples])


def random_graph(nodes: int, edges: int, seed: int) -> Edges:
    return random.Random(seed).sample(list(itertools.combinations(range(nodes), 2)), edges)


def pigeons_cnf(holes: int) -> Cnf:
    cnf = Cnf((holes + 1) * holes)
    cnf.clauses += [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    for hole in range(holes):
        cnf.at_most_one_by_pairs(range(1 + hole, 1 + cnf.variables, holes))
    return cnf


def colouring_cnf(nodes: int, edges: Edges, colours: int) -> Cnf:
    cnf = Cnf(nodes * colours)
    cnf.clauses += [range(1 + node * colours, 1 + (node + 1) * colours) for node in range(nodes)]
    cnf.clauses += [(-1 - a * colours - c, -1 - b * colours - c) for a, b in edges for c in range(colours)]
    return cnf


def queens_cnf(n: int) -> Cnf:
    cnf = Cnf(n * n)
    lines: dict[tuple[str, int], list[int]] = {}
    for x, y in itertools.product(range(n), repeat=2):
        for line in ("rank", y), ("file", x), ("rising", x - y), ("falling", x + y):
            lines.setdefault(line, []).append(1 + y * n + x)
    for (kind, _), squares in lines.items():
        cnf.at_most_one_by_ladder(squares)
        cnf.clauses += [squares] if kind in ("rank", "file") else []
    return cnf


def factoring_cnf(number: int) -> Cnf:
    """Two factors, each of half the bits."""
    bits = (number.bit_length() + 1) // 2
    cnf = Cnf(2 * bits)
    product = cnf.product(range(1, bits + 1), range(bits + 1, 2 * bits + 1))
    cnf.clauses += [(bit if number >> place & 1 else -bit,) for place, bit in enumerate(product)]
    return cnf


def commuting_cnf(bits: int) -> Cnf:
    """Numbers for which a * b is not b * a."""
    cnf = Cnf(2 * bits)
    a, b = range(1, bits + 1), range(bits + 1, 2 * bits + 1)
    cnf.clauses.append([cnf.differ(*pair) for pair in zip(cnf.product(a, b), cnf.product(b, a))])
    return cnf


def grid(rows: int, columns: int) -> str:
    return (
        f"CMP(CV('on', {rows * columns}), CV('off', {rows * columns})); C('goal'); C('wrong'); EXC('wrong', 'goal')\n"
        f"rows = [F('on')[r * {columns}:(r + 1) * {columns}] for r in range({rows})]\n"
    )


def facts(name: str, tuples: Sequence[Sequence[int]]) -> str:
    return "".join(f"{name}({','.join(map(str, values))}).\n" for values in tuples)


def pigeons(holes: int) -> Program:
    rules = "[EXACTLY(1, row) for row in rows] + [ATMOST(1, hole) for hole in zip(*rows)]"
    return Program(
        grid(holes + 1, holes) + f"print(SOLVE('goal', 'on', where={rules}))\n",
        f"{{ on(P,1..{holes}) }} = 1 :- P = 0..{holes}.\n:- H = 1..{holes}, 2 {{ on(P,H) }}.\n",
    )


def colouring(nodes: int, edges: Edges, colours: int) -> Program:
    return Program(
        grid(nodes, colours)
        + f"for a, b in {edges}:\n    INC('wrong', M(T(rows[a]), T(rows[b])))\n"
        + "print(SOLVE('goal', 'on', where=[EXACTLY(1, row) for row in rows]))\n",
        facts("edge", edges)
        + f"{{ on(N,1..{colours}) }} = 1 :- N = 0..{nodes - 1}.\n:- edge(A,B), on(A,C), on(B,C).\n",
    )


def queens_in_clingo(n: int) -> str:
    return f"""
{{ q(I,1..{n}) }} = 1 :- I = 1..{n}.
{{ q(1..{n},J) }} = 1 :- J = 1..{n}.
rising(I,J,I-J) :- I = 1..{n}, J = 1..{n}.
falling(I,J,I+J) :- I = 1..{n}, J = 1..{n}.
:- D = -{n}..{n}, 2 {{ q(I,J) : rising(I,J,D) }}.
:- D = 2..{2 * n}, 2 {{ q(I,J) : falling(I,J,D) }}.
"""


def cheapest(rows: int, columns: int, costs: Sequence[int], aml_rules: str, clingo_rules: str) -> Program:
    """Cell k of a grid costs costs[k]."""
    return Program(
        grid(rows, columns)
        + f"costs = dict(zip(F('on'), {costs}))\n"
        + f"print(sum(costs[pick] for pick in SOLVE('goal', 'on', where={aml_rules}, minimize=costs)))\n",
        facts("cost", [(*divmod(k, columns), cost) for k, cost in enumerate(costs)])
        + f"{{ on(R,C) }} :- cost(R,C,_).\n{clingo_rules}\n#minimize {{ W,R,C : on(R,C), cost(R,C,W) }}.\n",
    )


def assignment(n: int) -> Program:
    chance = random.Random(n)
    return cheapest(
        n, n, [chance.randint(1, 1000) for _ in range(n * n)],
        "[EXACTLY(1, line) for line in rows + list(zip(*rows))]",
        f":- R = 0..{n - 1}, not 1 {{ on(R,C) }} 1.\n:- C = 0..{n - 1}, not 1 {{ on(R,C) }} 1.",
    )


def knapsack(items: int) -> Program:
    """The items to leave behind so that the rest weigh half at most."""
    chance = random.Random(items)
    weights = [chance.randint(100, 1000) for _ in range(items)]
    half = sum(weights) // 2
    return cheapest(
        1, items, [weight + chance.randint(-99, 99) for weight in weights],
        f"ATLEAST({half}, dict(zip(F('on'), {weights})))",
        facts("weight", list(enumerate(weights))) + f":- #sum {{ W,C : on(0,C), weight(C,W) }} < {half}.",
    )


def vertex_cover(nodes: int, edge_count: int) -> Program:
    edges = random_graph(nodes, edge_count, 0)
    return cheapest(
        1, nodes, [1] * nodes,
        f"[ATLEAST(1, [F('on', a), F('on', b)]) for a, b in {edges}]",
        facts("edge", edges) + ":- edge(A,B), not on(0,A), not on(0,B).",
    )


def set_cover(sets: int, elements: int) -> Program:
    chance = random.Random(sets)
    holders = [chance.sample(range(sets), 8) for _ in range(elements)]
    return cheapest(
        1, sets, [chance.randint(10, 100) for _ in range(sets)],
        f"[ATLEAST(1, [F('on', k) for k in own]) for own in {holders}]",
        facts("has", [(k, element) for element, own in enumerate(holders) for k in own])
        + ":- has(_,E), not on(0,C) : has(C,E).",
    )


def roster(staff: int, days: int) -> Program:
    """Each day needs three in five of the staff, and nobody works over five days in any seven."""
    chance = random.Random(staff)
    rates = [chance.randint(90, 150) for _ in range(staff)]
    need = 3 * staff // 5
    return cheapest(
        staff, days, [rate + chance.choice((0, 0, 0, 20, 50)) for rate in rates for _ in range(days)],
        f"[EXACTLY({need}, day) for day in zip(*rows)]"
        f" + [ATMOST(5, row[d:d + 7]) for row in rows for d in range({days - 6})]",
        f":- C = 0..{days - 1}, not {need} {{ on(R,C) }} {need}.\n"
        f":- R = 0..{staff - 1}, D = 0..{days - 7}, 6 {{ on(R,D..D+6) }}.",
    )
