"""Reading tables of several shapes and formats, beside pandas."""

from __future__ import annotations

import datetime
import json
import os
import random
import zipfile
from pathlib import Path
from typing import Callable, Iterable, Iterator, Sequence

from harness import ROOT, Failed, Setup, Table, duration, median_stage, run
from suites.learning import write_noisy_table

ROWS = int(os.environ.get("TABLE_ROWS", "1000000"))
ORDER_COLUMNS = ["order", "placed", "town", "note", "amount", "count", "paid", "class"]
SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def write_csv(path: Path, names: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    def quoted(cell: object) -> str:
        return "" if cell is None else f'"{cell}"' if "," in str(cell) else str(cell)

    with path.open("w") as file:
        print(*names, sep=",", file=file)
        file.writelines(",".join(map(quoted, row)) + "\n" for row in rows)
    return path


def write_numbers(path: Path, rows: int, columns: int, spell: Callable[[float], str]) -> Path:
    dice = random.Random(1)
    texts = [spell(dice.gauss(0, 1)) for _ in range(1 << 18)]
    with path.open("w") as file:
        print(*(f"x{column}" for column in range(columns)), "class", sep=",", file=file)
        file.writelines(f"{','.join(dice.choices(texts, k=columns))},{dice.choice('ab')}\n" for _ in range(rows))
    return path


def brightness(value: float) -> str:
    """A pixel of an image, half of which is black."""
    return str(min(255, max(0, round(100 * value))))


def orders(rows: int) -> Iterator[Sequence[object]]:
    """An id, a moment, a thousand towns, text with commas, a price with gaps, a count and a truth value."""
    dice = random.Random(1)
    start = datetime.datetime(2020, 1, 1)
    for row in range(rows):
        placed = start + datetime.timedelta(seconds=dice.randrange(10**8))
        amount = None if dice.random() < 0.1 else round(dice.expovariate(0.01), 2)
        note = dice.choice(["gift, wrapped", "fragile", "leave at door, ring", None])
        town = f"Town {dice.randrange(1000)}"
        yield f"A-{row:07}", str(placed), town, note, amount, dice.randrange(9), dice.random() < 0.8, dice.choice("ab")


def write_json_lines(path: Path, rows: int) -> Path:
    with path.open("w") as file:
        file.writelines(json.dumps(dict(zip(ORDER_COLUMNS, row))) + "\n" for row in orders(rows))
    return path


def write_workbook(path: Path, rows: int) -> Path:
    def cell(value: object) -> str:
        if isinstance(value, str):
            return f'<c t="inlineStr"><is><t>{value}</t></is></c>'
        return "<c/>" if value is None else f"<c><v>{value + 0}</v></c>" if isinstance(value, (int, float)) else ""

    def link(kind: str, target: str) -> str:
        return (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="a" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>'
        )

    cells = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in [ORDER_COLUMNS, *orders(rows)])
    sheets = '<sheets><sheet name="Orders" sheetId="1" r:id="a"/></sheets>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr(
            "[Content_Types].xml",
            '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
            '<Override PartName="/xl/workbook.xml" '
            'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>',
        )
        book.writestr("_rels/.rels", link("officeDocument", "xl/workbook.xml"))
        book.writestr("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml"))
        book.writestr("xl/workbook.xml", f'<workbook xmlns="{SPREADSHEET}" xmlns:r="{RELATIONS}">{sheets}</workbook>')
        book.writestr(
            "xl/worksheets/sheet1.xml", f'<worksheet xmlns="{SPREADSHEET}"><sheetData>{cells}</sheetData></worksheet>'
        )
    return path


def measure_reading(setup: Setup, shape: str, path: Path, *dates: str) -> list[object]:
    """Both sides are timed within their process, so neither pays for starting."""
    command = [setup.amldl, "learn", path, "--target", "class", "--rounds", 1, "--single-columns", "--json", "--quiet"]
    seconds, ours = median_stage(command, "read", times=3)
    row: list[object] = [shape, f"{path.stat().st_size / 1e6:.0f} MB", duration(seconds)]
    if setup.with_peers and setup.has_modules("pandas", "openpyxl"):
        reads = [run([setup.peer_python, ROOT / "benchmarks/peers/read_table.py", path, *dates]) for _ in range(3)]
        theirs = sorted(each.json()["seconds"] for each in reads)[1]
        if reads[0].json()["rows"] != ours.json()["rows"]:
            raise Failed(f"pandas and amldl read different numbers of rows from {path.name}")
        row += [duration(theirs), f"{theirs / seconds:.1f}"]
    path.unlink()
    return row + [""] * (5 - len(row))


def measure(setup: Setup) -> Iterator[Table]:
    header = ["table", "size", "amldl", "pandas", "times as long"]
    csv = setup.scratch / "table.csv"
    yield Table("Reading CSV", header, [
        measure_reading(setup, f"{ROWS:,} rows of 28 numbers", write_noisy_table(csv, ROWS, seed=1)),
        measure_reading(setup, "the same with 17 digits", write_numbers(csv, ROWS, 28, repr)),
        measure_reading(
            setup, f"{ROWS // 200:,} rows of 2,000 numbers", write_numbers(csv, ROWS // 200, 2000, "{:.3f}".format)
        ),
        measure_reading(
            setup, f"{ROWS // 25:,} rows of 784 bytes", write_numbers(csv, ROWS // 25, 784, brightness)
        ),
        measure_reading(
            setup, f"{ROWS:,} orders: ids, dates, quoted text", write_csv(csv, ORDER_COLUMNS, orders(ROWS)), "placed"
        ),
    ])
    # Apart, because an earlier build may lack a format.
    yield Table("Reading other formats", header, [
        measure_reading(setup, f"{ROWS // 10:,} orders in Excel", write_workbook(csv.with_suffix(".xlsx"), ROWS // 10)),
        measure_reading(setup, f"{ROWS:,} orders in JSON Lines", write_json_lines(csv.with_suffix(".jsonl"), ROWS)),
    ])
