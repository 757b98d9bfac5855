"""The law of X1 given X1 + X2, which is Fisher's noncentral hypergeometric."""

from typing import NamedTuple

import numpy as np

from ciframe.numerics import Floats, Pair
from ciframe.two_sample import Contrast
from ciframe_plugins.two_sample.moments import restricted_rates

_TERMS_AT_ONCE = 2**16


class Tails(NamedTuple):
    """P(X1 < x1), P(X1 = x1) and P(X1 > x1), each with its own digits."""

    below: Floats
    at: Floats
    above: Floats


@np.errstate(all="ignore")
def conditional_tails(x1: Floats, n1: Floats, x2: Floats, n2: Floats, odds_ratio: Floats) -> Tails:
    """The tails at each table's own x1, for flat arrays."""
    centre, spread = centre_and_spread(x1, n1, x2, n2, odds_ratio)
    # Even for a Poisson count, the terms this far from the centre underflow.
    distance = np.minimum(np.abs(x1 - centre), 39 * spread + 300)
    # Further from x1 the terms are below 1e-17 of the tail.
    reach = distance + 9 * spread + 25
    least_margin = np.minimum(np.minimum(n1, n2), np.minimum(x1 + x2, (n1 - x1) + (n2 - x2)))
    terms = (2 ** np.ceil(np.log2(np.clip(least_margin, 1, reach)))).astype(int)
    tails = np.empty((3, x1.size))
    for size in np.unique(terms).tolist():
        alike, step = np.flatnonzero(terms == size), _TERMS_AT_ONCE // size + 1
        for start in range(0, alike.size, step):
            rows = alike[start : start + step]
            table = x1[rows], n1[rows], x2[rows], n2[rows]
            counts, masses = conditional_masses(*table, odds_ratio[rows], centre[rows], size)
            observed = x1[rows, None]
            parts = counts < observed, counts == observed, counts > observed
            tails[:, rows] = [(masses * part).sum(axis=1) for part in parts]
    return Tails(*tails)


@np.errstate(all="ignore")
def centre_and_spread(x1: Floats, n1: Floats, x2: Floats, n2: Floats, odds_ratio: Floats) -> Pair:
    """A possible count at the mode or beside it, and about the standard deviation."""
    p1, q1, p2, q2 = restricted_rates(Contrast.ODDS_RATIO, x1, n1, x2, n2, odds_ratio)
    cells = np.array([n1 * p1, n1 * q1, n2 * p2, n2 * q2])
    return np.round(cells[0]), (1 / (cells + 0.5)).sum(axis=0) ** -0.5


@np.errstate(all="ignore")
def conditional_masses(
    x1: Floats, n1: Floats, x2: Floats, n2: Floats, odds_ratio: Floats, centre: Floats, terms: int
) -> Pair:
    """For each table, a row of the counts within `terms` of `centre`, and a row of their masses.

    The masses add up to 1, and are 0 for impossible counts. They are built outward from `centre`,
    which must be near the mode if none is to overflow.
    """
    shift = centre - x1
    a, b, c, d = np.array([centre, n1 - centre, x2 - shift, n2 - x2 + shift])[:, :, None]
    theta, j = odds_ratio[:, None], np.arange(terms + 0.0)
    rise = np.maximum(b - j, 0) * np.maximum(c - j, 0) / ((a + j + 1) * (d + j + 1))
    fall = np.maximum(a - j, 0) * np.maximum(d - j, 0) / ((b + j + 1) * (c + j + 1))
    up = np.where(rise > 0, rise * theta, 0).cumprod(axis=1)
    down = np.where(fall > 0, fall / theta, 0).cumprod(axis=1)
    weights = np.hstack([down[:, ::-1], np.ones(a.shape), up])
    return a + np.arange(-terms, terms + 1.0), weights / weights.sum(axis=1, keepdims=True)
