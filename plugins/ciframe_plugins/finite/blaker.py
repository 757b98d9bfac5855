"""Blaker's interval for a finite population."""

import attrs
import numpy as np

import ciframe
from ciframe import finite
from ciframe.finite import Hypergeometric
from ciframe.numerics import Floats, Mask, last_count
from ciframe_plugins.finite.equal_tails import least_with_tail_above
from ciframe_plugins.finite.mirroring import Mirroring


@attrs.frozen
class Blaker(Mirroring):
    """The outer limits of the numbers of successes that Blaker's test accepts.

        L = the least M with P(X ≥ x) + P(X ≤ j) > α, for the last j < x with P(X ≤ j) ≤ P(X ≥ x)

    Boundary: L = 0 if x = 0, and a census gives one point.

    Advice: for a two-sided interval with a guarantee and a p-value. It always lies inside that of
    `equal-tails`, but gives no one-sided bound.
    """

    name = "blaker"
    claims = ciframe.Claim.set_of("strict", "equivariant", "monotone-x", "nested")
    reference = "Blaker (2000)"
    domain = ciframe.Domain(max_table_n=10_000)
    thread_safe = True

    def lower(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Floats:
        # While j stays the same, the sum of the two tails falls and then rises. So from a rejected
        # M one search finds the next at which that sum exceeds alpha or j moves on.
        def is_alike(successes: Floats, j: Floats, x: Floats, n: Floats, total: Floats) -> Mask:
            law = Hypergeometric(n, total, successes)
            return ~(law.is_outweighed(j + 1, x) | law.tails_exceed(alpha, x, j))

        lower = least_with_tail_above(alpha / 2, x, n, population)
        rows = np.flatnonzero(x > 0)
        while rows.size:
            law = Hypergeometric(n[rows], population[rows], lower[rows])
            j = _opposite(law, x[rows])
            rejected = ~law.tails_exceed(alpha, x[rows], j)
            rows, j, law = rows[rejected], j[rejected], law.take(rejected)
            most = law.population - law.n + x[rows] - 1
            counts = j, x[rows], law.n, law.population
            lower[rows] = last_count(is_alike, lower[rows], most, lower[rows], counts) + 1
        return lower


def _opposite(law: Hypergeometric, x: Floats) -> Floats:
    """The last j < x whose lower tail is no more than the upper tail of x. It may be -1."""

    def is_outweighed(j: Floats, x: Floats, *fields: Floats) -> Mask:
        return Hypergeometric(*fields).is_outweighed(j, x)

    return last_count(is_outweighed, law.least - 1, x - 1, 2 * law.mean - x, (x, *law))


@ciframe.hookimpl
def ciframe_procedures() -> list[finite.Formula]:
    return [Blaker()]
