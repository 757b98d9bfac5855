"""The mid-P interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import (
    FAR,
    Floats,
    Pair,
    at_least,
    beta_logit,
    binomial_tail,
    find_root,
    mirrored,
)
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class MidP(ciframe.Formula):
    """Clopper-Pearson, counting only half the probability of the observed count.

        L solves P(X > x) + P(X = x) / 2 = α/2, and U likewise

    Boundary: L(0) = 0, U(0) = 1 - α^(1/n), and their mirror images at x = n.

    Advice: a good compromise. It is not strict, but its coverage is seldom far below the level.
    """

    name = "mid-p"
    aliases = ("midp",)
    reference = "Brown, Cai and DasGupta (2001), equations 15 and 16"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(lambda x, n, alpha: shared_tail_logit(x, n, alpha / 2, 0.5), x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


mid_p = MidP()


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


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    n = x + failures
    return (binomial_tail(x, n, p, q)[0] + binomial_tail(x + 1, n, p, q)[0]) / 2


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [mid_p]
