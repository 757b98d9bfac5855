"""The methods for strata from their definitions, in mpmath. A table is a list of strata."""

from math import comb

from tests.oracles.two_samples import _range_of_p2, _slope, mp, on_line


def deviate(method, contrast, theta, strata):
    """The least z at which theta is not rejected as too low."""
    theta, score, variance, third = mp.mpf(theta), 0, 0, 0
    k, shift = (1, theta) if contrast == "difference" else (theta, 0)
    for counts in strata:
        x1, n1, x2, n2 = map(mp.mpf, counts)
        low, high = map(mp.mpf, _range_of_p2(contrast, theta))
        # What is left of an empty cell must be small even beside a group of 1e9.
        for _ in range(160):
            p2 = (low + high) / 2
            rising = _slope(contrast, theta, p2, x1, n1, x2, n2) > 0
            low, high = (p2, high) if rising else (low, p2)
        p1, w = on_line(contrast, theta, p2), n1 * n2 / (n1 + n2)
        v1, v2 = p1 * (1 - p1) / n1, k * k * p2 * (1 - p2) / n2
        score += w * (x1 / n1 - k * x2 / n2 - shift)
        variance += w * w * (v1 + v2) * (n1 + n2) / (n1 + n2 - 1)
        third += w**3 * (v1 * (1 - 2 * p1) / n1 - k * v2 * (1 - 2 * p2) / n2)
    score, skew = score / mp.sqrt(variance), third / (6 * variance ** mp.mpf(1.5))
    if method != "scas" or not skew:
        return score
    # score - (z² - 1) skew = z
    discriminant = 1 + 4 * skew * (score + skew)
    return (mp.sqrt(discriminant) - 1) / (2 * skew) if discriminant >= 0 else -skew * mp.inf


def conditional_tail(theta, strata):
    """P(ΣX1 ≥ Σx1), given every margin."""
    ways = {0: 1}
    for x1, n1, x2, n2 in strata:
        before, ways, total = ways, {}, x1 + x2
        for k in range(max(0, total - n2), min(n1, total) + 1):
            own = comb(n1, k) * comb(n2, total - k)
            for offset, count in before.items():
                ways[offset + k - x1] = ways.get(offset + k - x1, 0) + count * own
    weights = {offset: count * mp.mpf(theta) ** offset for offset, count in ways.items()}
    return mp.fsum(w for offset, w in weights.items() if offset >= 0) / mp.fsum(weights.values())
