"""Traits are claims too: the checks of `equal_tails`, `thread_safe` and `fractional`."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ciframe.calls import bounds, domain_of
from ciframe.diagnostics import Case
from ciframe.model import ALPHA_TOLERANCE, LIMIT_TOLERANCE, PluginError, Procedure, Violation
from ciframe.numerics import Floats
from ciframe.testing.protocol import difference

EQUAL_TAILS = "equal-tails"

_THREADS, _ROUNDS = 4, 5


def equal_tails(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """Each limit of a strict method is a strict one-sided bound for alpha / 2."""
    table, evaluation = case.limits, case.evaluation
    for bound, miss in (("upper", evaluation.max_miss_low), ("lower", evaluation.max_miss_high)):
        if miss > table.alpha / 2 * (1 + ALPHA_TOLERANCE):
            yield lopsided(table.n, table.alpha, bound, miss)


def lopsided(n: int, alpha: float, bound: str, miss: float, x: int | None = None) -> Violation:
    """The witness that a one-sided bound misses too often."""
    detail = f"the {bound} bound misses with probability {miss:.12g}, above alpha / 2"
    return Violation(n=n, alpha=alpha, x=x, amount=miss - alpha / 2, detail=detail)


def thread_safe(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """Calls that overlap give what they give in turn."""
    table, n = case.limits, case.limits.n
    # numpy lets other threads run only during work on arrays of some length.
    rows = np.arange(4 if getattr(procedure, "scalar", False) else 600)
    least = domain_of(procedure).min_alpha

    def call(k: int) -> Floats:
        alpha = max(table.alpha / (1 + k % 2), least)
        return np.array(bounds(procedure, (rows + k) % (n + 1), np.full(rows.size, n), alpha))

    in_turn = [call(k) for k in range(_THREADS)]
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(_THREADS) as pool:
            at_once = list(pool.map(call, [*range(_THREADS)] * _ROUNDS))
    except PluginError as error:
        yield Violation(n=n, alpha=table.alpha, amount=1.0, detail=f"on threads, {error}")
        return
    finally:
        sys.setswitchinterval(before)
    for k, found in zip([*range(_THREADS)] * _ROUNDS, at_once, strict=True):
        x = (rows + k) % (n + 1.0)
        witness = difference(table, x, in_turn[k], found, "alone it gives", "on threads it gives")
        if witness.amount > LIMIT_TOLERANCE:
            yield witness
            return


def fractional(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """Counts that are not whole give limits, and are not just rounded."""
    n, alpha = case.limits.n, case.limits.alpha
    shares = np.array([0.1, 0.3, 0.45, 0.55, 0.9])
    x = np.arange(min(n, 10))[:, None] + shares
    try:
        between = np.array(bounds(procedure, x.ravel(), np.full(x.size, n), alpha))
        trials = np.repeat(n - shares, 3)
        bounds(procedure, trials * np.tile([0, 0.37, 1], shares.size), trials, alpha)
    except PluginError as error:
        yield Violation(n=n, alpha=alpha, amount=1.0, detail=str(error))
        return
    whole = np.array([case.limits.lower, case.limits.upper])
    below, above = (whole[:, rounded(x.ravel()).astype(int)] for rounded in (np.floor, np.ceil))
    unmoved = (between == below).all(axis=0) | (between == above).all(axis=0)
    # Limits that are rounded for print can stay put too, but not over so many counts.
    if n >= 10 and unmoved.all() and (below != above).any(axis=0).all():
        detail = "a fractional x gives just the limits of a whole one, as if it were rounded"
        yield Violation(n=n, alpha=alpha, amount=1.0, detail=detail)
