"""`ciframe interval`."""

import math
from collections.abc import Iterator
from typing import Annotated

from typer import Argument, Option

import ciframe
from ciframe import defaults
from ciframe.calls import domain_of, in_range
from ciframe.cli import options
from ciframe.cli.printing import Row, emit
from ciframe.intervals.sides import bounded
from ciframe.model import InputError, Procedure, RangeError, label
from ciframe.pvalues.hypotheses import ALTERNATIVE_OF
from ciframe.typeset import numbers

_CHEAP_N = 5_000


def interval(
    x: Annotated[str, Argument(metavar="X", help="Successes.")],
    n: Annotated[str, Argument(metavar="N", help="Trials.")],
    method: options.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    bound: options.Bound = "both",
    null: Annotated[
        str | None, Option(metavar="P", help="Add the p-value of this proportion: 0.25 or 25%.")
    ] = None,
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
      ciframe interval 3 20 -m blaker --null 0.4
    """
    successes, trials = options.number(x, "x"), options.number(n, "n")
    scale, p = options.scale(per, percent), options.null(null)
    if trials == 0:
        raise InputError("n is 0: an interval needs at least one trial")

    def solve(alpha: float, procedure: Procedure) -> tuple[Procedure, Row]:
        result = ciframe.interval(successes, trials, procedure, alpha, bound, fractional)
        case: Row = {"method": label(procedure), "x": successes, "n": trials, "alpha": alpha}
        case |= {"bound": bound} | ({} if scale == 1 else {"per": scale})
        row = case | {key: scale * value for key, value in result.rows()[0].items()}
        if p is not None:
            test = (successes, trials, p, procedure, ALTERNATIVE_OF[bound])
            bracket = ciframe.pvalue(*test, fractional=fractional, bracket=True)
            row |= {"null": scale * p} | _p_value_keys(*bracket)
        return procedure, row

    alphas = options.alphas(alpha, level) or [defaults.ALPHA]
    results = in_range(solve, alphas, options.procedures(method))
    rows = [row for _, row in results]
    emit(rows, lambda: (line for result in results for line in _lines(*result)), form, output)


def _p_value_keys(least: float, most: float) -> Row:
    """A bound has a key of its own, so that no program can take it for the value."""
    if least == most:
        return {"p_value": most}
    bound = {"p_value_above": math.nextafter(least, 0)} if least else {"p_value_below": most}
    return {"p_value": None, **bound}


def _p_value_line(procedure: Procedure, row: Row) -> str:
    per, value, beyond = row.get("per", 1), row["p_value"], "beyond the method's range of alpha"
    null = f"{row['null']:.15g}" + {1: "", 100: "%"}.get(per, f" per {per:,.15g}")
    sign = {"both": "≠", "upper": "<", "lower": ">"}[row["bound"]]
    if "p_value_below" in row:
        text = f"< {row['p_value_below']:g}, {beyond}"
    elif "p_value_above" in row:
        text = f"> {row['p_value_above']:g}, {beyond}"
    else:
        text = numbers.p_value(value, row["alpha"])
        between = row["lower"] < row["null"] < row["upper"]
        if between and value < row["alpha"] * (1 - 1e-6) and "gap-free" not in procedure.claims:
            text += f", since {null} is in a gap of the set"
    return f"  P-value of p = {null} against p {sign} {null}: {text}."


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
    if "null" in row:
        yield _p_value_line(procedure, row)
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
