from pathlib import Path

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def programs():
    return Path(__file__).resolve().parents[2] / "programs"


@pytest.fixture(scope="session")
def loans(programs):
    table = pd.read_csv(programs / "tame/loans.csv")
    return table.drop(columns="decision"), table["decision"]


@pytest.fixture(scope="session")
def orders():
    """A frame with a column of each type, and an amount that depends on all of them."""
    random = np.random.default_rng(0)
    count = 400
    frame = pd.DataFrame({
        "size, in kg": np.where(random.random(count) < 0.1, np.nan, random.random(count)),
        "country": random.choice(np.array(["NA", "DE", "-ve", None], dtype=object), count),
        "grade": pd.Categorical(random.choice([10, 20, 30], count)),
        "rush": random.random(count) < 0.5,
        "items": pd.array(random.choice([1, 2, 3, None], count), dtype="Int64"),
        "placed": pd.Timestamp("2024-01-01") + pd.to_timedelta(random.integers(0, 300, count), unit="D"),
        "wait": pd.to_timedelta(random.integers(-9000, 90000, count), unit="s"),
    })
    steps = [
        frame["size, in kg"] > 0.5, frame["country"] == "NA", frame["grade"] == 20, frame["rush"],
        frame["items"].isna(), frame["placed"] > "2024-06-01", frame["wait"] > pd.Timedelta(hours=12),
    ]
    return frame, sum(step.astype(float) * (10 + number) for number, step in enumerate(steps)).rename("amount")
