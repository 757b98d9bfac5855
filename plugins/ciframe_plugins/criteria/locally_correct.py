"""The criterion of Garthwaite, Moustafa and Elfadaly (2024)."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import roots_sh_legendre

import ciframe
from ciframe import ALPHA_TOLERANCE, Case, Violation
from ciframe.numerics import Floats
from ciframe_plugins.exact.olc import Olc

_NODES, _WEIGHTS = roots_sh_legendre(12)


def locally_correct(case: Case) -> Iterator[Violation]:
    """On each side, the mean coverage between neighbouring limits is at least 1 - α/2."""
    table, evaluation = case.limits, case.evaluation
    sides = [
        ("lower", table.lower, evaluation.miss_high, 0.0),
        ("upper", table.upper, evaluation.miss_low, 1.0),
    ]
    # A one-sided bound has one side that never misses, and all of alpha on the other.
    sides = [side for side in sides if (side[1] != side[3]).any()]
    for name, limits, miss, outward in sides:
        allowed, ends = table.alpha / len(sides), np.union1d(limits, [0, 1])
        means = _means(miss, ends, table.n, outward)
        for i in np.flatnonzero(means > allowed * (1 + ALPHA_TOLERANCE)).tolist():
            detail = (
                f"from there to {ends[i + 1]:.7g}, the {name} limit misses with mean probability "
                f"{means[i]:.6g}, which is {means[i] - allowed:.3g} too much"
            )
            amount, p = float(means[i] - allowed), float(ends[i])
            yield Violation(n=table.n, alpha=table.alpha, p=p, amount=amount, detail=detail)


def _means(miss: Callable[[Floats], Floats], ends: Floats, n: int, outward: float) -> Floats:
    """The mean between neighbouring ends, by Gauss' rule on parts of half a standard deviation."""
    grid = np.sin(np.linspace(0, np.pi / 2, int(2 * np.pi * np.sqrt(n)) + 2)) ** 2
    cuts = np.union1d(ends, grid)
    start, stop = cuts[:-1, None], cuts[1:, None]
    # Near 1 the floats are coarse, so each node is rounded to where the limit misses less.
    nodes = np.nextafter(start + (stop - start) * _NODES, outward).clip(start, stop)
    stretch = np.searchsorted(ends, cuts[:-1], side="right") - 1
    shares = np.diff(cuts) / np.diff(ends)[stretch]
    return np.bincount(stretch, shares * (miss(nodes) @ _WEIGHTS)).astype(np.float64)


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    summary = locally_correct.__doc__ or ""
    return [ciframe.Criterion("locally-correct", locally_correct, summary, claimed_by=[Olc()])]
