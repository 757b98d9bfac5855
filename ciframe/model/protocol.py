"""What a method must have, and what it may add."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, Protocol, Self, TypeVar, runtime_checkable

import attrs

from ciframe.model.claims import Claim
from ciframe.model.contrasts import CLAIMS, TwoSampleFormula
from ciframe.model.domain import Domain
from ciframe.model.errors import InputError
from ciframe.model.limits import Limits


class Named(Protocol):
    """A method of either kind, for one sample or for two."""

    @property
    def name(self) -> str:
        """What users call it."""


AnyMethod = TypeVar("AnyMethod", bound=Named)


@runtime_checkable
class Procedure(Protocol):
    """A confidence set for each count x = 0…n, given n and alpha.

    A procedure may also have `bounds(x, n, alpha) -> (lower, upper)` on float arrays, so that
    one interval needs no table, `pvalue(x, n, p, alternative)`, and any attribute of `Traits`.
    """

    @property
    def name(self) -> str:
        """What users call it."""

    @property
    def claims(self) -> frozenset[Claim]:
        """The properties that it has throughout its range."""

    def limits(self, n: int, alpha: float) -> Limits:
        """The whole table."""


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _claims(names: Iterable[str]) -> frozenset[Claim]:
    return Claim.set_of(*_names(names))


@attrs.frozen(kw_only=True)
class Traits:
    """The optional attributes of a procedure, with their defaults."""

    claims: frozenset[Claim] = attrs.field(default=frozenset(), converter=_claims)
    summary: str = attrs.field(default="", validator=attrs.validators.instance_of(str))
    """One line; by default the first of the docstring."""
    reference: str = attrs.field(default="", validator=attrs.validators.instance_of(str))
    aliases: tuple[str, ...] = attrs.field(default=(), converter=_names)
    domain: Domain = attrs.field(factory=Domain, validator=attrs.validators.instance_of(Domain))
    equal_tails: bool = False
    """Each limit is a one-sided bound for alpha / 2, so `bound="upper"` has a meaning."""
    fractional: bool = False
    """`bounds` has a meaning for x and n that are not whole."""
    thread_safe: bool = False
    """`bounds` may run in several threads at once."""
    scalar: bool = False
    """It works a row at a time, so the conformance kit asks for fewer rows."""


_TRAITS = tuple(attrs.fields_dict(Traits))


def traits(procedure: Named) -> Traits:
    """What a procedure states about itself, with defaults for what it leaves out."""
    stated = {name: v for name in _TRAITS if (v := getattr(procedure, name, None)) is not None}
    if not stated.get("summary"):
        stated["summary"] = (procedure.__doc__ or "").strip().partition("\n")[0]
    try:
        found = Traits(**stated)
        if isinstance(procedure, TwoSampleFormula) and (odd := found.claims - CLAIMS):
            raise InputError(f"for two samples the claims are {listed(CLAIMS)}, not {listed(odd)}")
        return found
    except (TypeError, InputError) as error:
        raise InputError(f"{procedure.name} describes itself wrongly: {error.args[0]}") from None


def listed(claims: frozenset[Claim]) -> str:
    """Claims in their usual order."""
    return ", ".join(claim for claim in Claim if claim in claims)


def parameters(procedure: Named) -> dict[str, Any]:
    """A method's parameters and their values."""
    return {name: value for name, (value, _) in _parameters(procedure).items()}


def with_parameters(procedure: AnyMethod, changes: dict[str, Any]) -> AnyMethod:
    """A copy with some parameters changed."""
    if isinstance(procedure, Keywords):
        return procedure.with_keywords(changes)
    return attrs.evolve(procedure, **changes)  # type: ignore[misc]


def label(procedure: Named) -> str:
    """The name with each parameter that is not at its default, as `ciframe.get` reads it."""
    changed = [
        f"{name}={_as_text(value)}"
        for name, (value, default) in _parameters(procedure).items()
        if value is not default and _as_text(value) != _as_text(default)
    ]
    return f"{procedure.name}:{','.join(changed)}" if changed else procedure.name


class Keywords(ABC):
    """A procedure whose parameters are the keywords of a function, and not attrs fields."""

    __slots__ = ()

    @abstractmethod
    def keywords(self) -> dict[str, tuple[Any, Any]]:
        """The value and the default of each."""

    @abstractmethod
    def with_keywords(self, changes: dict[str, Any]) -> Self:
        """A copy with some of them changed."""


def _parameters(procedure: Named) -> dict[str, tuple[Any, Any]]:
    """The value and the default of each keyword, or of each public attrs field but the traits."""
    if isinstance(procedure, Keywords):
        return procedure.keywords()
    fixed = {"name", *_TRAITS, *["contrast"] * isinstance(procedure, TwoSampleFormula)}
    return {
        field.name: (getattr(procedure, field.name), field.default)
        for field in getattr(type(procedure), "__attrs_attrs__", ())
        if field.init and field.name not in fixed and not field.name.startswith("_")
    }


def _as_text(value: object) -> str:
    if isinstance(value, Procedure):
        text = label(value)
        return f"({text})" if "," in text else text
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
