"""Plain-text tables."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from ciframe.model import Limits, Metric
from ciframe.output.cells import as_text
from ciframe.output.numbers import level, limit_pair, metric_value

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?%?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The lines of a table, with columns of numbers aligned on the right."""
    listed, columns = list(rows), []
    for position, name in enumerate(header):
        values = [name, *(row[position] for row in listed)]
        cells = [value if type(value) is str else cell(value) for value in values]
        if _CONTROL.search("".join(cells)):
            cells = [_CONTROL.sub(" ", text) for text in cells]
        filled = list(filter(None, cells[1:]))
        pad = str.rjust if filled and all(map(_NUMBER.fullmatch, filled)) else str.ljust
        columns.append(map(pad, cells, repeat(max(map(len, cells)))))
    return ("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def cell(value: object) -> str:
    """One value, as a person would write it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else f"{value:.15g}"
    return "" if value is None else as_text(value)


def limits_cells(limits: Limits, counts: Iterable[int]) -> tuple[list[str], list[list[str]]]:
    """The header of a table of limits, and the cells of these counts."""
    lower, upper = limits.lower.tolist(), limits.upper.tolist()
    rows = {x: [str(x), *limit_pair(lower[x], upper[x])] for x in counts}
    if not limits.gaps:
        return ["x", "lower", "upper"], list(rows.values())
    gaps = defaultdict(list)
    for gap in limits.gaps:
        gaps[gap.x].append(" to ".join(limit_pair(gap.start, gap.stop)))
    return ["x", "lower", "upper", "leaves out"], [[*rows[x], ", ".join(gaps[x])] for x in rows]


def comparison_cells(
    rows: Sequence[dict[str, Any]], metrics: Sequence[Metric]
) -> tuple[list[str], list[list[str]]]:
    """The header and the cells of a comparison."""
    header = ["method", "n", "level", *(metric.name.replace("_", " ") for metric in metrics)]
    return header, [
        [row["method"], str(row["n"]), level(row["alpha"])]
        + [metric_value(row[metric.name], metric.percent, row["alpha"]) for metric in metrics]
        for row in rows
    ]
