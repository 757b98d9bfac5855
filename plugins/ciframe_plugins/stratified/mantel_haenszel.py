"""Wald intervals around the estimates of Mantel and Haenszel."""

import attrs
import numpy as np

import ciframe
from ciframe import stratified
from ciframe.numerics import Floats, Pair, z_value
from ciframe.stratified import Contrast
from ciframe_plugins.contrasts.tails import from_deviate


@attrs.frozen
class MantelHaenszel(stratified.Formula):
    """The estimate, plus or minus z standard errors, on the log scale for the two ratios.

        difference: v = (D ΣP + ΣG) / (ΣW)², with G = (x1 (n2 - x2) + x2 (n1 - x1)) / 2N
                    and P = (n1² x2 - n2² x1 + n1 n2 (n2 - n1) / 2) / N²
        ratio:      v = Σ[(n1 n2 (x1 + x2) - x1 x2 N) / N²] / RQ
        odds ratio: 2v = ΣPr / R² + Σ(Pq + (1 - P) r) / RQ + Σ(1 - P) q / Q²,
                    with P = (x1 + n2 - x2) / N

    Boundary: [0, ∞] where R or Q is 0, and a single point where v is not positive.

    Advice: the interval of most textbooks and meta-analyses, good for a few large strata and for
    many small ones. It needs many events in all: with none, a difference has the interval [0, 0].
    Its p-value is Wald's, and not that of the Cochran-Mantel-Haenszel test.
    """

    contrast: Contrast

    name = "mantel-haenszel"
    claims = ciframe.Claim.set_of("equivariant", "nested", "contains-estimate")
    reference = (
        "Sato (1989) for the difference; Greenland and Robins (1985) for the ratio; "
        "Robins, Breslow and Greenland (1986) for the odds ratio"
    )
    equal_tails = thread_safe = True

    def formula(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Pair:
        estimate, error = self._estimate_and_error(x1, n1, x2, n2)
        half = z_value(alpha) * error
        if self.contrast is Contrast.DIFFERENCE:
            return estimate - half, estimate + half
        finite, factor = np.isfinite(half), np.exp(half)
        return np.where(finite, estimate / factor, 0), np.where(finite, estimate * factor, np.inf)

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        estimate, error = self._estimate_and_error(x1, n1, x2, n2)
        z = (self.contrast.linked(estimate) - self.contrast.linked(null)) / error
        in_every_set = ~np.isfinite(error) | ((error == 0) & (estimate == null))
        return np.where(in_every_set, 1.0, from_deviate(z, alternative))

    def _estimate_and_error(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats) -> Pair:
        estimate = self.estimate(x1, n1, x2, n2)
        if self.contrast is Contrast.DIFFERENCE:
            variance = _sato(x1, n1, x2, n2, estimate)
        elif self.contrast is Contrast.RATIO:
            variance = _greenland_robins(x1, n1, x2, n2)
        else:
            variance = _robins_breslow_greenland(x1, n1, x2, n2)
        return estimate, np.sqrt(np.maximum(variance, 0))


def _sato(x1: Floats, n1: Floats, x2: Floats, n2: Floats, pooled: Floats) -> Floats:
    # At a stratum's own difference, D P + G is W² times Wald's variance, which does not cancel.
    total = n1 + n2
    weights = n1 * n2 / total
    own = weights * weights * (x1 * (n1 - x1) / (n1 * n1 * n1) + x2 * (n2 - x2) / (n2 * n2 * n2))
    p = (n1 * n1 * (x2 - n2 / 2) - n2 * n2 * (x1 - n1 / 2)) / (total * total)
    gaps = pooled[:, None] - Contrast.DIFFERENCE.estimate(x1, n1, x2, n2)
    return np.asarray((own + gaps * p).sum(axis=1) / weights.sum(axis=1) ** 2)


def _greenland_robins(x1: Floats, n1: Floats, x2: Floats, n2: Floats) -> Floats:
    total = n1 + n2
    terms = (n1 * x1 * (n2 - x2) + n2 * x2 * (n1 - x1)) / (total * total)
    top, bottom = (x1 * n2 / total).sum(axis=1), (x2 * n1 / total).sum(axis=1)
    return np.asarray(terms.sum(axis=1) / (top * bottom))


def _robins_breslow_greenland(x1: Floats, n1: Floats, x2: Floats, n2: Floats) -> Floats:
    a, b, c, d, total = x1, n1 - x1, x2, n2 - x2, n1 + n2
    r, q = a * d / total, b * c / total
    top, bottom = r.sum(axis=1, keepdims=True), q.sum(axis=1, keepdims=True)
    terms = (r / top + q / bottom) * ((a + d) / top + (b + c) / bottom) / total
    return np.asarray(terms.sum(axis=1) / 2)


@ciframe.hookimpl
def ciframe_procedures() -> list[stratified.Formula]:
    return [MantelHaenszel(contrast) for contrast in Contrast]
