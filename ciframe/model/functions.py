"""A user's function as a method, whatever the number of samples."""

import inspect
import pickle
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from numbers import Real
from typing import Any, ClassVar, Self, TypeVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ciframe.model.claims import Claim
from ciframe.model.domain import Domain
from ciframe.model.errors import InputError, unknown_name
from ciframe.model.protocol import Keywords, Traits
from ciframe.numerics.arrays import Floats

Function = Callable[..., Any]


def stated(decorator: str, name: str, claims: Iterable[str], traits: dict[str, Any]) -> Traits:
    """The traits that a decorator was given."""
    if not isinstance(name, str):
        raise InputError(f'the decorator needs a name: @{decorator}("my-method")')
    for keyword in traits.keys() - attrs.fields_dict(Traits):
        raise unknown_name("keyword", keyword, attrs.fields_dict(Traits))
    return Traits(claims=claims, **traits)


class Decorated(Keywords):
    """A function of some counts and alpha. Its traits are attributes that cannot be set."""

    _counts: ClassVar[tuple[str, ...]] = ("x", "n")

    name = ""
    claims: frozenset[Claim] = frozenset()
    domain = Domain()
    scalar = False
    _function: Function
    _defaults: dict[str, Any]
    _changes: dict[str, Any]

    @classmethod
    def of(cls, name: str, function: Function, traits: Traits, **more: Any) -> Self:
        """The method, with its parameters at their defaults."""
        state = attrs.asdict(traits, recurse=False) | more | {"name": name, "_function": function}
        state |= {"__doc__": function.__doc__, "__name__": getattr(function, "__name__", "")}
        defaults = _defaults(function, len(cls._counts) + 1)
        return _made(cls, state | {"_defaults": defaults, "_changes": {}})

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

    def with_keywords(self, changes: dict[str, Any]) -> Self:
        for keyword, value in changes.items():
            if isinstance(self._defaults[keyword], Real) and not isinstance(value, Real | None):
                raise ValueError(f"{keyword} must be a number, not {value!r}")
        return _made(type(self), vars(self) | {"_changes": self._changes | changes})

    def _limits(self, counts: Sequence[Floats], alpha: float) -> tuple[ArrayLike, ArrayLike]:
        if not self.scalar:
            return self._function(*counts, alpha, **self._changes)  # type: ignore[no-any-return]
        size = counts[0].size
        pairs = self._by_row(counts, np.full(size, alpha))
        lower, upper = np.array(pairs, dtype=np.float64).reshape(size, 2).T
        return lower, upper

    def _by_row(self, counts: Sequence[Floats], last: Floats) -> list[Any]:
        """Whole counts are ints, so that they serve in `range` and `math.comb`."""
        columns = ([int(v) if v.is_integer() else v for v in each.tolist()] for each in counts)
        results, function = [], partial(self._function, **self._changes)
        for row in zip(*columns, last.tolist(), strict=True):
            try:
                results.append(function(*row))
            except Exception as error:
                *first, final = map("{} = {}".format, self._counts, row)
                error.add_note(f"(in the call with {', '.join(first)} and {final})")
                raise
        return results


_Kind = TypeVar("_Kind", bound=Decorated)


def _defaults(function: Function, given: int) -> dict[str, Any]:
    """The public arguments after the counts and alpha that have a default."""
    try:
        further = list(inspect.signature(function).parameters.values())[given:]
    except (TypeError, ValueError):
        return {}
    named = (each for each in further if each.kind is not each.POSITIONAL_ONLY)
    return {a.name: a.default for a in named if a.default is not a.empty and a.name[0] != "_"}


def _made(kind: type[_Kind], state: dict[str, Any]) -> _Kind:
    made = kind.__new__(kind)
    vars(made).update(state)
    return made


def _revived(kind: type[_Kind], state: bytes) -> _Kind:
    return _made(kind, pickle.loads(state))
