"""The Wald interval with a continuity correction."""

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.approximate.wald import wald_limits


@ciframe.procedure(
    "wald-cc",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Blyth and Still (1983), as cited in Brown, Cai and DasGupta (2001), section 2.2",
    aliases=["waldcc", "wald-correct"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def wald_cc(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald, widened by half a count on each side.

        p̂ ± (z √(p̂ q̂ / n) + 1 / 2n)

    Boundary: at x = 0 the interval is [0, 1 / 2n] at every level.

    Advice: it has Wald's faults. It is here to match other software.
    """
    lower, upper = wald_limits(x, n, z_value(alpha))
    return lower - 0.5 / n, upper + 0.5 / n


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wald_cc]
