"""The restricted maximum-likelihood estimates at which the score statistic has a given value.

For any contrast, the squared score is Pearson's z1² + z2², where each group's estimate is its own
Wilson limit for its share zi. The likelihood is greatest where the shares are as the variances
of the links. So one search, for the shares, serves all contrasts; and unlike the usual cubic it
keeps its digits for rare events and at any n.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ciframe.numerics import Floats, Pair, find_root
from ciframe.two_sample import Contrast

_LOPSIDED = 150.0
"""The logit of a share at which the other group has not moved, to the last digit."""


class Group(NamedTuple):
    """One group's estimate, how far it is from x/n, and the variance of its link there."""

    p: Floats
    q: Floats
    moved: Floats
    variance: Floats
    growth: Floats
    """The slope of the log of the variance against the log of zi²."""


def score_limit(
    contrast: Contrast, x1: Floats, n1: Floats, x2: Floats, n2: Floats, score: Floats
) -> Floats:
    """The value of the contrast, below the estimate, at which S / √V is the positive `score`."""
    first, second = restricted(contrast, x1, n1, x2, n2, score)
    if contrast is Contrast.DIFFERENCE:
        below = contrast.estimate(x1, n1, x2, n2) - (first.moved + second.moved)
        return np.maximum(below, -1)
    return contrast.of(first.p, first.q, second.p, second.q)


def restricted(
    contrast: Contrast, x1: Floats, n1: Floats, x2: Floats, n2: Floats, score: Floats
) -> tuple[Group, Group]:
    """The two groups at that value: the first has moved down, and the second up."""
    a, b = (1 - 2 * power for power in contrast.powers)

    def groups(u: Floats, *rows: Floats) -> tuple[Group, Group]:
        x1, n1, x2, n2, square = rows
        first = _lowered(x1, n1, square * expit(u), a, b)
        q, p, *rest = _lowered(n2 - x2, n2, square * expit(-u), b, a)
        return first, Group(p, q, *rest)

    def imbalance(u: Floats, *rows: Floats) -> Pair:
        first, second = groups(u, *rows)
        value = np.log(np.exp(u) * second.variance / first.variance)
        return value, 1 - second.growth + (second.growth - first.growth) * expit(-u)

    rows = x1, n1, x2, n2, np.maximum(score * score, 1e-40)
    u = np.zeros(x1.size)
    # A group with no successes or no failures may stay where it is.
    if (edge := np.flatnonzero(x1 * (n1 - x1) * x2 * (n2 - x2) == 0)).size:
        at_edge, far = [each[edge] for each in rows], np.full(edge.size, _LOPSIDED)
        low, high = imbalance(-far, *at_edge)[0], imbalance(far, *at_edge)[0]
        u[edge] = np.where(low < 0, np.where(high > 0, 0, far), -far)
    shared = np.flatnonzero(u == 0)
    args = [each[shared] for each in rows]
    u[shared] = find_root(imbalance, -_LOPSIDED, _LOPSIDED, u[shared], args, tolerance=1e-7)
    return groups(u, *rows)


def _lowered(x: Floats, n: Floats, square: Floats, a: int, b: int) -> Group:
    """The group at Wilson's lower limit for z² = `square`. Its variance is p^a q^b / n."""
    rest = n - x
    reach = square / 2 + np.sqrt(square * (x * rest / n + square / 4))
    p, q = x * x / (n * (x + reach)), (rest + reach) / (n + square)
    moved = np.sqrt(square * p * q / n)
    growth = (b * p - a * q) * moved * n / np.maximum(x * q + rest * p, 1e-300)
    return Group(p, q, moved, p**a * q**b / n, growth)
