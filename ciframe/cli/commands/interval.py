"""`ciframe interval`."""

from collections.abc import Iterator
from typing import Annotated

from typer import Argument

import ciframe
from ciframe import defaults
from ciframe.calls import domain_of, in_range
from ciframe.cli import options
from ciframe.cli.printing import Row, emit
from ciframe.intervals.sides import bounded
from ciframe.model import InputError, Procedure, RangeError, label
from ciframe.typeset import numbers

_CHEAP_N = 5_000


def interval(
    x: Annotated[str, Argument(metavar="X", help="Successes.")],
    n: Annotated[str, Argument(metavar="N", help="Trials.")],
    method: options.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    bound: options.Bound = "both",
    fractional: options.Fractional = False,
    per: options.Per = None,
    percent: options.Percent = False,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """The confidence interval for X successes in N trials.

    As text it comes with the method's actual coverage, for N up to 5000 (less for slow methods).

    \b
    Example:
      ciframe interval 3 20 -m lco --level 90
    """
    successes, trials = options.number(x, "x"), options.number(n, "n")
    scale = options.scale(per, percent)
    if trials == 0:
        raise InputError("n is 0: an interval needs at least one trial")

    def solve(alpha: float, procedure: Procedure) -> tuple[Procedure, Row]:
        result = ciframe.interval(successes, trials, procedure, alpha, bound, fractional)
        case: Row = {"method": label(procedure), "x": successes, "n": trials, "alpha": alpha}
        case |= {"bound": bound} | ({} if scale == 1 else {"per": scale})
        return procedure, case | {key: scale * value for key, value in result.rows()[0].items()}

    alphas = options.alphas(alpha, level) or [defaults.ALPHA]
    results = in_range(solve, alphas, options.procedures(method))
    rows = [row for _, row in results]
    emit(rows, lambda: (line for result in results for line in _lines(*result)), form, output)


def _lines(procedure: Procedure, row: Row) -> Iterator[str]:
    per = row.get("per", 1)

    def shown(*values: float) -> list[str]:
        cells = numbers.estimate_and_limits(*values, per=per)
        return [f"{cell}%" if per == 100 else cell for cell in cells]

    estimate, lower, upper = shown(row["estimate"], row["lower"], row["upper"])
    estimate += "" if per in (1, 100) else f" per {per:,.15g}"
    kind = "interval" if row["bound"] == "both" else f"{row['bound']} bound"
    yield (
        f"{row['x']}/{row['n']} = {estimate}, {numbers.level(row['alpha'])} {kind} "
        f"{lower} to {upper} ({row['method']})"
    )
    # A method with a short range of tables has it because they are dear.
    cheap_n = min(max(domain_of(procedure).max_table_n // 20, 200), _CHEAP_N)
    if isinstance(row["n"], int) and isinstance(row["x"], int) and row["n"] <= cheap_n:
        try:
            table = ciframe.limits(bounded(procedure, row["bound"]), row["n"], row["alpha"])
        except RangeError:
            return
        for gap in (gap for gap in table.gaps if gap.x == row["x"]):
            _, start, stop = shown(0, per * gap.start, per * gap.stop)
            yield f"  The set leaves out {start} to {stop}."
        evaluation = ciframe.evaluate(table)
        least = numbers.percent(evaluation.min_coverage, row["alpha"])
        mean = numbers.percent(evaluation.mean_coverage, row["alpha"])
        yield f"  Actual coverage at n = {row['n']}: minimum {least}, mean {mean}."
