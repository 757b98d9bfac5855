"""Looking after every trial: the probability of ever missing p, summed over all paths."""

from itertools import product

import numpy as np
import pytest

import ciframe

PS = np.array([1e-4, 0.003, 0.02, 0.1, 0.3, 0.5, 0.77, 0.999])


def ever_misses(method, alpha, last):
    """For each p. A path carries its probability forward until an interval first misses."""
    p, alive, missed = PS[:, None], np.ones((PS.size, 1)), np.zeros(PS.size)
    for n in range(1, last + 1):
        alive = np.pad(alive * (1 - p), ((0, 0), (0, 1))) + np.pad(alive * p, ((0, 0), (1, 0)))
        table = ciframe.limits(method, n, alpha)
        misses = (p < table.lower) | (p > table.upper)
        missed += (alive * misses).sum(axis=1)
        alive[misses] = 0
    return missed


def test_the_recursion_adds_up_the_paths():
    tables, expected = [ciframe.limits("wilson", n, 0.2) for n in range(1, 9)], np.zeros(PS.size)
    for path in product((0, 1), repeat=8):
        looks = zip(tables, np.cumsum(path), strict=True)
        misses = np.any([(t.lower[x] > PS) | (t.upper[x] < PS) for t, x in looks], axis=0)
        expected += misses * PS ** sum(path) * (1 - PS) ** (8 - sum(path))
    assert ever_misses("wilson", 0.2, 8) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("method", "alpha", "last"), [("robbins", 0.05, 1000), ("robbins:a=1,b=9", 0.3, 200)]
)
def test_robbins_may_be_watched(method, alpha, last):
    missed = ever_misses(method, alpha, last)
    assert alpha / 2 < missed.max() <= alpha


def test_wilson_may_not():
    assert (ever_misses("wilson", 0.05, 1000) > 0.05).all()
