"""Pairs from the definitions: limits in mpmath, and coverage by sums over every outcome."""

from itertools import pairwise, product
from math import comb, factorial, prod

import mpmath as mp
import numpy as np
from scipy.integrate import dblquad

from tests.oracles import square


def _z(alpha):
    return -mp.sqrt(2) * mp.erfinv(mp.mpf(alpha) - 1)


def _larger_root(a, b, c):
    return (mp.sqrt(b * b - 4 * a * c) - b) / (2 * a)


def _moments(contrast, theta, a, b, c, d):
    n = mp.mpf(a + b + c + d)
    x1, x2, s = a + b, a + c, (a + b + c) / n
    if contrast == "difference":
        q = _larger_root(2 * n, (2 * n - b + c) * theta - b - c, -c * theta * (1 - theta))
        r = q + theta
        third = theta - 3 * theta * (q + r) + 2 * theta**3
        return (b - c) / n - theta, (q + r - theta**2) / n, third / n**2
    q = _larger_root(n * (1 + theta), theta**2 * x2 - x1 - 2 * c, c * (1 - theta) * s)
    r = _larger_root(n * (1 + 1 / theta), x1 / theta**2 - x2 - 2 * b, b * (1 - 1 / theta) * s)
    variance = (1 - theta) ** 2 * (s - q - r) + r + theta**2 * q
    third = (1 - theta) ** 3 * (s - q - r) + r - theta**3 * q
    return (x1 - theta * x2) / n, variance / n, third / n**2


@mp.workdps(120)
def score_lower(method, contrast, counts, alpha):
    """The least value that `score` or `scas` accepts, by a scan from the end and bisection."""
    a, b, c, _ = counts
    n, z, is_ratio = sum(counts), _z(alpha), contrast == "ratio"

    def value(u):
        return mp.exp(u) if is_ratio else mp.tanh(u)

    def accepts(u):
        score, variance, third = _moments(contrast, value(u), *counts)
        if method == "scas":
            variance *= mp.mpf(n) / (n - 1)
            score -= (z * z - 1) * third / (6 * variance)
        return score <= z * mp.sqrt(variance)

    if (a + b == 0 if is_ratio else c == n) or (method == "scas" and n == 1) or accepts(-45):
        return 0.0 if is_ratio else -1.0
    # The scan closes in on no effect and on the estimate, where the accepted values may be few.
    estimate = mp.log((a + b) / mp.mpf(a + c or 1)) if is_ratio else mp.atanh(mp.mpf(b - c) / n)
    steps = [side * 45 * mp.mpf(0.8) ** k for side in (-1, 1) for k in range(130)]
    centres = [0, estimate] if mp.isfinite(estimate) else [0]
    grid = sorted(u for centre in centres for step in steps if abs(u := centre + step) <= 45)
    place = next(i for i, u in enumerate(grid) if accepts(u))
    low, high = grid[place - 1], grid[place]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if accepts(middle) else (middle, high)
    return float(value(high))


@mp.workdps(30)
def melded_below(value, b, c, n):
    """P(T (2B - 1) ≤ value) of Fay and Lumbard, for b > 0 and b + c < n. One of b, c is small."""
    m, value = b + c, mp.mpf(value)
    first, second = (m, n - m + 1) if value > 0 else (m + 1, n - m)
    log_beta = mp.loggamma(first) + mp.loggamma(second) - mp.loggamma(first + second)

    def integrand(t):
        x = min(max((1 + value / t) / 2, 0), 1)
        counts = range(b, m + 1) if c <= b else range(b)
        tail = mp.fsum(mp.binomial(m, k) * x**k * (1 - x) ** (m - k) for k in counts)
        density = t ** (first - 1) * (1 - t) ** (second - 1) / mp.exp(log_beta)
        return density * (tail if c <= b else 1 - tail)

    mean, spread = mp.mpf(first) / (n + 1), mp.sqrt(first * second / (n + 1)) / (n + 1)
    cuts = [mean + k * spread for k in (-30, -12, -6, -3, -1, 1, 3, 6, 12, 30, 90)]
    cuts += [abs(value) * (1 + k / mp.mpf(m)) for k in (0, 1, 4, 16, 64, 256)]
    return float(mp.quad(integrand, [0, *sorted(t for t in cuts if 0 < t < 1), 1]))


def outcomes(n):
    return [(*each, n - sum(each)) for each in product(range(n + 1), repeat=3) if sum(each) <= n]


def mass(counts, both, first, second):
    chances = both, first, second, 1 - both - first - second
    ways = factorial(sum(counts)) // prod(map(factorial, counts))
    return ways * prod(p**k for p, k in zip(chances, counts, strict=True))


def greatest_miss(n, lower, upper):
    """The supremum of the non-coverage of a difference, for limits at [first, second]."""
    b, c = np.nonzero(np.add.outer(range(n + 1), range(n + 1)) <= n)
    ways = np.array([comb(n, i) * comb(n - i, j) for i, j in zip(b, c, strict=True)], dtype=float)

    def probability(missing, p_first, p_second):
        p_first, p_second = np.asarray(p_first)[..., None], np.asarray(p_second)[..., None]
        rest = np.maximum(1 - p_first - p_second, 0)
        return (p_first**b * p_second**c * rest ** (n - b - c)) @ (missing * ways)

    def point(contrast, value, along):
        least = along * (1 - np.abs(value)) / 2
        return least + np.maximum(value, 0), least + np.maximum(-value, 0)

    return square.greatest_miss("difference", lower[b, c], upper[b, c], probability, point)


def chance_below(contrast, counts, limit):
    """P(contrast < limit), if the cells' probabilities are Dirichlet with the counts plus 1."""
    a, b, c, d = counts
    # The cell that the contrast does not need is summed out: into the rest, or by scaling.
    rest = a if contrast == "ratio" else a + d + 1
    scale = factorial(b + c + rest + 2) / (factorial(b) * factorial(c) * factorial(rest))

    def least_second(first):
        if contrast == "difference":
            edge = first - limit
        else:
            edge = 1 - limit * (1 - first) if contrast == "ratio" else first / limit
        return min(max(edge, 0), 1 - first)

    def density(second, first):
        return scale * first**b * second**c * (1 - first - second) ** rest

    if limit in ((-1, 1) if contrast == "difference" else (0, np.inf)):
        return float(limit > 0)
    if contrast == "difference":
        kinks = [limit, (1 + limit) / 2]
    else:
        kinks = [1 - 1 / limit, limit / (1 + limit)]
    cuts = sorted({0, 1, *(k for k in kinks if 0 < k < 1)})
    pieces = pairwise(cuts)
    return sum(dblquad(density, *piece, least_second, lambda x: 1 - x)[0] for piece in pieces)
