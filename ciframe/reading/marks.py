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


class Coded(str):
    """A cell of a SAS, Stata or SPSS file: the label of a code, or a code for a missing value."""

    code: Any
    missing: bool

    def __new__(cls, text: str, code: Any = None, *, missing: bool = False) -> "Coded":
        cell = super().__new__(cls, text)
        cell.code, cell.missing = code, missing
        return cell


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
        return bool(self.given) and not self._spellings.isdisjoint(spellings(cell))


def spellings(cell: object) -> list[str]:
    """What a user may write for a cell: its `spelling`, or the code behind a label."""
    return [spelling(cell), spelling(cell.code)] if isinstance(cell, Coded) else [spelling(cell)]


def is_declared_missing(cell: object) -> bool:
    """Whether the file itself says that the cell's code marks a missing value."""
    return isinstance(cell, Coded) and cell.missing


def spelling(cell: object) -> str:
    """A cell as text that is the same whether a file or a frame held it."""
    if isinstance(cell, int | np.bool_) or (
        isinstance(cell, Real | Decimal) and float(cell).is_integer()
    ):
        return str(int(cell))  # type: ignore[arg-type]
    text = normalize("NFC", "" if cell is None else str(cell)).replace("\xa0", " ").strip()
    whole = _ZERO_DECIMALS.fullmatch(text)
    return whole[1] if whole else _TRUTHS.get(text.lower(), text)


def listing(cells: Sequence[Any], most: int = 8, *, complete: bool = True) -> str:
    """The first few of some values, for a message. If not `complete`, there are others too."""
    shown = ", ".join(repr(c[:40]) if isinstance(c, str) else str(c) for c in cells[:most])
    if not complete:
        return f"{shown} and more"
    return f"{shown} and {len(cells) - most:,} more" if len(cells) > most else shown
