"""Writes laws.tsv, the reference values of ReferenceLawTests: python3 laws.py > laws.tsv (needs mpmath).

Each law is a declaration with its CDF in closed form, derived independently of the compiler. In the output, a line with
the declaration is followed by lines of member, argument, and the least and greatest right answer.
"""
import math
import struct
import sys
from functools import cache

from mpmath import (acos, asin, atan, beta, betainc, binomial, cos, euler, exp, expm1, floor, fsum, gamma, gammainc, inf,
                    log, mp, mpf, nan, ncdf, pi, quad, sin, sqrt, zeta)

TOLERANCE = mpf("1e-10")
UNIFORMS = [2.0**-53, 1e-9, 0.013, 0.37, 0.81, 1 - 1e-6, 1 - 2.0**-53]
d = mpf


def rank(x):
    bits = struct.unpack("<q", struct.pack("<d", abs(x)))[0]
    return bits if x >= 0 else -bits


def unrank(n):
    return math.copysign(struct.unpack("<d", struct.pack("<q", min(abs(n), rank(math.inf))))[0], n)


def law(declaration, low, high, formula, mean=None, variance=None, digits=400, whole=False):
    """With fewer digits, the formula must keep its relative accuracy in the lower tail by itself."""
    mp.dps = digits

    @cache
    def cdf(x):
        return d(0) if x < low else d(1) if x >= high else formula(floor(x) if whole else d(x))

    def quantile(p):
        left, right = (int(low) - 1, int(min(high, 2**62))) if whole else (rank(float(low)) - 2, rank(float(high)) + 1)
        point = float if whole else unrank
        reach = 1
        while whole and left + reach < right and cdf(point(left + reach)) < p:
            reach *= 2
        right = min(right, left + reach) if whole else right
        while right - left > 1:
            middle = (left + right) // 2
            left, right = (left, middle) if cdf(point(middle)) >= p else (middle, right)
        return point(right)

    def row(member, argument, least, greatest):
        print("", member, *(repr(float(v)).replace("inf", "Infinity").replace("nan", "NaN") for v in (argument, least, greatest)), sep="\t")

    def inverse(member, u):
        slack, ulps = TOLERANCE * min(u, 1 - d(u)), 0 if whole else 8
        # Quantile is defined by Cdf, which is a rounded double.
        rounding = math.ulp(u) / 2 if member == "Quantile" and whole else 0
        row(member, u, unrank(rank(quantile(u - slack - rounding)) - ulps), unrank(rank(quantile(u + slack)) + ulps))

    def near(member, argument, value, floor=0):
        slack = 10 * TOLERANCE * max(abs(value), floor) if mp.isfinite(value) else 0
        row(member, argument, value - slack, value + slack)

    def inside(x):
        """The double nearest to an end of the support counts as that end, and subnormal numbers have too few digits."""
        return (float(low) < x < float(high) and not 0 < abs(x) < sys.float_info.min) or (whole and x == low)

    print(declaration)
    for u in UNIFORMS:
        inverse("Transform", u)
    for p in [1e-300, 1e-40, 0.37, 1 - 1e-15]:
        inverse("Quantile", p)
    for p in [d("1e-200"), d("1e-9"), d("0.37")]:
        if inside(x := quantile(p)):
            near("Cdf", x, cdf(x))
        if p > d(10)**(30 - digits) and inside(x := unrank(rank(quantile(1 - p)) - (not whole))):
            near("Survival", x, 1 - cdf(x))
    if mean is not None:
        near("Mean", 0, d(mean), quantile(0.75) if mean == 0 else 0)
        near("Variance", 0, d(variance))


def family(call, *rest, **options):
    law(f"[Piecewise(Family = '{call}')]", *rest, **options)


def count(declaration, low, high, formula, *moments):
    law(declaration, low, high, formula, *moments, digits=50, whole=True)


def listed(declaration, low, masses):
    total = fsum(masses)
    mean = fsum(k * p for k, p in enumerate(masses, low)) / total
    variance = fsum((k - mean)**2 * p for k, p in enumerate(masses, low)) / total
    count(declaration, low, low + len(masses) - 1, lambda k: fsum(masses[:int(k) - low + 1]) / total, mean, variance)


def lower(a, x):
    return d(1) if x > 1e4 + 9 * d(a) else gammainc(d(a), 0, x, regularized=True)


