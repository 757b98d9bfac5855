"""Coverage for two samples by brute force: each strip on its own, with scipy's optimiser."""

from itertools import pairwise
from math import comb

import numpy as np
from numpy.polynomial import Polynomial
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.special import expit, logit


def masses(n, p):
    x, p = np.arange(n + 1), np.asarray(p)[..., None]
    return np.array([comb(n, k) for k in x], dtype=float) * p**x * (1 - p) ** (n - x)


def probability(chosen, p1, p2):
    first, second = masses(chosen.shape[0] - 1, p1), masses(chosen.shape[1] - 1, p2)
    return (first @ chosen * second).sum(axis=-1)


def _point(contrast, value, along):
    """From a difference or the log of a ratio, and a place from 0 to 1 on its line."""
    if contrast == "odds-ratio":
        middle = (np.abs(value) / 2 + 30) * (2 * along - 1)
        return expit(middle + value / 2), expit(middle - value / 2)
    if contrast == "ratio":
        return along * np.exp(np.minimum(value, 0)), along * np.exp(np.minimum(-value, 0))
    least = along * (1 - np.abs(value))
    return least + np.maximum(value, 0), least + np.maximum(-value, 0)


def greatest_miss(contrast, lower, upper, probability=probability, point=_point):
    """The supremum of the non-coverage. Another design gives its own probability and points."""
    ends = [-1, 0, 1] if contrast == "difference" else [0, 1e-9, 1e-3, 1, 1e3, 1e9, np.inf]
    cuts = np.unique([*lower.ravel(), *upper.ravel(), *ends])
    starts = []
    for low, high in pairwise(cuts):
        missing = ((lower >= high) | (upper <= low)).astype(float)
        span = (
            (low, high) if contrast == "difference" else np.log(np.clip([low, high], 1e-40, 1e40))
        )
        width = span[1] - span[0]
        across, along = np.linspace(0, 1, 2 + int(min(width * 100, 150))), np.linspace(0, 1, 801)

        def miss(share, along, missing=missing, start=span[0], width=width):
            return probability(missing, *point(contrast, start + share * width, along))

        grid = miss(across[:, None], along)
        for part in np.array_split(np.arange(along.size), 16):
            # Each edge of the strip may have a peak of its own, too close for the grid to rank.
            for i in {0, grid[:, part].max(axis=1).argmax(), across.size - 1}:
                j = part[grid[i, part].argmax()]
                starts.append((grid[i, j], miss, [across[i], along[j]]))
    best = seen = max(value for value, _, _ in starts)
    for value, miss, start in starts:
        if 0 < 0.99 * seen < value and best < 1 - 1e-12:
            options = {"ftol": 1e-15, "gtol": 1e-11}
            found = minimize(
                lambda at, miss=miss: -miss(*at) / seen,
                start,
                method="L-BFGS-B",
                jac="3-point",
                bounds=[(0, 1)] * 2,
                options=options,
            )
            best = max(best, -found.fun * seen)
    return best


def mean_coverage(contrast, lower, upper):
    """For each pair of counts, its probability integrated over the band that it covers."""
    n1, n2 = lower.shape[0] - 1, lower.shape[1] - 1

    def p1_at(limit, p2):
        if contrast == "difference":
            return np.clip(p2 + limit, 0, 1)
        with np.errstate(divide="ignore"):
            return min(limit * p2, 1) if contrast == "ratio" else expit(logit(p2) + np.log(limit))

    def below(x1, x2, limit):
        first = Polynomial([0, 1]) ** x1 * Polynomial([1, -1]) ** (n1 - x1) * comb(n1, x1)
        integral = first.integ()
        kinks = [-limit, 1 - limit] if contrast == "difference" else [1 / (limit + 1e-300)]
        near_ends = [p for k in range(1, 12) for p in (10.0**-k, 1 - 10.0**-k)]
        points = [p for p in kinks + near_ends * (contrast == "odds-ratio") if 0 < p < 1]

        def integrand(p2):
            return integral(p1_at(limit, p2)) * comb(n2, x2) * p2**x2 * (1 - p2) ** (n2 - x2)

        return quad(integrand, 0, 1, points=points or None, epsabs=1e-12, limit=200)[0]

    return sum(below(*x, upper[x]) - below(*x, lower[x]) for x in np.ndindex(lower.shape))
