"""Random cases from Hypothesis that depend on nothing but the seed.

Hypothesis mixes the constants of every imported module into the numbers that it draws, but not
into its booleans. So each number here is made of those.
"""

from hypothesis import HealthCheck, Phase, Verbosity, given, settings
from hypothesis import seed as seeded
from hypothesis import strategies as st

_BITS = 16

_shares = st.tuples(*[st.booleans()] * _BITS).map(
    lambda bits: sum(bit << k for k, bit in enumerate(bits)) / (2**_BITS - 1)
)


def draws(
    top: float, least: float, most: int, examples: int, seed: int
) -> list[tuple[int, float, float]]:
    """Cases of n, alpha and a smaller alpha. All orders of magnitude of n are as likely."""
    cases = []

    @seeded(seed)
    @settings(
        max_examples=max(examples, 1),
        derandomize=False,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(_shares, _shares, _shares, st.booleans())
    def collect(size: float, level: float, step: float, ordinary: bool) -> None:
        alpha = top - (top - least) * level if ordinary else top * (least / top) ** (level * level)
        alpha = min(max(float(f"{alpha:.6g}"), least), top)
        smaller = float(f"{alpha * (1 - 0.9 * 0.01**step):.6g}")
        cases.append((round(most**size), alpha, smaller))

    collect()
    return cases[:examples]
