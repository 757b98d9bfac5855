"""Where the kit looks: every small case, ladders of levels, the corners of the range, and draws."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from ciframe import defaults
from ciframe.diagnostics.case import falling_pairs
from ciframe.model import Domain
from ciframe.model.arguments import as_whole, many_alphas, many_trials
from ciframe.testing.draws import draws
from ciframe.testing.strategies import COMMON_ALPHAS, SEARCHED_N

_SMALL_N = 30


class Point(NamedTuple):
    """A case to examine, and the smaller alpha whose sets should contain its sets."""

    n: int
    alpha: float
    smaller: float


@attrs.frozen(kw_only=True)
class Effort:
    """How hard to search. With `n`, only those n are tried, at `alpha` or the common levels."""

    exhaustive_n: int = max(defaults.DIAGNOSED_TRIALS)
    max_n: int | None = None
    examples: int = 50
    seed: int = 0
    n: int | Iterable[int] | None = None
    alpha: float | Iterable[float] | None = None

    def __attrs_post_init__(self) -> None:
        for name, least in (("exhaustive_n", 1), ("max_n", 1), ("examples", 0)):
            if name != "max_n" or self.max_n is not None:
                object.__setattr__(self, name, as_whole(getattr(self, name), name, least))


class Plan(NamedTuple):
    """Stages of whole tables, the points for single intervals, and a sentence that says which."""

    stages: list[list[Point]]
    spots: list[Point]
    searched: str


def plan(domain: Domain, effort: Effort, *, scalar: bool, has_bounds: bool) -> Plan:
    """Small n come first. A `scalar` method is slow, so it gets short tables where it can."""
    levels = [a for a in COMMON_ALPHAS if domain.admits(1, a)] or [min(0.5, domain.max_alpha)]
    if effort.n is not None or effort.alpha is not None:
        return _chosen(domain, effort, levels, has_bounds)

    most = min(effort.max_n or (250 if scalar else SEARCHED_N), domain.max_table_n)
    every = min(effort.exhaustive_n, most)
    top, least = min(0.5, domain.max_alpha), min(domain.min_alpha, levels[-1])
    usual = min(levels, key=lambda a: abs(a - 0.05))
    diagnosed = [a for a in defaults.DIAGNOSED_ALPHAS if a in levels] or [usual]

    def up_to(n: int, scalar_n: int) -> range:
        return range(1, min(scalar_n if scalar else n, every) + 1)

    def inside(alphas: Iterable[float]) -> list[float]:
        return sorted({min(max(float(f"{a:.6g}"), least), top) for a in alphas}, reverse=True)

    def capped(*sizes: int) -> list[int]:
        return sorted({min(n, most) for n in sizes})

    small = up_to(_SMALL_N, _SMALL_N)
    tiny = inside([1e-4, 1e-6, 2e-9, 1e-9, least])
    ladder = inside([*rungs(least)[:: max(_SMALL_N // every, 1)], 2 * least, least])
    close = (inside([1.01 * a, a, 0.99 * a]) for a in levels)
    fine = inside(np.geomspace(top, max(least, 1e-3), 4 * effort.examples))
    stages = [
        grid(small, levels),
        grid(up_to(10, 4), ladder),
        [point for pair in close for point in grid(up_to(_SMALL_N, 8), pair)],
        grid(range(small.stop, every + 1), diagnosed if scalar else inside([top, *diagnosed])),
        grid(up_to(12, 4)[-1:], fine),
        grid(capped(30, 60 if scalar else 200), tiny),
        [Point(n, usual, usual / 2) for n in capped(101, 250, 1000, 2001, most)],
        [Point(min(1000, most), a, a / 2) for a in (levels[0], tiny[-1])],
        sorted(
            map(
                Point._make,
                draws(top, least, min(most, 60) if scalar else most, effort.examples, effort.seed),
            )
        ),
    ]
    searched = (
        f"every n to {every} at alpha = {', '.join(f'{a:g}' for a in diagnosed)}; small n at "
        f"levels from alpha = {top:g} to {least:g}, and around near misses; the corners of the "
        f"range and {effort.examples} random cases (seed {effort.seed}), with tables to "
        f"n = {most}"
    )
    if not has_bounds or (far := min(effort.max_n or domain.max_n, domain.max_n)) <= every:
        return Plan(stages, [], searched)
    steps = int(np.log10(far / every) * (1 if scalar else 3)) + 2
    spread = [*np.geomspace(every + 1, far, steps)[:-1].astype(int).tolist(), far - 1, far]
    dense = range(every + 1, min(far, 10 * every), 100 if scalar else 1)
    spots = [Point(n, usual, usual / 2) for n in sorted({*dense, *spread})]
    extremes = inside([top, min(2 * least, top)])
    spots += [Point(n, alpha, alpha / 2) for alpha in extremes for n in spread[::-3][::-1]]
    return Plan(stages, spots, f"{searched} and single intervals to n = {far:g}")


def grid(sizes: Iterable[int], alphas: Sequence[float]) -> list[Point]:
    """Each n at each alpha, paired with the next smaller alpha. A lone one is paired with half."""
    pairs = falling_pairs(alphas)
    return [Point(n, alpha, smaller) for n in sizes for alpha, smaller in pairs]


def rungs(least: float) -> list[float]:
    """Levels in even steps from 0.5, and then in ratios that grow."""
    exponents = [*np.arange(1, 3, 1 / 6), *np.arange(3, 6, 0.5), *range(6, 308, 2)]
    return [*np.arange(50, 10, -2) / 100, *(10.0**-k for k in exponents if 10.0**-k > least)]


def _chosen(domain: Domain, effort: Effort, levels: list[float], has_bounds: bool) -> Plan:
    sizes = sorted(many_trials(range(1, effort.exhaustive_n + 1) if effort.n is None else effort.n))
    alphas = many_alphas(levels if effort.alpha is None else effort.alpha)
    span = ", ".join(map(str, sizes)) if len(sizes) < 6 else f"{len(sizes)} values to {sizes[-1]}"
    points = grid(sizes, alphas)
    longest = min(domain.max_table_n, effort.max_n or domain.max_table_n)
    tables = [point for point in points if point.n <= longest or not has_bounds]
    searched = f"n = {span} at alpha = {', '.join(f'{a:g}' for a in alphas)}"
    return Plan([tables], [point for point in points if has_bounds and point.n > longest], searched)
