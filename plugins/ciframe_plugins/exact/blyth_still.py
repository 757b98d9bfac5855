"""The Blyth-Still interval."""

import attrs
from scipy.special import expit, logit

import ciframe
from ciframe_plugins.exact.slack import shortest_table


@attrs.frozen
class BlythStill(ciframe.Tabulated):
    """A shortest strict procedure that puts each free limit in the middle of its range.

        of the range open to a shared limit at no cost in length, the midpoint

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: as short as `lco`, with evenly spaced limits and slightly lower coverage.
    """

    name = "blyth-still"
    reference = "Blyth and Still (1983); Schilling and Doi (2014), section 3.1"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "shortest", "contains-estimate"
    )
    domain = ciframe.Domain(min_alpha=1e-15)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        return shortest_table(n, alpha, lambda low, high: logit((expit(low) + expit(high)) / 2))


blyth_still = BlythStill()


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [blyth_still]
