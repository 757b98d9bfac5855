"""The plus-four interval."""

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.approximate.wald import wald_limits


@ciframe.procedure(
    "plus-four",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested"},
    reference="Agresti and Coull's comment on Brown, Cai and DasGupta (2001)",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def plus_four(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald, after adding two successes and two failures, whatever the level.

        p̃ ± z √(p̃ q̃ / (n + 4)), with p̃ = (x + 2) / (n + 4)

    Boundary: the limits are clipped to [0, 1]. Below a level of about 84%, L(0) is above 0 at
    large n.

    Advice: a classroom rule for the 95% level, where it is nearly Agresti-Coull.
    """
    return wald_limits(x + 2, n + 4, z_value(alpha))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [plus_four]
