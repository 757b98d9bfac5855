"""The Clopper-Pearson interval."""

import ciframe
from ciframe.numerics import LEAN, Floats, Pair, beta_logit, mirrored


@ciframe.procedure(
    "clopper-pearson",
    claims={
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    },
    reference="Clopper and Pearson (1934); Brown, Cai and DasGupta (2001), 4.2.1; Harte (2002)",
    aliases=["exact", "beta", "binom.test"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def clopper_pearson(x: Floats, n: Floats, alpha: float) -> Pair:
    """The values of p that neither exact one-sided test rejects at α/2.

        L solves P(X ≥ x) = α/2, and U solves P(X ≤ x) = α/2

    Boundary: L(0) = 0, U(0) = 1 - (α/2)^(1/n), and their mirror images at x = n.

    Advice: the right choice for a guaranteed one-sided bound, and free of every anomaly. As a
    two-sided interval it is longer than a guarantee needs: see `blaker` and `lco`.
    """
    return mirrored(lower_logit, x, n, alpha)


def lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    """The logit of the lower limit, for x > 0."""
    return beta_logit(x, n - x + 1, alpha / 2) - LEAN


def with_exact_ends(x: Floats, n: Floats, alpha: float, lower: Floats, upper: Floats) -> Pair:
    """Another method's limits, with Clopper-Pearson's at x = 0 and x = n."""
    lower, upper = lower.copy(), upper.copy()
    if (ends := (x == 0) | (x == n)).any():
        lower[ends], upper[ends] = mirrored(lower_logit, x[ends], n[ends], alpha)
    return lower, upper


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [clopper_pearson]
