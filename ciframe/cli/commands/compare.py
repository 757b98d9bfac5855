"""`ciframe compare`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import ciframe
from ciframe import defaults
from ciframe.cli import options, subjects
from ciframe.cli.printing import Row, emit
from ciframe.model import InputError
from ciframe.output import text
from ciframe.reading.sheet import Layout


def compare(
    files: Annotated[
        list[Path] | None, Argument(metavar="[TABLE]...", help="Files of x, lower and upper.")
    ] = None,
    method: options.Methods = None,
    n: options.Trials = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    metric: Annotated[
        list[str] | None, Option(metavar="NAME", help="A column to show, or all; repeatable.")
    ] = None,
    bound: options.Bound = "both",
    average: Annotated[bool, Option("--average", help="One row for all the n.")] = False,
    encoding: subjects.Encoding = None,
    delimiter: subjects.Delimiter = None,
    decimal: subjects.DecimalMark = None,
    sheet: subjects.SheetName = None,
    row_names: subjects.RowNames = None,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Length and coverage of methods, side by side and exact.

    Without -m it shows Table 1 of Schilling and Doi (2014) and two strict methods.
    Use -m all for every method.

    \b
    Example:
      ciframe compare -n 20 -m wilson -m lco --level 90,95,99
    """
    alphas = options.alphas(alpha, level)
    layout = Layout(encoding, delimiter, decimal, sheet, row_names)
    names = [*(files or ()), *(method or defaults.COMPARED_METHODS)]
    compared = subjects.read(names, alphas, layout)
    if n is None and not any(isinstance(each, ciframe.Limits) for each in compared.values()):
        raise InputError("give the number of trials, as in: ciframe compare -n 20")
    metrics = metric and [name for item in metric for name in item.split(",")]
    result = ciframe.compare(
        compared,
        options.trials(n),
        alphas,
        jobs,
        scheduler=scheduler,
        metrics=metrics or None,
        bound=bound,
        average=average,
    )
    emit_comparison(result, form, output)


def emit_comparison(
    result: ciframe.Comparison, form: options.Format | None, output: Path | None
) -> None:
    """Write a comparison of either kind of method."""
    rows = result.rows()
    emit(rows, lambda: _lines(result, rows), form, output, cells=lambda: result._cells(rows))


def _lines(result: ciframe.Comparison, rows: list[Row]) -> Iterator[str]:
    yield from text.table(*result._cells(rows))
    if notes := [row["note"] for row in rows if row.get("note")]:
        yield from ["", "Left empty:", *(f"  {note}" for note in notes)]
