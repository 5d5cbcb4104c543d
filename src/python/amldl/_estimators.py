"""scikit-learn estimators. A fitted one holds the bytes of its model file, and so pickles."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.utils import assert_all_finite, column_or_1d
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted

from . import _tables
from ._answers import Atom, Claim, ScoreCard, SufficientReason
from ._command import InputError, Reply, call, flags
from ._tables import Column, Table

# One column or several, each by its name or its position.
Columns = str | int | Sequence[str | int] | None
FilePath = str | os.PathLike[str]
Floats = NDArray[np.float64]

_Self = TypeVar("_Self", bound="_Estimator")
_LISTS_OF_COLUMNS = ("increasing", "decreasing", "ignore", "categorical")


class _Estimator(BaseEstimator):
    """What models of classes and of numbers share."""

    def fit(self: _Self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> _Self:
        """Learns from the rows of X. Rows of one group are held out together."""
        if y is None:
            raise ValueError(f"{type(self).__name__} requires y to be passed, but the target y is None.")
        table = _tables.read(X)
        target = self.get_params()["target"] or getattr(y, "name", None)
        self.__dict__.pop("model_", None)
        self.__dict__.pop("feature_names_in_", None)
        self.n_features_in_ = len(table.columns)
        if table.names is not None:
            self.feature_names_in_ = np.array(table.names, dtype=object)

        extras = {"weight": sample_weight, "group": groups}
        aside = {flag: _per_row(values, table) for flag, values in extras.items() if values is not None}
        answers = _per_row(column_or_1d(y, warn=True), table)

        # To scikit-learn a row of weight 0 is no row, while the command would still place thresholds by it.
        counts = aside["weight"] != 0 if "weight" in aside else np.full(table.row_count, True)
        if counts.sum() < 2:
            raise ValueError(f"Found {counts.sum()} sample(s) with a weight, wanted 2 or more.")
        columns = {flag: _tables.column_of(values[counts].tolist()) for flag, values in aside.items()}
        lesson = _Lesson(self, table.where(counts), target if isinstance(target, str) else "target", columns)
        self._fit_target(lesson, answers[counts])
        return self

    def atoms(self) -> list[Atom]:
        """Every atom of the model."""
        return [
            Atom(self._answer(atom["class"]), atom["weight"], tuple(atom["conditions"]), atom["support"])
            for atom in json.loads(self.export("json"))["atoms"]
        ]

    def score_card(self) -> ScoreCard:
        """The whole of a model that was learned with a `size`."""
        check_is_fitted(self, "model_")
        if not self.summary_.get("card"):
            raise ValueError("Only a model with a size is a score card; atoms() and export() give any model.")
        return ScoreCard(self.export("text"), self.summary_["card"])

    def contributions(self, X: Any) -> dict[str, Floats]:
        """For each row its `score`, the `base`, and `share_COLUMN` for each column, which add up to the score."""
        rows = self._predict(X, contributions=True)
        shares = {f"share_{name}": [row["contributions"][name] for row in rows] for name in rows[0]["contributions"]}
        figures = {"score": [row["score"] for row in rows], "base": [row["base"] for row in rows], **shares}
        return {name: np.array(values, dtype=float) for name, values in figures.items()}

    def sufficient_reasons(self, X: Any, time: float | None = None) -> list[SufficientReason | None]:
        """For each row, conditions that force its prediction; None where the rules allow no class."""
        return [
            None if row["sufficient"] is None else SufficientReason(tuple(row["sufficient"]), row["minimal"])
            for row in self._predict(X, sufficient=True, time=time)
        ]

    def verify(
        self,
        *claims: str,
        increasing: Columns = None,
        decreasing: Columns = None,
        ignores: Columns = None,
        rules: FilePath | Sequence[FilePath] | None = None,
        time: float | None = None,
    ) -> list[Claim]:
        """Proves each claim of every row, or finds a row on which it fails. The claims come first in the result."""
        check_is_fitted(self, "model_")
        questions = flags(
            claim=claims,
            increasing=self._named(increasing),
            decreasing=self._named(decreasing),
            ignores=self._named(ignores),
            rules=rules,
            time=time,
        )
        answers = json.loads(self._call("verify", ["--json", *questions], answers=(0, 1, 3)))["claims"]
        return [
            Claim(
                answer["claim"],
                answer["verdict"],
                tuple(answer["witness"] or ()),
                tuple(self._answer(row["prediction"]) for row in answer["predictions"] or ()),
                tuple(answer["notes"]),
            )
            for answer in answers
        ]

    def export(
        self, to: Literal["text", "json", "sql", "tame"] = "text", table: str | None = None, keep: Columns = None
    ) -> str:
        """The whole model in another language. SQL reads `table`, and gives the columns `keep` too."""
        check_is_fitted(self, "model_")
        return self._call("export", flags(to=to, table=table, keep=self._named(keep)))

    def save(self, path: FilePath) -> None:
        """Writes the model file, which the command and the C# library read."""
        check_is_fitted(self, "model_")
        Path(path).write_bytes(self.model_)

    def _fit_target(self, lesson: _Lesson, y: NDArray[Any]) -> None:
        raise NotImplementedError

    def _answer(self, prediction: Any) -> Any:
        """A prediction of the command as the user's own value."""
        return prediction

    def _keep(self, learned: _Learned) -> None:
        self.model_, self.summary_ = learned.model, learned.summary
        learned.reply.warn()

    def _column_names(self) -> list[str]:
        return list(getattr(self, "feature_names_in_", (f"x{i}" for i in range(self.n_features_in_))))

    def _named(self, columns: Columns) -> list[str]:
        listed = [] if columns is None else [columns] if isinstance(columns, (str, int, np.integer)) else columns
        return [column if isinstance(column, str) else self._column_names()[column] for column in listed]

    def _call(self, command: str, words: list[str], given: str = "", answers: Sequence[int] = (0,)) -> str:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model.amlm")
            self.save(path)
            return call([command, str(path), *words], given, answers).warn().output

    def _predict(self, X: Any, **options: object) -> list[dict[str, Any]]:
        check_is_fitted(self, "model_")
        table, names = _tables.read(X), self._column_names()

        # As the command does, a data frame is matched by name, in any order; anything else by position.
        if table.names is not None and hasattr(self, "feature_names_in_"):
            columns = {name: column for name, column in zip(table.names, table.columns) if name in names}
        elif len(table.columns) == len(names):
            columns = dict(zip(names, table.columns))
        else:
            expected = f"{type(self).__name__} is expecting {len(names)} features as input."
            raise ValueError(f"X has {len(table.columns)} features, but {expected}")
        if not columns:
            raise ValueError(f"X has none of the columns that were learned from, such as '{names[0]}'.")

        words = ["-", "--json", *flags(threads=self.get_params()["threads"], **options)]
        rows: list[dict[str, Any]] = json.loads(self._call("predict", words, _tables.as_lines(columns)))["predictions"]
        if len(rows) != table.row_count:
            raise InputError(f"amldl answered {len(rows)} of {table.row_count} rows")
        return rows

    def _repr_mimebundle_(self, **options: Any) -> Any:
        if hasattr(self, "model_") and self.summary_.get("card"):
            card = self.score_card()
            return {"text/plain": repr(card), "text/html": card._repr_html_()}
        return super()._repr_mimebundle_(**options)

    # scikit-learn reads the first of these up to version 1.5, and the second from then on.
    def _more_tags(self) -> dict[str, Any]:
        return {"allow_nan": True}

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags


