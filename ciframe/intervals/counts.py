"""Reading x and n, in whatever form the user has them."""

import sys
from decimal import Decimal
from numbers import Real
from typing import Any

import attrs
import numpy as np

from ciframe.intervals.labels import Pairing, is_pandas, pair
from ciframe.model import InputError
from ciframe.numerics.arrays import Floats, Mask, Numbers, blocks

FRACTION_ADVICE = "for an effective sample size, pass fractional=True or --fractional"

_WIDE_INTEGERS = ("UInt64", "Int128", "UInt128")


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
    pairing: Pairing

    def restore(self, values: Floats, name: str) -> Any:
        """Give the results for the usable rows the form of the input."""
        if self.usable is not None:
            known, values = values, np.full(self.usable.size, np.nan)
            values[self.usable] = known
        return self.pairing.restore(values, name)


def read_counts(x: object, n: object, fraction_advice: str | None) -> Counts:
    """Validate and broadcast. Fractions are refused with `fraction_advice`, unless it is None."""
    return read_samples({"x": x, "n": n}, fraction_advice)[0]


def read_samples(sources: dict[str, object], fraction_advice: str | None) -> list[Counts]:
    """`read_counts` for the successes and trials of several samples in turn, all lined up."""
    arrays = {name: _numbers(source, name) for name, source in sources.items()}
    pairing, names = pair(sources, arrays), list(sources)
    return [
        _sample(x, n, sources, arrays, pairing, fraction_advice)
        for x, n in zip(names[::2], names[1::2], strict=True)
    ]


def _sample(
    x: str,
    n: str,
    sources: dict[str, object],
    arrays: dict[str, Numbers],
    pairing: Pairing,
    fraction_advice: str | None,
) -> Counts:
    successes, trials = arrays[x], arrays[n]
    flat_x, flat_n = pairing.flat(x, successes), pairing.flat(n, trials)
    if most := _most_trials_if_plain(flat_x, flat_n):
        return Counts(flat_x, flat_n, None, True, most, pairing)

    flat_x = pairing.flat(x, _valid(successes, x, sources[x], fraction_advice))
    flat_n = pairing.flat(n, _valid(trials, n, sources[n], fraction_advice))
    whole = fraction_advice is not None or not (_fractions(flat_x) | _fractions(flat_n)).any()
    if not whole:
        # Weights that were summed in two orders.
        gap = np.abs(np.subtract(flat_x, flat_n, dtype=np.float64))
        flat_x = np.where(gap <= _rounding(flat_n, successes, trials), flat_n, flat_x)
    if (excess := flat_x > flat_n).any():
        both = f"{_show(flat_x[excess][0])} > {_show(flat_n[excess][0])}"
        fault = f"is more successes than trials ({both})"
        shape = pairing.shape
        _refuse(excess.reshape(shape), x, flat_x.reshape(shape), pairing.labelled, fault)
    usable = (flat_n > 0) & (flat_x >= 0)
    most = float(flat_n.max(where=usable, initial=0))
    return Counts(flat_x, flat_n, usable, whole, most, pairing)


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


def _valid(values: Numbers, name: str, source: object, fraction_advice: str | None) -> Numbers:
    """The counts of one argument, rid of rounding error."""
    if values.dtype.kind == "f" and _fractions(values).any():
        snapped = nearly_whole(values)
        if fraction_advice is None:
            # A weight may be as small as it likes.
            snapped = np.where((snapped == 0) & (values > 0), values, snapped)
        values = snapped
    _refuse(values < 0, name, values, source, "is negative")
    if values.dtype.kind == "f":
        _refuse(np.isinf(values), name, values, source, "is infinite")
        if fraction_advice is not None:
            _refuse(_fractions(values), name, values, source, f"is not whole; {fraction_advice}")
    return values


def _fractions(values: Numbers) -> Mask:
    return np.floor(values) < values if values.dtype.kind == "f" else np.zeros(values.shape, bool)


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
        # Floats keep their type, which says how much rounding to forgive.
        blank = np.array(np.nan, values.dtype) if values.dtype.kind == "f" else np.array(None)
        return _numbers(np.where(np.ma.getmaskarray(values), blank, values.data), name)
    values = _without_int128(values)
    try:
        array = np.asarray(values)
    except TypeError:
        raise InputError(f"{name} must be counts, not a {type(values).__name__}") from None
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


def _without_int128(values: Any) -> Any:
    """numpy has no such type, and polars panics when asked for an array of it."""
    polars = sys.modules.get("polars")
    if polars is not None and isinstance(values, polars.Series) and "Int128" in str(values.dtype):
        return values.to_list()
    if polars is not None and isinstance(values, polars.DataFrame):
        # The common type of UInt64 and a signed integer is Int128 too.
        wide = [name for name, kind in values.schema.items() if str(kind) in _WIDE_INTEGERS]
        return values.cast(dict.fromkeys(wide, polars.Float64))
    return values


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
    if is_pandas(source):
        label = source.index[position[0]]
        index = ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)
        if index != str(position[0]):
            place += f" (index {index})"
    return place


def _show(value: object) -> str:
    return str(value).removesuffix(".0")
