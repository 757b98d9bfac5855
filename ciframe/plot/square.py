"""Coverage for two samples, over the unit square."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import TwoSlopeNorm

from ciframe import defaults
from ciframe.calls import in_range
from ciframe.model import InputError, RangeError
from ciframe.plot.canvas import (
    Size,
    add_axes,
    as_size,
    dress,
    figure_of,
    literal,
    new_figure,
    require_visible,
)
from ciframe.two_sample.comparison import Subjects, resolve
from ciframe.two_sample.evaluation import Evaluation, evaluate
from ciframe.two_sample.table import Limits
from ciframe.typeset import numbers

_PIXELS, _PIXELS_IF_LARGE = 400, 150
_MOST_PANELS = 12


def two_sample_coverage(
    methods: Subjects = defaults.TWO_SAMPLE_METHOD,
    n1: int | None = None,
    n2: int | None = None,
    alpha: float | None = None,
    contrast: str | None = None,
    *,
    ax: Axes | None = None,
    size: Size | None = None,
) -> Axes:
    """Coverage against p1 and p2, with a ring at its infimum, and a panel for each method.

    Red is below the level, and blue above. The dips are often narrower than a pixel.
    """
    subjects = resolve(methods, contrast)
    if len(subjects) > _MOST_PANELS:
        raise RangeError(f"one figure has at most {_MOST_PANELS} squares, not {len(subjects)}")

    def evaluated(subject: tuple[str, Any]) -> tuple[str, Evaluation]:
        return subject[0], evaluate(subject[1], n1, n2, alpha)

    drawn = in_range(evaluated, subjects)
    table = drawn[0][1].limits
    if any(each.limits.setting != table.setting for _, each in drawn):
        raise InputError("the tables in one plot must have the same n1, n2 and alpha")
    require_visible(table.alpha)
    least = max(1 - 2 * table.alpha, (1 - table.alpha) / 2)
    colours = ScalarMappable(TwoSlopeNorm(1 - table.alpha, least, 1), "RdBu")
    panels = list(_panels(len(drawn), ax, size))
    for panel, (name, evaluation) in zip(panels, drawn, strict=True):
        _draw(panel, name, evaluation, colours)
    bar = figure_of(panels[0]).colorbar(colours, ax=panels, extend="min", shrink=0.8, aspect=25)
    bar.set_ticks(np.interp(range(5), [0, 2, 4], [least, 1 - table.alpha, 1]).tolist())
    bar.ax.yaxis.set_major_formatter(lambda value, _: numbers.share(value))
    bar.set_label("coverage")
    if ax is None:
        figure_of(panels[0]).suptitle(_case_of(table), fontsize="medium")
    return panels[0]


def _panels(count: int, ax: Axes | None, size: Size | None) -> Iterator[Axes]:
    if ax is not None:
        if count > 1 or size is not None:
            raise InputError("several methods, or a size, need a new figure, so leave out ax")
        yield ax
        return
    columns = min(count, 2 if count == 4 else 3)
    rows = -(-count // columns)
    side = 4.4 if count == 1 else 3.5
    figure = new_figure(*as_size(size or (side * columns + 1.1, (side + 0.3) * rows + 0.2)))
    yield from (add_axes(figure, rows, columns, place + 1) for place in range(count))


def _draw(ax: Axes, name: str, evaluation: Evaluation, colours: ScalarMappable) -> None:
    # Off the pixels' centres, so that no sample falls on the diagonal, where limits often tie.
    pixels = _PIXELS if evaluation.limits.lower.size < 5_000 else _PIXELS_IF_LARGE
    p1, p2 = ((np.arange(pixels) + offset) / pixels for offset in (0.49, 0.51))
    coverage = evaluation.coverage(p1, p2[:, None])
    ax.imshow(colours.to_rgba(coverage), origin="lower", extent=(0, 1, 0, 1))
    at = evaluation.min_coverage_at
    for colour, width in (("white", 3.5), ("black", 1.5)):
        ax.plot(*at, "o", ms=11, mfc="none", mec=colour, mew=width, clip_on=False, zorder=5)
    least = numbers.percent(evaluation.min_coverage, evaluation.limits.alpha)
    where = ", ".join(numbers.proportion(round(p, 12)) for p in at)
    ax.set(xlabel="p1", ylabel="p2", xlim=(0, 1), ylim=(0, 1))
    dress(ax, "").set_title(
        f"{literal(name)}\ninfimum {least} at ({where})", loc="left", fontsize="small", pad=9
    )


def _case_of(table: Limits) -> str:
    level = numbers.level(table.alpha)
    return (
        f"The {table.contrast.replace('-', ' ')}, n1 = {table.n1}, n2 = {table.n2}, level {level}"
    )
