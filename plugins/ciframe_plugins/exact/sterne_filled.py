"""Sterne's interval, with its gaps filled."""

from functools import partial

import attrs

import ciframe
from ciframe.numerics import Floats, Mask, Pair, cusp, invert_test, mirrored
from ciframe_plugins.exact.opposite_tail import two_sided


@attrs.frozen
class SterneFilled(ciframe.Formula):
    """The outer limits of Sterne's set.

        the least and greatest p with P(a count is no likelier than x) > α

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: it goes with the usual two-sided exact binomial test: it holds every p that the test
    accepts. It is strict, nested and very nearly shortest.
    """

    name = "sterne-filled"
    aliases = ("minlike", "binom-test")
    reference = "Sterne (1954); Reiczigel (2003); Schilling and Doi (2014), section 3.2"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"
    )
    domain = ciframe.Domain(max_n=10**10, min_alpha=1e-15)
    thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(partial(invert_test, tie=cusp), x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return two_sided(x, n, p, no_likelier, fill=cusp)


sterne_filled = SterneFilled()


def no_likelier(j: Floats, x: Floats, n: Floats, t: Floats) -> Mask:
    """Whether a count j < x is no likelier than x, at the logit t."""
    return cusp(j, x, n) <= t


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [sterne_filled]