def upper(a, x):
    return gammainc(d(a), x, inf, regularized=True)


def ibeta(a, b, x):
    return betainc(d(a), d(b), 0, x, regularized=True)


def phi(z):
    return ncdf(max(-1e4, min(z, 1e4)))


def decay(x):
    return exp(-min(x, 1e6))


def student(z, n):
    return ibeta(d(n) / 2, 0.5, n / (n + z * z)) / 2 if z < 0 else 1 - student(-z - d("1e-60"), n)


def von_mises(x, kappa):
    weight = lambda t: exp(kappa * cos(t))
    return quad(weight, [-pi, x]) / (2 * pi * mp.besseli(0, kappa))


def skewed(x, skew, moment, tail):
    """Location 1 and scale 2. moment(n) is E|y|^n, and tail(y) is P(|Y| > y), for the symmetric law of unit width."""
    shift = 2 * skew * moment(1)
    z = (x - 1) / 2 * sqrt((1 + 3 * skew**2) * moment(2) - shift**2) + shift
    return (1 - skew) / 2 * tail(-z / (1 - skew)) if z < 0 else 1 - (1 + skew) / 2 * tail(z / (1 + skew))


mp.dps = 400
F = dict(digits=50)

# Every family.
family("beta(2, 5)", 0, 1, lambda x: ibeta(2, 5, x), d(2) / 7, d(10) / 392, **F)
family("beta(0.05, 0.2)", 0, 1, lambda x: ibeta("0.05", "0.2", x), 0.2, 0.128, **F)
family("betascaled(0.5, 3, -1, 4)", -1, 3, lambda x: ibeta(0.5, 3, (x + 1) / 4), **F)
family("burr(2, 3, 4)", 0, inf, lambda x: 1 - (1 + (x / 2)**3)**-4)
family("cauchy(1, 2)", -inf, inf, lambda x: 0.5 + atan((x - 1) / 2) / pi, nan, nan)
family("chi(3)", 0, inf, lambda x: lower(1.5, x * x / 2), sqrt(8 / pi), 3 - 8 / pi, **F)
family("chisquared(1)", 0, inf, lambda x: lower(0.5, x / 2), 1, 2, **F)
family("uniform(-1, 3)", -1, 3, lambda x: (x + 1) / 4, 1, d(4) / 3)
family("erlang(3, 2)", 0, inf, lambda x: lower(3, 2 * x), 1.5, 0.75, **F)
family("exponential(4)", 0, inf, lambda x: 1 - decay(4 * x), 0.25, 0.0625)
family("fishersnedecor(5, 3)", 0, inf, lambda x: ibeta(2.5, 1.5, 5 * x / (5 * x + 3)), 3, inf, **F)
family("gamma(0.02, 1)", 0, inf, lambda x: lower("0.02", x), 0.02, 0.02, **F)
family("gamma(3000, 2)", 0, inf, lambda x: lower(3000, 2 * x) if x < 1500 else 1 - upper(3000, 2 * min(x, 1e4)), 1500, 750, **F)
family("gev(1, 2, 0.25)", -7, inf, lambda x: decay(((x + 7) / 8)**-4) if x > -7 else d(0))
family("gev(1, 2, -1.25)", -inf, d("2.6"), lambda x: decay((1 - (x - 1) * 0.625)**d("0.8")))
family("gpd(1, 2, 0.5)", 1, inf, lambda x: 1 - (1 + (x - 1) / 4)**-2, 5, inf)
family("gpd(0, 1, -0.3)", 0, d(10) / 3, lambda x: 1 - (1 - x * 3 / 10)**(d(10) / 3))
family("gpd(0, 1, 1e-12)", 0, inf, lambda x: 1 - (1 + x / 10**12)**(-10**12))
family("gumbel(1, 2)", -inf, inf, lambda x: decay(exp(min(max((1 - x) / 2, -1e4), 20))), 1 + 2 * euler, 4 * pi**2 / 6)
family("inversegamma(3, 2)", 0, inf, lambda x: upper(3, 2 / x) if x > 1e-4 else d(0), 1, 1, **F)
family("inversegaussian(2, 3)", 0, inf, lambda x: phi(sqrt(3 / x) * (x / 2 - 1)) + exp(3) * phi(-sqrt(3 / x) * (x / 2 + 1)) if x else x, 2, d(8) / 3, **F)
family("laplace(1, 2)", -inf, inf, lambda x: decay((1 - x) / 2) / 2 if x < 1 else 1 - decay((x - 1) / 2) / 2, 1, 8)
family("logistic(1, 2)", -inf, inf, lambda x: 1 / (1 + decay(max((x - 1) / 2, -1e6))), 1, 4 * pi**2 / 3)
family("loglogistic(2, 1.5)", 0, inf, lambda x: 1 - 1 / (1 + (x / 2)**1.5), 2 * (pi / 1.5) / sin(pi / 1.5), inf, digits=700)
family("lognormal(1, 0.5)", 0, inf, lambda x: phi((log(x) - 1) * 2), exp(1.125), expm1(0.25) * exp(2.25), **F)
family("lognormal(0, 12)", 0, inf, lambda x: phi(log(x) / 12), exp(72), expm1(144) * exp(144), **F)
family("normal(50, 5)", -inf, inf, lambda x: phi((x - 50) / 5), 50, 25)
family("pareto(2, 0.1)", 2, inf, lambda x: 1 - (x / 2)**-d("0.1"), inf, inf)
family("pert(1, 9, 2)", 1, 9, lambda x: ibeta(1.5, 4.5, (x - 1) / 8), 3, d(12) / 7, **F)
family("rayleigh(2)", 0, inf, lambda x: 1 - decay(x * x / 8), sqrt(2 * pi), 8 - 2 * pi)
family("skewedgeneralizederror(1, 2, 0.25, 1.5)", -inf, inf,
       lambda x: skewed(x, 0.25, lambda n: gamma((n + 1) / d(1.5)) / gamma(1 / d(1.5)), lambda y: upper(1 / d(1.5), min(y, 1e3)**1.5)), 1, 4, **F)
