"""Axes, colours and labels that all the plots share. Nothing here touches pyplot or rcParams."""

import io
from collections.abc import Iterator
from itertools import cycle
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
from ciframe.studies.comparison import Subjects, resolve
from ciframe.typeset import numbers

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
"""Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white."""

GREY = "#666666"
_DASHES = ("-", "--", ":", "-.")

MAX_CURVES = len(COLOURS) * len(_DASHES)
MIN_ALPHA = 1e-10


class _ShownAxes(Axes):
    """Axes that display themselves in a notebook, though pyplot does not know their figure."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        figure_of(self).savefig(image, format="png")
        return image.getvalue()


def new_axes(width: float = 7.5, height: float = 4.2) -> Axes:
    """Axes on a figure of their own, of this size in inches."""
    axes: Axes = Figure((width, height), layout="constrained").add_subplot(axes_class=_ShownAxes)
    return axes


def figure_of(ax: Axes) -> Figure:
    """The whole figure that the axes are on."""
    figure: Any = ax.figure
    return figure.figure  # type: ignore[no-any-return]


def styles(ax: Axes) -> Iterator[dict[str, Any]]:
    """A look for each further curve on the axes: every colour, and then again with dashes."""
    looks = cycle({"color": c, "linestyle": d} for d in _DASHES for c in COLOURS)
    for _ in ax.get_legend_handles_labels()[0]:
        next(looks)
    return looks


def axes_for(curves: int, ax: Axes | None) -> Axes:
    """The given axes, or new ones with room below for the legend of so many curves."""
    if curves > MAX_CURVES:
        raise RangeError(f"one plot can tell at most {MAX_CURVES} methods apart, not {curves}")
    return ax or new_axes(height=4.2 + 0.06 * max(curves - 4, 0))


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
    """A dashed line at the nominal value."""
    ax.axhline(y, color=GREY, linewidth=0.9, linestyle=(0, (4, 3)), zorder=1.9)


def finish(ax: Axes, title: str, x: str, y: str, *, percent: bool = False) -> Axes:
    """Label the axes. A lone curve is named in the title, and several in a legend below."""
    handles, names = ax.get_legend_handles_labels()
    if len(handles) > 1:
        room = ax.get_position().width * figure_of(ax).get_figwidth()
        columns = max(int(room / (0.5 + 0.06 * max(map(len, names)))), 1)
        below = ScaledTranslation(0, -0.48, figure_of(ax).dpi_scale_trans)
        ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + below,
            ncols=min(columns, len(names)),
            frameon=False,
            fontsize="small",
        )
    elif names:
        title = f"{names[0]}: {title}"
    ax.set_title(title, loc="left", fontsize="medium")
    ax.set(xlabel=x, ylabel=y)
    ax.spines[["top", "right"]].set_visible(False)
    if percent:
        ax.yaxis.set_major_formatter(lambda value, _: numbers.share(value))
    return ax
