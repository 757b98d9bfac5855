"""Tails, and each closed form as its paper prints it, in mpmath at 50 digits."""

from decimal import Decimal, localcontext
from functools import cache

from mpmath import MPContext

mp = MPContext()
mp.dps = 50
HALF = mp.mpf(1) / 2


def beta_cdf(a, b, p):
    """By the continued fraction of Abramowitz and Stegun (1964), 26.5.8."""
    a, b, p = mp.mpf(a), mp.mpf(b), mp.mpf(p)
    if p <= 0 or p >= 1:
        return mp.mpf(p >= 1)
    if p > (a + 1) / (a + b + 2):
        return 1 - beta_cdf(b, a, 1 - p)
    fraction = mp.mpf(str(_continued_fraction(*(Decimal(str(v)) for v in (a, b, p)))))
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    return mp.exp(a * mp.log(p) + b * mp.log1p(-p) - log_beta) * fraction / a


def _continued_fraction(a, b, p):
    """In `decimal`, which is far quicker than mpmath over the thousands of terms."""
    with localcontext(prec=mp.dps):
        c, d = 1, 1 / (1 - (a + b) * p / (a + 1))
        fraction, m = d, 0
        while m == 0 or abs(c * d - 1) > Decimal("1e-28"):
            m += 1
            even = m * (b - m) * p / ((a + 2 * m - 1) * (a + 2 * m))
            odd = -(a + m) * (a + b + m) * p / ((a + 2 * m) * (a + 2 * m + 1))
            for term in (even, odd):
                c, d = 1 + term / c, 1 / (1 + term * d)
                fraction *= c * d
        return fraction


def beta_sf(a, b, p):
    with mp.workdps(120):
        return 1 - beta_cdf(a, b, p) if p * (a + b) < a else beta_cdf(b, a, 1 - mp.mpf(p))


def at_least(x, n, p):
    return mp.mpf(x <= 0) if not 0 < x <= n else beta_cdf(x, n - x + 1, p)


def at_most(x, n, p):
    return mp.mpf(x >= n) if not 0 <= x < n else beta_sf(x + 1, n - x, p)


def log_pmf(x, n, p):
    p = mp.mpf(p)
    choose = mp.loggamma(n + 1) - mp.loggamma(x + 1) - mp.loggamma(n - x + 1)
    return choose + x * mp.log(p) + (n - x) * mp.log1p(-p)


def pmf(x, n, p):
    return mp.exp(log_pmf(x, n, p)) if 0 < p < 1 else mp.mpf(x == n * p)


def deviance(x, n, p):
    x, n, p = mp.mpf(x), mp.mpf(n), mp.mpf(p)
    pairs = ((x, n * p), (n - x, n * (1 - p)))
    return 2 * sum(k * mp.log(k / mean) if mean > 0 else mp.inf for k, mean in pairs if k)


@cache
def normal_quantile(p):
    with mp.workdps(100):
        return mp.sqrt(2) * mp.erfinv(2 * mp.mpf(p) - 1)


def expit(t):
    return 1 / (1 + mp.exp(-t))


def wald(x, n, z):
    p = x / n
    return p - z * mp.sqrt(p * (1 - p) / n), p + z * mp.sqrt(p * (1 - p) / n)


def wald_cc(x, n, z):
    lower, upper = wald(x, n, z)
    return lower - HALF / n, upper + HALF / n


def wald_recentered(x, n, z):
    shift = (x + z**2 / 2) / (n + z**2) - x / n
    return [limit + shift for limit in wald(x, n, z)]


def wilson(x, n, z):
    centre = (x + z**2 / 2) / (n + z**2)
    half = z * mp.sqrt(n) / (n + z**2) * mp.sqrt(x / n * (1 - x / n) + z**2 / (4 * n))
    return centre - half if x else 0, centre + half


def wilson_cc(x, n, z):
    """In the form of Newcombe (1998)."""
    p, q = x / n, 1 - x / n
    lower = x and 2 * x + z**2 - 1 - z * mp.sqrt(z**2 - 2 - 1 / n + 4 * p * (n * q + 1))
    if x == n:
        return lower / (2 * (n + z**2)), 1
    upper = 2 * x + z**2 + 1 + z * mp.sqrt(z**2 + 2 - 1 / n + 4 * p * (n * q - 1))
    return lower / (2 * (n + z**2)), upper / (2 * (n + z**2))


def wilson_modified(x, n, z):
    def poisson_limit(k):
        alpha = 2 * mp.ncdf(-z)
        start = mp.log(alpha * mp.factorial(k)) / k
        tail = lambda s: mp.log(mp.gammainc(k, 0, mp.exp(s), regularized=True) / alpha)  # noqa: E731
        return mp.exp(mp.findroot(tail, start)) / n

    lower, upper = wilson(x, n, z)
    last = 2 if n <= 50 else 3
    return (
        poisson_limit(x) if 1 <= x <= last else lower,
        1 - poisson_limit(n - x) if 1 <= n - x <= last else upper,
    )


def arcsine_about(p, n, z):
    angles = (mp.asin(mp.sqrt(p)) + sign * z / (2 * mp.sqrt(n)) for sign in (-1, 1))
    return [mp.sin(min(max(angle, 0), mp.pi / 2)) ** 2 for angle in angles]


def arcsine(x, n, z):
    return arcsine_about((x + mp.mpf(3) / 8) / (n + mp.mpf(3) / 4), n, z)


def arcsine_modified(x, n, z):
    lower, upper = arcsine(x, n, z)
    return lower if x else 0, upper if x < n else 1