family("skewedgeneralizedt(1, 2, -0.25, 2, 4)", -inf, inf,
       lambda x: skewed(x, -0.25, lambda n: beta((n + 1) / 2, 4 - n / 2) / beta(0.5, 4), lambda y: ibeta(4, 0.5, 1 / (1 + y * y))), 1, 4, **F)
family("studentt(1, 2, 2.01)", -inf, inf, lambda x: student((x - 1) / 2, d("2.01")), 1, 804, **F)
family("studentt(df: 0.3)", -inf, inf, lambda x: student(x, d("0.3")), nan, nan, **F)
family("triangular(1, 5, 2)", 1, 5, lambda x: (x - 1)**2 / 4 if x < 2 else 1 - (5 - x)**2 / 12, d(8) / 3, d(13) / 18)
family("truncatedpareto(2, 3, 10)", 2, 10, lambda x: (1 - (x / 2)**-3) * 125 / 124)
family("vonmises(0, 2)", -pi, pi, lambda x: von_mises(x, 2), digits=40)
family("weibull(0.3, 2)", 0, inf, lambda x: 1 - decay((x / 2)**d("0.3")), 2 * gamma(d(13) / 3), 4 * (gamma(d(23) / 3) - gamma(d(13) / 3)**2))
family("weibull(200, 2)", 0, inf, lambda x: 1 - decay((x / 2)**200))
listed("[Piecewise(Family = 'bernoulli(0.3)')]", 0, [d(7), d(3)])
listed("[Piecewise(Family = 'betabinomial(40, 2, 0.5)')]", 0, [binomial(40, k) * beta(k + 2, 40.5 - k) for k in range(41)])
listed("[Piecewise(Family = 'binomial(0.3, 2000)')]", 0, [binomial(2000, k) * 3**k * 7**(2000 - k) for k in range(2001)])
listed("[Piecewise(Family = 'categorical(2, 0, 5, 1e-12, 3)')]", 0, [2, 0, 5, d("1e-12"), 3])
listed("[Piecewise(Family = 'conwaymaxwellpoisson(3, 0.5)')]", 0, [d(3)**k / sqrt(gamma(k + 1)) for k in range(400)])
listed("[Piecewise(Family = 'hypergeometric(3000, 2200, 1200)')]", 400, [binomial(2200, k) * binomial(800, 1200 - k) for k in range(400, 1201)])
count("[Piecewise(Family = 'discreteuniform(-1000000, 2000000)')]", -10**6, 2 * 10**6, lambda k: (k + 10**6 + 1) / 3000001, 500000, (d(3000001)**2 - 1) / 12)
count("[Piecewise(Family = 'geometric(0.001)')]", 1, inf, lambda k: 1 - d("0.999")**k, 1000, 999000)
count("[Piecewise(Family = 'negativebinomial(2.5, 0.01)')]", 0, inf, lambda k: ibeta(2.5, k + 1, d("0.01")), 247.5, 24750)
count("[Piecewise(Family = 'poisson(1e-9)')]", 0, inf, lambda k: upper(k + 1, d("1e-9")), 1e-9, 1e-9)
count("[Piecewise(Family = 'poisson(20000)')]", 0, inf, lambda k: upper(k + 1, 20000), 20000, 20000)
count("[Piecewise(Family = 'zipf(1.1, 1000000)')]", 1, 10**6, lambda k: (zeta(d("1.1")) - zeta(d("1.1"), k + 1)) / (zeta(d("1.1")) - zeta(d("1.1"), 10**6 + 1)))
count("[Piecewise(Family = 'zipf(3.05, inf)')]", 1, inf, lambda k: 1 - zeta(d("3.05"), k + 1) / zeta(d("3.05")),
      zeta(d("2.05")) / zeta(d("3.05")), zeta(d("1.05")) / zeta(d("3.05")) - (zeta(d("2.05")) / zeta(d("3.05")))**2)

