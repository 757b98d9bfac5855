"""A method, a metric and a check, as a third party would add them."""

from collections.abc import Iterator

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair


@ciframe.procedure(
    "chebyshev",
    claims={"strict", "equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Chebyshev (1867)",
    fractional=True,
    thread_safe=True,
)
def chebyshev(x: Floats, n: Floats, alpha: float) -> Pair:
    """The estimate, plus or minus what Chebyshev's inequality allows."""
    half = 1 / np.sqrt(4 * n * alpha)
    return x / n - half, x / n + half


def max_length(evaluation: ciframe.Evaluation) -> float:
    """The length of the longest interval."""
    return float(evaluation.limits.lengths.max())


def reaches_ends(case: ciframe.Case) -> Iterator[ciframe.Violation]:
    """L(0) is 0 and U(n) is 1."""
    table = case.limits
    for x, amount in ((0, table.lower[0]), (table.n, 1 - table.upper[-1])):
        if amount > 0:
            yield ciframe.Violation(n=table.n, alpha=table.alpha, x=x, amount=float(amount))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [chebyshev]


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return [ciframe.Metric("max_length", max_length, "The length of the longest interval.")]


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return [ciframe.Check("reaches-ends", reaches_ends, "L(0) is 0 and U(n) is 1.")]
