"""Which values of n are built and measured together."""

from collections.abc import Sequence

MOST_TABLES = 50
MOST_COUNTS = 16_384
LARGEST_SHARED_N = 2_000
"""A larger table outweighs the cost of a pass. Alone, it can also be refused as too ragged."""


def in_batches(sizes: Sequence[int], *, parallel: bool = False) -> list[list[int]]:
    """The sizes in order, cut into batches. For `parallel` work there are enough to share out."""
    most = min(MOST_TABLES, len(sizes) // 16 + 1) if parallel else MOST_TABLES
    batches: list[list[int]] = []
    room = 0
    for n in sizes:
        counts = n + 1 if n <= LARGEST_SHARED_N else MOST_COUNTS
        if counts > room or len(batches[-1]) == most:
            batches.append([])
            room = MOST_COUNTS
        batches[-1].append(n)
        room -= counts
    return batches
