"""Crow's interval."""

import attrs

import ciframe
from ciframe_plugins.exact.slack import shortest_table


@attrs.frozen
class Crow(ciframe.Tabulated):
    """A shortest strict procedure that puts each free limit as far from 1/2 as it can go.

        of the range open to a shared limit at no cost in length, the end farther from 1/2

    Boundary: L(0) = 0 and U(n) = 1. Different counts can have the same limit.

    Advice: of historical interest. `lco` is as short and has higher coverage.
    """

    name = "crow"
    reference = "Crow (1956); Schilling and Doi (2014), section 3.1"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "shortest", "contains-estimate"
    )
    domain = ciframe.Domain(min_alpha=1e-15)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        return shortest_table(n, alpha, lambda low, _: low)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Crow()]
