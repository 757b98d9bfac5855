"""The cells in which values, limits and comparisons are shown."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ciframe.model import Limits, Metric
from ciframe.output.cells import as_text
from ciframe.typeset import layouts
from ciframe.typeset.numbers import level, limit_pair, metric_value

_SETTING = ("method", "contrast", "n", "n1", "n2", "alpha", "bound")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The lines of a plain table of any values."""
    return layouts.plain(header, in_words(rows))


def in_words(rows: Iterable[Sequence[object]]) -> Iterator[list[str]]:
    """Each row as cells of text."""
    return ([value if type(value) is str else cell(value) for value in row] for row in rows)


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
    keys = [key for key in _SETTING if key in (rows[0] if rows else ("method", "n", "alpha"))]
    header = ["level" if key == "alpha" else key for key in keys]
    return [*header, *(metric.name.replace("_", " ") for metric in metrics)], [
        [level(row[key]) if key == "alpha" else str(row[key]) for key in keys]
        + [metric_value(row[metric.name], metric.percent, row["alpha"]) for metric in metrics]
        for row in rows
    ]
