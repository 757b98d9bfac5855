"""Relative accuracy against mpmath, out to the edges of each stated range."""

import math
from functools import partial

import pytest
from hypothesis import settings

import ciframe
from tests.oracles import precise
from tests.oracles.precise import at_least, at_most, beta_cdf, beta_sf, mp

ACCURACY = 1e-10
SIZES = [1, 2, 7, 347, 10**4, 10**6, 10**9, 3 * 10**9, 10**12, 10**15]
ALPHAS = [0.5, 0.05, 0.0123, 1e-7, 1e-30][:: 1 if settings().max_examples > 100 else 2]


def counts(n):
    near = {k for k in (0, 1, 2, 3, 30, 1000, 10**5, n // 10) if k <= n // 2}
    return sorted({*near, n // 2, *(n - k for k in near)})


def cases(method, alphas=ALPHAS):
    domain = ciframe.traits(ciframe.get(method)).domain
    for n in SIZES:
        for alpha in (a for a in alphas if domain.admits(n, a)):
            lower, upper = ciframe.interval(counts(n), n, method, alpha)
            for row in zip(counts(n), lower.tolist(), upper.tolist(), strict=True):
                yield n, alpha, *row


def brackets(function, limit, target):
    """Whether the function passes the target within the stated accuracy of the limit."""
    ends = [function(min(mp.mpf(limit) * (1 + sign * ACCURACY), 1)) for sign in (-1, 1)]
    return min(ends) <= target <= max(ends)


@pytest.mark.parametrize("method", precise.CLOSED_FORMS)
def test_closed_forms(method):
    for n, alpha, x, lower, upper in cases(method):
        if method == "jeffreys-approx" and x in (0, n):
            expected = tuple(ciframe.interval(x, n, "jeffreys", alpha))
        else:
            expected = precise.closed_form(method, x, n, alpha)
        assert (lower, upper) == pytest.approx(expected, rel=ACCURACY, abs=1e-300), (x, n, alpha)


def posterior_tails(a, b):
    return (
        lambda x, n, p: beta_cdf(x + mp.mpf(a), n - x + mp.mpf(b), p),
        lambda x, n, p: beta_sf(x + mp.mpf(a), n - x + mp.mpf(b), p),
    )


def signed_root_tail(sign):
    def tail(x, n, p):
        return mp.ncdf(-mp.sqrt(precise.deviance(x, n, p)) * mp.sign(sign * (x - n * p)))

    return tail


def skewed_score_tail(sign, alpha):
    z = precise.normal_quantile(alpha / 2)

    def tail(x, n, p):
        if p == 1:
            return mp.mpf(sign > 0)
        spread = mp.sqrt(n * p * (1 - p))
        return mp.ncdf(-sign * ((x - n * p) / spread - (z**2 - 1) * (1 - 2 * p) / (6 * spread)))

    return tail


def power_divergence_tail(sign, power):
    power = mp.mpf(power)

    def tail(x, n, p):
        if p == 1:
            return mp.mpf(sign > 0)
        pairs = ((x, n * p), (n - x, n * (1 - p)))
        total = sum(k * ((k / mean) ** power - 1) for k, mean in pairs if k)
        root = mp.sqrt(2 * total / (power * (power + 1)))
        return mp.ncdf(-root * mp.sign(sign * (x - n * p)))

    return tail


def modified_root_tail(sign):
    def tail(x, n, p):
        if x in (0, n) or p == 1:
            return (at_least if sign > 0 else at_most)(x, n, p)
        r = mp.sqrt(precise.deviance(x, n, p)) * mp.sign(x - n * p)
        v = mp.log(x * (1 - p) / ((n - x) * p)) * mp.sqrt(mp.mpf(x) * (n - x) / n)
        return mp.ncdf(-sign * (r + mp.log(v / r) / r))

    return tail


def chernoff_tail(sign):
    return lambda x, n, p: mp.exp(-precise.deviance(x, n, p) / 2) if sign * (x - n * p) > 0 else 1


def robbins_tail(sign, a, b):
    """Half the likelihood over its mean, on one side of the estimate."""

    def log_beta(a, b):
        return mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)

    def tail(x, n, p):
        if sign * (x - n * p) <= 0 or p == 1:
            return mp.mpf(sign * (x - n * p) <= 0)
        mean = log_beta(x + mp.mpf(a), n - x + mp.mpf(b)) - log_beta(mp.mpf(a), mp.mpf(b))
        return mp.exp(x * mp.log(p) + (n - x) * mp.log1p(-p) - mean) / 2

    return tail


def both_sides(tail, *parameters):
    return tail(1, *parameters), tail(-1, *parameters)


TAILS = {
    "clopper-pearson": (at_least, at_most),
    "jeffreys": posterior_tails(0.5, 0.5),
    "bayes": posterior_tails(1, 1),
    "bayes:a=0.2,b=7.25": posterior_tails(0.2, 7.25),
    "mid-p": (
        lambda x, n, p: at_least(x, n, p) - precise.pmf(x, n, p) / 2,
        lambda x, n, p: at_most(x, n, p) - precise.pmf(x, n, p) / 2,
    ),
    "likelihood-ratio": (signed_root_tail(1), signed_root_tail(-1)),
    "chernoff": both_sides(chernoff_tail),
    "cressie-read": both_sides(power_divergence_tail, 2 / 3),
    "cressie-read:power=0": both_sides(signed_root_tail),
    "cressie-read:power=5": both_sides(power_divergence_tail, 5),
    "r-star": both_sides(modified_root_tail),
    "robbins": both_sides(robbins_tail, 0.5, 0.5),
    "robbins:a=0.2,b=7.25": both_sides(robbins_tail, 0.2, 7.25),
    "stevens:u=0.3": (
        lambda x, n, p: at_least(x, n, p) - precise.pmf(x, n, p) * 0.3,
        lambda x, n, p: at_most(x, n, p) - precise.pmf(x, n, p) * (1 - mp.mpf(0.3)),
    ),
}


@pytest.mark.parametrize("method", TAILS)
def test_limits_solve_their_equations(method):
    below, above = TAILS[method]
    for n, alpha, x, lower, upper in cases(method):
        case = (x, n, alpha)
        assert brackets(partial(below, x, n), lower, alpha / 2) if x else lower == 0, case
        assert brackets(partial(above, x, n), upper, alpha / 2) if x < n else upper == 1, case


@pytest.mark.parametrize("n", [10**6, 10**10, 10**12, 10**15])
@pytest.mark.parametrize("alpha", [0.05, 1e-30])
def test_clopper_pearson_is_strict_in_floats_at_any_n(n, alpha):
    for x in (1, 1000, n // 9, n // 2, n - 1000, n - 1):
        lower, upper = ciframe.interval(x, n, "clopper-pearson", alpha)
        assert max(at_least(x, n, lower), at_most(x, n, upper)) <= alpha / 2 * (1 + 1e-9), x


def test_scas_solves_its_equation_wherever_that_has_a_root():
    for n, alpha, x, lower, upper in cases("scas"):
        least = max((precise.normal_quantile(alpha / 2) ** 2 - 1) / 6, 0)
        for sign, limit, count, end in ((1, lower, x, 0), (-1, upper, n - x, 1)):
            tail = partial(skewed_score_tail(sign, alpha), x, n)
            assert brackets(tail, limit, alpha / 2) if count > least else limit == end, (
                x,
                n,
                alpha,
            )


def test_a_bounded_power_divergence_solves_its_equation_wherever_that_has_a_root():
    below, above = both_sides(power_divergence_tail, -0.5)
    for n, alpha, x, lower, upper in cases("cressie-read:power=-0.5"):
        for tail, limit, count, end in ((below, lower, x, 0), (above, upper, n - x, 1)):
            if count and below(count, n, mp.mpf("1e-200")) < alpha / 2:
                assert brackets(partial(tail, x, n), limit, alpha / 2), (x, n, alpha)
            else:
                assert limit == end, (x, n, alpha)


@pytest.mark.parametrize(("a", "b"), [(0.5, 0.5), (2, 3.5)])
def test_hpd_has_the_mass_and_equal_densities(a, b):
    for n, alpha, x, lower, upper in cases(f"hpd:a={a},b={b}", [0.5, 0.05, 1e-7]):
        if 2 * x > n:
            continue  # Floats near 1 are too coarse to weigh; the mirror images are checked below.
        first, second = x + mp.mpf(a), n - x + mp.mpf(b)
        if 1 - upper > 1e-6:
            outside = beta_cdf(first, second, lower) + beta_sf(first, second, upper)
            assert outside == pytest.approx(alpha, rel=1e-7), (x, n, alpha)
        if first <= 1:
            assert lower == 0
        elif 1 - upper > 1e-6:
            ratio = (first - 1) * mp.log(mp.mpf(upper) / lower)
            ratio += (second - 1) * (mp.log1p(-upper) - mp.log1p(-lower))
            assert abs(ratio) < 1e-7, (x, n, alpha)
        mirror = ciframe.interval(n - x, n, f"hpd:a={b},b={a}", alpha)
        assert (1 - mirror.upper, 1 - mirror.lower) == pytest.approx((lower, upper), abs=1e-15)


def last_count(holds, x, n, p):
    """The largest k < x that holds, or -1, by bisection about the count opposite x."""
    reach = 60 + int(0.02 * (x - n * p))
    low, high = max(int(2 * n * p - x) - reach, -1), min(int(2 * n * p - x) + reach, x - 1)
    assert low < 0 or holds(low)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low


def p_value(method, x, n, p):
    """For p below x/n."""
    tail = at_least(x, n, p)
    as_extreme = {
        "blaker": lambda k: at_most(k, n, p) <= tail,
        "likelihood-ratio-exact": lambda k: (
            k < n * p and precise.deviance(k, n, p) >= precise.deviance(x, n, p)
        ),
    }.get(method, lambda k: precise.log_pmf(k, n, p) <= precise.log_pmf(x, n, p))
    return tail + at_most(last_count(as_extreme, x, n, p), n, p)


LARGE = [(x, n) for n in (10**9, 10**10) for x in (1, 3, 1000, n // 7, n - 1000)]


@pytest.mark.parametrize("method", ["sterne", "sterne-filled", "blaker", "likelihood-ratio-exact"])
@pytest.mark.parametrize("alpha", [0.05, 1e-15])
def test_exact_tests_change_their_verdict_at_the_limit(method, alpha):
    for x, n in LARGE:
        lower = mp.mpf(ciframe.interval(x, n, method, alpha).lower)
        step = lower * (1e-10 if x <= 1000 else 1e-14)
        before, after = (p_value(method, x, n, lower + sign * step) for sign in (-1, 1))
        assert before <= alpha < after, (x, n)


@pytest.mark.parametrize("alpha", [0.05, 1e-15])
def test_lco_leaves_the_narrowest_curve_at_its_root_or_cusp(alpha):
    for x, n in LARGE:

        def cusp(j, k, n):
            return precise.expit(
                (precise.log_pmf(j, n, 0.5) - precise.log_pmf(k, n, 0.5)) / (k - j)
            )

        def miss(first, p, x=x, n=n):
            return at_most(first - 1, n, p) + at_least(x, n, p)

        def reaches(first, x=x, n=n):
            return first == 0 or miss(first, cusp(first - 1, x - 1, n - 1)) <= alpha

        lower = mp.mpf(ciframe.interval(x, n, "lco", alpha).lower)
        first, step = last_count(reaches, x, n, lower), lower * (1e-10 if x <= 1000 else 1e-14)
        assert lower - step < cusp(first, x, n)
        assert miss(first, lower - step) <= alpha
        assert lower + step > cusp(first, x, n) or miss(first, lower + step) > alpha


@pytest.mark.parametrize("method", ["clopper-pearson", "jeffreys", "mid-p", "likelihood-ratio"])
def test_levels_near_zero_are_computed_at_any_n(method):
    for n in SIZES:
        with pytest.warns(ciframe.CiframeWarning, match="not the level"):
            lower, upper = ciframe.interval(n // 2, n, method, alpha=0.999)
        assert abs(lower - n // 2 / n) < 1 / n + 1e-3 / math.sqrt(n)
        assert abs(upper - n // 2 / n) < 1 / n + 1e-3 / math.sqrt(n)
