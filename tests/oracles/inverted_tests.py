"""Limits from exact tests, by computing the p-value on both sides of each of its jumps."""

from math import ceil

import numpy as np
from scipy import optimize, special, stats


def likelihood(n, p):
    return stats.binom.logpmf(np.arange(n + 1), n, p)


def smaller_tail(n, p):
    pmf = np.exp(likelihood(n, p))
    return np.minimum(np.cumsum(pmf), np.cumsum(pmf[::-1])[::-1])


def likelihood_ratio(n, p):
    x = np.arange(n + 1)
    return -special.rel_entr(x, n * p) - special.rel_entr(n - x, n * (1 - p))


def lower_limit(ranking, x, n, alpha, discount=0.0, left=None):
    """The least p whose p-value, less `discount` of P(X = x), is above alpha."""
    if x == 0:
        return 0.0

    def excess(p):
        ranks, pmf = ranking(n, p), np.exp(likelihood(n, p))
        return pmf[ranks <= ranks[x]].sum() - discount * pmf[x] - alpha

    def jumps(start):
        # Counts below x come to rank as extreme as x in turn, the farthest first.
        for j in range(x):

            def gap(p, j=j):
                return np.subtract(*ranking(n, p)[[j, x]])

            if (ranks := ranking(n, start))[j] > ranks[x]:
                yield (start := optimize.brentq(gap, start, min(x / n, 1 - 1e-15), xtol=1e-300))

    # No built-in test has a p-value above n + 1 times the upper tail of x.
    left = left or stats.beta.ppf(alpha / (4 * n + 4), x, n - x + 1)
    for jump in jumps(left):
        before, after = jump * (1 - 1e-11), jump * (1 + 1e-11)
        if excess(before) > 0:
            return optimize.brentq(excess, left, before, xtol=1e-300)
        if excess(after) > 0:
            return jump
        left = after
    raise AssertionError("x was never accepted")


def vos_hudson_lower_limit(x, n, alpha):
    """The least of Blaker's limits over far more m than can matter."""
    sizes = range(n, n + 30 + int(4 * n**0.5))
    return min(lower_limit(smaller_tail, ceil(x * m / n), m, alpha) for m in sizes)
