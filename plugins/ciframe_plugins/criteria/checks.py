"""The one definition of each built-in property, behind `diagnose`, the kit and `ciframe check`."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import expit

import ciframe
from ciframe import ALPHA_TOLERANCE, LIMIT_TOLERANCE, Case, Claim, Gap, Limits, Violation
from ciframe.numerics import Floats, likeliest_sets
from ciframe_plugins.criteria.margins import MARGINS

Violations = Iterator[Violation]


def strict(case: Case) -> Violations:
    """Coverage is at least 1 - α at every p."""
    limits, evaluation = case.limits, case.evaluation
    miss = evaluation.max_miss
    if miss > limits.alpha * (1 + ALPHA_TOLERANCE):
        amount = miss - limits.alpha
        least, _ = _apart(1 - miss, 1 - limits.alpha)
        detail = f"coverage falls to {least}, which is {amount:.3g} below the level"
        yield _witness(limits, amount, detail, p=evaluation.min_coverage_at)


def equivariant(case: Case) -> Violations:
    """L(x) = 1 - U(n - x), with gaps mirrored too."""
    limits, n = case.limits, case.limits.n
    lower, mirror = limits.lower, 1 - limits.upper[::-1]
    yield from _by_count(
        limits,
        np.abs(lower - mirror),
        lambda x: "L is {}, but 1 - U(n - x) is {}".format(*_apart(lower[x], mirror[x])),
    )
    mirrored = [Gap(n - gap.x, 1 - gap.stop, 1 - gap.start) for gap in limits.gaps]
    for gap, amount in _uncovered(list(limits.gaps), _by_x(mirrored)):
        yield _witness(limits, amount, f"{_show(gap)} has no mirror image", x=gap.x)


def gap_free(case: Case) -> Violations:
    """Every set is an interval."""
    for gap in case.limits.gaps:
        detail = f"the set has {_show(gap)}"
        yield _witness(case.limits, gap.stop - gap.start, detail, x=gap.x, p=gap.start)


def monotone_x(case: Case) -> Violations:
    """Neither limit falls as x grows."""
    limits = case.limits
    for name, side in (("L", limits.lower), ("U", limits.upper)):
        yield from _no_larger(limits, side[:-1], side[1:], name, f"{name}(x + 1)")


def monotone_n(case: Case) -> Violations:
    """One more failure raises neither limit, and one more success lowers neither."""
    limits, after = case.limits, case.next_limits
    for name, now, then in (("L", limits.lower, after.lower), ("U", limits.upper, after.upper)):
        yield from _no_larger(limits, then[:-1], now, f"{name} after one more failure", name)
        yield from _no_larger(limits, now, then[1:], name, f"{name} after one more success")


def nested(case: Case) -> Violations:
    """The set at a higher level contains the set at a lower one."""
    limits, wider = case.limits, case.wider_limits
    there = f"at alpha = {wider.alpha}"
    yield from _no_larger(limits, wider.lower, limits.lower, f"L {there}", "L")
    yield from _no_larger(limits, limits.upper, wider.upper, "U", f"U {there}")
    missing = _by_x(list(limits.gaps))
    for x in {gap.x for gap in wider.gaps}:
        missing[x] += [Gap(x, -1, limits.lower[x]), Gap(x, limits.upper[x], 2)]
    for gap, amount in _uncovered(list(wider.gaps), missing):
        yield _witness(limits, amount, f"{there}, {_show(gap)} cuts into the set", x=gap.x)


def shortest(case: Case) -> Violations:
    """Strict, with the least average length that a strict procedure can have."""
    limits = case.limits
    if failures := list(strict(case)):
        yield from failures
        return
    least, length = case.in_batch(_least_lengths), case.evaluation.average_length
    if length - least > 2 * LIMIT_TOLERANCE:
        detail = "the average length is {}, and the least possible is {}".format(
            *_apart(length, least)
        )
        yield _witness(limits, length - least, detail)


def contains_estimate(case: Case) -> Violations:
    """x/n lies in the set of x."""
    limits = case.limits
    estimate = np.arange(limits.n + 1) / limits.n
    outside = np.maximum(limits.lower - estimate, estimate - limits.upper)
    for gap in limits.gaps:
        depth = min(estimate[gap.x] - gap.start, gap.stop - estimate[gap.x])
        outside[gap.x] = max(outside[gap.x], depth)
    return _by_count(
        limits, outside, lambda x: f"x/n = {estimate[x]:.7g} is {outside[x]:.3g} outside the set"
    )


def _least_lengths(tables: list[Limits]) -> list[float]:
    sizes = np.array([table.n for table in tables])
    lower, start, stop = map(expit, likeliest_sets(sizes, tables[0].alpha))
    left_out = np.add.reduceat(lower + (stop - start), np.cumsum(sizes) - sizes)
    return list(1 - 2 * left_out / (sizes + 1))


def _no_larger(limits: Limits, small: Floats, large: Floats, first: str, second: str) -> Violations:
    def describe(x: int) -> str:
        values = _apart(small[x], large[x])
        return f"{first} is {values[0]}, above {second}, which is {values[1]}"

    return _by_count(limits, small - large, describe)


def _by_count(limits: Limits, amounts: Floats, describe: Callable[[int], str]) -> Violations:
    for x in np.flatnonzero(amounts > LIMIT_TOLERANCE).tolist():
        yield _witness(limits, amounts[x], describe(x), x=x)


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
    definitions = {
        Claim.STRICT: strict,
        Claim.EQUIVARIANT: equivariant,
        Claim.GAP_FREE: gap_free,
        Claim.MONOTONE_X: monotone_x,
        Claim.MONOTONE_N: monotone_n,
        Claim.NESTED: nested,
        Claim.SHORTEST: shortest,
        Claim.CONTAINS_ESTIMATE: contains_estimate,
    }
    return [
        ciframe.Check(claim, find, find.__doc__ or "", margin=MARGINS.get(claim))
        for claim, find in definitions.items()
    ]
