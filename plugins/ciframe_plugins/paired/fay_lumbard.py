"""Fay and Lumbard's melded interval for a paired difference."""

import attrs
import numpy as np

import ciframe
from ciframe import paired
from ciframe.numerics import Floats, Mask, Pair, binomial_tail, find_root, z_value
from ciframe_plugins.contrasts.tails import from_tails
from ciframe_plugins.paired.beta_product import Factor, product_tail
from ciframe_plugins.paired.exchanging import Exchanging
from ciframe_plugins.paired.wald import least_difference

_ROWS_AT_ONCE = 1024
_DEEPEST = 36.5


@attrs.frozen
class FayLumbard(Exchanging):
    """Melds the exact limits for the share of discordant pairs and for their direction.

        L = the α/2 quantile of T (2B - 1), for independent B ~ Beta(b, c + 1) and T
        T ~ Beta(m, n - m + 1) if L > 0, and else Beta(m + 1, n - m), where m = b + c

    Boundary: a shape of 0 is a point mass, so L = -1 if c = n. A p-value for a difference other
    than 0 has an absolute error of 1e-20.

    Advice: for a cautious interval that agrees with the exact McNemar test. Its authors conjecture
    that it is strict. That is not proved, so it is not claimed, but no exact audit has refuted it.
    """

    name = "fay-lumbard"
    claims = ciframe.Claim.set_of("equivariant", "monotone-x", "nested", "contains-estimate")
    reference = "Fay and Lumbard (2021)"
    domain = ciframe.Domain(max_n=10**9, min_alpha=1e-12)
    equal_tails = thread_safe = True

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        # The limit is the same however the concordant pairs are split.
        distinct, place = np.unique([b, c, a + b + c + d], axis=1, return_inverse=True)
        blocks = np.array_split(distinct, distinct.shape[1] // _ROWS_AT_ONCE + 1, axis=1)
        return np.concatenate([_lower(b, c, n, alpha) for b, c, n in blocks])[place.ravel()]

    def pvalue(
        self,
        both: Floats,
        first: Floats,
        second: Floats,
        neither: Floats,
        null: Floats,
        alternative: str,
    ) -> Floats:
        n = both + first + second + neither
        greater, less = _at_most(null, first, second, n), _at_most(-null, second, first, n)
        return from_tails(greater, less, alternative)


def _lower(b: Floats, c: Floats, n: Floats, alpha: float) -> Floats:
    # The search is for -log(1 - |L|), since near 1 a tiny step in |L| can still be a long way.
    def log_excess(depth: Floats, positive: Mask, b: Floats, c: Floats, n: Floats) -> Pair:
        tail, density = _tail(-np.expm1(-depth), positive, b, c, n)
        slope = np.exp(-depth) * density / tail
        return np.where(positive, 1, -1) * np.log(tail / (alpha / 2)), slope

    lower, rows = np.full(n.size, -1.0), c < n
    b, c, n = b[rows], c[rows], n[rows]
    positive = _sign_test(b, c) < alpha / 2
    rough = least_difference(b + 0.5, c + 1, n + 2, z_value(alpha))
    error = (b - c - 0.5) / (n + 2) - least_difference(b + 0.5, c + 1, n + 2, 1)
    start = np.clip(np.abs(rough), error / 10, 1 - error / 10)
    depth = find_root(log_excess, 0, _DEEPEST, -np.log1p(-start), (positive, b, c, n), 1e-7 * error)
    lower[rows] = np.where(positive, -1, 1) * np.expm1(-depth)
    return lower


def _sign_test(b: Floats, c: Floats) -> Floats:
    """P(B ≤ ½), which is the one-sided p-value of the exact McNemar test."""
    half = np.full(b.size, 0.5)
    return np.where(b > 0, binomial_tail(b, np.maximum(b + c, 1), half, half)[0], 1)


def _at_most(value: Floats, b: Floats, c: Floats, n: Floats) -> Floats:
    """P(T (2B - 1) ≤ value), with the T of a lower limit that has the sign of the value."""
    found = np.where((value == 0) | (b == 0), _sign_test(b, c), np.nan)
    rows = (value != 0) & np.where(value > 0, b > 0, c < n)
    found[rows], _ = _tail(np.abs(value[rows]), value[rows] > 0, b[rows], c[rows], n[rows])
    return found


def _tail(size: Floats, positive: Mask, b: Floats, c: Floats, n: Floats) -> Pair:
    """P(T (2B - 1) ≤ size) where `positive`, and else P(T (1 - 2B) > size); and its density."""
    m, one = b + c, np.ones(n.size)
    share = Factor(m + ~positive, n - m + positive, one)
    direction = Factor(np.where(positive, b, c + 1), np.where(positive, c + 1, b), 2 * one)
    # Each spread is relative to the mean. The share is smoother, so it is preferred if it will do.
    share_spread = np.sqrt(share.b / (share.a * (n + 1)))
    direction_spread = 2 * np.sqrt(b * (c + 1) / (m + 1)) / np.abs(b - c - 1)
    by_share = share_spread <= 3 * direction_spread
    narrow = Factor(*np.where(by_share, share, direction))
    wide = Factor(*np.where(by_share, direction, share))
    return product_tail(size, ~positive, narrow, wide)


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [FayLumbard(paired.Contrast.DIFFERENCE)]
