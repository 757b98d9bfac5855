"""The Blyth-Still-Casella interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Floats, Refinement
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit
from ciframe_plugins.exact.mirroring import mirrored_table


@attrs.frozen
class BlythStillCasella(ciframe.Tabulated):
    """Casella's refinement of Clopper-Pearson, as StatXact computes it.

        for x = n down to 1, raise L(x), and lower U(n - x) with it, as far as coverage allows

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: for agreement with StatXact. One pass does not always reach the least length, which
    `lco` and `blyth-still` do.
    """

    name = "blyth-still-casella"
    reference = "Casella (1986); Schilling and Doi (2014), section 5.1"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "contains-estimate"
    )
    domain = ciframe.Domain(max_table_n=100_000, min_alpha=1e-15)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        lower = clopper_pearson_logit(np.arange(1.0, n + 1), np.full(n, float(n)), alpha)
        return casella_table(lower, alpha)


def casella_table(lower: Floats, alpha: float) -> ciframe.Limits:
    """Refine the strict table whose lower limits for x = 1…n have these logits."""
    refinement = Refinement(lower, alpha)
    for x in range(lower.size, 0, -1):
        refinement.raise_limit(x, drag=False)
    return mirrored_table(refinement.lower, alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [BlythStillCasella()]
