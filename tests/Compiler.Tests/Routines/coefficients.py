"""Prints the Chebyshev interpolants of src/Compiler/Routines, lowest power first. Needs mpmath."""
from mpmath import chebyfit, erfc, exp, euler, mp, mpf, rgamma, sqrt

mp.dps = 60
KNEE = 4


def scaled_normal_tail(t):
    z = KNEE * (1 + t) / (1 - t)
    return (z + KNEE) * erfc(z / sqrt(2)) / 2 * exp(z * z / 2)


def reciprocal_gamma(x):
    return (rgamma(1 + x) - 1) / x if abs(x) > 1e-25 else +euler


for function, interval, terms in [(scaled_normal_tail, [-1, 1], 24), (reciprocal_gamma, [mpf(-1) / 2, mpf(1) / 2], 16)]:
    coefficients, error = chebyfit(function, [interval[0], interval[1] - mpf(10) ** -12], terms, error=True)
    print(f"{function.__name__}, error {float(error):.1e}")
    print(", ".join(repr(float(c)) for c in reversed(coefficients)))
