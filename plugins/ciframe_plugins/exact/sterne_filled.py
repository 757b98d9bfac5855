"""Sterne's interval, with its gaps filled."""

from functools import partial

import ciframe
from ciframe.numerics import Floats, Pair, cusp, invert_test, mirrored


@ciframe.procedure(
    "sterne-filled",
    claims={"strict", "equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Sterne (1954); Reiczigel (2003); Schilling and Doi (2014), section 3.2",
    aliases=["minlike", "binom-test"],
    domain=ciframe.Domain(max_n=10**10, min_alpha=1e-15),
    thread_safe=True,
)
def sterne_filled(x: Floats, n: Floats, alpha: float) -> Pair:
    """The outer limits of Sterne's set.

        the least and greatest p with P(a count is no likelier than x) > α

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: it goes with the usual two-sided exact binomial test: it holds every p that the test
    accepts. It is strict, nested and very nearly shortest.
    """
    return mirrored(partial(invert_test, tie=cusp), x, n, alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [sterne_filled]
