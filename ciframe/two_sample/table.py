"""A method's whole answer for two sample sizes and one level."""

from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from ciframe.model import InputError, RangeError
from ciframe.model.arguments import as_alpha, as_whole
from ciframe.model.contrasts import Contrast
from ciframe.model.display import Tabular
from ciframe.model.limits import BY_VALUE, describe_invalid, first_invalid, read_only
from ciframe.numerics.arrays import Floats

as_n1, as_n2 = (partial(as_whole, name=name, least=1) for name in ("n1", "n2"))


class Setting(NamedTuple):
    """What a table is for."""

    contrast: str
    n1: int
    n2: int
    alpha: float

    def __str__(self) -> str:
        return f"the {self.contrast} at n1 = {self.n1}, n2 = {self.n2}, alpha = {self.alpha:g}"


@attrs.frozen
class Limits(Tabular):
    """The interval [lower[x1, x2], upper[x1, x2]] for each pair of counts."""

    n1: int = attrs.field(converter=as_n1)  # type: ignore[misc]
    n2: int = attrs.field(converter=as_n2)  # type: ignore[misc]
    alpha: float = attrs.field(converter=as_alpha)
    lower: Floats = attrs.field(converter=read_only, eq=BY_VALUE, hash=False)
    upper: Floats = attrs.field(converter=read_only, eq=BY_VALUE, hash=False)
    contrast: Contrast = attrs.field(default=Contrast.DIFFERENCE, converter=Contrast.named)  # type: ignore[misc]

    def __attrs_post_init__(self) -> None:
        shape = self.n1 + 1, self.n2 + 1
        if not self.lower.shape == self.upper.shape == shape:
            raise InputError(
                f"n1 = {self.n1} and n2 = {self.n2} need limits of the shape {shape}, a row for "
                f"each x1, not {self.lower.shape} and {self.upper.shape}"
            )
        if (place := first_invalid(self.lower, self.upper, self.contrast.ends)) is not None:
            x = divmod(place, shape[1])
            cause = describe_invalid(self.lower[x], self.upper[x], self.contrast.ends)
            raise InputError(f"at x1 = {x[0]} and x2 = {x[1]}, {cause}")

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, so that a copy's arrays are read-only too.
        return type(self), attrs.astuple(self, recurse=False)

    @property
    def setting(self) -> Setting:
        """Its contrast, sizes and alpha."""
        return Setting(str(self.contrast), self.n1, self.n2, self.alpha)

    def rows(self) -> list[dict[str, Any]]:
        """One dict for each pair of counts."""
        case = self.setting._asdict()
        ends = self.lower.ravel().tolist(), self.upper.ravel().tolist()
        return [
            case | {"x1": x1, "x2": x2, "lower": lower, "upper": upper}
            for (x1, x2), lower, upper in zip(np.ndindex(self.lower.shape), *ends, strict=True)
        ]


def require_own_case(table: Limits, n1: Any, n2: Any, alpha: Any, contrast: str | None) -> None:
    """Refuse to ask a table about other sizes, another level or another contrast."""
    pairs = zip((contrast and Contrast.named(contrast), n1, n2, alpha), table.setting, strict=True)
    if any(given is not None and list(np.ravel(given)) != [its] for given, its in pairs):
        raise RangeError(f"the table is for {table.setting}")
