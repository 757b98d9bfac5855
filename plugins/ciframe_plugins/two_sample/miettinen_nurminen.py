"""The score interval of Miettinen and Nurminen."""

import attrs
import numpy as np

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, z_value
from ciframe_plugins.two_sample.mee import Mee
from ciframe_plugins.two_sample.restricted import score_limit


@attrs.frozen
class MiettinenNurminen(Mee):
    """The score interval, with the variance corrected for bias.

        S / √(V N / (N - 1)) = ±z, where N = n1 + n2

    Boundary: a ratio has L = 0 where its estimate is 0, U = ∞ where that is ∞, and both at 0/0.

    Advice: a sound default for each contrast. Mean coverage is close to the level. As with
    Wilson's interval, coverage dips where a group expects less than one success or failure.
    """

    name = "miettinen-nurminen"
    aliases = ()
    reference = "Miettinen and Nurminen (1985)"

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        score = z_value(alpha) * np.sqrt((n1 + n2) / (n1 + n2 - 1))
        return score_limit(self.contrast, x1, n1, x2, n2, score)

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        inflation = (n1 + n2) / (n1 + n2 - 1)
        return self._score_test(x1, n1, x2, n2, null, alternative, inflation)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [MiettinenNurminen(contrast) for contrast in two_sample.Contrast]
