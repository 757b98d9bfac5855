"""The exact unconditional interval of Chan and Zhang."""

import attrs

import ciframe
from ciframe import two_sample
from ciframe.two_sample import Contrast
from ciframe_plugins.two_sample.unconditional import Unconditional


@attrs.frozen
class ChanZhang(Unconditional):
    """The values that two one-sided exact score tests accept, each at α/2.

        sup P(T ≥ t) > α/2 and sup P(T ≤ t) > α/2, over the nuisance, where T = S / √V

    Boundary: the accepted set may have gaps, and these are its outer limits, moved outward by about
    1e-9. A ratio has L = 0 at x1 = 0, and U = ∞ at x2 = 0.

    Advice: the strict method to take when each side matters, as for non-inferiority.
    """

    name = "chan-zhang"
    claims = ciframe.Claim.set_of("strict", "equivariant", "monotone-x", "nested")
    reference = "Chan and Zhang (1999)"
    equal_tails = True

    _sides = (1,)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [ChanZhang(Contrast.DIFFERENCE), ChanZhang(Contrast.RATIO)]