mp.dps = 400
THIRD = d(1) / 3


def density(formula, low, high, *rest, **options):
    bound = lambda text: eval(text, {"inf": inf, "pi": pi, "e": mp.e}) if text[-1].isalpha() else d(text)
    mp.dps = 400
    law(f"[Piecewise('{low}', '{high}', Density = '{formula}', Weight = 1)]", bound(low), bound(high), *rest, **options)


def scaled(antiderivative, low, high):
    return lambda x: (antiderivative(x) - antiderivative(d(low))) / (antiderivative(d(high)) - antiderivative(d(low)))


def odd(x, power):
    return mp.sign(x) * abs(x)**power


# Poles, zeros and kinks inside.
density("abs(x - 1/3)^(-0.9)", "0", "1", scaled(lambda x: odd(x - THIRD, d("0.1")), 0, 1))
density("1 / sqrt(abs(x))", "-1", "4", scaled(lambda x: odd(x, 0.5), -1, 4), d(7) / 9, d(33) / 15 - d(49) / 81)
density("-log(abs(x - 0.25))", "0", "1", scaled(lambda x: (x - 0.25) * (1 - log(abs(x - 0.25))) if x != 0.25 else 0, 0, 1))
density("1 / sqrt(abs(x^2 - 2))", "0", "2", scaled(lambda x: asin(x / sqrt(2)) if x * x < 2 else pi / 2 + mp.acosh(x / sqrt(2)), 0, 2))
density("1 / sqrt(1 - x^2)", "-1", "1", lambda x: acos(-x) / pi, 0, 0.5)
density("1 / (x * log(x)^2)", "0", "0.5", lambda x: -log(2) / log(x))
density("(x - 0.3)^8", "0", "1", scaled(lambda x: (x - d("0.3"))**9, 0, 1))
density("sin(20 * x)^2", "0", "pi", lambda x: (x - sin(40 * x) / 40) / pi, digits=700)
density("abs(sin(x)) * exp(-x)", "0", "inf",
        lambda x: 1 - decay(pi * floor(x / pi)) * (1 - (1 - exp(-(x % pi)) * (sin(x % pi) + cos(x % pi))) / (1 + exp(-pi)) * (1 - exp(-pi))) if x < 1e4 else d(1))
density("exp(-1 / x) / x^2", "0", "1", lambda x: decay(1 / x - 1) if x else x)
density("2^(-floor(x))", "0", "inf", lambda x: 1 - 2**-floor(x) * (1 - (x - floor(x)) / 2) if x < 1e4 else d(1), 1.5, 2 + d(1) / 12)
density("max(0, 1 - abs(x - 5)) + max(0, 1 - abs(x + 5))", "-inf", "inf",
        lambda x: sum(((t + 1)**2 / 2 if t < 0 else 1 - (1 - t)**2 / 2) for t in (max(-1, min(1, x + c)) for c in (-5, 5))) / d(2), 0, 25 + d(1) / 6)