def logit_about(odds, variance, z):
    return [expit(mp.log(odds) + sign * z * mp.sqrt(variance)) for sign in (-1, 1)]


def logit_anscombe(x, n, z):
    variance = (n + 1) * (n + 2) / (n * (x + 1) * (n - x + 1))
    return logit_about((x + HALF) / (n - x + HALF), variance, z)


def logit_rubin_schenker(x, n, z):
    return logit_about((x + HALF) / (n - x + HALF), (n + 1) / ((x + HALF) * (n - x + HALF)), z)


def probit(x, n, z):
    centre = normal_quantile(x / n)
    error = mp.sqrt(x / n * (1 - x / n) / n) / mp.npdf(centre)
    return mp.ncdf(centre - z * error), mp.ncdf(centre + z * error)


def cloglog(x, n, z):
    p = x / n
    error = mp.sqrt((1 - p) / (n * p * mp.log(p) ** 2))
    return [mp.exp(-mp.exp(mp.log(-mp.log(p)) + sign * z * error)) for sign in (1, -1)]


def jeffreys_approx(x, n, z):
    p, pq = x / n, x / n * (1 - x / n)

    def limit(kappa):
        omega = kappa * mp.sqrt(4 * pq / n + (kappa**2 - 3) / (6 * n**2)) / (4 * pq)
        omega += (HALF - p) * (pq * (kappa**2 + 2) - 1 / n) / (6 * n * pq**2)
        return (x + HALF) / (n + 1 + (n - x + HALF) * (mp.exp(2 * omega) - 1))

    return limit(z), limit(-z)


def pratt(x, n, z):
    def odds_against_upper(x):
        a, b, tail = x + 1, n - x, mp.ncdf(-z)
        if x == n:
            return 0
        if x in (0, n - 1):
            against = tail ** (1 / n) if x == 0 else -mp.expm1(mp.log1p(-tail) / n)
            return against / (1 - against)
        square = 9 * a * b * (9 * n + 5 - z**2) + n + 1
        if square < 0:
            return 0
        top = 81 * a * b - 9 * n - 8 - 3 * z * mp.sqrt(square)
        return max((a / b) ** 2 * (top / (81 * a**2 - 9 * a * (2 + z**2) + 1)) ** 3, 0)

    return 1 - 1 / (1 + odds_against_upper(n - x)), 1 / (1 + odds_against_upper(x))


def cai(x, n, z):
    p, eta = x / n, z**2 / 3 + mp.mpf(1) / 6
    first, second = -(13 * z**2 + 17) / 18, z**2 / 18 + mp.mpf(7) / 36
    variance = (p * (1 - p) + (first * p * (1 - p) + second) / n) / n
    centre, half = (x + eta) / (n + 2 * eta), z * mp.sqrt(max(variance, 0))
    return min(centre - half, p), max(centre + half, p)


@cache
def student_quantile(freedom, z):
    def excess(log):
        tails = beta_cdf(freedom / 2, HALF, freedom / (freedom + mp.exp(2 * log)))
        return mp.log(tails / 2 / mp.ncdf(-z))

    # Only the digits that are right are kept, so that a quartile of exactly 1 is 1.
    with mp.workdps(60):
        root = mp.findroot(excess, (mp.log(z), mp.log(z) + 0.1), tol=1e-36)
        return mp.mpf(mp.nstr(mp.exp(root), 20))


def borkowf(x, n, z):
    if n == 1:
        return 0, 1
    t, a, b = student_quantile(n - 1, z), x / (n + 1), (x + 1) / (n + 1)
    return mp.chop(a - t * mp.sqrt(a * (1 - a) / n), 1e-110), b + t * mp.sqrt(b * (1 - b) / n)


def hoeffding(x, n, z):
    half = mp.sqrt(-mp.log(mp.ncdf(-z)) / (2 * n))
    return x / n - half, x / n + half


def with_exact_ends(formula):
    def limits(x, n, z):
        end = mp.ncdf(-z) ** (1 / n)
        return (0, 1 - end) if x == 0 else (end, 1) if x == n else formula(x, n, z)

    return limits


CLOSED_FORMS = {
    "agresti-coull": lambda x, n, z: wald(x + z**2 / 2, n + z**2, z),
    "arcsine": arcsine,
    "arcsine-modified": arcsine_modified,
    "arcsine-plain": lambda x, n, z: arcsine_about(x / n, n, z),
    "borkowf": borkowf,
    "cai": cai,
    "cloglog": with_exact_ends(cloglog),
    "hoeffding": hoeffding,
    "jeffreys-approx": jeffreys_approx,
    "logit": with_exact_ends(lambda x, n, z: logit_about(x / (n - x), n / (x * (n - x)), z)),
    "logit-anscombe": logit_anscombe,
    "logit-rubin-schenker": logit_rubin_schenker,
    "plus-four": lambda x, n, z: wald(x + 2, n + 4, z),
    "pratt": pratt,
    "probit": with_exact_ends(probit),
    "wald": wald,
    "wald-cc": wald_cc,
    "wald-recentered": wald_recentered,
    "wilson": wilson,
    "wilson-cc": wilson_cc,
    "wilson-modified": wilson_modified,
}


def closed_form(name, x, n, alpha):
    # The printed forms subtract numbers that agree to dozens of digits at the edge of the range.
    with mp.workdps(120):
        limits = CLOSED_FORMS[name](mp.mpf(x), mp.mpf(n), -normal_quantile(alpha / 2))
        return tuple(float(min(max(limit, 0), 1)) for limit in limits)
