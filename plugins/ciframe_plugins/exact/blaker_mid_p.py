"""The mid-P version of Blaker's interval."""

import numpy as np

import ciframe
from ciframe.numerics import AcceptanceCurve, Floats, Pair, at_least, find_root, mirrored
from ciframe_plugins.exact.blaker import next_jump
from ciframe_plugins.exact.mid_p import shared_tail_logit


@ciframe.procedure(
    "blaker-mid-p",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Fagerland, Lydersen and Laake (2017), as in R's contingencytables",
    domain=ciframe.Domain(max_n=10**9, min_alpha=1e-15, max_alpha=0.7),
    thread_safe=True,
)
def blaker_mid_p(x: Floats, n: Floats, alpha: float) -> Pair:
    """Blaker's interval, counting only half the probability of the observed count.

        P(a count's smaller tail is no larger than that of x) - P(X = x) / 2 > α

    Boundary: L(0) = 0 and U(n) = 1. Where the accepted values have a gap, these are the outer
    limits.

    Advice: shorter than `blaker`, at the price of its guarantee.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    def excess(t: Floats, first: Floats, x: Floats, n: Floats) -> Pair:
        tails, slopes = AcceptanceCurve(first, x - 1, n).tails(t)
        beyond, rise = at_least(x + 1, n, t)
        p_value = tails[0] + (tails[1] + beyond) / 2
        return np.log(p_value / alpha), ((slopes[1] + rise) / 2 - slopes[0]) / p_value

    # The p-value is at most 2 P(X ≥ x) - P(X = x) / 2, and has that value after each jump.
    earliest = shared_tail_logit(x, n, alpha / 2, 0.75)
    first, limits = next_jump(x, n, alpha, earliest, at_least(x, n, earliest)[0])
    early = excess(limits, first, x, n)[0] > 0
    jump, args = limits[early], (first[early], x[early], n[early])
    limits[early] = find_root(excess, earliest[early], jump, jump, args, 1e-7 / (x - first)[early])
    return limits


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [blaker_mid_p]
