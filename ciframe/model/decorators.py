"""Making a procedure from a function: of the limits, or of how a test orders the counts."""

import inspect
import pickle
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from numbers import Real
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ciframe.model.bases import Formula
from ciframe.model.claims import Claim
from ciframe.model.domain import Domain
from ciframe.model.errors import InputError, unknown_name
from ciframe.model.limits import Limits
from ciframe.model.protocol import Keywords, Traits
from ciframe.numerics.arrays import Floats

Function = Callable[..., Any]

_INVERTED = Claim.set_of("strict", "gap-free", "monotone-x", "nested", "contains-estimate")
_INVERTED_RANGE = Domain(max_n=10**9, max_table_n=100_000, min_alpha=1e-15)


def procedure(
    name: str, claims: Iterable[str] = (), **traits: Any
) -> Callable[[Function], Formula]:
    """Make a procedure from a function `(x, n, alpha) -> (lower, upper)` on float arrays.

    With `scalar=True` it is called once a row, with Python numbers. A further argument that has a
    default is a parameter. The result is clipped to [0, 1]. The other keywords are those of
    `Traits`: `summary`, `reference`, `aliases`, `domain`, `equal_tails`, `fractional` and
    `thread_safe`.
    """
    stated = _stated("procedure", name, claims, traits)
    return lambda function: _Decorated.of(name, function, stated)


def exact_test(
    name: str, claims: Iterable[str] = (), **traits: Any
) -> Callable[[Function], Formula]:
    """Make the procedure that inverts an exact test, from its statistic `(x, n, p)`.

    A larger statistic is more extreme. The limits are the least and the greatest p that the test
    accepts, so the procedure is strict, gap-free, monotone in x and nested, and it contains the
    estimate. An ordering that cannot be inverted is refused when it is first used. The arguments
    are as for `procedure`.
    """
    stated = _stated("exact_test", name, claims, {"domain": _INVERTED_RANGE} | traits)
    if stated.fractional:
        raise InputError("an exact test orders whole counts, so it cannot be fractional")
    stated = attrs.evolve(stated, claims=stated.claims | _INVERTED)
    return lambda statistic: _ExactTest.of(name, statistic, stated)


def _stated(decorator: str, name: str, claims: Iterable[str], traits: dict[str, Any]) -> Traits:
    if not isinstance(name, str):
        raise InputError(f'the decorator needs a name: @ciframe.{decorator}("my-method")')
    for keyword in traits.keys() - attrs.fields_dict(Traits):
        raise unknown_name("keyword", keyword, attrs.fields_dict(Traits))
    return Traits(claims=claims, **traits)


class _Decorated(Formula, Keywords):
    """A function as a procedure. Its traits are attributes that cannot be set."""

    name = ""
    claims: frozenset[Claim] = frozenset()
    domain = Domain()
    scalar = False
    _function: Function
    _defaults: dict[str, Any]
    _changes: dict[str, Any]

    @classmethod
    def of(cls, name: str, function: Function, traits: Traits) -> "_Decorated":
        state = attrs.asdict(traits, recurse=False) | {"name": name, "_function": function}
        state |= {"__doc__": function.__doc__, "__name__": getattr(function, "__name__", "")}
        return _made(cls, state | {"_defaults": _defaults(function), "_changes": {}})

    def __setattr__(self, name: str, value: object) -> None:
        raise attrs.exceptions.FrozenInstanceError

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        # The function's name now means this object, so pickle cannot find the function by it.
        import cloudpickle

        return _revived, (type(self), cloudpickle.dumps(vars(self)))

    def __repr__(self) -> str:
        return f"<procedure {self.name}>"

    def keywords(self) -> dict[str, tuple[Any, Any]]:
        return {
            k: (self._changes.get(k, default), default) for k, default in self._defaults.items()
        }

    def with_keywords(self, changes: dict[str, Any]) -> "_Decorated":
        for keyword, value in changes.items():
            if isinstance(self._defaults[keyword], Real) and not isinstance(value, Real | None):
                raise ValueError(f"{keyword} must be a number, not {value!r}")
        return _made(type(self), vars(self) | {"_changes": self._changes | changes})

    def formula(self, x: Floats, n: Floats, alpha: float) -> tuple[ArrayLike, ArrayLike]:
        if not self.scalar:
            return self._function(x, n, alpha, **self._changes)  # type: ignore[no-any-return]
        pairs = self._by_row(x, n, np.full(x.size, alpha))
        lower, upper = np.array(pairs, dtype=np.float64).reshape(x.size, 2).T
        return lower, upper

    def many_tables(self, sizes: Sequence[int], alpha: float) -> list[Limits] | None:
        return None if self.scalar else super().many_tables(sizes, alpha)

    def _by_row(self, x: Floats, n: Floats, last: Floats) -> list[Any]:
        """Whole counts are ints, so that they serve in `range` and `math.comb`."""
        counts = ([int(v) if v.is_integer() else v for v in each.tolist()] for each in (x, n))
        results, function = [], partial(self._function, **self._changes)
        for row in zip(*counts, last.tolist(), strict=True):
            try:
                results.append(function(*row))
            except Exception as error:
                error.add_note(f"(in the call with x = {row[0]} and n = {row[1]})")
                raise
        return results


class _ExactTest(_Decorated):
    """Its function is the statistic of a test."""

    def formula(self, x: Floats, n: Floats, alpha: float) -> tuple[ArrayLike, ArrayLike]:
        from ciframe.numerics.orderings import Ordering

        ordering = Ordering(self._statistic)
        if flaw := ordering.flaw(n):
            raise InputError(f"its ordering cannot be inverted: {flaw}")
        return ordering.limits(x, n, alpha)

    def _statistic(self, x: Floats, n: Floats, p: Floats) -> ArrayLike:
        if self.scalar:
            return self._by_row(x, n, p)
        return self._function(x, n, p, **self._changes)  # type: ignore[no-any-return]


def _defaults(function: Function) -> dict[str, Any]:
    """The public arguments after the first three that have a default."""
    try:
        further = list(inspect.signature(function).parameters.values())[3:]
    except (TypeError, ValueError):
        return {}
    named = (each for each in further if each.kind is not each.POSITIONAL_ONLY)
    return {a.name: a.default for a in named if a.default is not a.empty and a.name[0] != "_"}


def _made(kind: type[_Decorated], state: dict[str, Any]) -> _Decorated:
    made = kind.__new__(kind)
    vars(made).update(state)
    return made


def _revived(kind: type[_Decorated], state: bytes) -> _Decorated:
    return _made(kind, pickle.loads(state))
