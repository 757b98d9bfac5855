"""Tables of limits from a file, so that an interval from anywhere can be audited."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from ciframe import defaults
from ciframe.model import Gap, InputError, Limits
from ciframe.model.arguments import as_alpha
from ciframe.model.errors import warn
from ciframe.model.limits import describe_invalid
from ciframe.numerics import Floats
from ciframe.reading.columns import Column
from ciframe.reading.numerals import NumberReader
from ciframe.reading.reader import read_sheet
from ciframe.reading.sheet import Layout, Sheet

_REQUIRED = ("x", "lower", "upper")


def read_all_limits(
    path: str | Path, alpha: float | None, layout: Layout
) -> list[tuple[str, Limits]]:
    """A table for each method, n and alpha in the file, with the method's name if it has one."""
    sheet = read_sheet(path, _REQUIRED, layout)
    if not len(sheet):
        raise InputError(f"{sheet.source} has no rows of limits")
    if sheet.has("level"):
        levels = [level.removesuffix("%") for level in _text(sheet, "level")]
        sheet.columns[sheet.position("level")] = Column(levels)
    names = [*_REQUIRED, *(name for name in ("n", "alpha", "level") if sheet.has(name))]
    positions = [sheet.position(name) for name in names]
    numbers = NumberReader(layout.decimal, whole=False).read(sheet, positions)
    columns = dict(zip(names, numbers, strict=True))
    for position, values in zip(positions, columns.values(), strict=True):
        for row in np.flatnonzero(~np.isfinite(values))[:1]:
            raise sheet.fault(row, position, "the value is missing")
    alphas = _alphas(sheet, columns, alpha)
    _clip(sheet, columns)
    methods = _text(sheet, "method")
    groups = defaultdict(list)
    for row, key in enumerate(zip(methods, columns.get("n", alphas * 0), alphas, strict=True)):
        groups[key].append(row)
    return [
        (method, _table(sheet, columns, rows, each)) for (method, _, each), rows in groups.items()
    ]


def _alphas(sheet: Sheet, columns: dict[str, Floats], given: float | None) -> Floats:
    if "alpha" in columns:
        alphas = columns["alpha"]
    elif "level" in columns:
        level = columns["level"]
        alphas = np.round(1 - np.where(level > 1, level / 100, level), 14)
    else:
        return np.full(len(sheet), as_alpha(defaults.ALPHA if given is None else given))
    if given is not None and not np.allclose(alphas, given, rtol=1e-9, atol=0):
        raise InputError(f"{sheet.source} states alpha = {alphas[0]:g}, not {given:g}")
    return alphas if given is None else np.full(alphas.size, given)


def _clip(sheet: Sheet, columns: dict[str, Floats]) -> None:
    """Some programs print Wald's limits unclipped. Limits in percent are another matter."""
    lower, upper = columns["lower"], columns["upper"]
    for row in np.flatnonzero((lower > upper) | (lower > 1) | (upper < 0) | (upper > 3))[:1]:
        raise sheet.fault(row, sheet.position("upper"), describe_invalid(lower[row], upper[row]))
    if lower.min() < 0 or upper.max() > 1:
        warn(f"{sheet.source}: limits were clipped to [0, 1]")
        columns["lower"], columns["upper"] = np.maximum(lower, 0), np.minimum(upper, 1)


def _table(sheet: Sheet, columns: dict[str, Floats], rows: list[int], alpha: float) -> Limits:
    x = columns["x"]
    n = columns["n"][rows[0]] if "n" in columns else x[rows].max()
    row_of: dict[int, int] = {}
    for row in rows:
        if not (x[row].is_integer() and 0 <= x[row] <= n):
            raise sheet.fault(
                row, sheet.position("x"), f"{x[row]:g} is not a count from 0 to {n:g}"
            )
        if row_of.setdefault(int(x[row]), row) != row:
            raise sheet.fault(row, sheet.position("x"), f"{x[row]:g} has a row already")
    if len(rows) <= n:
        absent = next(count for count in range(len(rows) + 1) if count not in row_of)
        method = _text(sheet, "method")[rows[0]]
        whose = f" of the method {method!r}" if method else ""
        raise InputError(f"{sheet.source} has no row{whose} for x = {absent}, and n is {n:g}")
    order = [row_of[count] for count in range(len(rows))]
    lower, upper = columns["lower"][order], columns["upper"][order]
    if "n" not in columns and 1 - upper[-1] > lower[0] + 0.002:
        raise InputError(
            f"{sheet.source} looks like part of a table, as its last interval stops short of 1; "
            f"add the other rows, or a column n if n really is {n:g}"
        )
    texts = _text(sheet, "gaps")
    gaps = [gap for count, row in enumerate(order) for gap in _gaps(sheet, row, count, texts[row])]
    try:
        return Limits(n, alpha, lower, upper, gaps)
    except InputError as error:
        raise InputError(f"{sheet.source}: {error}") from None


def _text(sheet: Sheet, name: str) -> list[str]:
    cells = sheet.columns[sheet.position(name)] if sheet.has(name) else [""] * len(sheet)
    return ["" if cell is None else str(cell) for cell in cells]


def _gaps(sheet: Sheet, row: int, x: int, text: str) -> list[Gap]:
    try:
        return [Gap(x, start, stop) for start, stop in (gap.split("..") for gap in text.split())]
    except ValueError:
        problem = f"{text!r} is not a list of gaps such as 0.127..0.141"
        raise sheet.fault(row, sheet.position("gaps"), problem) from None
