"""The values by which a user marks a success or a missing cell, and how cells match them."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any
from unicodedata import normalize

import numpy as np

MISSING = frozenset({"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", ".", "-", "\u2013"})

ANSWERS = dict.fromkeys(["1", "t", "yes", "y"], 1.0) | dict.fromkeys(["0", "f", "no", "n"], 0.0)
"""The outcomes that need no explanation, by their `spelling` in lower case."""

_ZERO_DECIMALS = re.compile(r"(-?\d+)[.,]0+")
_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)
_TRUTHS = {"true": "1", "false": "0"}
_LISTED = 8


class Marks:
    """One value or several. Text matches by its case, and 1 matches 1.0, "1" and true."""

    def __init__(self, values: object = None) -> None:
        several = isinstance(values, Iterable) and not isinstance(values, str | bytes)
        self.given: list[Any] = [] if values is None else list(values) if several else [values]  # type: ignore[call-overload]
        self._spellings = {spelling(value) for value in self.given}
        self.numbers = [float(text) for text in self._spellings if _NUMBER.fullmatch(text)]

    def __bool__(self) -> bool:
        return bool(self.given)

    def __contains__(self, cell: object) -> bool:
        return bool(self.given) and spelling(cell) in self._spellings


def spelling(cell: object) -> str:
    """A cell as text that is the same whether a file or a frame held it."""
    if isinstance(cell, int | np.bool_) or (
        isinstance(cell, Real | Decimal) and float(cell).is_integer()
    ):
        return str(int(cell))  # type: ignore[arg-type]
    text = normalize("NFC", "" if cell is None else str(cell)).replace("\xa0", " ").strip()
    whole = _ZERO_DECIMALS.fullmatch(text)
    return whole[1] if whole else _TRUTHS.get(text.lower(), text)


def listing(cells: Sequence[Any]) -> str:
    """The first few of some values, for a message."""
    shown = [repr(cell[:40]) if isinstance(cell, str) else str(cell) for cell in cells[:_LISTED]]
    more = f" and {len(cells) - _LISTED:,} more" if len(cells) > _LISTED else ""
    return ", ".join(shown) + more
