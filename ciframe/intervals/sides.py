"""One-sided bounds, as one limit of an equal-tailed interval."""

from collections.abc import Sequence
from typing import TypeVar

import attrs

from ciframe import defaults
from ciframe.calls import domain_of, limits, many_limits
from ciframe.model import (
    Claim,
    Domain,
    InputError,
    Limits,
    Procedure,
    RangeError,
    Tabulated,
    label,
    traits,
)
from ciframe.model.errors import unknown_name
from ciframe.model.limits import one_sided
from ciframe.model.protocol import Named

BOUNDS = ("both", "lower", "upper")

NEARLY_ONE = 1 - 1e-11
"""The alpha that stands for 1. Any nearer, rounding often puts a lower limit above the upper."""

TWO_SIDED = frozenset({Claim.EQUIVARIANT, Claim.SHORTEST})
"""The properties that have no meaning for a bound."""

Subject = TypeVar("Subject", bound=Procedure | Limits)


def two_sided_alpha(procedure: Named, alpha: float, bound: str, instead: str = "") -> float:
    """The alpha of the interval whose limit is the bound asked for. A refusal names `instead`."""
    if bound == "both":
        return alpha
    if bound not in BOUNDS:
        raise unknown_name("bound", bound, BOUNDS)
    if not getattr(procedure, "equal_tails", False):
        strict = Claim.STRICT in traits(procedure).claims
        instead = instead or f"{defaults.METHOD} or " * (not strict) + defaults.STRICT_METHOD
        raise InputError(
            f"{label(procedure)} does not declare equal_tails, so it gives no one-sided "
            f"bound; use {instead}"
        )
    if alpha > 0.5:
        raise RangeError(f"a one-sided bound needs alpha ≤ 0.5, not {alpha:g}")
    if not instead and 2 * alpha < domain_of(procedure).min_alpha:
        domain_of(procedure).require(procedure.name, 1, alpha)
    return min(2 * alpha, NEARLY_ONE)


def bounded(subject: Subject, bound: str) -> "Subject | Procedure":
    """The method whose sets are one of this method's bounds, so that they can be measured."""
    if bound == "both":
        return subject
    if bound not in BOUNDS:
        raise unknown_name("bound", bound, BOUNDS)
    if isinstance(subject, Limits):
        raise InputError(
            "a bound is taken from a method, and a table is measured as it stands; the metrics "
            "max_miss_low and max_miss_high give its sides"
        )
    return _Bound(subject, bound)


@attrs.frozen
class _Bound(Tabulated):
    """It refuses as a range does, so that a comparison goes on without it."""

    _base: Procedure
    _side: str

    @property
    def name(self) -> str:
        return label(self._base)

    @property
    def claims(self) -> frozenset[Claim]:
        return traits(self._base).claims - TWO_SIDED

    @property
    def domain(self) -> Domain:
        own = domain_of(self._base)
        return attrs.evolve(own, min_alpha=own.min_alpha / 2, max_alpha=own.max_alpha / 2)

    def table(self, n: int, alpha: float) -> Limits:
        return one_sided(limits(self._base, n, self._doubled(alpha)), self._side, alpha)

    def many_tables(self, sizes: Sequence[int], alpha: float) -> list[Limits]:
        tables = many_limits(self._base, sizes, self._doubled(alpha)).values()
        return [one_sided(each, self._side, alpha) for each in tables if isinstance(each, Limits)]

    def _doubled(self, alpha: float) -> float:
        try:
            return two_sided_alpha(self._base, alpha, self._side)
        except InputError as error:
            raise RangeError(str(error)) from None
