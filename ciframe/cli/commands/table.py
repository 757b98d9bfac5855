"""`ciframe table`."""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument

import ciframe
from ciframe import defaults
from ciframe.calls import in_range
from ciframe.cli import options
from ciframe.cli.printing import emit
from ciframe.model import Limits, label
from ciframe.model.arguments import as_trials
from ciframe.output import text
from ciframe.typeset import numbers


def table(
    n: Annotated[str, Argument(metavar="N", help="Trials.")],
    method: options.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """The limits for every count from 0 to N.

    Text is rounded to the nearest. For a printed table that keeps a guarantee, use a method
    such as rounded:base=lco,decimals=3.

    \b
    Example:
      ciframe table 20 -m lco --format csv
    """
    trials = as_trials(options.number(n, "n"))
    tables = in_range(
        lambda alpha, procedure: (label(procedure), ciframe.limits(procedure, trials, alpha)),
        options.alphas(alpha, level) or [defaults.ALPHA],
        options.procedures(method),
    )
    rows = [{"method": name, **row} for name, limits in tables for row in limits.rows()]
    emit(rows, lambda: _lines(tables), form, output)


def _lines(tables: list[tuple[str, Limits]]) -> Iterator[str]:
    for position, (name, limits) in enumerate(tables):
        if position:
            yield ""
        yield f"{name}, n = {limits.n}, level {numbers.level(limits.alpha)}"
        yield from text.table(*text.limits_cells(limits, range(limits.n + 1)))