# Far modes and narrow spikes.
density("exp(-x^2 / 2) + exp(-(x - 1e9)^2 / 2)", "-inf", "inf", lambda x: (phi(x) + phi(x - 10**9)) / 2, 5e8, 2.5e17 + 1, **F)
density("exp(-x) + 1e4 * exp(-((x - 777.7) / 1e-7)^2)", "0", "inf",
        lambda x: (1 - decay(x) + sqrt(pi) / 1000 * phi((x - d("777.7")) * 10**7 * sqrt(2))) / (1 + sqrt(pi) / 1000))
density("1 + 1e-9 / (1e-18 + (x - 0.6)^2)", "0", "1", scaled(lambda x: x + atan((x - d("0.6")) * 10**9), 0, 1))
density("exp(-(log(x) - 300)^2 * 50) / x", "0", "inf", lambda x: phi((log(x) - 300) * 10), **F)
density("exp(-x^2 / 2) + 1e-12 * exp(-(x + 5000)^2 / 2)", "-inf", "inf", lambda x: (phi(x) + phi(x + 5000) / 10**12) / (1 + d("1e-12")), **F)

# Scales, overflow and far truncation.
density("exp(-x / 1e-300)", "0", "inf", lambda x: 1 - decay(x * 10**300))
density("exp(-(x / 1e300)^2 / 2)", "-inf", "inf", lambda x: phi(x / 10**300), **F)
density("1 / x", "1e-300", "1e300", lambda x: 0.5 + log(x) / (600 * log(10)))
density("1", "-1e308", "1e308", lambda x: 0.5 + x / (2 * 10**308))
density("exp(-((x - 1) / 1e-15)^2 / 2)", "-inf", "inf", lambda x: phi((x - 1) * 10**15), 1, 1e-30, **F)
density("x^999 * exp(-x)", "0", "inf", lambda x: lower(1000, x), 1000, 1000, **F)
density("exp(x)", "0", "5000", lambda x: expm1(x) / expm1(5000), 4999, 1, **F)
density("exp(-x^2 / 2)", "1000", "inf", lambda x: 1 - phi(-x) / phi(-1000), **F)
density("exp(-exp(x)) * exp(x)", "10", "inf", lambda x: 1 - decay(exp(min(x, 50)) - exp(10)))

# Heavy tails, and moments that barely converge or barely do not.
density("x^(-2.001)", "1", "inf", lambda x: 1 - x**-d("1.001"), 1001, inf)
density("x^(-3.01)", "1", "inf", lambda x: 1 - x**-d("2.01"), d(201) / 101, 201 - (d(201) / 101)**2)
density("1 / (1 + x)^3", "0", "inf", lambda x: 1 - (1 + x)**-2, 1, inf)
density("(log(x) + 2) / (x^2 * log(x)^3)", "e", "inf", lambda x: 1 - mp.e / (x * log(x)**2), 2 * mp.e, inf)
density("1 / (1 + x^4)", "-inf", "inf",
        lambda x: 0.5 + (atan(sqrt(2) * x + 1) + atan(sqrt(2) * x - 1) + mp.atanh(sqrt(2) * x / (x * x + 1))) / (2 * pi), 0, 1)

# CDFs that cancel in a tail.
law("[Piecewise(0, 'inf', Cdf = '1 - (1 + x + x^2 / 2) * exp(-x)')]", 0, inf, lambda x: lower(3, x), 3, 3, **F)
law("[Piecewise(0, '2 * pi', Cdf = '(x - sin(x)) / (2 * pi)')]", 0, 2 * pi, lambda x: (x - sin(x)) / (2 * pi), digits=700)
law("[Piecewise('-inf', 'inf', Cdf = '1/2 + x / (2 * sqrt(2 + x^2))')]", -inf, inf, lambda x: 0.5 + x / (2 * sqrt(2 + x * x)), 0, inf)
law("[Piecewise('-inf', 'inf', Cdf = 'exp(x) / (1 + exp(x))')]", -inf, inf, lambda x: 1 / (1 + decay(max(x, -1e6))), 0, pi**2 / 3)
law("[Piecewise(0, 'inf', Cdf = 'erf(x / sqrt(2)) - sqrt(2 / pi) * x * exp(-x^2 / 2)')]", 0, inf, lambda x: lower(1.5, x * x / 2), **F)
law("[Piecewise(0, 1, Cdf = '1 - (1 - x^0.2)^0.3')]", 0, 1, lambda x: 1 - (1 - x**d("0.2"))**d("0.3"))

