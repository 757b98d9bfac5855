"""The length/coverage optimal interval."""

import ciframe
from ciframe.numerics import Floats, Pair, cusp, mirrored, narrowest_curve


@ciframe.procedure(
    "lco",
    claims={"strict", "equivariant", "gap-free", "monotone-x", "shortest", "contains-estimate"},
    reference="Schilling and Doi (2014), section 3.2",
    domain=ciframe.Domain(max_n=10**10, min_alpha=1e-15),
    thread_safe=True,
)
def lco(x: Floats, n: Floats, alpha: float) -> Pair:
    """The highest coverage among the strict procedures of least length.

    At each p it takes the highest acceptance curve of least span, or the next of that span where
    the highest would leave a gap. No grid is needed, because the rule is local. Let l be the
    largest count for which P(l ≤ X < x) reaches 1 - α at some p. Then

        L(x) = min(the last such p, the p at which l and x are equally likely)

    This form is checked against the paper's algorithm, not proved.

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: the best two-sided interval with a guarantee, if length matters most. Shortest
    intervals cannot be nested; for that, use `blaker`.
    """
    return mirrored(lower_logit, x, n, alpha)


def lower_logit(x: Floats, n: Floats, alpha: float | Floats) -> Floats:
    """The logit of the lower limit, for x > 0."""
    curve = narrowest_curve(x, n, alpha)
    return curve.held_until(cusp(curve.first, x, n), alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [lco]
