"""The optimal locally correct interval and its criterion, against the closed-form integral."""

import json
from functools import partial
from itertools import pairwise

import attrs
import numpy as np
import pytest

import ciframe
from tests.oracles import precise
from tests.oracles.precise import mp

NAME = "locally-correct"


def area(x, n, p):
    """The integral of P(X ≥ x) from 0 to p."""
    return p * precise.at_least(x, n, p) - x * precise.at_least(x + 1, n + 1, p) / (n + 1)


def next_limit(x, n, start, tail, guess):
    """By Newton's method. The equation is convex, and has one root beyond `start`."""
    before, p = area(x, n, start), mp.mpf(guess)
    for _ in range(2):
        p -= (area(x, n, p) - before - tail * (p - start)) / (precise.at_least(x, n, p) - tail)
    assert p - start > (guess - start) / 2
    return p


@pytest.mark.parametrize("alpha", [0.5, 0.05, 1e-7, 1e-30])
@pytest.mark.parametrize("n", [1, 2, 7, 30, 150])
def test_olc_follows_the_recursion(n, alpha):
    table, limit = ciframe.limits("olc", n, alpha), mp.zero
    for x in range(1, n + 1):
        limit = next_limit(x, n, limit, mp.mpf(alpha) / 2, table.lower[x])
        ours = table.lower[x], table.upper[n - x]
        assert ours == pytest.approx((limit, 1 - limit), rel=1e-10, abs=0), x


def test_olc_at_the_end_of_its_range():
    n, tail = 100_000, mp.mpf(0.05) / 2
    table = ciframe.limits("olc", n, 0.05)
    for first in (0, n // 2, n - 10):
        limit = 1 - mp.mpf(table.upper[n - first])
        for x in range(first + 1, first + 11):
            limit = next_limit(x, n, limit, tail, table.lower[x])
            ours = table.lower[x], table.upper[n - x]
            assert ours == pytest.approx((limit, 1 - limit), rel=1e-10, abs=0), x
    with pytest.raises(ciframe.RangeError):
        ciframe.interval(3, n + 1, "olc")


def verdict(method, *args, **keywords):
    return ciframe.diagnose(method, *args, criteria=[NAME], **keywords)[NAME]


def excesses(lower, tail):
    """By how much the mean of P(L > p) is above the tail, for each stretch where it is."""
    n = len(lower) - 1
    for start, stop in pairwise(map(mp.mpf, sorted({0, 1, *lower}))):
        counts = [x for x in range(n + 1) if lower[x] >= stop]
        areas = (precise.beta_cdf(x + 1, n - x + 1, p) for x in counts for p in (stop, start))
        mean = sum((-1) ** i * each for i, each in enumerate(areas)) / (n + 1) / (stop - start)
        if mean > tail:
            yield float(mean - tail)


def ragged(seed):
    rng = np.random.default_rng(seed)
    return ciframe.Limits(12, 0.1, *np.sort(rng.random((2, 13)), axis=0))


@pytest.mark.parametrize(
    "table",
    [
        partial(ciframe.limits, "wilson", 25, 0.05),
        partial(ciframe.limits, "wald", 9, 0.01),
        partial(ciframe.limits, "wilson", 12, 1e-12),
        partial(ciframe.limits, "mid-p", 3, 0.5),
        partial(ragged, 1),
        lambda: ciframe.Limits(200, 0.1, np.arange(201) // 100 * 0.49, np.full(201, 0.99)),
    ],
)
def test_the_check_finds_each_stretch_that_fails(table):
    table = table()
    mirror = [1 - mp.mpf(limit) for limit in table.upper[::-1]]
    expected = [
        *excesses(table.lower.tolist(), table.alpha / 2),
        *excesses(mirror, table.alpha / 2),
    ]
    found = [violation.amount for violation in verdict(table).violations]
    assert expected
    assert sorted(found) == pytest.approx(sorted(expected), rel=1e-9, abs=0)


@pytest.mark.parametrize("method", ["olc", "mid-p", "clopper-pearson"])
@pytest.mark.parametrize("bound", ["both", "upper"])
def test_the_methods_that_meet_it_at_high_levels(method, bound):
    found = verdict(method, [1, 2, 3, 10, 57], [0.1, 0.05, 1e-20], bound=bound)
    assert (found.holds, found.claimed) == (True, method == "olc")


@pytest.mark.parametrize("x", [1, 8, 20])
def test_no_limit_of_olc_can_move_inward(x):
    table = ciframe.limits("olc", 20)
    lower = table.lower * (1 + 1e-7 * (np.arange(21) == x))
    assert verdict(table).holds
    assert not verdict(attrs.evolve(table, lower=lower)).holds


@pytest.mark.parametrize("command", ["diagnose {} -n 1:3", "check {} -n 3"])
def test_only_olc_has_it_by_default(cli, command):
    def rows(words):
        status, out, _ = cli(f"{words} --format json")
        assert status == 0
        return {row["property"]: (row["claimed"], row["holds"]) for row in json.loads(out)}

    assert rows(command.format("olc"))[NAME] == (True, True)
    assert NAME not in rows(command.format("mid-p"))


def test_it_can_be_asked_for(cli):
    assert f"{NAME}: n = 5" in cli(f"diagnose jeffreys -n 5 --criterion {NAME}").out
    assert cli("diagnose jeffreys -n 5 --criterion local").status == 2
    advice = ciframe.recommend(5, require=[NAME])
    assert advice.excluded["jeffreys"].startswith(f"is not {NAME}: n = 5")
    assert [row["claims_all"] for row in advice.rows() if row["method"] == "olc"] == [True]


def test_a_criterion_costs_others_nothing_and_a_false_claim_of_it_fails(cli):
    seen = []

    def never(case):
        seen.append(case)
        return [ciframe.Violation(n=case.limits.n, alpha=case.limits.alpha, amount=1)]

    ciframe.register(ciframe.Criterion("never", never, claimed_by=[ciframe.get("wald")]))
    assert [cli(f"{verb} wilson -n 3").status for verb in ("diagnose", "check")] == [0, 0]
    assert not seen
    assert [cli(f"{verb} wald -n 3").status for verb in ("diagnose", "check")] == [1, 1]
