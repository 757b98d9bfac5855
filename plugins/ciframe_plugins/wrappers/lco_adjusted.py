"""LCO, adjusted to the right mean coverage."""

from collections.abc import Sequence

import attrs
import numpy as np

import ciframe
from ciframe_plugins.exact.lco import lco, lower_logit
from ciframe_plugins.exact.mirroring import mirrored_table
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
        return self.many_tables([n], alpha)[0]

    def many_tables(self, sizes: Sequence[int], alpha: float) -> list[ciframe.Limits]:
        return _CALIBRATED.calibrate(sizes, alpha, _lco_tables)


def _lco_tables(sizes: list[int], alphas: list[float]) -> list[ciframe.Limits]:
    x = np.concatenate([np.arange(1.0, n + 1) for n in sizes])
    lower = lower_logit(x, np.repeat(sizes, sizes).astype(np.float64), np.repeat(alphas, sizes))
    return list(map(mirrored_table, np.split(lower, np.cumsum(sizes)[:-1]), alphas))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [AdjustedLco()]
