"""Equal-tailed intervals under any beta prior."""

from typing import Any

import attrs

import ciframe
from ciframe.numerics import Floats, Pair, beta_logit, outward


def prior_weight(default: float) -> Any:
    """The attrs field for a parameter of a beta prior."""
    bounds = [attrs.validators.ge(1e-6), attrs.validators.le(1e9)]
    return attrs.field(default=default, converter=float, validator=bounds)


@attrs.frozen
class Bayes(ciframe.Formula):
    """Equal tails of the posterior under a Beta(a, b) prior.

        the α/2 and 1 - α/2 quantiles of Beta(x + a, n - x + b)

    Boundary: L(0) = 0 and U(n) = 1, unless `pin_ends` is false. `bayes:a=0.5,b=0.5,pin_ends=false`
    is the Jeffreys interval of statsmodels.

    Advice: for a real prior. With `pin_ends=false` it is a true credible interval, whose coverage
    falls to 0 near the ends. It is equivariant only if a = b.
    """

    a: float = prior_weight(1.0)
    b: float = prior_weight(1.0)
    pin_ends: bool = attrs.field(default=True, converter=attrs.converters.to_bool)

    name = "bayes"
    aliases = ("flat",)
    reference = "Brown, Cai and DasGupta (2001), section 3.1.3"
    equal_tails = fractional = thread_safe = True

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        claims = ciframe.Claim.set_of("gap-free", "monotone-x", "monotone-n", "nested")
        if self.a == self.b:
            claims |= {ciframe.Claim.EQUIVARIANT}
        if self.pin_ends and max(self.a, self.b) <= 1:
            claims |= {ciframe.Claim.CONTAINS_ESTIMATE}
        return claims

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        a, b = x + self.a, n - x + self.b
        lower, upper = outward(beta_logit(a, b, alpha / 2), -beta_logit(b, a, alpha / 2))
        if self.pin_ends:
            lower[x == 0], upper[x == n] = 0, 1
        return lower, upper


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Bayes()]
