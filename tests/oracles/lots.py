"""A finite population by brute force in fractions, and its tails in mpmath."""

from fractions import Fraction
from functools import cache
from math import comb

import mpmath as mp


@cache
def masses(n, population, successes):
    ways = (comb(successes, x) * comb(population - successes, n - x) for x in range(n + 1))
    return [Fraction(each, comb(population, n)) for each in ways]


def equal_tails(n, population, successes, alpha):
    """The counts that are accepted. So for the next two."""
    mass = masses(n, population, successes)
    return [x for x in range(n + 1) if min(sum(mass[: x + 1]), sum(mass[x:])) > alpha / 2]


def blaker(n, population, successes, alpha):
    mass = masses(n, population, successes)
    smaller = [min(sum(mass[: x + 1]), sum(mass[x:])) for x in range(n + 1)]
    p = (sum(m for m, own in zip(mass, smaller, strict=True) if own <= tail) for tail in smaller)
    return [x for x, value in enumerate(p) if value > alpha]


def bartroff_lorden_wang(n, population, successes, alpha):
    first, last = _slid_runs(n, population, alpha)[min(successes, population - successes)]
    return range(first, last + 1) if 2 * successes <= population else range(n - last, n - first + 1)


@cache
def _slid_runs(n, population, alpha):
    half, runs = population // 2, []
    for successes in range(half + 1):
        mass = [*masses(n, population, successes), -1]  # At both ends, -1 is the neighbour.
        first = last = (n + 1) * (successes + 1) // (population + 2)
        while sum(mass[first : last + 1]) < 1 - alpha:
            if mass[first - 1] >= mass[last + 1]:
                first -= 1
            else:
                last += 1
        runs.append((first, last))
    for m in range(1, half + 1):
        runs[m] = tuple(end + max(runs[m - 1][0] - runs[m][0], 0) for end in runs[m])
    for m in reversed(range(half)):
        runs[m] = tuple(end - max(runs[m][1] - runs[m + 1][1], 0) for end in runs[m])
    if population % 2 == 0:
        mass = masses(n, population, half)
        least = next(c for c in range(n + 1) if sum(mass[: c + 1]) > alpha / 2)
        runs[half] = least, n - least
    return runs


def limits(accepted, n, population, alpha):
    """The lower limits and the upper, as counts."""
    sets = [accepted(n, population, successes, alpha) for successes in range(population + 1)]
    held = [[m for m, each in enumerate(sets) if x in each] for x in range(n + 1)]
    return [min(each) for each in held], [max(each) for each in held]


def misses(n, population, lower, upper):
    """For each number of successes, how often the interval is too low, and how often too high."""
    found = []
    for m in range(population + 1):
        mass = masses(n, population, m)
        low = sum(mass[x] for x in range(n + 1) if upper[x] < m)
        found.append((low, sum(mass[x] for x in range(n + 1) if lower[x] > m)))
    return found


def at_least(x, n, population, successes):
    """P(X ≥ x) for an x above the mean. A long sum is taken by Euler and Maclaurin's formula."""
    with mp.workdps(45):
        failures, log_all = population - successes, _log_comb(population, n)

        def mass(k):
            return mp.exp(_log_comb(successes, k) + _log_comb(failures, n - k) - log_all)

        spread = mp.sqrt(mp.mpf(n) * successes * failures * (population - n) / population**3)
        if spread > 3000:
            integral = mp.quad(mass, [x + k * spread for k in (0, 0.3, 1, 2, 4, 8, 14)])
            return integral + mass(x) / 2 - mp.diff(mass, x) / 12 + mp.diff(mass, x, 3) / 720
        total = term = mass(x)
        while term > total * mp.mpf(10) ** -30:
            term = term * (successes - x) * (n - x) / ((x + 1) * (failures - n + x + 1))
            total, x = total + term, x + 1
        return total


def _log_comb(n, k):
    return mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)
