"""The optimal locally correct interval."""

import attrs
import numpy as np
from scipy.linalg import solve_banded
from scipy.special import expit, roots_sh_legendre

import ciframe
from ciframe.numerics import Floats, at_least, log_kernel
from ciframe_plugins.exact.mid_p import shared_tail_logit
from ciframe_plugins.exact.mirroring import mirrored_table

_NODES, _WEIGHTS = (each[:, None] for each in roots_sh_legendre(12))


@attrs.frozen
class Olc(ciframe.Tabulated):
    """The shortest intervals whose coverage is right on average between neighbouring limits.

        L(0) = 0, and for x = 1…n the mean of P(X ≥ x) from L(x - 1) to L(x) is α/2

    U(x) is 1 - L(n - x). So on each side, the mean coverage from one limit to the next is exactly
    1 - α/2. That is the criterion `locally-correct`, which `diagnose` and `check` test for it.

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: a principled choice where coverage need only be right on average, also for a one-sided
    bound. It is a little shorter than `mid-p`, and not strict. One interval costs a whole table.
    """

    name = "olc"
    reference = "Garthwaite, Moustafa and Elfadaly (2024)"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    domain = ciframe.Domain(max_table_n=100_000, max_alpha=0.5)
    equal_tails = True

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        x, trials = np.arange(1.0, n + 1), np.full(n, float(n))
        with np.errstate(all="ignore"):
            logits = shared_tail_logit(x, trials, alpha / 2, 0.5)
        for _ in range(30):
            step = _newton_step(logits, x, trials, alpha / 2)
            logits += step
            if np.abs(step).max() < 1e-7 / np.sqrt(n):
                return mirrored_table(logits, alpha)
        raise FloatingPointError("the limits did not converge")


def _newton_step(logits: Floats, x: Floats, n: Floats, tail: float) -> Floats:
    """For all the equations at once: each has only its own limit and the one before.

    The closed form of the mean cancels to nothing at a small alpha. Here it is the tail at the
    start, plus an integral of the tail's slope in which every term is positive.
    """
    ends = np.append(-np.inf, logits)
    p, q = expit(ends), expit(-ends)
    width = np.where(logits < 0, np.diff(p), -np.diff(q))
    inner_p, inner_q = p[:-1] + _NODES * width, q[:-1] - _NODES * width
    slopes = _WEIGHTS * np.exp(log_kernel(x, n - x + 1, inner_p, inner_q)) / (inner_p * inner_q)
    by_start, by_stop = (slopes * (1 - _NODES)).sum(axis=0), (slopes * _NODES).sum(axis=0)
    mean = width * by_start
    mean[1:] += at_least(x[1:], n[1:], logits[:-1])[0]
    bands = np.array([by_stop / mean, np.roll(by_start / mean, -1)]) * (p * q)[1:]
    return np.asarray(solve_banded((1, 0), bands, np.log(tail / mean)), dtype=np.float64)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Olc()]
