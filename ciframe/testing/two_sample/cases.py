"""Where the kit looks, for two samples."""

from collections.abc import Iterable

import attrs
import numpy as np

from ciframe import defaults
from ciframe.model import Domain, InputError
from ciframe.numerics import Floats
from ciframe.testing import cases
from ciframe.testing.cases import Effort, Plan, Point, grid
from ciframe.testing.draws import draws
from ciframe.testing.strategies import COMMON_ALPHAS
from ciframe.two_sample.sizes import Sizes, pairs_of

_EVERY_N, _LARGEST_N = 8, 100
_DEAR_EVERY_N, _DEAR_LARGEST_N = 4, 12


@attrs.frozen(kw_only=True)
class PairEffort(Effort):
    """`Effort`, with n1 and n2 in place of n."""

    n1: Sizes = None
    n2: Sizes = None
    _chosen: dict[int, list[tuple[int, int]]] = attrs.field(init=False, factory=dict)

    def __attrs_post_init__(self) -> None:
        Effort.__attrs_post_init__(self)
        if self.n is not None or (self.n1 is None and self.n2 is not None):
            raise InputError("for two samples give n1, and n2 if it differs")
        if self.n1 is not None:
            for pair in pairs_of(self.n1, self.n2):
                self._chosen.setdefault(max(pair), []).append(pair)
            object.__setattr__(self, "n", list(self._chosen))

    def pairs(self, n: int) -> list[tuple[int, int]]:
        """The sizes to try of which n is the larger: all if it is small, or else some shapes."""
        others = range(n, 0, -1) if n <= _EVERY_N else (n, n // 3 + 1, 1)
        return self._chosen.get(n) or [pair for k in others for pair in {(n, k): 0, (k, n): 0}]


def spot_counts(n: int) -> Floats:
    """Neighbouring counts at the ends and in between, each with its mirror image."""
    counts = np.minimum([0, 1, 2, 3, n // 7, n // 7 + 1], n)
    return np.union1d(counts, n - counts).astype(np.float64)


def plan(domain: Domain, effort: Effort, *, scalar: bool, has_bounds: bool) -> Plan:
    """Small sizes come first. A short range of tables is taken as a sign that they are dear."""
    dear = scalar or domain.max_table_n < _LARGEST_N
    most = min(effort.max_n or (_DEAR_LARGEST_N if dear else _LARGEST_N), domain.max_table_n)
    every = min(effort.exhaustive_n, _DEAR_EVERY_N if dear else _EVERY_N, most)
    if effort.n is not None or effort.alpha is not None:
        plain = Effort(n=effort.n, alpha=effort.alpha, max_n=effort.max_n, exhaustive_n=every)
        chosen = cases.plan(domain, plain, scalar=scalar, has_bounds=has_bounds)
        return chosen._replace(searched=f"the larger {chosen.searched}")

    levels = [a for a in COMMON_ALPHAS if domain.admits(1, a)] or [min(0.5, domain.max_alpha)]
    top, least = min(0.5, domain.max_alpha), min(domain.min_alpha, levels[-1])
    usual = min(levels, key=lambda a: abs(a - defaults.ALPHA))

    def inside(alphas: Iterable[float]) -> list[float]:
        return sorted({min(max(float(f"{a:.6g}"), least), top) for a in alphas}, reverse=True)

    few = range(1, min(every, 2 if dear else 3) + 1)
    drawn = draws(top, least, min(most, 40), effort.examples // (10 if dear else 1), effort.seed)
    stages = [
        grid(few, levels),
        grid(few, inside([*cases.rungs(least)[:: 4 if dear else 1], 2 * least, least])),
        [point for a in levels[:: 3 if dear else 1] for point in grid(few, inside([a, 0.99 * a]))],
        grid(range(few.stop, every + 1), levels),
        [Point(most, usual, usual / 2)],
        [] if dear else grid([min(most, 30)], inside([top, 1e-6, 2 * least, least])),
        sorted(map(Point._make, drawn)),
    ]
    searched = (
        f"every n1 and n2 to {every} at common levels; small sizes at levels from alpha = {top:g} "
        f"to {least:g}, and around near misses; {len(drawn)} random cases (seed {effort.seed}), "
        f"and tables to n = {most}"
    )
    far = min(effort.max_n or domain.max_n, domain.max_n)
    if far <= most or domain.max_table_n < _LARGEST_N:
        return Plan(stages, [], searched)
    sizes = [*np.geomspace(most + 1, far, 3 if dear else 6)[:-1].astype(int).tolist(), far]
    extremes = inside([top, usual, 2 * least])
    spots = [Point(n, alpha, alpha / 2) for alpha in extremes for n in sizes]
    return Plan(stages, spots, f"{searched}, with single intervals to n = {far:g}")
