"""The hypergeometric law in integers."""

from fractions import Fraction


def written(level: float) -> Fraction:
    """The decimal that a float stands for: 3/10 for 0.3, though that float is a little less.

    Tails are fractions here, and often equal the level that the user meant.
    """
    return Fraction(repr(float(level)))


def probability_of_run(first: int, last: int, n: int, population: int, successes: int) -> Fraction:
    """P(first ≤ X ≤ last), where X counts the successes among n of the population."""
    from gmpy2 import comb, mpq

    # The law is symmetric in what is drawn and what is a success, and in their complements. The
    # numbers are shortest if the smallest of the four is the one that is drawn.
    if 2 * successes > population:
        first, last, successes = n - last, n - first, population - successes
    if 2 * n > population:
        first, last, n = successes - last, successes - first, population - n
    n, successes = sorted((n, successes))
    first, last, failures = max(first, 0), min(last, n), population - successes
    if first > last:
        return Fraction(0)
    total = ways = comb(successes, first) * comb(failures, n - first)
    for x in range(first, last):
        ways = ways * ((successes - x) * (n - x)) // ((x + 1) * (failures - n + x + 1))
        total += ways
    reduced = mpq(total, comb(population, n))
    return Fraction(int(reduced.numerator), int(reduced.denominator))
