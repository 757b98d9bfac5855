"""The exact methods against brute force, at unusual levels and n in the hundreds."""

from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import settings
from scipy import stats
from scipy.special import expit

import ciframe
from ciframe_plugins.exact import blaker_vos_hudson
from tests.oracles import grids, inverted_tests, refinements

CASES = [
    *[(n, alpha) for n in (1, 2, 3, 8, 13, 20, 21) for alpha in (0.47, 0.1, 0.0371, 0.0008)],
    (37, 0.3),
    (57, 1e-6),
    (64, 0.0615),
    (100, 0.05),
    (151, 0.173),
    (240, 0.0123),
]


@pytest.mark.parametrize(("n", "alpha"), CASES)
@pytest.mark.sampled(3)
def test_shortest_methods_agree_with_a_scan_of_p(n, alpha):
    for method, oracle in {
        "lco": grids.lco,
        "crow": grids.crow,
        "blyth-still": grids.blyth_still,
    }.items():
        table = ciframe.limits(method, n, alpha)
        assert np.abs([table.lower, table.upper] - oracle(n, alpha)).max() <= grids.STEP, method
        least = grids.least_average_length(n, alpha)
        assert table.lengths.mean() == pytest.approx(least, abs=grids.STEP)

    accepted = np.zeros((n + 1, 2 * grids.STEPS), dtype=bool)
    p = np.append(grids.GRID, 1 - grids.GRID[::-1])
    for x, start, stop in zip(*ciframe.limits("sterne", n, alpha).segments(), strict=True):
        accepted[x] |= (start <= p) & (p <= stop)
    assert np.array_equal(accepted, grids.sterne_accepts(n, alpha))


def some_counts(n):
    return sorted({*range(min(n, 8) + 1), *np.linspace(0, n, 7).astype(int).tolist(), n - 1})


@pytest.mark.parametrize(
    ("method", "ranking", "discount"),
    [
        ("sterne-filled", inverted_tests.likelihood, 0),
        ("blaker", inverted_tests.smaller_tail, 0),
        ("blaker-mid-p", inverted_tests.smaller_tail, 0.5),
        ("likelihood-ratio-exact", inverted_tests.likelihood_ratio, 0),
    ],
)
def test_inverted_tests_agree_with_their_p_values(method, ranking, discount):
    for n, alpha in CASES[:: 1 if settings().max_examples > 100 else 3]:
        table = ciframe.limits(method, n, alpha)
        for x in some_counts(n):
            expected = inverted_tests.lower_limit(ranking, x, n, alpha, discount)
            assert table.lower[x] == pytest.approx(expected, rel=1e-9, abs=0), (x, n, alpha)
            assert table.upper[n - x] == pytest.approx(1 - expected, rel=1e-9), (x, n, alpha)


@pytest.mark.parametrize(("x", "n", "upper"), [(29, 99, 0.3929079), (59, 355, 0.2090809)])
def test_blaker_goes_past_an_inner_crossing(x, n, upper):
    """The figures are from the manual of R's BlakerCI."""
    assert ciframe.interval(x, n, "blaker").upper == pytest.approx(upper, abs=5e-8)


@pytest.mark.parametrize(
    ("x", "n", "alpha"),
    [(6, 13, 0.05), (3, 7, 0.31), (11, 40, 0.0123), (39, 120, 0.17), (5, 5, 0.1)],
)
@pytest.mark.sampled(2)
def test_vos_hudson_is_the_least_of_blakers_limits(x, n, alpha):
    expected = inverted_tests.vos_hudson_lower_limit(x, n, alpha)
    assert ciframe.interval(x, n, "blaker-vos-hudson", alpha).lower == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("alpha", [0.5, 0.37, 0.2, 0.11, 0.05, 0.004])
def test_vos_hudson_skips_no_size_that_matters_for_a_rare_outcome(alpha):
    n, m = 150, np.arange(150, 600)
    x = np.r_[1:25, n - 24 : n + 1]
    every = ciframe.interval(-(-x[:, None] * m // n), m, "blaker", alpha).lower
    found = ciframe.interval(x, n, "blaker-vos-hudson", alpha).lower
    assert found == pytest.approx(every.min(axis=1), rel=1e-12, abs=0)


def test_vos_hudson_tries_few_sizes_for_a_rare_outcome(monkeypatch):
    sizes, limit = [], blaker_vos_hudson.clopper_pearson_logit

    def counted(y, m, alpha):
        sizes.append(m.size)
        assert sum(sizes) < 5_000
        return limit(y, m, alpha)

    monkeypatch.setattr(blaker_vos_hudson, "clopper_pearson_logit", counted)
    ciframe.interval([0, 1, 7], 10**7, "blaker-vos-hudson", 0.5)
    assert sizes


@pytest.mark.parametrize(("n", "alpha"), CASES)
def test_refinements_agree_with_moving_each_limit(n, alpha):
    casella = refinements.casella(refinements.clopper_pearson_lower(n, alpha), alpha)
    for method in ("blyth-still-casella", "refined"):
        assert ciframe.limits(method, n, alpha).lower == pytest.approx(casella, abs=1e-9)
    wang = refinements.wang(n, alpha)
    assert ciframe.limits("wang", n, alpha).lower == pytest.approx(wang, abs=1e-9)


def test_casellas_single_pass_is_not_always_shortest():
    length = ciframe.evaluate("blyth-still-casella", 21, 0.1).average_length
    assert length / grids.least_average_length(21, 0.1) - 1 == pytest.approx(0.0022, abs=5e-5)


@pytest.mark.parametrize(
    "method", ["lco", "sterne", "crow", "blyth-still", "blaker", "wang", "refined"]
)
@pytest.mark.parametrize("n", [2, 5, 11])
@pytest.mark.sampled(2)
def test_no_hole_opens_when_the_level_is_the_height_of_a_peak_or_a_cusp(method, n):
    for j, k in combinations(range(n + 1), 2):
        cusp = expit(np.log(comb(n, j) / comb(n, k)) / (k - j))
        heights = [stats.binom.pmf(range(j, k), n, cusp).sum()]
        if k < n:
            peak = expit(np.log(comb(n - 1, j) / comb(n - 1, k)) / (k - j))
            heights.append(stats.binom.pmf(range(j + 1, k + 1), n, peak).sum())
        for alpha in (1 - height for height in heights if 0.5 <= height < 0.999 and j + k <= n):
            for near in (alpha, np.nextafter(alpha, 0), np.nextafter(alpha, 1)):
                evaluation = ciframe.evaluate(ciframe.limits(method, n, near))
                assert evaluation.max_miss <= near * (1 + 1e-9), near
