"""The exact equal-tailed interval for a finite population."""

import attrs
import numpy as np
from scipy.special import betaincinv, expit, ndtri

import ciframe
from ciframe import finite
from ciframe.finite import Hypergeometric
from ciframe.numerics import Floats, Mask, beta_logit, last_count
from ciframe_plugins.contrasts.tails import from_tails
from ciframe_plugins.finite.mirroring import Mirroring

_MOST_EXACT_TERMS = 200


@attrs.frozen
class EqualTails(Mirroring):
    """The numbers of successes at which neither tail of x is α/2 or less.

        L = the least M with P(X ≥ x) > α/2

    Boundary: L = 0 if x = 0, and a census gives one point.

    Advice: the default, and the one for a one-sided bound or a plan. It is Clopper and Pearson's
    interval for a finite population, and as cautious. For both sides together `blaker` is shorter.
    """

    name = "equal-tails"
    aliases = ("exact", "clopper-pearson")
    claims = ciframe.Claim.set_of("strict", "equivariant", "monotone-x", "monotone-n", "nested")
    reference = "Konijn (1973)"
    equal_tails = thread_safe = True

    def lower(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Floats:
        return least_with_tail_above(alpha / 2, x, n, population)

    def pvalue(
        self, x: Floats, n: Floats, population: Floats, null: Floats, alternative: str
    ) -> Floats:
        # A null between two possible shares is in the interval only if both are.
        below = Hypergeometric(n, population, finite.count_at_most(null, population))
        above = Hypergeometric(n, population, finite.count_at_least(null, population))
        return from_tails(_tail(below, x), _tail(above.of_failures(), n - x), alternative)


def least_with_tail_above(level: float, x: Floats, n: Floats, population: Floats) -> Floats:
    """The least number of successes in the population at which P(X ≥ x) > level."""

    def is_rejected(successes: Floats, x: Floats, n: Floats, population: Floats) -> Mask:
        return ~Hypergeometric(n, population, successes).tails_exceed(level, x)

    # With x - 1 the tail is 0, and with the most that the failures allow it is 1.
    least, most = x - 1, np.where(x > 0, population - n + x - 1, -1)
    guess = _last_rejected_nearly(level, np.maximum(x, 1), n, population)
    guess = np.maximum(np.minimum(np.maximum(guess, least), most), 0)
    # One call on the guess and the count after it settles nearly every row.
    twice = (np.concatenate([each, each]) for each in (x, n, population))
    at, after = is_rejected(np.concatenate([guess, guess + 1]), *twice).reshape(2, -1)
    least = np.where(at, guess + after, least)
    most = np.where(after, most, guess - 1 + at)
    return last_count(is_rejected, least, most, guess, (x, n, population)) + 1


def _last_rejected_nearly(level: float, x: Floats, n: Floats, population: Floats) -> Floats:
    """At the 95% level this is exact in about 97% of cases, whatever the sizes.

    Line the items up with the successes first. X ≥ x if the xth that is drawn stands among them.
    Its place is nearly a beta variable with the same mean and variance, but for a known skewness.
    """
    share = x / (n + 1)
    size = (population + 1) * (n + 2) / np.maximum(population - n, 1) - 1
    a, b, quantile = size * share, size * (1 - share), np.empty(x.size)
    # scipy's quantile has less overhead, but for large shapes it is slow, and can be far off.
    large = size > 1e6
    quantile[~large] = betaincinv(a[~large], b[~large], level)
    if large.any():
        quantile[large] = expit(beta_logit(a[large], b[large], level))
    skew = (ndtri(level) ** 2 - 1) / 6 * (1 - 2 * share)
    return np.asarray(np.floor((population + 1) * quantile + skew - 0.5))


def _tail(law: Hypergeometric, x: Floats) -> Floats:
    """P(X ≥ x). One that may equal a round alpha is exact, so that it compares rightly."""
    tails = law.at_least(x)
    is_round = np.abs(tails - tails.round(6)) < 1e-11 * tails
    is_short = law.most - law.least <= _MOST_EXACT_TERMS
    for row in np.flatnonzero(is_round & is_short & (tails < 0.9)).tolist():
        tails[row] = law.exactly(row, x[row], law.n[row])
    return tails


@ciframe.hookimpl
def ciframe_procedures() -> list[finite.Formula]:
    return [EqualTails()]
