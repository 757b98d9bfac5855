"""`ciframe two-sample interval`."""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument

import ciframe
from ciframe import defaults
from ciframe.calls import in_range
from ciframe.cli import options
from ciframe.cli.commands.two_sample import arguments
from ciframe.cli.printing import Row, emit
from ciframe.model import InputError, label
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.typeset import numbers


def interval(
    x1: Annotated[str, Argument(metavar="X1", help="Successes in group 1.")],
    n1: Annotated[str, Argument(metavar="N1", help="Its trials.")],
    x2: Annotated[str, Argument(metavar="X2", help="Successes in group 2.")],
    n2: Annotated[str, Argument(metavar="N2", help="Its trials.")],
    contrast: arguments.Contrasts = None,
    method: arguments.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    bound: options.Bound = "both",
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """The interval that compares X1 of N1 with X2 of N2.

    \b
    Example:
      ciframe two-sample interval 56 70 48 80 --contrast ratio
    """
    given = {"x1": x1, "n1": n1, "x2": x2, "n2": n2}
    counts: Row = {name: options.number(text, name) for name, text in given.items()}
    for name in (name for name in ("n1", "n2") if counts[name] == 0):
        raise InputError(f"{name} is 0: an interval needs at least one trial")

    def solve(alpha: float, procedure: TwoSampleFormula) -> Row:
        result = ciframe.two_sample.interval(**counts, method=procedure, alpha=alpha, bound=bound)
        case = {"method": label(procedure), "contrast": str(Contrast.named(procedure.contrast))}
        return case | counts | {"alpha": alpha, "bound": bound} | result.rows()[0]

    alphas = options.alphas(alpha, level) or [defaults.ALPHA]
    rows = in_range(solve, alphas, arguments.procedures(method, contrast))
    emit(rows, lambda: _lines(rows), form, output)


def _lines(rows: list[Row]) -> Iterator[str]:
    for row in rows:
        estimate, lower, upper = numbers.contrasts(row["estimate"], row["lower"], row["upper"])
        kind = "interval" if row["bound"] == "both" else f"{row['bound']} bound"
        yield (
            f"{row['x1']}/{row['n1']} against {row['x2']}/{row['n2']}: "
            f"{row['contrast'].replace('-', ' ')} {estimate or 'undefined'}, "
            f"{numbers.level(row['alpha'])} {kind} {lower} to {upper} ({row['method']})"
        )
