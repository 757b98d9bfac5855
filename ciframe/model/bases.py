"""Ways to write a procedure: from a whole table, from a formula, or with a decorator."""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ciframe.model.arguments import as_alpha, as_trials
from ciframe.model.claims import Claim
from ciframe.model.domain import Domain
from ciframe.model.errors import InputError, unknown_name
from ciframe.model.limits import Limits
from ciframe.model.protocol import Traits
from ciframe.numerics.arrays import Floats, Pair, all_counts

FormulaFunction = Callable[[Floats, Floats, float], tuple[ArrayLike, ArrayLike]]

_WIDEST = Domain()


class Tabulated(ABC):
    """A base for a procedure that is built a table at a time: give it `table`."""

    __slots__ = ()

    @property
    @abstractmethod
    def name(self) -> str:
        """What users call it."""

    @property
    def claims(self) -> frozenset[Claim]:
        """The properties that it has throughout its range."""
        return frozenset()

    @property
    def domain(self) -> Domain:
        """Its range of n and alpha."""
        return _WIDEST

    @abstractmethod
    def table(self, n: int, alpha: float) -> Limits:
        """The limits for an n and an alpha that are known to be in range."""

    def limits(self, n: int, alpha: float) -> Limits:
        """The confidence set of each count x = 0…n."""
        n, alpha = as_trials(n), as_alpha(alpha)
        self.domain.require(self.name, n, alpha, table=True)
        return self.table(n, alpha)

    def many_tables(self, sizes: Sequence[int], alpha: float) -> list[Limits] | None:
        """The tables for several n in range, if they cost less together; otherwise None."""
        return None


class Formula(Tabulated):
    """A base for a procedure that can answer for one count: give it `formula`."""

    __slots__ = ()

    @abstractmethod
    def formula(self, x: Floats, n: Floats, alpha: float) -> tuple[ArrayLike, ArrayLike]:
        """Lower and upper limits, row by row, for flat float arrays of one length.

        Floating-point warnings are off, so that `np.where` may discard a branch at x = 0.
        """

    def bounds(self, x: ArrayLike, n: ArrayLike, alpha: float) -> Pair:
        """The limits for valid counts, clipped to [0, 1]. `ciframe.interval` also checks them."""
        x, n = np.asarray(x, dtype=np.float64), np.asarray(n, dtype=np.float64)
        if x.shape != n.shape:
            x, n = np.broadcast_arrays(x, n)
        most = n.item() if n.size == 1 else np.fmax.reduce(n, axis=None, initial=0)
        self.domain.require(self.name, most, alpha)
        with np.errstate(all="ignore"):
            lower, upper = self.formula(x.ravel(), n.ravel(), alpha)
        lower, upper = _shaped(lower, x.shape), _shaped(upper, x.shape)
        if not (lower.min(initial=0) >= 0 and upper.max(initial=1) <= 1):
            return lower.clip(0, 1), upper.clip(0, 1)
        return lower, upper

    def table(self, n: int, alpha: float) -> Limits:
        """The formula at every count."""
        return Limits(n, alpha, *self.bounds(np.arange(n + 1), n, alpha))

    def many_tables(self, sizes: Sequence[int], alpha: float) -> list[Limits] | None:
        """The formula at every count of every table, unless a subclass builds them otherwise."""
        if (type(self).table, type(self).limits) != (Formula.table, Formula.limits):
            return None
        x, n, _ = all_counts(sizes)
        lower, upper = self.bounds(x, n, alpha)
        ends = zip(sizes, accumulate(size + 1 for size in sizes), strict=True)
        return [
            Limits(k, alpha, lower[end - k - 1 : end], upper[end - k - 1 : end]) for k, end in ends
        ]


def _shaped(limits: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = np.asarray(limits, dtype=np.float64)
    return np.full(shape, array) if array.ndim == 0 else array.reshape(shape)


class _Decorated(Formula):
    """A function as a procedure. Its traits are attributes that cannot be set."""

    name = ""
    claims: frozenset[Claim] = frozenset()
    domain = _WIDEST

    def __init__(self, name: str, function: FormulaFunction, traits: Traits) -> None:
        vars(self).update(attrs.asdict(traits, recurse=False))
        vars(self).update(name=name, _function=function, __doc__=function.__doc__)
        vars(self)["__name__"] = getattr(function, "__name__", "")

    def __setattr__(self, name: str, value: object) -> None:
        raise attrs.exceptions.FrozenInstanceError

    def __reduce__(self) -> tuple[Any, ...]:
        # The function's name now means this object, so pickle cannot find the function by it.
        import cloudpickle

        return _revive, (cloudpickle.dumps(vars(self)),)

    def __repr__(self) -> str:
        return f"<procedure {self.name}>"

    def formula(self, x: Floats, n: Floats, alpha: float) -> tuple[ArrayLike, ArrayLike]:
        function: FormulaFunction = vars(self)["_function"]
        return function(x, n, alpha)


def _revive(state: bytes) -> _Decorated:
    revived = _Decorated.__new__(_Decorated)
    vars(revived).update(pickle.loads(state))
    return revived


def procedure(
    name: str, claims: Iterable[str] = (), **traits: Any
) -> Callable[[FormulaFunction], Formula]:
    """Make a procedure from a function `(x, n, alpha) -> (lower, upper)` on float arrays.

    The result is clipped to [0, 1]. The keywords are those of `Traits`: `summary`,
    `reference`, `aliases`, `domain`, `equal_tails`, `fractional` and `thread_safe`.
    """
    if not isinstance(name, str):
        raise InputError('the decorator needs a name: @ciframe.procedure("my-method")')
    for keyword in traits.keys() - attrs.fields_dict(Traits):
        raise unknown_name("keyword", keyword, attrs.fields_dict(Traits))
    stated = Traits(claims=claims, **traits)
    return lambda function: _Decorated(name, function, stated)
