"""Plots of a measure against the number of trials."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ciframe import defaults
from ciframe.comparison import rows_for
from ciframe.drawing import canvas
from ciframe.drawing.line_styles import LineStyle, Styles, at_width
from ciframe.drawing.panels import Panels
from ciframe.model import InputError
from ciframe.model.arguments import as_users_alpha, many_trials
from ciframe.model.errors import unknown_name
from ciframe.one_sample import lucky
from ciframe.one_sample.plots.subjects import resolve
from ciframe.one_sample.table import Limits
from ciframe.one_sample.verbs import Subjects
from ciframe.registry import metrics
from ciframe.registry.plugin_items import canonical
from ciframe.subjects import Subject
from ciframe.typeset import numbers

_N = "number of trials n"


def coverage_by_n(
    methods: Subjects,
    p: float,
    n: Iterable[int],
    alpha: float = defaults.ALPHA,
    *,
    y_range: canvas.Span | None = None,
    ax: Axes | None = None,
    panels: bool = False,
    styles: Styles = None,
    size: canvas.Size | None = None,
) -> Axes:
    """Coverage at one p against n: the lucky and the unlucky n."""
    sizes, alpha, subjects = sorted(many_trials(n)), as_users_alpha(alpha), dict(resolve(methods))
    canvas.require_visible(alpha)
    plot = Panels.of(subjects, subjects, ax, panels, styles, size)
    for name, procedure in subjects.items():
        if isinstance(procedure, Limits):
            raise InputError("one table has only one n; name a method")
        covered = lucky.coverage_by_n(procedure, p, sizes, alpha)
        _draw(plot, name, sizes, list(covered.values()))
    plot.reference_line(1 - alpha)
    plot.limit_y(y_range)
    title = f"p = {p:g}, level {numbers.level(alpha)}"
    return plot.finish(title, _N, "coverage", percent=True)


def metric_by_n(
    methods: Subjects,
    metric: str,
    n: Iterable[int],
    alpha: float = defaults.ALPHA,
    *,
    y_range: canvas.Span | None = None,
    ax: Axes | None = None,
    panels: bool = False,
    styles: Styles = None,
    size: canvas.Size | None = None,
) -> Axes:
    """Any registered metric against n. A case outside a method's range is left out."""
    known = {canonical(each.name): each for each in metrics()}
    if canonical(metric) not in known:
        raise unknown_name("metric", metric, (each.name for each in known.values()))
    chosen, subjects = known[canonical(metric)], dict(resolve(methods))
    sizes, alpha = sorted(many_trials(n)), as_users_alpha(alpha)
    plot = Panels.of(subjects, subjects, ax, panels, styles, size)
    rows = rows_for(
        [(k, Subject(v)) for k, v in subjects.items()], [(n,) for n in sizes], [alpha], [chosen]
    )
    for name in subjects:
        own = [row for row in rows if row["method"] == name]
        _draw(plot, name, [row["n"] for row in own], [row[chosen.name] for row in own])
    if chosen.name.endswith("_coverage"):
        plot.reference_line(1 - alpha)
    plot.limit_y(y_range)
    title, y = f"level {numbers.level(alpha)}", canvas.literal(chosen.name.replace("_", " "))
    return plot.finish(title, _N, y, percent=chosen.percent)


def _draw(plot: Panels, name: str, n: list[int], values: list[Any]) -> None:
    ax, look = plot.places[name]
    # Dots that are close together would blot out the dashes that tell lines apart.
    dotted = len(n) <= (120 if len(plot.axes) == len(plot.places) else 25)
    marks: LineStyle = {"marker": "o", "markersize": 2.5} if dotted else {}
    ax.plot(n, np.array(values, float), **marks, **at_width(look, 1.2 if len(n) <= 120 else 1))
    canvas.whole_ticks(ax)
