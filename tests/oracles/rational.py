"""Non-coverage in `fractions`, by asking every count whether its set holds p."""

from fractions import Fraction
from itertools import pairwise
from math import comb


def missing(table, p):
    def holds(x):
        in_gap = any(gap.x == x and gap.start < p < gap.stop for gap in table.gaps)
        return float(table.lower[x]) <= p <= float(table.upper[x]) and not in_gap

    return [x for x in range(table.n + 1) if not holds(x)]


def probability(counts, n, p):
    return sum((comb(n, x) * p**x * (1 - p) ** (n - x) for x in counts), Fraction(0))


def miss(table, p):
    return probability(missing(table, p), table.n, p)


def pieces(table):
    """Each stretch between limits, with the counts that miss it."""
    ends = {0.0, 1.0, *table.lower.tolist(), *table.upper.tolist()}
    ends |= {end for gap in table.gaps for end in (gap.start, gap.stop)}
    for start, stop in pairwise(sorted(map(Fraction, ends))):
        yield start, stop, missing(table, (start + stop) / 2)


def miss_at_ends(table):
    """The greatest non-coverage beside any limit."""
    return max(probability(counts, table.n, p) for *ends, counts in pieces(table) for p in ends)


def max_miss(table, steps=24):
    """The supremum from below: a grid on each piece, and a search by thirds about each peak."""
    best = miss_at_ends(table)
    for start, stop, counts in pieces(table):
        grid = [start + (stop - start) * k / steps for k in range(steps + 1)]
        values = [probability(counts, table.n, float(p)) for p in grid]
        for k in range(steps + 1):
            around = slice(max(k - 1, 0), k + 2)
            if values[k] == max(values[around]) > best * 0.9:
                peak = _peak(counts, table.n, float(grid[around][0]), float(grid[around][-1]))
                best = max(best, probability(counts, table.n, Fraction(peak)))
    return best


def _peak(counts, n, low, high):
    for _ in range(50):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        rises = probability(counts, n, left) < probability(counts, n, right)
        low, high = (left, high) if rises else (low, right)
    return (low + high) / 2
