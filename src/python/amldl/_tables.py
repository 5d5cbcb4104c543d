"""Arrays and data frames as JSON Lines, in which a string stays a string and a float keeps every bit."""

from __future__ import annotations

import datetime
import decimal
import inspect
import itertools
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from sklearn.utils import check_array

Cell = str | int | float | None

# Dates and times are left to the command, which tells them from each other.
Kind = Literal["number", "category", "moment"]

_MOMENTS = (datetime.date, datetime.time, datetime.timedelta)

# scikit-learn 1.6 renamed this argument.
_ALLOWS_MISSING = {
    "ensure_all_finite" if "ensure_all_finite" in inspect.signature(check_array).parameters else "force_all_finite":
    False
}


@dataclass(frozen=True)
class Column:
    cells: list[Cell]
    kind: Kind


@dataclass(frozen=True)
class Table:
    columns: list[Column]

    names: list[str] | None
    """The names of a data frame's columns, if they are all strings."""

    @property
    def row_count(self) -> int:
        return len(self.columns[0].cells)

    def where(self, kept: Any) -> Table:
        """The rows that an array of booleans marks."""
        columns = [Column(list(itertools.compress(column.cells, kept)), column.kind) for column in self.columns]
        return Table(columns, self.names)


def read(rows: Any) -> Table:
    """Takes a data frame, or anything that makes an array of two dimensions."""
    if hasattr(rows, "iloc") and rows.ndim == 2 and rows.size > 0:
        series = (rows.iloc[:, position] for position in range(rows.shape[1]))
        columns = [column_of(each.astype(object).where(each.notna(), None), each.dtype.name) for each in series]
    else:
        # As objects, the numbers of a list stay numbers beside its strings.
        given = np.array(rows, dtype=object) if isinstance(rows, (list, tuple)) else rows
        array = check_array(given, dtype=None, **_ALLOWS_MISSING)
        array = array.astype(f"{array.dtype.kind}8[us]") if array.dtype.kind in "Mm" else array
        columns = [column_of(values.tolist(), array.dtype.name) for values in array.T]
    names = list(getattr(rows, "columns", [None]))
    return Table(columns, names if all(isinstance(name, str) for name in names) else None)


def column_of(values: Iterable[Any], dtype: str = "") -> Column:
    plain = [value.item() if isinstance(value, np.generic) else value for value in values]
    present = [value for value in plain if not _is_missing(value)]
    kind: Kind = "number"
    if dtype == "category" or any(isinstance(value, (str, bool)) for value in present):
        kind = "category"
    elif any(isinstance(value, _MOMENTS) for value in present):
        kind = "moment"
    return Column([_cell_of(value) for value in plain], kind)


def as_lines(columns: dict[str, Column]) -> str:
    rows = zip(*(column.cells for column in columns.values()))
    return "".join(json.dumps(dict(zip(columns, row))) + "\n" for row in rows)


def _is_missing(value: object) -> bool:
    # The markers of pandas are known by name, so that it need not be installed.
    is_nan = isinstance(value, (float, decimal.Decimal)) and math.isnan(value)
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")


def _cell_of(value: object) -> Cell:
    if _is_missing(value):
        return None
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, (float, decimal.Decimal)):
        if math.isinf(value):
            raise ValueError("Input contains infinity; a cell that is not known is NaN or None.")
        return float(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return f"{'-' if value.days < 0 else ''}PT{abs(value.total_seconds()):f}S"

    # The intervals of pandas.cut, and its periods, are named by their text.
    if type(value).__name__ in ("Interval", "Period"):
        return str(value)
    raise TypeError(f"A cell's argument must be a string, a number, a date or a time, not '{type(value).__name__}'.")
