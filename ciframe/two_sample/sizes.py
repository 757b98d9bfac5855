"""The pairs of sample sizes that a sweep covers."""

from collections.abc import Iterable
from itertools import product

from ciframe.model import RangeError
from ciframe.model.arguments import one_or_many
from ciframe.sweeps import MAX_TABLES, require_size
from ciframe.two_sample.table import as_n1, as_n2

Sizes = int | Iterable[int] | None


def pairs_of(n1: Sizes, n2: Sizes) -> list[tuple[int, int]]:
    """Each n1 with each n2, or without n2 with itself."""
    first = dict.fromkeys(map(as_n1, one_or_many(n1, "n1")))
    if n2 is None:
        return [(n, n) for n in first]
    second = dict.fromkeys(map(as_n2, one_or_many(n2, "n2")))
    if len(first) * len(second) > MAX_TABLES:
        raise RangeError(f"one sweep takes at most {MAX_TABLES:,} pairs of n1 and n2, so split it")
    return list(product(first, second))


def require_pairs(pairs: Iterable[tuple[int, int]], tables_each: int) -> None:
    """Refuse a sweep that would run for days, before it starts."""
    require_size([(n1 + 1) * (n2 + 1) - 1 for n1, n2 in pairs], tables_each)