# Quantile functions with flats and jumps.
law("[Piecewise(Quantile = 'u < 0.25 ? u : u < 0.5 ? 0.25 : u + 3')]", 0, 4, lambda x: x if x < 0.25 else max(d(0.5), x - 3), 1.96875, d(1) / 192 + d(1) / 64 + (64 - 3.5**3) / 3 - 1.96875**2)
law("[Piecewise(Quantile = 'floor(10 * u)')]", 0, 9, lambda x: (floor(x) + 1) / 10, 4.5, 8.25)
law("[Piecewise(Quantile = 'max(0, norminv(u))')]", 0, inf, phi, 1 / sqrt(2 * pi), 0.5 - 1 / (2 * pi), **F)
law("[Piecewise(Quantile = 'tan(pi * (u - 1/2))')]", -inf, inf, lambda x: 0.5 + atan(x) / pi, nan, nan)
law("[Piecewise(Quantile = '(u - 0.5)^3')]", -0.125, 0.125, lambda x: 0.5 + odd(x, THIRD), 0, d(1) / 448)
law("[Piecewise(Quantile = 'cbrt(u - 0.4)')]", -d("0.4")**THIRD, d("0.6")**THIRD, lambda x: d("0.4") + x**3)
law("[Piecewise(Quantile = '(-log(1 - u))^10')]", 0, inf, lambda x: 1 - decay(x**d("0.1")), gamma(11), gamma(21) - gamma(11)**2)

# Mixtures that overlap.
law("[Piecewise(Family = 'normal(0, 1e-6)', Weight = 0.5)] [Piecewise(Family = 'cauchy(3, 100)', Weight = 0.5)]", -inf, inf, lambda x: (phi(x * 10**6) + 0.5 + atan((x - 3) / 100) / pi) / 2, nan, nan)
law("[Piecewise(Family = 'poisson(3)', Weight = 0.5)] [Piecewise(Family = 'exponential(0.5)', Weight = 0.5)]", 0, inf,
    lambda x: (upper(floor(min(x, 500)) + 1, 3) + 1 - decay(x / 2)) / 2, 2.5, 3.75, **F)
law("[Piecewise(Quantile = 'u^2', Weight = 0.25)] [Piecewise(Family = 'uniform(0.5, 2)', Weight = 0.5)] [Atom(0.75, 0.25)]", 0, 2,
    lambda x: sqrt(min(x, 1)) / 4 + max(0, x - 0.5) / d(3) + (0.25 if x >= 0.75 else 0))
law("[Piecewise(Family = 'beta(0.5, 0.5)', Weight = 0.5)] [Piecewise(Family = 'betascaled(0.5, 0.5, 0.5, 1)', Weight = 0.5)]", 0, 1.5,
    lambda x: (asin(sqrt(min(x, 1))) + asin(sqrt(max(0, x - 0.5)))) / pi, 0.75, 0.1875)
law("[Atom(-1, 1e-14)] [Piecewise(Family = 'exponential(1)', Weight = '1 - 1e-14')]", -1, inf, lambda x: 1 - (1 - d("1e-14")) * decay(max(x, 0)))

# Counts.
count("[Piecewise(1, 'inf', Mass = '18 / (k * (k + 1) * (k + 2) * (k + 3))')]", 1, inf, lambda k: 1 - 6 / ((k + 1) * (k + 2) * (k + 3)), 1.5, 2.25)
count("[Piecewise(1, 2000000000, Mass = '1 / k', Weight = 1)]", 1, 2 * 10**9, lambda k: mp.harmonic(k) / mp.harmonic(2 * 10**9))
count("[Piecewise(0, 'inf', Mass = '(1 + (-1)^k) * 0.99^k', Weight = 1)]", 0, inf, lambda k: 1 - d("0.9801")**(floor(k / 2) + 1))
count("[Piecewise(Family = 'geometric(1e-7)')]", 1, inf, lambda k: 1 - (1 - d("1e-7"))**k, 1e7, 1e14 - 1e7)
count("[Piecewise(300, 'inf', Family = 'poisson(2)', Weight = 1)]", 300, inf, lambda k: 1 - lower(k + 1, 2) / lower(300, 2))
count("[Piecewise(Family = 'poisson(3)', Weight = 0.5)] [Piecewise(Family = 'poisson(5000)', Weight = 0.5)]", 0, inf, lambda k: (upper(k + 1, 3) + upper(k + 1, 5000)) / 2)

