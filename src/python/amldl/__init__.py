"""Algebraic Machine Learning from Python. Everything here runs the `amldl` command, and reads its JSON."""

from ._answers import Atom, Claim, ScoreCard, SufficientReason
from ._command import AmlError, AmlWarning, CommandNotFoundError, InputError, LimitError
from ._estimators import AmlClassifier, AmlRegressor
from ._programs import Result, check, run

__all__ = [
    "AmlClassifier",
    "AmlError",
    "AmlRegressor",
    "AmlWarning",
    "Atom",
    "Claim",
    "CommandNotFoundError",
    "InputError",
    "LimitError",
    "Result",
    "ScoreCard",
    "SufficientReason",
    "check",
    "run",
]