@dataclass(frozen=True)
class _Learned:
    model: bytes
    summary: dict[str, Any]
    reply: Reply


class _Lesson:
    """The rows and the flags of one `fit`, to which the target is still to be added."""

    def __init__(self, estimator: _Estimator, table: Table, target: str, aside: dict[str, Column]) -> None:
        names = estimator._column_names()
        if len(set(names)) < len(names):
            raise ValueError("The names of the columns of X must differ.")
        self._columns = dict(zip(names, table.columns))
        options = estimator.get_params()
        options.update({flag: estimator._named(options[flag]) for flag in _LISTS_OF_COLUMNS})

        # The types of the columns are known here, so the command need not guess them, nor leave any out as ids.
        used = [name for name in names if name not in options["ignore"]]
        numeric = [name for name in used if self._columns[name].kind == "number"]
        options["categorical"] += [name for name in used if self._columns[name].kind == "category"]
        options["numeric"] = [name for name in numeric if name not in options["categorical"]]
        options["columns"] = used
        options["from"] = options.pop("from_model")
        for flag, column in aside.items():
            options[flag] = self._add(flag, column)
        options["target"] = self._target = self._add(target, Column([], "category"))
        self._flags = flags(**options)

    def learn(self, task: str, target: Column) -> _Learned:
        self._columns[self._target] = target
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model.amlm")
            words = ["learn", "-", "--json", "--task", task, "-o", str(path), *self._flags]
            reply = call(words, _tables.as_lines(self._columns))
            return _Learned(path.read_bytes(), json.loads(reply.output), reply)

    def _add(self, name: str, column: Column) -> str:
        while name.casefold() in (taken.casefold() for taken in self._columns):
            name += "_"
        self._columns[name] = column
        return name


