"""The Agresti-Caffo interval."""

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, Pair
from ciframe_plugins.two_sample.wald import Wald


@two_sample.procedure(
    "agresti-caffo",
    contrast="difference",
    claims={"equivariant", "nested"},
    reference="Agresti and Caffo (2000)",
    equal_tails=True,
    thread_safe=True,
)
def agresti_caffo(x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Pair:
    """The Wald interval, after adding one success and one failure to each group.

        p̃1 - p̃2 ± z √(p̃1 q̃1 / (n1 + 2) + p̃2 q̃2 / (n2 + 2)), where p̃ = (x + 1) / (n + 2)

    Boundary: clipped to [-1, 1].

    Advice: good for a sum done by hand, at 95%. At low levels it can leave out the estimate.
    """
    return Wald(two_sample.Contrast.DIFFERENCE).formula(x1 + 1, n1 + 2, x2 + 1, n2 + 2, alpha)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [agresti_caffo]
