"""The mid-P interval."""

import numpy as np

import ciframe
from ciframe.numerics import FAR, Floats, Pair, at_least, beta_logit, find_root, mirrored


@ciframe.procedure(
    "mid-p",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equations 15 and 16",
    aliases=["midp"],
    equal_tails=True,
    thread_safe=True,
)
def mid_p(x: Floats, n: Floats, alpha: float) -> Pair:
    """Clopper-Pearson, counting only half the probability of the observed count.

        L solves P(X > x) + P(X = x) / 2 = α/2, and U likewise

    Boundary: L(0) = 0, U(0) = 1 - α^(1/n), and their mirror images at x = n.

    Advice: a good compromise. It is not strict, but its coverage is seldom far below the level.
    """
    return mirrored(lambda x, n, alpha: shared_tail_logit(x, n, alpha / 2, 0.5), x, n, alpha)


def shared_tail_logit(x: Floats, n: Floats, tail: float, share: float) -> Floats:
    """The logit at which P(X > x) + share · P(X = x) = tail, for x > 0; at x = n, tail < share."""

    def excess(t: Floats, x: Floats, n: Floats) -> Pair:
        tails, slopes = at_least(np.array([x, x + 1]), np.array([n, n]), np.array([t, t]))
        mixed = share * tails[0] + (1 - share) * tails[1]
        return np.log(mixed / tail), (share * slopes[0] + (1 - share) * slopes[1]) / mixed

    # A fractional count differs from the mixture by min(x, n - x)^-1.5: below rounding at 1e10.
    logits = beta_logit(x + 1 - share, n - x + share, tail)
    smaller = np.minimum(x, n - x)
    rows = smaller < 1e10
    tolerance = 1e-7 / np.sqrt(1 + smaller[rows])
    logits[rows] = find_root(excess, -FAR, FAR, logits[rows], (x[rows], n[rows]), tolerance)
    return logits


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [mid_p]
