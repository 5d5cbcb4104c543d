"""Reads a table with pandas, and prints the rows and the seconds as JSON: read_table.py FILE [DATE-COLUMN...]"""

from __future__ import annotations

import json
import sys
import time

import pandas


def main(path: str, *dates: str) -> None:
    start = time.perf_counter()
    if path.endswith(".jsonl"):
        frame = pandas.read_json(path, lines=True)
    elif path.endswith(".xlsx"):
        frame = pandas.read_excel(path)
    else:
        frame = pandas.read_csv(path, parse_dates=list(dates))
    print(json.dumps({"rows": len(frame), "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
