"""Axes and labels that all the plots share. Nothing here touches pyplot or rcParams."""

import io
from collections.abc import Iterable, Iterator
from itertools import count
from numbers import Real
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from ciframe.calls import in_range, limits
from ciframe.evaluation import Evaluation
from ciframe.model import InputError, Limits, RangeError
from ciframe.model.arguments import as_users_alpha
from ciframe.model.limits import only_case
from ciframe.plot.looks import COLOURS, Look, default_look
from ciframe.studies.comparison import Subjects, resolve
from ciframe.typeset import numbers

Size = tuple[float, float]
"""A figure's width and height, in inches."""

GREY = "#666666"

MAX_CURVES = 4 * len(COLOURS)
MIN_ALPHA = 1e-10

_INCHES = (1.5, 50)


class _ShownAxes(Axes):
    """Axes that display themselves in a notebook, though pyplot does not know their figure."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        figure_of(self).savefig(image, format="png")
        return image.getvalue()


def new_axes(width: float = 7.5, height: float = 4.2) -> Axes:
    """Axes on a figure of their own, of this size in inches."""
    return add_axes(new_figure(width, height))


def new_figure(width: float, height: float) -> Figure:
    """An empty figure that keeps its labels inside it."""
    return Figure((width, height), layout="constrained")


def add_axes(figure: Figure, *place: int, **shared: Any) -> Axes:
    """`Figure.add_subplot`, for axes that show in a notebook."""
    axes: Axes = figure.add_subplot(*place, axes_class=_ShownAxes, **shared)
    return axes


def as_size(size: Any) -> Size:
    """The user's width and height."""
    least, most = _INCHES
    sides = list(size) if isinstance(size, Iterable) else []
    if len(sides) != 2 or not all(isinstance(v, Real) and least <= float(v) <= most for v in sides):
        raise InputError(
            f"the size must be a width and a height in inches, each from {least} to {most}, "
            f"not {size!r}"
        )
    return float(sides[0]), float(sides[1])


def figure_of(ax: Axes) -> Figure:
    """The whole figure that the axes are on."""
    figure: Any = ax.figure
    return figure.figure  # type: ignore[no-any-return]


def styles(ax: Axes) -> Iterator[Look]:
    """A look for each further curve on the axes."""
    return map(default_look, count(len(ax.get_legend_handles_labels()[0])))


def axes_for(curves: int, ax: Axes | None, size: Size | None = None) -> Axes:
    """The given axes, or new ones: of this size, or with room for a legend of so many curves."""
    if curves > MAX_CURVES:
        raise RangeError(
            f"one plot can tell at most {MAX_CURVES} methods apart, not {curves}; ask for panels"
        )
    if size is None:
        return ax or new_axes(height=4.2 + 0.06 * max(curves - 4, 0))
    if ax is not None:
        raise InputError("size is for a new figure, so leave out ax")
    return new_axes(*as_size(size))


def require_visible(alpha: float) -> None:
    """Refuse a level so high that floats near 1 cannot show coverage about it."""
    if alpha < MIN_ALPHA:
        raise RangeError(f"coverage can be drawn for alpha ≥ {MIN_ALPHA:g}, not {alpha:g}")


def evaluations(methods: Subjects, n: int | None, alpha: float) -> list[tuple[str, Evaluation]]:
    """Each method's label and evaluation. A table stands at its own n and alpha."""
    alpha, subjects = as_users_alpha(alpha), dict(resolve(methods))

    def evaluated(name: str) -> tuple[str, Evaluation]:
        if isinstance(subject := subjects[name], Limits):
            if n not in (None, subject.n):
                raise only_case(subject)
            return name, Evaluation(subject)
        if n is None:
            raise InputError("n is needed to plot a method")
        return name, Evaluation(limits(subject, n, alpha))

    found = in_range(evaluated, subjects)
    if len({(e.limits.n, e.limits.alpha) for _, e in found}) > 1:
        raise InputError("the tables in one plot must have the same n and alpha")
    return found


def whole_ticks(ax: Axes) -> None:
    """Ticks for a horizontal axis of counts."""
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, nbins="auto", steps=[1, 2, 5, 10]))


def case_of(table: Limits) -> str:
    """The n and the level, for a title."""
    return f"n = {table.n:,}, level {numbers.level(table.alpha)}"


def literal(name: str) -> str:
    """A name that matplotlib will show as it is: not as mathematics, and not hidden."""
    return ("\u200b" * name.startswith("_")) + name.replace("$", r"\$")


def reference_line(ax: Axes, y: float) -> None:
    """A line at the nominal value, fainter than any curve."""
    ax.axhline(y, color="#999999", linewidth=0.7, zorder=1.9)


def finish(ax: Axes, title: str, x: str, y: str, *, percent: bool = False) -> Axes:
    """Label the axes. A lone curve is named in the title, and several in a legend below."""
    handles, names = ax.get_legend_handles_labels()
    if len(handles) > 1:
        room = ax.get_position().width * figure_of(ax).get_figwidth()
        columns = max(int(room / (0.6 + 0.06 * max(map(len, names)))), 1)
        below = ScaledTranslation(0, -0.48, figure_of(ax).dpi_scale_trans)
        ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + below,
            ncols=min(columns, len(names)),
            frameon=False,
            handlelength=3.8,
            fontsize="small",
        )
    elif names:
        title = f"{names[0]}: {title}"
    ax.set(xlabel=x, ylabel=y)
    return dress(ax, title, percent=percent)


def dress(ax: Axes, title: str, *, percent: bool = False) -> Axes:
    """The title, the frame and the scale, as every plot and panel has them."""
    ax.set_title(title, loc="left", fontsize="medium")
    ax.spines[["top", "right"]].set_visible(False)
    if percent:
        ax.yaxis.set_major_formatter(lambda value, _: numbers.share(value))
    return ax
