"""Reading x and n, in whatever form the user has them."""

import sys
from decimal import Decimal
from numbers import Real
from typing import Any

import attrs
import numpy as np

from ciframe.model import InputError
from ciframe.numerics.arrays import Floats, Mask, Numbers, blocks

FRACTION_ADVICE = "for an effective sample size, pass fractional=True or --fractional"


class BadCountError(InputError):
    """A value of x or n that is not valid, with the parts that a table's own message needs."""

    name: str
    row: int
    problem: str


@attrs.frozen(eq=False)
class Counts:
    """Valid counts as flat arrays, still of the user's types, and the form that they came in."""

    x: Numbers
    n: Numbers
    usable: Mask | None
    """The rows with trials and no missing value; None if that is all of them."""
    whole: bool
    most_trials: float
    shape: tuple[int, ...]
    labelled: Any
    """A pandas object whose labels the results take, or None."""

    def restore(self, values: Floats, name: str) -> Any:
        """Give the results for the usable rows the form of the input."""
        if self.usable is not None:
            known, values = values, np.full(self.usable.size, np.nan)
            values[self.usable] = known
        if not self.shape:
            return values.item()
        values = values.reshape(self.shape)
        if self.labelled is None:
            return values
        labels = {"name": name} if self.labelled.ndim == 1 else {"columns": self.labelled.columns}
        return type(self.labelled)(values, index=self.labelled.index, copy=False, **labels)


def read_counts(x: object, n: object, fraction_advice: str | None) -> Counts:
    """Validate and broadcast. Fractions are refused with `fraction_advice`, unless it is None."""
    successes, trials = _numbers(x, "x"), _numbers(n, "n")
    try:
        shape = np.broadcast_shapes(successes.shape, trials.shape)
    except ValueError:
        shapes = f"{successes.shape} and {trials.shape}"
        raise InputError(f"x and n have the shapes {shapes}, which do not match") from None
    labelled = _labels(x, n, shape)
    flat_x, flat_n = (np.broadcast_to(values, shape).reshape(-1) for values in (successes, trials))
    if most := _most_trials_if_plain(flat_x, flat_n):
        return Counts(flat_x, flat_n, None, True, most, shape, labelled)

    whole = True
    for name, values, source in (("x", successes, x), ("n", trials, n)):
        _refuse(values < 0, name, values, source, "is negative")
        if values.dtype.kind == "f":
            _refuse(np.isinf(values), name, values, source, "is infinite")
            fractions = np.floor(values) < values
            whole &= not fractions.any()
            if fraction_advice is not None:
                _refuse(fractions, name, values, source, f"is not whole; {fraction_advice}")
    if (excess := flat_x > flat_n).any():
        pair = f"{_show(flat_x[excess][0])} > {_show(flat_n[excess][0])}"
        fault = f"is more successes than trials ({pair})"
        _refuse(excess.reshape(shape), "x", flat_x.reshape(shape), labelled, fault)
    usable = (flat_n > 0) & (flat_x >= 0)
    most = float(flat_n.max(where=usable, initial=0))
    return Counts(flat_x, flat_n, usable, whole, most, shape, labelled)


def nearly_whole(values: Floats) -> Floats:
    """The values, with those within rounding of a whole number made whole."""
    nearest = np.rint(values) + 0.0  # Never -0.
    with np.errstate(invalid="ignore"):
        close = np.abs(values - nearest) <= _rounding(np.maximum(np.abs(nearest), 1), values)
    return np.where(close, nearest, values)


def _rounding(size: Numbers, *sources: Numbers) -> Floats:
    """How far arithmetic in the types of `sources` may have moved a number of this size."""
    # A product is off by an ulp or two, and a long sum of weights by thousands in float64.
    ulps = [2 * float(np.finfo(v.dtype).eps) for v in sources if v.dtype.kind == "f"]
    # However large the count, a tenth is a fraction; a sixteenth is one ulp at 5e14.
    return np.minimum(np.multiply(size, max([1e-12, *ulps]), dtype=np.float64), 0.07)


def _most_trials_if_plain(x: Numbers, n: Numbers) -> float | None:
    """The largest n, if every row is whole, valid and usable. It reads memory only once."""
    most = 0.0
    for rows in blocks(x.size):
        successes, trials = x[rows], n[rows]
        floats = [values for values in (successes, trials) if values.dtype.kind == "f"]
        valid = successes.min() >= 0 and trials.min() > 0 and (successes <= trials).all()
        if not (valid and all((np.floor(values) == values).all() for values in floats)):
            return None
        most = max(most, float(trials.max()))
    return most if most < np.inf else None


def _numbers(values: object, name: str) -> Numbers:
    """An array of integers or floats, with NaN for what is missing."""
    if isinstance(values, np.ma.MaskedArray):
        filled = np.where(np.ma.getmaskarray(values), np.array(None), values.data)
        return _numbers(filled, name)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} is ragged: its rows differ in length") from None
    if array.dtype.kind in "iuf":
        return array
    # As objects, the items of a mixed list keep their types, and the culprit can be named.
    items = array if array.dtype.kind in "mM" else np.asarray(values, dtype=object)
    numbers = np.empty(items.shape)
    missing = (None, getattr(sys.modules.get("pandas"), "NA", None))
    for position, item in np.ndenumerate(items):
        if any(item is marker for marker in missing):
            numbers[position] = np.nan
        elif isinstance(item, Real | Decimal) and not isinstance(item, bool | np.timedelta64):
            numbers[position] = max(min(item, 1e300), -1e300) if isinstance(item, int) else item
        else:
            raise _bad_count(name, repr(item), position, values, "is not a count")
    return numbers


def _labels(x: object, n: object, shape: tuple[int, ...]) -> Any:
    labelled: list[Any] = [v for v in (x, n) if _is_pandas(v) and np.shape(v) == shape]  # type: ignore[call-overload]
    if len(labelled) == 2 and not all(map(lambda a, b: a.equals(b), *(v.axes for v in labelled))):
        raise InputError("x and n have different indexes; align them, or pass plain arrays")
    return labelled[0] if labelled else None


def _is_pandas(values: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, pandas.Series | pandas.DataFrame)


def _refuse(bad: Mask, name: str, values: Numbers, source: object, fault: str) -> None:
    if bad.any():
        position = np.unravel_index(np.argmax(bad), bad.shape)
        raise _bad_count(name, _show(values[position]), position, source, fault)


def _bad_count(
    name: str, value: str, position: tuple[Any, ...], source: object, fault: str
) -> BadCountError:
    error = BadCountError(f"{name} = {value}{_where(position, source)} {fault}")
    error.name, error.problem = name, f"{value} {fault}"
    error.row = int(position[0]) if position else 0
    return error


def _where(position: tuple[Any, ...], source: Any) -> str:
    if not position:
        return ""
    place = f" at position {', '.join(map(str, position))}"
    if _is_pandas(source) and (index := source.index[position[0]]) != position[0]:
        place += f" (index {index})"
    return place


def _show(value: object) -> str:
    return str(value).removesuffix(".0")
