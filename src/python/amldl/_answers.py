"""What the estimators' methods give."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape
from typing import Any, Literal


@dataclass(frozen=True)
class Atom:
    """A weight that a row gets if it meets all the conditions. One without any is a class's head start."""

    label: Any
    """The class whose log-odds it changes; None in a model of a number."""

    weight: float
    conditions: tuple[str, ...]

    support: float
    """The share of the training rows that meet it."""


@dataclass(frozen=True)
class Claim:
    """The answer to one question about every row. As a truth value, it is whether the claim is proved."""

    claim: str
    verdict: Literal["holds", "fails", "unknown"]

    witness: tuple[dict[str, Any], ...]
    """If it fails, the row that shows it; or two, for a question about a column."""

    predictions: tuple[Any, ...]
    """What the model predicts for each of those."""

    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.verdict == "holds"


@dataclass(frozen=True)
class SufficientReason:
    """Conditions of a row that force its prediction, whatever else a row holds."""

    conditions: tuple[str, ...]

    minimal: bool
    """Whether it is proved that none can be dropped."""

    def __str__(self) -> str:
        return " and ".join(self.conditions) or "always"


class ScoreCard:
    """A small model, whole. It prints as the command does, and a notebook shows it as a table."""

    def __init__(self, text: str, fields: dict[str, Any]) -> None:
        self._text = text.rstrip("\n")
        self._fields = fields

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        lines = []
        for base in self._fields["base"]:
            owner = "" if base["class"] is None else f"{base['class']}: "
            lines.append(_line(base["points"], "", owner + "base"))
            for rule in self._fields["rules"]:
                if rule["class"] == base["class"]:
                    lines.append(_line(rule["points"], f"{rule['rows']:,}", owner + rule["conditions"]))

        # In the text, the heading and those lines are followed by how to read the total, and by any rules.
        rest = "\n".join(self._text.split("\n")[len(lines) + 1:])
        heading = '<tr><th>points</th><th>rows</th><th style="text-align: left">rule</th></tr>'
        return f"<table><thead>{heading}</thead><tbody>{''.join(lines)}</tbody></table><pre>{escape(rest)}</pre>"


def _line(points: float, rows: str, rule: str) -> str:
    return f'<tr><td>{points:+}</td><td>{rows}</td><td style="text-align: left">{escape(rule)}</td></tr>'
