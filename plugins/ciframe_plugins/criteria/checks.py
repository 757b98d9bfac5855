"""The built-in properties for one sample: the standard ones, and what gaps in a set add to them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

import attrs
import numpy as np
from scipy.special import expit

import ciframe
from ciframe import LIMIT_TOLERANCE, Case, Check, Claim, Gap, Limits, Violation, standard_check
from ciframe.numerics import likeliest_sets

Violations = Iterator[Violation]


def gap_free(case: Case) -> Violations:
    """Every set is an interval."""
    for gap in case.limits.gaps:
        detail = f"the set has {_show(gap)}"
        yield _witness(case.limits, gap.stop - gap.start, detail, x=gap.x, p=gap.start)


def shortest(case: Case) -> Violations:
    """Strict, with the least average length that a strict procedure can have."""
    if failures := list(standard_check(Claim.STRICT).violations(case)):
        yield from failures  # type: ignore[misc]
        return
    least, length = case.in_batch(_least_lengths), case.evaluation.average_length
    if length - least > 2 * LIMIT_TOLERANCE:
        lengths = _apart(length, least)
        detail = "the average length is {}, and the least possible is {}".format(*lengths)
        yield _witness(case.limits, length - least, detail)


def _gaps_not_mirrored(case: Case) -> Violations:
    limits = case.limits
    mirrored = [Gap(limits.n - gap.x, 1 - gap.stop, 1 - gap.start) for gap in limits.gaps]
    for gap, amount in _uncovered(list(limits.gaps), _by_x(mirrored)):
        yield _witness(limits, amount, f"{_show(gap)} has no mirror image", x=gap.x)


def _gaps_not_nested(case: Case) -> Violations:
    limits, wider = case.limits, case.wider_limits
    missing = _by_x(list(limits.gaps))
    for x in {gap.x for gap in wider.gaps}:
        missing[x] += [Gap(x, -1, limits.lower[x]), Gap(x, limits.upper[x], 2)]
    for gap, amount in _uncovered(list(wider.gaps), missing):
        detail = f"at alpha = {wider.alpha}, {_show(gap)} cuts into the set"
        yield _witness(limits, amount, detail, x=gap.x)


def _estimates_in_gaps(case: Case) -> Violations:
    for gap in case.limits.gaps:
        estimate = gap.x / case.limits.n
        if (depth := min(estimate - gap.start, gap.stop - estimate)) > LIMIT_TOLERANCE:
            yield _witness(case.limits, depth, f"x/n = {estimate:.7g} is in {_show(gap)}", x=gap.x)


def _with_gaps(claim: Claim, in_gaps: Callable[[Case], Violations]) -> Check:
    """The standard check, which sees only the outer limits, and then that of the gaps."""
    outer = standard_check(claim)
    return attrs.evolve(outer, violations=partial(_both, outer, in_gaps))


def _both(outer: Check, in_gaps: Callable[[Case], Violations], case: Case) -> list[Violation]:
    return [*outer.violations(case), *in_gaps(case)]  # type: ignore[list-item]


def _least_lengths(tables: list[Limits]) -> list[float]:
    sizes = np.array([table.n for table in tables])
    lower, start, stop = map(expit, likeliest_sets(sizes, tables[0].alpha))
    left_out = np.add.reduceat(lower + (stop - start), np.cumsum(sizes) - sizes)
    return list(1 - 2 * left_out / (sizes + 1))


def _uncovered(gaps: list[Gap], others: dict[int, list[Gap]]) -> Iterator[tuple[Gap, float]]:
    """The gaps that do not lie within the others of their count, and the length left over."""
    for gap in gaps:
        shared = (min(gap.stop, o.stop) - max(gap.start, o.start) for o in others[gap.x])
        rest = gap.stop - gap.start - sum(max(length, 0) for length in shared)
        if rest > LIMIT_TOLERANCE:
            yield gap, rest


def _by_x(gaps: list[Gap]) -> dict[int, list[Gap]]:
    grouped = defaultdict(list)
    for gap in gaps:
        grouped[gap.x].append(gap)
    return grouped


def _show(gap: Gap) -> str:
    return "the gap ({}, {})".format(*_apart(gap.start, gap.stop))


def _apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers with six digits, or as many more as it takes to tell them apart."""
    shown = ((f"{first:.{digits}g}", f"{second:.{digits}g}") for digits in range(6, 18))
    return next((pair for pair in shown if pair[0] != pair[1]), (f"{first}", f"{second}"))


def _witness(
    limits: Limits, amount: float, detail: str, x: int | None = None, p: float | None = None
) -> Violation:
    return Violation(n=limits.n, alpha=limits.alpha, x=x, p=p, amount=float(amount), detail=detail)


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return [
        standard_check(Claim.STRICT),
        _with_gaps(Claim.EQUIVARIANT, _gaps_not_mirrored),
        Check(Claim.GAP_FREE, gap_free, gap_free.__doc__ or ""),
        standard_check(Claim.MONOTONE_X),
        standard_check(Claim.MONOTONE_N),
        _with_gaps(Claim.NESTED, _gaps_not_nested),
        Check(Claim.SHORTEST, shortest, shortest.__doc__ or ""),
        _with_gaps(Claim.CONTAINS_ESTIMATE, _estimates_in_gaps),
    ]
