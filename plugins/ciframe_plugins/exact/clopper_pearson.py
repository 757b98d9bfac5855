"""The Clopper-Pearson interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import LEAN, Floats, Pair, beta_logit, beta_tail, mirrored
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class ClopperPearson(ciframe.Formula):
    """The values of p that neither exact one-sided test rejects at α/2.

        L solves P(X ≥ x) = α/2, and U solves P(X ≤ x) = α/2

    Boundary: L(0) = 0, U(0) = 1 - (α/2)^(1/n), and their mirror images at x = n.

    Advice: the right choice for a guaranteed one-sided bound, and free of every anomaly. As a
    two-sided interval it is longer than a guarantee needs: see `blaker` and `lco`.
    """

    name = "clopper-pearson"
    aliases = ("exact", "beta", "binom.test")
    reference = "Clopper and Pearson (1934); Brown, Cai and DasGupta (2001), 4.2.1; Harte (2002)"
    claims = ciframe.Claim.set_of(
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(lower_logit, x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


clopper_pearson = ClopperPearson()


def lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    """The logit of the lower limit, for x > 0."""
    return beta_logit(x, n - x + 1, alpha / 2) - LEAN


def with_exact_ends(x: Floats, n: Floats, alpha: float, lower: Floats, upper: Floats) -> Pair:
    """Another method's limits, with Clopper-Pearson's at x = 0 and x = n."""
    lower, upper = lower.copy(), upper.copy()
    if (ends := (x == 0) | (x == n)).any():
        lower[ends], upper[ends] = mirrored(lower_logit, x[ends], n[ends], alpha)
    return lower, upper


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    return np.where(x > 0, beta_tail(x, failures + 1, p, q)[0], 1)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [clopper_pearson]
