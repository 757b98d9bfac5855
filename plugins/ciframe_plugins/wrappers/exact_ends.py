"""A wrapper that gives any method exact limits at x = 0 and x = n."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.approximate.likelihood_ratio import likelihood_ratio
from ciframe_plugins.exact.clopper_pearson import with_exact_ends
from ciframe_plugins.wrappers.wrapping import Wrapper

_INHERITED = ciframe.Claim.set_of("equivariant", "gap-free", "nested", "contains-estimate")


@attrs.frozen
class ExactEnds(Wrapper):
    """Gives `base` Clopper-Pearson's interval at x = 0 and x = n.

        L(0) = 0, U(0) = 1 - (α/2)^(1/n), and their mirror images at x = n

    Boundary: that rule is all that it changes.

    Advice: it mends a method that is too short at the ends. On `likelihood-ratio` it gives the
    boundary-modified likelihood-ratio interval. It can shorten a strict base, so it is not strict.
    """

    base: ciframe.Procedure = likelihood_ratio

    name = "exact-ends"
    reference = "Agresti and Coull's comment on Brown, Cai and DasGupta (2001)"

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        return _INHERITED & ciframe.traits(self.base).claims

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return with_exact_ends(x, n, alpha, *ciframe.bounds(self.base, x, n, alpha))

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        table = ciframe.limits(self.base, n, alpha)
        x, trials = np.arange(n + 1.0), np.full(n + 1, float(n))
        lower, upper = with_exact_ends(x, trials, alpha, table.lower, table.upper)
        return ciframe.Limits(n, alpha, lower, upper, [gap for gap in table.gaps if 0 < gap.x < n])


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [ExactEnds()]
