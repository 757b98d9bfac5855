"""Bartroff, Lorden and Wang's size-optimal intervals for a finite population."""

from functools import lru_cache

import attrs
import numpy as np

import ciframe
from ciframe import finite
from ciframe.finite import Hypergeometric
from ciframe.numerics import Floats, Mask, Pair, last_count
from ciframe_plugins.finite.mirroring import Mirroring

_CLOSE = 1e-12
"""A hundred times the error of the floats. Anything closer is settled exactly."""


@attrs.frozen
class BartroffLordenWang(Mirroring):
    """Inverts the shortest runs of counts, after sliding them until they rise with M.

        for each M, the likeliest counts are joined until they hold 1 - α

    Boundary: L = 0 if x = 0, and a census gives one point.

    Advice: when the intervals must be as short as a guarantee allows: their total size is the
    least that strict sets can have, or one more in the cases tried. It is not nested, so it has no
    p-value, and each interval costs a whole table.
    """

    name = "bartroff-lorden-wang"
    claims = ciframe.Claim.set_of("strict", "equivariant", "monotone-x")
    reference = "Bartroff, Lorden and Wang (2023)"
    domain = ciframe.Domain(max_n=100_000, min_alpha=1e-8, max_alpha=0.5)
    thread_safe = True

    def lower(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Floats:
        lower, cases = np.empty(x.size), n + 1j * population
        order = np.argsort(cases)
        _, starts = np.unique(cases[order], return_index=True)
        for rows in np.split(order, starts)[1:]:
            ends = _last_counts(int(n[rows[0]]), int(population[rows[0]]), alpha)
            lower[rows] = np.searchsorted(ends, x[rows])
        return lower


@lru_cache(maxsize=16)
def _last_counts(n: int, population: int, alpha: float) -> Floats:
    """For each M, the greatest count that it accepts, or that a lesser M does."""
    successes = np.arange(population // 2 + 1.0)
    law = Hypergeometric(np.full_like(successes, n), np.full_like(successes, population), successes)
    first, last = _likeliest_runs(law, alpha)
    length = last - first
    last = np.maximum.accumulate(first) + length
    last = np.minimum.accumulate(last[::-1])[::-1]
    first = last - length
    if population % 2 == 0:
        first, last[-1] = first[:-1], _central_end(law.take(slice(-1, None)), alpha)
    return np.maximum.accumulate(np.concatenate([last, n - first[::-1]]))


def _central_end(half: Hypergeometric, alpha: float) -> float:
    """The greatest count whose upper tail exceeds α/2, when half the items are successes."""

    def is_inside(x: Floats) -> Mask:
        return half.tails_exceed(alpha / 2, x)

    return float(last_count(is_inside, 0, half.n, half.mean)[0])


def _likeliest_runs(law: Hypergeometric, alpha: float) -> Pair:
    """From each mode, add the likelier neighbour, or in a tie the lower, until 1 - α is held."""
    mode = (law.n + 1) * (law.successes + 1) // (law.population + 2)
    first, last, held = mode.copy(), mode.copy(), law.mass(mode)
    below, above = held / _ratio(law, mode - 1), held * _ratio(law, mode)
    rows = np.arange(mode.size)
    while rows.size:
        rows = rows[_is_short(law.take(rows), first[rows], last[rows], held[rows], alpha)]
        neighbours = first[rows] - 1, last[rows] + 1, below[rows], above[rows]
        goes_down = _is_lower_as_likely(law.take(rows), *neighbours)
        down, up = rows[goes_down], rows[~goes_down]
        held[down] += below[down]
        held[up] += above[up]
        first[down] -= 1
        last[up] += 1
        below[down] /= _ratio(law.take(down), first[down] - 1)
        above[up] *= _ratio(law.take(up), last[up])
    return first, last


def _ratio(law: Hypergeometric, x: Floats) -> Floats:
    """P(X = x + 1) / P(X = x)."""
    n, population, successes = law
    return (successes - x) * (n - x) / ((x + 1) * (population - successes - n + x + 1))


def _is_short(law: Hypergeometric, first: Floats, last: Floats, held: Floats, alpha: float) -> Mask:
    short = held < 1 - alpha
    for row in np.flatnonzero(np.abs(held - (1 - alpha)) < _CLOSE).tolist():
        short[row] = law.exactly(row, first[row], last[row]) < 1 - finite.written(alpha)
    return short


def _is_lower_as_likely(
    law: Hypergeometric, low: Floats, high: Floats, below: Floats, above: Floats
) -> Mask:
    tied = law.are_mirror_images(low, high)
    found: Mask = (below >= above) | tied
    for row in np.flatnonzero(~tied & (np.abs(below - above) < _CLOSE * above)).tolist():
        found[row] = law.exactly(row, low[row], low[row]) >= law.exactly(row, high[row], high[row])
    return found


@ciframe.hookimpl
def ciframe_procedures() -> list[finite.Formula]:
    return [BartroffLordenWang()]
