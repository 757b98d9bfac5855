"""The exact unconditional interval of Agresti and Min."""

import attrs

import ciframe
from ciframe import two_sample
from ciframe.two_sample import Contrast
from ciframe_plugins.two_sample.unconditional import Unconditional


@attrs.frozen
class AgrestiMin(Unconditional):
    """The values that one two-sided exact score test accepts.

        sup P(|T| ≥ |t|) > α, over the nuisance, where T = S / √V

    Boundary: the accepted set may have gaps, and these are its outer limits, moved outward by about
    1e-9. A ratio has L = 0 at x1 = 0, and U = ∞ at x2 = 0.

    Advice: strict, and mostly shorter than `chan-zhang`. One side may take nearly all of α, so
    neither limit is a one-sided bound.
    """

    name = "agresti-min"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "monotone-x", "nested", "contains-estimate"
    )
    reference = "Agresti and Min (2001)"

    _sides = (1, -1)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [AgrestiMin(Contrast.DIFFERENCE), AgrestiMin(Contrast.RATIO)]
