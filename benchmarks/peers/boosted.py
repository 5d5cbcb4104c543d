"""Times LightGBM on a table whose target is the column `target`, and prints one JSON line.

  boosted.py default|bagged classification|regression TRAIN TEST

LIGHTGBM_LIB names lib_lightgbm.so, which the NuGet package LightGBM holds. `default` is LightGBM as it comes. `bagged`
is the mean of ten models, with 6 and 31 leaves on each of five folds, each stopped by the fold that it leaves out. The
time is that of binning and fitting.
"""

from __future__ import annotations

import ctypes
import json
import os
import sys
import time
from typing import Any

import numpy as np
import pandas as pd
from sklearn import metrics

LIBRARY = ctypes.CDLL(os.environ["LIGHTGBM_LIB"])
FLOAT32, FLOAT64 = 0, 1
BAGGED = "learning_rate=0.05 feature_fraction=0.7 bagging_fraction=0.8 bagging_freq=1 min_data_in_leaf=10"
PATIENCE = 50


def call(name: str, *arguments: object) -> None:
    if getattr(LIBRARY, f"LGBM_{name}")(*arguments) != 0:
        LIBRARY.LGBM_GetLastError.restype = ctypes.c_char_p
        raise SystemExit(LIBRARY.LGBM_GetLastError().decode())


def address(array: Any) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def dataset(rows: Any, labels: Any, settings: str, binned_like: ctypes.c_void_p | None = None) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    rows, labels = np.ascontiguousarray(rows), labels.astype(np.float32)
    shape = (FLOAT64, *rows.shape, 1)
    call("DatasetCreateFromMat", address(rows), *shape, settings.encode(), binned_like, ctypes.byref(handle))
    call("DatasetSetField", handle, b"label", address(labels), len(labels), FLOAT32)
    return handle


def fit(rows: Any, labels: Any, settings: str, held_out: Any = None) -> tuple[ctypes.c_void_p, int]:
    """A booster and its best number of rounds."""
    kept = np.ones(len(rows), bool) if held_out is None else ~held_out
    training = dataset(rows[kept], labels[kept], settings)
    booster, count, loss = ctypes.c_void_p(), ctypes.c_int(), ctypes.c_double()
    call("BoosterCreate", training, settings.encode(), ctypes.byref(booster))
    if held_out is not None:
        call("BoosterAddValidData", booster, dataset(rows[held_out], labels[held_out], settings, training))
    least, best = np.inf, 0
    for rounds in range(1, 101 if held_out is None else 3001):
        call("BoosterUpdateOneIter", booster, ctypes.byref(count))
        if held_out is not None:
            call("BoosterGetEval", booster, 1, ctypes.byref(count), ctypes.byref(loss))
        if held_out is None or loss.value < least:
            least, best = loss.value, rounds
        elif rounds == best + PATIENCE:
            break
    return booster, best


def predict(booster: ctypes.c_void_p, rounds: int, rows: Any, outputs: int) -> Any:
    answers, rows = np.empty((len(rows), outputs)), np.ascontiguousarray(rows)
    shape, length = (FLOAT64, *rows.shape, 1), ctypes.byref(ctypes.c_int64())
    call("BoosterPredictForMat", booster, address(rows), *shape, 0, 0, rounds, b"", length, address(answers))
    return answers


def main(setting: str, task: str, train: str, test: str) -> None:
    tables = [pd.read_csv(path, keep_default_na=False, na_values=[""]) for path in (train, test)]
    table, cut = pd.concat(tables), len(tables[0])
    target = table.pop("target").to_numpy()
    labels = target if task == "regression" else np.unique(target, return_inverse=True)[1]
    classes = 0 if task == "regression" else int(labels.max()) + 1
    worded = [i for i, kind in enumerate(table.dtypes) if kind == object]
    for name in table.columns[worded]:
        table[name] = table[name].astype("category").cat.codes.replace(-1, np.nan)
    rows = table.to_numpy(np.float64)
    objective = {0: "regression", 2: "binary"}.get(classes, f"multiclass num_class={classes}")
    settings = f"objective={objective} verbosity=-1 categorical_feature={','.join(map(str, worded))}"

    start = time.perf_counter()
    folds = np.random.default_rng(0).permutation(cut) % 5
    models = [fit(rows[:cut], labels[:cut], settings)] if setting == "default" else [
        fit(rows[:cut], labels[:cut], f"{settings} {BAGGED} num_leaves={leaves} seed={fold}", folds == fold)
        for leaves in (6, 31) for fold in range(5)
    ]
    result = {"seconds": time.perf_counter() - start}

    answers = np.mean([predict(*model, rows[cut:], classes if classes > 2 else 1) for model in models], axis=0)
    if classes == 0:
        result["r2"] = metrics.r2_score(labels[cut:], answers)
    else:
        result["log_loss"] = metrics.log_loss(labels[cut:], answers, labels=range(classes))
    if classes == 2:
        result["auc"] = metrics.roc_auc_score(labels[cut:], answers)
    print(json.dumps(result))


if __name__ == "__main__":
    main(*sys.argv[1:])
