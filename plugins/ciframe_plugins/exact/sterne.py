"""Sterne's confidence sets."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, likeliest_sets, outward
from ciframe_plugins.exact.mirroring import mirrored_table
from ciframe_plugins.exact.opposite_tail import two_sided
from ciframe_plugins.exact.sterne_filled import no_likelier, sterne_filled


@attrs.frozen
class Sterne(ciframe.Formula):
    """At each p, accept the likeliest counts until they hold 1 - α.

        the p with P(a count is no likelier than x) > α

    Boundary: L(0) = 0 and U(n) = 1. A set can have a gap: a table lists them, and a single
    interval gives the outer limits.

    Advice: the shortest sets with a guarantee, but not always intervals. `lco` is as short and has
    no gaps.
    """

    name = "sterne"
    reference = "Sterne (1954); Schilling and Doi (2014), section 3.1"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "monotone-x", "nested", "shortest", "contains-estimate"
    )
    domain = sterne_filled.domain
    thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return sterne_filled.bounds(x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return two_sided(x, n, p, no_likelier)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        lower, start, stop = likeliest_sets(n, alpha)
        rows = np.flatnonzero(start < stop)
        x = np.concatenate([rows + 1, n - rows - 1])
        start, stop = np.append(start[rows], -stop[rows]), np.append(stop[rows], -start[rows])
        # A gap's stop is a lower limit of what follows, and its start an upper limit.
        stop, start = outward(stop, start)
        gaps = [ciframe.Gap(*gap) for gap in zip(x, start, stop, strict=True) if gap[1] < gap[2]]
        return attrs.evolve(mirrored_table(lower, alpha), gaps=gaps)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Sterne()]
