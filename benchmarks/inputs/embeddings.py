"""Seeded random embeddings, written as duples documents. Negative duples are drawn blind, so some are conflicts."""

from __future__ import annotations

import json
import random
from pathlib import Path
from typing import Callable

Sides = tuple[list[int], list[int]]

STRETCH = 500
REACH = 12


def write(path: Path, constants: int, positives: int, negatives: int, draw: Callable[[bool], Sides]) -> Path:
    """Streams the document, since the largest has millions of duples."""
    with path.open("w") as file:
        names = json.dumps([f"c{number}" for number in range(constants)], separators=(",", ":"))
        file.write(f'{{"format":"amldl-duples","version":1,"constants":{names},"duples":[')
        for position in range(positives + negatives):
            left, right = draw(position < positives)
            duple = {"positive": position < positives, "left": left, "right": right}
            file.write(("," if position else "") + json.dumps(duple, separators=(",", ":")))
        file.write("]}")
    return path


def rings(folder: Path, constants: int, positives: int, negatives: int) -> Path:
    """Many components: a positive duple joins near neighbours on one ring of 500 constants."""
    chance = random.Random(1)

    def around(centre: int, count: int) -> list[int]:
        start = centre // STRETCH * STRETCH
        size = min(STRETCH, constants - start)
        return sorted({start + (centre + chance.randint(-REACH, REACH)) % size for _ in range(count)})

    def draw(positive: bool) -> Sides:
        centre = chance.randrange(constants)
        if positive:
            return around(centre, chance.randint(1, 2)), around(centre, chance.randint(2, 4))
        clusters = [around(chance.randrange(constants), 8) for _ in range(3)]
        return [centre], sorted(set().union(*clusters))

    return write(folder / f"rings-{constants}-{negatives}.json", constants, positives, negatives, draw)


def connected(name: str, right_sizes: list[int], seeds: tuple[int, int]) -> Callable[[Path, int, int, int], Path]:
    """One component, in which any constant may meet any other. `seeds` bounds the negative duples' right sides."""

    def generate(folder: Path, constants: int, positives: int, negatives: int) -> Path:
        chance = random.Random(1)

        def draw(positive: bool) -> Sides:
            size = chance.choice(right_sizes) if positive else chance.randint(*seeds)
            return [chance.randrange(constants)], sorted(chance.sample(range(constants), size))

        return write(folder / f"{name}-{constants}-{positives}.json", constants, positives, negatives, draw)

    return generate


# With ten positive duples a constant, closures reach nearly all constants; or stay small; or are huge, and yet there
# is no rule with one right constant that would let them share anything.
dense = connected("dense", [1, 2, 2, 2, 3, 3], (2, 20))
thin = connected("thin", [1] + [2] * 12 + [3] * 7, (2, 20))
pairs = connected("pairs", [2], (600, 900))


def shuffled_chain(folder: Path, length: int) -> Path:
    """One conflict, whose proof is a chain through constants that are declared in random order."""
    order = random.Random(1).sample(range(length + 1), length + 1)
    links = zip(order[1:], order)

    def draw(positive: bool) -> Sides:
        left, right = next(links) if positive else (order[-1], order[0])
        return [left], [right]

    return write(folder / "chain.json", length + 1, length, 1, draw)
