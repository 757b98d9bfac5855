"""Coverage of any table, piece by piece, by summing probabilities count by count."""

from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from math import comb

import numpy as np
from scipy import integrate, optimize


def covering(table, p):
    """The counts whose closed sets hold p, which may be a Fraction."""
    return [
        x
        for x in range(table.n + 1)
        if float(table.lower[x]) <= p <= float(table.upper[x])
        and not any(gap.x == x and gap.start < p < gap.stop for gap in table.gaps)
    ]


def probability(counts, n, p):
    x, p = np.array(counts, dtype=float), np.asarray(p, dtype=float)[..., None]
    return (binomial_coefficients(n)[counts] * p**x * (1 - p) ** (n - x)).sum(axis=-1)


@cache
def binomial_coefficients(n):
    return np.array([float(comb(n, k)) for k in range(n + 1)])


def pieces(table, low=0.0, high=1.0):
    """Each stretch between neighbouring limits, and the counts that cover it."""
    ends = [end for gap in table.gaps for end in (gap.start, gap.stop)]
    points = {low, high, *(float(v) for v in (*table.lower, *table.upper, *ends) if low < v < high)}
    for start, stop in pairwise(sorted(points)):
        yield start, stop, covering(table, (Fraction(start) + Fraction(stop)) / 2)


def turning_points(counts, n, start, stop):
    """The ends of a piece, and each extreme of a dense sample, polished."""
    return _turning_points(tuple(counts), n, start, stop)


@lru_cache(maxsize=1000)
def _turning_points(counts, n, start, stop):
    counts = list(counts)
    p = np.linspace(start, stop, 400)
    values = probability(counts, n, p)
    rises = np.diff(values)
    points = [start, stop]
    turns = np.flatnonzero((rises[:-1] * rises[1:] < 0) & (np.abs(np.diff(rises)) > 1e-14)) + 1
    for i in {0, *turns, values.argmin(), values.argmax(), p.size - 1}:
        for sign in (1, -1):
            found = optimize.minimize_scalar(
                lambda v, sign=sign: sign * probability(counts, n, v),
                bounds=(p[max(i - 1, 0)], p[min(i + 1, p.size - 1)]),
                options={"xatol": 1e-10},
            )
            points.append(float(found.x))
    return sorted(points)


def extremes(table, low=0.0, high=1.0):
    """The infimum and the supremum of the coverage over the open pieces."""
    values = np.concatenate(
        [
            probability(counts, table.n, turning_points(counts, table.n, start, stop))
            for start, stop, counts in pieces(table, low, high)
        ]
    )
    return values.min(), values.max()


def integrals(table, function, low=0.0, high=1.0):
    """The integrals of function(coverage, p), split wherever coverage crosses the level."""
    total, n, level = 0.0, table.n, 1 - table.alpha
    for start, stop, counts in pieces(table, low, high):

        def excess(p, counts=counts):
            return probability(counts, n, p) - level

        def integrand(p, counts=counts):
            return np.array(function(probability(counts, n, p), p))

        turns = turning_points(counts, n, start, stop)
        crossings = [
            optimize.brentq(excess, a, b) for a, b in pairwise(turns) if excess(a) * excess(b) < 0
        ]
        for a, b in pairwise([start, *crossings, stop]):
            total += integrate.fixed_quad(integrand, a, b, n=70)[0]
    return total
