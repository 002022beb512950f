"""Writes functions.tsv, the reference values of WideMathTests: python3 functions.py > functions.tsv (needs mpmath)."""
import mpmath as m

m.mp.dps = 120


def normal_quantile(p):
    start = -m.sqrt(-2 * m.log(p)) if p < 0.01 else 0
    return m.findroot(lambda z: m.log(m.ncdf(z) / p), start)


def beta_regularized(a, b, x):
    if x > (a + 1) / (a + b + 2):
        return 1 - beta_regularized(b, a, 1 - x)
    series = m.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6, maxprec=10**6)
    return x**a * (1 - x)**b / (a * m.beta(a, b)) * series


SIGNED = [1e-300, -3e-9, 2.1e-5, 0.3, -0.35, 0.9, -7.25, 41.5]
UNIT = [1e-300, -3e-9, 0.3, -0.71, 0.999999999999, -0.9999999999999999]
POSITIVE = [5e-324, 1e-100, 0.7, 0.9999999999999999, 1.0000212, 1.42, 10, 1e300]
GAMMA = [(0.1, 1e-20), (1e-20, 0.5), (0.005, 3), (2.5, 1), (2.5, 7), (2.5, 900), (30, 29), (400, 100), (9000, 9010),
         (20000, 19900), (20000, 20000), (20000, 23000), (1e6, 1.001e6)]
CASES = {
    "Exp": (m.exp, SIGNED + [800, -1e12, 1e18]),
    "Exp2": (lambda x: 2**x, SIGNED + [-5000.5]),
    "Expm1": (m.expm1, SIGNED),
    "Log": (m.log, POSITIVE),
    "Log1p": (m.log1p, UNIT + [5, 1e300]),
    "Sqrt": (m.sqrt, POSITIVE),
    "Cbrt": (m.cbrt, POSITIVE),
    "Pow": (m.power, [(0.3, 2.7), (5, -3), (-1.5, 7), (7, 2.5), (7, -0.5), (1.0000001, 1e7), (1e-300, 4)]),
    "Sin": (m.sin, SIGNED),
    "Cos": (m.cos, SIGNED),
    "Tan": (m.tan, SIGNED),
    "Asin": (m.asin, UNIT),
    "Acos": (m.acos, UNIT),
    "Atan": (m.atan, SIGNED + [1e300]),
    "Sinh": (m.sinh, SIGNED),
    "Cosh": (m.cosh, SIGNED),
    "Tanh": (m.tanh, SIGNED),
    "Asinh": (m.asinh, SIGNED + [-1e300]),
    "Acosh": (m.acosh, [1.0000000000000002, 1.5, 1e300]),
    "Atanh": (m.atanh, UNIT),
    "Erf": (m.erf, SIGNED + [0.5]),
    "Erfc": (m.erfc, SIGNED + [0.5, 3, 8.37, 8.38, 1e5]),
    "NormalCdf": (m.ncdf, SIGNED + [-40]),
    "NormalQuantile": (normal_quantile, [1e-300, 1e-15, 0.19, 0.21, 0.5000000001, 0.975]),
    "Gamma": (m.gamma, SIGNED + [400, -200.5]),
    "LogGamma": (lambda x: m.re(m.loggamma(x)), POSITIVE + [1.0002, 1.99999, 19.9, -2.5]),
    "Polygamma": (lambda n, x: m.psi(int(n), x), [(0, 1), (0, -2.3), (1, 1e-5), (1, -7.5), (2, 30), (8, 0.5), (3, 1e9)]),
    "Beta": (m.beta, [(2, 5), (0.001, 0.5), (0.5, 1e20), (400, 700), (-0.5, 2)]),
    "Choose": (m.binomial, [(10, 3), (1000, 400), (1e9, 30), (2.5, 40), (-2.5, 41), (7.5, 2.25), (0.5, -3.25)]),
    "GammaLower": (lambda a, x: m.gammainc(a, 0, x, regularized=True), GAMMA),
    "GammaUpper": (lambda a, x: m.gammainc(a, x, m.inf, regularized=True), GAMMA),
    "BetaRegularized": (beta_regularized, [
        (2, 5, 0.3), (2, 5, 1e-100), (0.5, 0.5, 0.999), (1e-20, 3, 0.1), (3, 1e-20, 0.9), (1e8, 0.5, 0.99999999),
        (0.5, 1e8, 1e-7), (300, 500, 0.37), (20000, 30000, 0.399), (20000, 30000, 0.401), (20000, 30000, 0.3)]),
}

for name, (function, points) in CASES.items():
    for point in points:
        arguments = point if isinstance(point, tuple) else (point,)
        value = function(*map(m.mpf, arguments))
        # Mantissa and binary exponent, so that reading the value back needs no large power of ten.
        mantissa, exponent = m.frexp(value)
        print(name, " ".join(map(repr, arguments)), m.nstr(mantissa, 35), exponent, sep="\t")
