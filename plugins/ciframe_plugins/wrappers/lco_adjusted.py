"""LCO, adjusted to the right mean coverage."""

import attrs

import ciframe
from ciframe_plugins.exact.lco import lco
from ciframe_plugins.wrappers.calibrated import Calibrated

_CALIBRATED = Calibrated(lco)


@attrs.frozen
class AdjustedLco(ciframe.Tabulated):
    """LCO at the lower level that makes its mean coverage 1 - α.

        `calibrated:base=lco`

    Boundary: L(0) = 0 and U(n) = 1. For n ≤ 4 mean coverage cannot come down to 50%, and at n = 1
    not below 75%; such levels are refused.

    Advice: among approximate methods, the shortest intervals with the highest minimum coverage.
    """

    name = "lco-adjusted"
    reference = "Schilling and Doi (2014), section 6.1"
    claims = _CALIBRATED.claims
    domain = _CALIBRATED.domain

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        return _CALIBRATED.table(n, alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [AdjustedLco()]
