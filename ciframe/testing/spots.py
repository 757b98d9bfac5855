"""The properties that single intervals can refute, at n too large for a table."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property

import attrs
import numpy as np

from ciframe.calls import bounds, domain_of
from ciframe.model import LIMIT_TOLERANCE, Claim, Procedure, Violation
from ciframe.numerics import Floats, Mask, binomial_tail, last_count
from ciframe.testing.stated import EQUAL_TAILS, lopsided

_TAIL_TOLERANCE = 1e-6
"""At n = 1e15 the rounding of a limit moves its tail by 1e-8 of itself, so more is forgiven."""

_FEW_SIZES = 100

Violations = Iterator[Violation]


@attrs.frozen(slots=False, eq=False)
class Spots:
    """Some counts x of n, at one level. `ends` are a row of lower limits and one of upper."""

    procedure: Procedure
    x: Floats
    n: Floats
    alpha: float
    smaller: float

    @classmethod
    def of(
        cls, procedure: Procedure, sizes: Sequence[int], alpha: float, smaller: float
    ) -> "Spots":
        """The ends, the middle and a few between. In a long list of n, the least get just one."""
        rows = [
            (x, n)
            for place, n in enumerate(sizes)
            for x in (
                sorted({0, 1, int(n**0.5), n * 3 // 11, n // 2, n - 1, n})
                if len(sizes) - place <= _FEW_SIZES
                else [n * 3 // 11]
            )
        ]
        x, n = np.array(rows, dtype=np.float64).T
        return cls(procedure, x, n, alpha, smaller)

    @cached_property
    def ends(self) -> Floats:
        return self.at(self.x, self.n)

    def at(self, x: Floats, n: Floats, alpha: float | None = None) -> Floats:
        """The limits at other rows, with NaN at those that are out of range."""
        domain, alpha = domain_of(self.procedure), alpha or self.alpha
        rows, ends = (x <= n) & (n <= domain.max_n), np.full((2, x.size), np.nan)
        if rows.any() and domain.admits(1, alpha):
            ends[:, rows] = bounds(self.procedure, x[rows], n[rows], alpha)
        return ends

    def no_larger(self, small: Floats, large: Floats, first: str, second: str) -> Violations:
        """Where a limit is above another. The names have {} for L or U."""
        for row, side in np.argwhere((small - large).T > LIMIT_TOLERANCE)[:1]:
            low, high = small[side, row].item(), large[side, row].item()
            names = [name.format("LU"[side], "UL"[side]) for name in (first, second)]
            yield self.witness(
                row, low - high, f"{names[0]} is {low}, above {names[1]}, which is {high}"
            )

    def witness(self, row: int, amount: float, detail: str, p: float | None = None) -> Violation:
        n, x = int(self.n[row]), int(self.x[row])
        return Violation(n=n, alpha=self.alpha, x=x, p=p, amount=float(amount), detail=detail)


def spot_findings(spots: Spots, names: Collection[str]) -> dict[str, tuple[Violation, ...]]:
    """For each of the named properties that needs no table, its violations."""
    _ = spots.ends
    return {name: tuple(find(spots)) for name, find in _PROPERTIES.items() if name in names}


def _equivariant(spots: Spots) -> Violations:
    mirror = 1 - spots.at(spots.n - spots.x, spots.n)[::-1]
    yield from spots.no_larger(spots.ends, mirror, "{0}", "1 - {1}(n - x)")
    yield from spots.no_larger(mirror, spots.ends, "1 - {1}(n - x)", "{0}")


def _monotone_x(spots: Spots) -> Violations:
    return spots.no_larger(spots.ends, spots.at(spots.x + 1, spots.n), "{0}", "{0}(x + 1)")


def _monotone_n(spots: Spots) -> Violations:
    failure, success = (spots.at(spots.x + more, spots.n + 1) for more in (0, 1))
    yield from spots.no_larger(failure, spots.ends, "{0} after one more failure", "{0}")
    yield from spots.no_larger(spots.ends, success, "{0}", "{0} after one more success")


def _nested(spots: Spots) -> Violations:
    wider, there = spots.at(spots.x, spots.n, spots.smaller), f"{{0}} at alpha = {spots.smaller}"
    yield from spots.no_larger(wider * [[1], [np.nan]], spots.ends, there, "{0}")
    yield from spots.no_larger(spots.ends * [[np.nan], [1]], wider, "{0}", there)


def _contains_estimate(spots: Spots) -> Violations:
    estimate = np.tile(spots.x / spots.n, (2, 1))
    yield from spots.no_larger(spots.ends * [[1], [np.nan]], estimate, "{0}", "x/n")
    yield from spots.no_larger(estimate * [[np.nan], [1]], spots.ends, "x/n", "{0}")


def _strict(spots: Spots) -> Violations:
    for side in (0, 1):
        for row, miss in _Beside(spots, side).misses(spots.alpha, both_tails=True):
            where = ("below", "above")[side]
            detail = f"just {where} p, coverage is {miss - spots.alpha:.3g} short of the level"
            yield spots.witness(row, miss - spots.alpha, detail, spots.ends[side, row].item())


def _equal_tails(spots: Spots) -> Violations:
    for side, bound in enumerate(("lower", "upper")):
        for row, miss in _Beside(spots, side).misses(spots.alpha / 2, both_tails=False):
            yield lopsided(int(spots.n[row]), spots.alpha, bound, miss, int(spots.x[row]))


@attrs.frozen(eq=False)
class _Beside:
    """The non-coverage just outside the lower limits, or on `side` 1 in the mirror, the upper."""

    spots: Spots
    side: int

    def misses(self, allowed: float, *, both_tails: bool) -> Iterator[tuple[int, float]]:
        """The first row at which it is more than allowed."""
        spots, limit = self.spots, self.spots.ends[self.side]
        p, q = (1 - limit, limit) if self.side else (limit, 1 - limit)
        x, n = spots.n - spots.x if self.side else spots.x, spots.n
        opposite = np.full(x.size, -1.0)
        if both_tails:
            opposite = last_count(self._falls_short, -1, x - 1, 2 * n * p - x, (n, limit))
        miss = binomial_tail(x, n, p, q)[0] + binomial_tail(n - opposite, n, q, p)[0]
        for row in np.flatnonzero((p > 0) & (miss > allowed * (1 + _TAIL_TOLERANCE))):
            if self._tails_miss(x[row], opposite[row], n[row], limit[row]):
                yield int(row), float(miss[row])
                return

    def _tails_miss(self, x: float, opposite: float, n: float, limit: float) -> bool:
        """The sum took the limits to rise with x. Whether a sample of both tails bears that out."""
        steps = np.unique(np.geomspace(1, n + 1, 60).round()) - 1
        high, low = x + steps[x + steps <= n], opposite - steps[steps <= opposite]
        beyond = self._signed(high, np.full(high.size, n))[0] >= limit * (1 - 2 * self.side)
        return bool(beyond.all() and self._falls_short(low, np.full(low.size, n), limit).all())

    def _falls_short(self, count: Floats, n: Floats, limit: Floats | float) -> Mask:
        return np.asarray(self._signed(count, n)[1] < limit * (1 - 2 * self.side))

    def _signed(self, count: Floats, n: Floats) -> Floats:
        """The limits, which in the mirror change places and sign."""
        return -self.spots.at(n - count, n)[::-1] if self.side else self.spots.at(count, n)


_PROPERTIES: dict[str, Callable[[Spots], Violations]] = {
    Claim.STRICT: _strict,
    Claim.SHORTEST: _strict,
    Claim.EQUIVARIANT: _equivariant,
    Claim.MONOTONE_X: _monotone_x,
    Claim.MONOTONE_N: _monotone_n,
    Claim.NESTED: _nested,
    Claim.CONTAINS_ESTIMATE: _contains_estimate,
    EQUAL_TAILS: _equal_tails,
}
