"""Intervals for the rows or groups of a file."""

import warnings
from pathlib import Path
from typing import Any
from unicodedata import normalize

import attrs
import numpy as np

from ciframe.model import CiframeWarning, InputError
from ciframe.numerics.arrays import Numbers
from ciframe.tables.numerals import read_numbers
from ciframe.tables.reading.reader import read_sheet
from ciframe.tables.sheet import Layout, Sheet, folded
from ciframe.tables.tallies import Request, read_outcomes, tally


def annotate_file(path: Path, request: Request, layout: Layout) -> Sheet:
    """The file's table with the new columns. Counts become numbers; other cells are untouched."""
    sheet = read_sheet(path, [*request.inputs, *request.by], layout)
    inputs = [sheet.position(name) for name in request.inputs]
    if len(set(inputs)) < len(inputs):
        raise InputError(f"successes and trials are the same column, {sheet.header[inputs[0]]!r}")
    groups = list(dict.fromkeys(sheet.position(name) for name in request.by))
    header = [sheet.header[position] for position in groups] if request.grouped else sheet.header
    names = request.added_names(header)

    def fault(row: int, column: str, problem: str) -> InputError:
        return sheet.fault(row, sheet.position(column), problem)

    if request.outcome is None:
        x, n = read_numbers(sheet, inputs, layout.decimal, whole=not request.fractional)
    else:
        x, n = read_outcomes(sheet.columns[inputs[0]], request.outcome, fault)
    keys = [_group_labels(sheet, position) for position in groups]
    first, added = tally(request, x, n, keys, fault)

    if first is None:
        columns = sheet.columns.copy()
        columns[inputs[0]], columns[inputs[1]] = _counts(x), _counts(n)
    else:
        columns = [[cells[row] for row in first] for cells in keys]
    _report_missing(sheet, request, np.flatnonzero(np.isnan(x) | np.isnan(n)))
    columns += [values.tolist() for values in added]
    return attrs.evolve(sheet, header=[*header, *names], columns=columns)


def _group_labels(sheet: Sheet, position: int) -> list[str]:
    """A column's cells as text, with one spelling of each accent. Near-twins stay apart."""
    cells, where = sheet.columns[position], f"{sheet.source}, column {sheet.header[position]!r}"
    labels = {c: normalize("NFC", "" if c is None else str(c)) for c in dict.fromkeys(cells)}
    doubts = ["rows with no label are a group of their own"] if "" in labels.values() else []
    seen: dict[str, str] = {}
    for label in labels.values():
        if (twin := seen.setdefault(folded(label).rstrip("."), label)) != label:
            doubts.append(f"{twin!r} and {label!r} are counted as different groups")
    for doubt in doubts[:3]:
        warnings.warn(f"{where}: {doubt}", CiframeWarning, stacklevel=3)
    return [labels[cell] for cell in cells]


def _counts(values: Numbers) -> list[Any]:
    return [int(v) if v.is_integer() else None if v != v else v for v in values.tolist()]


def _report_missing(sheet: Sheet, request: Request, rows: Numbers) -> None:
    if rows.size:
        what = "count" if request.outcome is None else "outcome"
        fate = "left out of the trials" if request.grouped else "left without limits"
        message = (
            f"{rows.size:,} of {len(sheet.lines):,} rows had a missing {what}, the first on "
            f"line {sheet.lines[rows[0]]}; such rows are {fate}"
        )
        warnings.warn(message, CiframeWarning, stacklevel=3)
