"""The randomised interval, over all its draws."""

import pytest
from scipy.optimize import bisect

import ciframe
from tests.oracles import precise


@pytest.mark.parametrize(("n", "p"), [(1, 0.4), (6, 0.002), (6, 0.3), (6, 0.999)])
def test_a_uniform_draw_misses_on_each_side_with_exactly_half_of_alpha(n, p):
    def share_below(x, side):
        """The share of draws whose limit is below p. Limits rise with u."""

        def excess(u):
            return getattr(ciframe.interval(x, n, ciframe.get("stevens", u=u), 0.1), side) - p

        return 0 if excess(0) >= 0 else 1 if excess(1) < 0 else bisect(excess, 0, 1, xtol=1e-11)

    for side, expected in (("lower", 0.95), ("upper", 0.05)):
        below = sum(precise.pmf(x, n, p) * share_below(x, side) for x in range(n + 1))
        assert below == pytest.approx(expected, abs=1e-10)


def test_without_a_root_the_set_is_a_point():
    assert tuple(ciframe.interval(0, 5, "stevens:u=0.02")) == (0, 0)
    assert tuple(ciframe.interval(5, 5, "stevens:u=0.98")) == (1, 1)