# Tails and poles that are not plain powers.
density("x^(-0.9) * (1 + x^0.05)", "0", "1", scaled(lambda x: 10 * x**d("0.1") + x**d("0.15") / d("0.15"), 0, 1))
density("log(1 - x)^2 / sqrt(1 - x)", "0", "1", lambda x: lower(3, -mp.log1p(-x) / 2), **F)
density("log(x) / x^2.1", "1", "inf", lambda x: lower(2, d("1.1") * log(x)), 121, inf, **F)
density("exp(-x^0.05)", "0", "inf", lambda x: lower(20, x**d("0.05")), gamma(40) / gamma(20), gamma(60) / gamma(20) - (gamma(40) / gamma(20))**2, **F)
density("(1 - 1e-20) * exp(-x) + 1e-20 / (1 + x)^2", "0", "inf", lambda x: 1 - (1 - d("1e-20")) * decay(x) - d("1e-20") / (1 + x), inf, inf)
density("(x < 1e6 ? 1 : 0) / (1 + x)^2", "0", "inf", lambda x: (1 - 1 / (1 + min(x, d(10**6)))) * (1 + d("1e-6")))
density("exp(-x / 1e40) / (1 + x)^2 * (1 + (1 + x) / 1e40)", "0", "inf", lambda x: 1 - decay(x / 10**40) / (1 + x),
        exp(d("1e-40")) * mp.e1(d("1e-40")), 2 * 10**40)
density("1 / (x + 1e-200)", "0", "1", lambda x: mp.log1p(x * 10**200) / mp.log1p(10**200))
density("(x + 1e-30)^(-1.5)", "0", "1", scaled(lambda x: (x + d("1e-30"))**-0.5, 0, 1))
density("(1 - x + 1e-12)^(-0.9)", "0", "1", scaled(lambda x: (1 - x + d("1e-12"))**d("0.1"), 0, 1))
density("1 + (abs(x - 0.3) < 1e-11 ? 1e9 : 0)", "0", "1", lambda x: (x + 10**9 * max(0, min(x - d("0.3") + d("1e-11"), d("2e-11")))) / d("1.02"))
density("exp(-1 / (x - 0.5)^2) / abs(x - 0.5)^3", "0", "1", lambda x: 0.5 + mp.sign(x - 0.5) * decay(1 / (x - 0.5)**2 - 4) / 2 if x != 0.5 else x)
count("[Piecewise(0, 'inf', Mass = '0.5^k + (k == 1000000 ? 1 : 0)', Weight = 1)]", 0, inf, lambda k: (2 - d(2)**-k + (k >= 10**6)) / 3)
count("[Piecewise(1, 100000, Mass = '1 + 0.5 * cos(2 * pi * k / 5)', Weight = 1)]", 1, 10**5, lambda k: (k + fsum(cos(2 * pi * j / 5) for j in range(1, int(k) % 5 + 1)) / 2) / 10**5)
count("[Piecewise(0, 'inf', Mass = 'exp(-k / 1e5) + 1e4 * exp(-(k - 300000.5)^2)', Weight = 1)]", 0, inf,
      lambda k: (expm1(-(k + 1) / 10**5) / expm1(-d("1e-5")) + 10**4 * fsum(exp(-(j + d(0.5))**2) for j in range(-12, 12) if j + 300001 <= k))
      / (-1 / expm1(-d("1e-5")) + 10**4 * fsum(exp(-(j + d(0.5))**2) for j in range(-12, 12))))
law("[Piecewise(Quantile = '1e-300 * u / (1 - u)')]", 0, inf, lambda x: 1 - 1 / (1 + x * 10**300), inf, inf)
law("[Piecewise(Quantile = 'u + (u > 1 - 1e-13 ? 1e6 : 0)')]", 0, 10**6 + 1, lambda x: max(min(x, 1 - d("1e-13")), x - 10**6))
law("[Piecewise(Quantile = 'exp(-1 / u)')]", 0, exp(-1), lambda x: -1 / log(x))
