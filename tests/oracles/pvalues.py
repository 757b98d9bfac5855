"""P-values from the definitions of their tests, in mpmath."""

from functools import cache
from itertools import accumulate
from math import comb

from tests.oracles import precise
from tests.oracles.precise import HALF, mp

_TIE = 1 + mp.mpf(10) ** -30


def one_sided(method, x, n, p):
    """The p-values against a smaller p and against a greater, for 0 < x < n and 0 < p < 1."""
    p = mp.mpf(p)
    if method == "jeffreys":
        shapes = x + HALF, n - x + HALF
        return precise.beta_sf(*shapes, p), precise.beta_cdf(*shapes, p)
    if method in ("clopper-pearson", "mid-p"):
        spared = precise.pmf(x, n, p) / 2 if method == "mid-p" else 0
        return precise.at_most(x, n, p) - spared, precise.at_least(x, n, p) - spared
    z = {
        "wilson": (x - n * p) / mp.sqrt(n * p * (1 - p)),
        "wald": (x - n * p) / mp.sqrt(mp.mpf(x) * (n - x) / n),
        "likelihood-ratio": mp.sign(x - n * p) * mp.sqrt(precise.deviance(x, n, p)),
    }[method]
    return mp.ncdf(z), mp.ncdf(-z)


def _rank(test, k, n, p):
    """Smaller for a more extreme count."""
    if test == "sterne":
        return precise.pmf(k, n, p)
    return min(precise.at_most(k, n, p), precise.at_least(k, n, p))


def _opposite(test, x, n, p):
    """The greatest count below n p that is as extreme as an x above it, or -1."""
    low, high, own = -1, x, _rank(test, x, n, p) * _TIE
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _rank(test, middle, n, p) <= own else (low, middle)
    return low


def two_sided(test, x, n, p, *, filled=False):
    """For any n. To fill it, it looks back to the last jump alone."""
    p = mp.mpf(p)
    if x < n * p:
        with mp.workdps(400):
            x, p = n - x, 1 - p
    j = _opposite(test, x, n, p)
    points = [p]
    if filled and 0 <= j < x - 1:

        def log_ratio(s):
            return mp.log(_rank(test, j, n, s) / _rank(test, x, n, s))

        points.append(mp.findroot(log_ratio, (p, p * (1 - mp.mpf(0.01) / n)), tol=1e-40))
    return max(precise.at_most(j, n, s) + precise.at_least(x, n, s) for s in points)


def _ranks(test, n, p):
    pmf = [comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
    if test == "sterne":
        return pmf, pmf
    return pmf, list(map(min, accumulate(pmf), reversed(list(accumulate(reversed(pmf))))))


def by_sum(test, x, n, p):
    """The probability of every count that is as extreme as x."""
    pmf, ranks = _ranks(test, n, mp.mpf(p))
    return sum(each for each, rank in zip(pmf, ranks, strict=True) if rank <= ranks[x] * _TIE)


@cache
def _jumps(test, x, n):
    """Each p at which another count ties with x, and the p-value there."""
    found = []
    for k in set(range(n + 1)) - {x}:
        far, near = mp.mpf(k) / n, mp.mpf(x) / n
        for _ in range(45):
            middle = (far + near) / 2
            ranks = _ranks(test, n, middle)[1]
            far, near = (far, middle) if ranks[k] <= ranks[x] else (middle, near)
        found.append((near, by_sum(test, x, n, near)))
    return found


def least_unimodal(test, x, n, p):
    """The greatest p-value at p, or at any jump that is farther from x / n on the same side."""
    farther = (value for at, value in _jumps(test, x, n) if (at - p) * (p - mp.mpf(x) / n) > 0)
    return max([by_sum(test, x, n, p), *farther])
