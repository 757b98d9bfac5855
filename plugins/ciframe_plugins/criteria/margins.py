"""How near a case comes to breaking each property, which steers the search of the kit."""

import numpy as np

from ciframe import Case, Claim, Limits
from ciframe.numerics import Floats


def _strict(case: Case) -> float:
    return 1 - case.evaluation.max_miss / case.limits.alpha


def _monotone_x(case: Case) -> float:
    ends = _ends(case.limits)
    return _room(ends[:, :-1], ends[:, 1:])


def _monotone_n(case: Case) -> float:
    now, then = _ends(case.limits), _ends(case.next_limits)
    return min(_room(then[:, :-1], now), _room(now, then[:, 1:]))


def _nested(case: Case) -> float:
    limits, wider = case.limits, case.wider_limits
    room = min(_room(wider.lower, limits.lower), _room(limits.upper, wider.upper))
    return room / float(np.log(limits.alpha / wider.alpha))


def _contains_estimate(case: Case) -> float:
    limits = case.limits
    estimate = np.arange(limits.n + 1) / limits.n
    return min(_room(limits.lower, estimate), _room(estimate, limits.upper))


def _ends(limits: Limits) -> Floats:
    return np.array([limits.lower, limits.upper])


def _room(small: Floats, large: Floats) -> float:
    """The least difference, for its distance from 0 or 1. Limits pinned there have none."""
    free = (small > 0) & (large < 1)
    scale = np.minimum(np.maximum(small, large), 1 - np.minimum(small, large))
    return float(np.min((large - small)[free] / scale[free], initial=np.inf))


MARGINS = {
    Claim.STRICT: _strict,
    Claim.MONOTONE_X: _monotone_x,
    Claim.MONOTONE_N: _monotone_n,
    Claim.NESTED: _nested,
    Claim.CONTAINS_ESTIMATE: _contains_estimate,
}
