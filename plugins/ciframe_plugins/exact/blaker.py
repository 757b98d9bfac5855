"""Blaker's interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import (
    FAR,
    AcceptanceCurve,
    Floats,
    Mask,
    Pair,
    at_least,
    cusp,
    find_root,
    last_count,
    mirrored,
    opposite_count,
    symmetrically,
)
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit
from ciframe_plugins.exact.opposite_tail import two_sided


@attrs.frozen
class Blaker(ciframe.Formula):
    """The values of p that the test by the smaller tail accepts.

        P(a count's smaller tail is no larger than that of x) > α

    Boundary: L(0) = 0 and U(n) = 1. Where the accepted values have a gap, these are the outer
    limits.

    Advice: the best all-round interval with a guarantee. It lies inside Clopper-Pearson's, is
    nested, and at the usual levels is less than 1% longer than the shortest.
    """

    name = "blaker"
    reference = "Blaker (2000); Schilling and Doi (2014), section 5.2"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"
    )
    domain = ciframe.Domain(max_n=10**10, min_alpha=1e-15)
    thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(lower_logit, x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return two_sided(x, n, p, _no_larger_tail, fill=_equal_tails)


blaker = Blaker()


def lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    """The logit of the lower limit, for x > 0."""
    # The p-value is at most twice the tail of x, so nothing is accepted before this point.
    earliest = clopper_pearson_logit(x, n, alpha)
    first, jump = next_jump(x, n, alpha, earliest, np.full(x.size, alpha / 2))
    return AcceptanceCurve(first, x - 1, n).held_until(jump, alpha)


def next_jump(x: Floats, n: Floats, alpha: float, t: Floats, tail: Floats) -> Pair:
    """The next count whose lower tail falls to the upper `tail` of x after t, and where."""
    first = first_accepted(x, n, alpha, t, tail)
    return first, symmetrically(_equal_tails, first, x, n)


def first_accepted(x: Floats, n: Floats, alpha: float, t: Floats, tail: Floats) -> Floats:
    """The least count whose lower tail at t is above the upper `tail` of x."""

    def in_tail(first: Floats, n: Floats, t: Floats, tail: Floats) -> Mask:
        return at_least(n - first + 1, n, -t)[0] <= tail

    return last_count(in_tail, 0, x - 1, opposite_count(x, n, alpha), (n, t, tail))


def _equal_tails(j: Floats, k: Floats, n: Floats) -> Floats:
    def log_ratio(t: Floats, j: Floats, k: Floats, n: Floats) -> Pair:
        tails, slopes = AcceptanceCurve(j + 1, k - 1, n).tails(t)
        return np.log(tails[1] / tails[0]), slopes[1] / tails[1] + slopes[0] / tails[0]

    return find_root(log_ratio, -FAR, FAR, cusp(j, k, n), (j, k, n), tolerance=1e-7 / (k - j))


def _no_larger_tail(j: Floats, x: Floats, n: Floats, t: Floats) -> Mask:
    tails, _ = AcceptanceCurve(j + 1, x - 1, n).tails(t)
    return np.asarray(tails[0] <= tails[1])


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [blaker]
