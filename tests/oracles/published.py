"""Rows of the files in tests/data."""

import csv
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

DATA = Path(__file__).parents[1] / "data"


def tables(file, source=""):
    """The rows from a source, by (method, n, alpha)."""
    grouped = defaultdict(list)
    with (DATA / file).open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            if source in row["source"]:
                alpha = float(row.get("alpha") or 1 - Decimal(row["level"]))
                grouped[row["method"], int(row["n"]), alpha].append(row)
    assert grouped
    return dict(grouped)


def distance(limits, row):
    """How far a table is from a published row, in the worse limit."""
    x = int(row["x"])
    lower, upper = float(row["lower"]), float(row["upper"])
    return max(abs(limits.lower[x] - lower), abs(limits.upper[x] - upper))
