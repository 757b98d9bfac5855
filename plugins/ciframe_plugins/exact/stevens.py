"""Stevens' randomised interval, for a given draw."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, outward
from ciframe_plugins.exact.mid_p import shared_tail_logit


@attrs.frozen
class Stevens(ciframe.Formula):
    """Clopper-Pearson for the continuous statistic x + u, where u is between 0 and 1.

        P(X < x) + u P(X = x) is 1 - α/2 at L, and α/2 at U

    If u is drawn uniformly, afresh for each interval, each side misses with probability exactly
    α/2 at every p. ciframe never draws it: pass your own, as in `stevens:u=0.2876`. The claims and
    the measures are those of a fixed u, and the default of 1/2 gives `mid-p`.

    Boundary: a limit is 0 or 1 where its equation has no root. So x = 0 gives the point 0 if
    u ≤ α/2, and has L > 0 if u > 1 - α/2; likewise at x = n.

    Advice: a yardstick for theory and simulation. Two people with the same data get different
    intervals, so do not report it. No fixed u is strict, and only 1/2 is equivariant.
    """

    u: float = attrs.field(
        default=0.5, converter=float, validator=[attrs.validators.ge(0), attrs.validators.le(1)]
    )

    name = "stevens"
    reference = "Stevens (1950); Witting (1985)"
    equal_tails = thread_safe = True

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        claims = ciframe.Claim.set_of("gap-free", "monotone-x", "monotone-n", "nested")
        if self.u == 0.5:
            claims |= {ciframe.Claim.EQUIVARIANT}
        if 0.25 <= self.u <= 0.75:
            claims |= {ciframe.Claim.CONTAINS_ESTIMATE}
        return claims

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        lower = _lower_logit(x, n, alpha / 2, 1 - self.u)
        return outward(lower, -_lower_logit(n - x, n, alpha / 2, self.u))


def _lower_logit(x: Floats, n: Floats, tail: float, share: float) -> Floats:
    """The logit at which P(X > x) + share · P(X = x) = tail."""
    logits, inner = np.where(x > 0, np.inf, -np.inf), (x > 0) & (x < n)
    logits[inner] = shared_tail_logit(x[inner], n[inner], tail, share)
    if share > tail:
        logits[x == n] = _logit_of_log(-np.log1p((share - tail) / tail) / n[x == n])
    elif share < tail:
        logits[x == 0] = -_logit_of_log(np.log1p((share - tail) / (1 - share)) / n[x == 0])
    return logits


def _logit_of_log(log: Floats) -> Floats:
    return log - np.log(-np.expm1(log))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Stevens()]
