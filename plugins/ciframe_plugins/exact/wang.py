"""Wang's interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Refinement
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit
from ciframe_plugins.exact.mirroring import mirrored_table


@attrs.frozen
class Wang(ciframe.Tabulated):
    """Clopper-Pearson, squeezed from the middle count outward until nothing can move.

        for x = ⌊n/2⌋ down to 0, raise L(x) and then lower U(x) as far as coverage allows

    Each move is mirrored, and drags along any limit that it would pass. No limit can pass the
    one-sided Clopper-Pearson limit, as coverage fails there.

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: strict and admissible, and it favours the middle counts. On average it is a little
    longer than `lco`.
    """

    name = "wang"
    reference = "Wang (2014), as in R's ExactCIone"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "contains-estimate"
    )
    domain = ciframe.Domain(max_table_n=100_000, min_alpha=1e-15)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        lower = clopper_pearson_logit(np.arange(1.0, n + 1), np.full(n, float(n)), alpha)
        refinement = Refinement(lower, alpha)
        for x in range(n // 2, -1, -1):
            if x > 0:
                refinement.raise_limit(x, drag=True)
            refinement.raise_limit(n - x, drag=True)
        return mirrored_table(refinement.lower, alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Wang()]