class AmlClassifier(ClassifierMixin, _Estimator):
    """Predicts classes by weighted atoms; with a `size`, by a score card.

    The parameters are the flags of `amldl learn`, and None leaves one to its default. `from_model` is `--from`.
    `target` names y for rules and exports, where y has no name of its own.
    """

    def __init__(
        self,
        size: int | Literal["auto"] | None = None,
        *,
        conditions: int | None = None,
        increasing: Columns = None,
        decreasing: Columns = None,
        ignore: Columns = None,
        categorical: Columns = None,
        single_columns: bool = False,
        balance: bool = False,
        exact: bool = False,
        rules: FilePath | None = None,
        target: str | None = None,
        rounds: int | None = None,
        time: float | None = None,
        folds: int | None = None,
        from_model: FilePath | None = None,
        partitions: int | None = None,
        cluster: str | None = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> None:
        self.size = size
        self.conditions = conditions
        self.increasing = increasing
        self.decreasing = decreasing
        self.ignore = ignore
        self.categorical = categorical
        self.single_columns = single_columns
        self.balance = balance
        self.exact = exact
        self.rules = rules
        self.target = target
        self.rounds = rounds
        self.time = time
        self.folds = folds
        self.from_model = from_model
        self.partitions = partitions
        self.cluster = cluster
        self.seed = seed
        self.threads = threads

    def predict(self, X: Any) -> NDArray[Any]:
        """The likeliest class of each row, as it was given in y; None where the rules allow no class."""
        names = [row["prediction"] for row in self._predict(X)]
        if None in names:
            return np.array([self._answer(name) for name in names], dtype=object)
        return self.classes_[[self._positions[name] for name in names]]

    def predict_proba(self, X: Any) -> Floats:
        """For each row, the probability of each of `classes_`."""
        rows = self._predict(X, probabilities=True)
        chances = np.array([[row["probabilities"].get(name, 0) for name in self._positions] for row in rows], float)

        # They are printed to six decimals, and so add up to 1 only roughly.
        exact: Floats = chances / chances.sum(axis=1, keepdims=True)
        return exact

    def _fit_target(self, lesson: _Lesson, y: NDArray[Any]) -> None:
        assert_all_finite(y)
        check_classification_targets(y)
        self.classes_: NDArray[Any]
        self.classes_, codes = np.unique(y, return_inverse=True)

        def attempt(names: list[str]) -> _Learned:
            learned = lesson.learn("classification", Column([names[code] for code in codes], "category"))

            # Of two classes the score is for the second, so there the order counts too.
            found = learned.summary["classes"]
            if found != names and (len(names) == 2 or set(found) != set(names)):
                raise InputError(f"The model has the classes {found}, where y has {names}.")
            self._positions = {name: position for position, name in enumerate(names)}
            return learned

        # The command trims labels, takes 1 for 1.0, and may take NA for none. Numbered, any two stay apart.
        plain = [str(label) for label in self.classes_.tolist()]
        try:
            learned = attempt(plain)
        except InputError as failure:
            try:
                learned = attempt([f"{i:0{len(str(len(plain)))}}: {label!a}" for i, label in enumerate(plain)])
            except InputError:
                raise failure from None
        self._keep(learned)

    def _answer(self, prediction: Any) -> Any:
        return None if prediction is None else self.classes_.tolist()[self._positions[prediction]]


class AmlRegressor(RegressorMixin, _Estimator):
    """Predicts a number by weighted atoms; with a `size`, by a score card. See `AmlClassifier` for the parameters."""

    def __init__(
        self,
        size: int | Literal["auto"] | None = None,
        *,
        conditions: int | None = None,
        increasing: Columns = None,
        decreasing: Columns = None,
        ignore: Columns = None,
        categorical: Columns = None,
        single_columns: bool = False,
        target: str | None = None,
        rounds: int | None = None,
        time: float | None = None,
        folds: int | None = None,
        from_model: FilePath | None = None,
        cluster: str | None = None,
        seed: int | None = None,
        threads: int | None = None,
    ) -> None:
        self.size = size
        self.conditions = conditions
        self.increasing = increasing
        self.decreasing = decreasing
        self.ignore = ignore
        self.categorical = categorical
        self.single_columns = single_columns
        self.target = target
        self.rounds = rounds
        self.time = time
        self.folds = folds
        self.from_model = from_model
        self.cluster = cluster
        self.seed = seed
        self.threads = threads

    def predict(self, X: Any) -> Floats:
        """The number of each row, to a ten-thousandth of the spread of y."""
        return np.array([row["prediction"] for row in self._predict(X)], dtype=float)

    def predict_interval(self, X: Any) -> Floats:
        """For each row, the lower and the upper end of a 90% interval."""
        return np.array([[row["low"], row["high"]] for row in self._predict(X)], dtype=float)

    def _fit_target(self, lesson: _Lesson, y: NDArray[Any]) -> None:
        numbers = y.astype(float)
        assert_all_finite(numbers)
        self._keep(lesson.learn("regression", _tables.column_of(numbers.tolist())))


def _per_row(values: Any, table: Table) -> NDArray[Any]:
    array = np.asarray(values)
    if array.shape != (table.row_count,):
        raise ValueError(f"Found values of the shape {array.shape}, wanted one for each of {table.row_count} rows.")
    return array
