"""The Agresti-Coull interval."""

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.approximate.wald import wald_limits


@ciframe.procedure(
    "agresti-coull",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Agresti and Coull (1998); Brown, Cai and DasGupta (2001), equation 5",
    aliases=["ac", "agresticoull"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def agresti_coull(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald, after adding z²/2 successes and z²/2 failures.

        p̃ ± z √(p̃ q̃ / ñ), with ñ = n + z² and p̃ = (x + z²/2) / ñ

    Boundary: the limits are clipped to [0, 1].

    Advice: easy to teach, and it always contains Wilson's interval. It is needlessly long at
    small n and near the ends. Schilling and Doi call it the adjusted Wald interval.
    """
    z = z_value(alpha)
    return wald_limits(x + z * z / 2, n + z * z, z)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [agresti_coull]
