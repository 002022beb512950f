using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>
/// The integrals of a first course in calculus: linearity, a table, substitution and parts. A result may be singular
/// where a coefficient that depends on other slots is 0, as exp(a * x) / a is.
/// </summary>
internal sealed class Integrator(int slot)
{
    // Past any of these the search is given up, and the caller integrates numerically.
    private const int LargestIntegrand = 2000;
    private const int HighestDegree = 12;
    private const int MostSteps = 400;

    private readonly Variable x = new(slot);
    private readonly Factoring factoring = new();
    private int steps;

    public Expr? Integrate(Expr f)
    {
        if (!f.Uses(slot))
        {
            return f * x;
        }

        if (f.Size > LargestIntegrand || ++steps > MostSteps)
        {
            return null;
        }

        if (Algebra.IsSum(f))
        {
            return IntegrateAll(Algebra.Terms(f));
        }

        IReadOnlyList<Expr> factors = Algebra.Factors(f);
        List<Expr> moving = [.. factors.Where(factor => factor.Uses(slot))];
        List<Expr> constant = [.. factors.Where(factor => !factor.Uses(slot))];
        (List<Expr> joined, List<Expr> outside) = JoinExponentials(moving, constant);
        if (OfProduct(joined) is { } integral)
        {
            return Algebra.Product(outside) * integral;
        }

        // In exp(x) * exp(-exp(x)), substitution needs the exponentials apart.
        return BySubstitution(moving) is { } substituted ? Algebra.Product(constant) * substituted : null;
    }

    private static bool IsExponential(Expr factor) => factor.As(Exp) is not null;

    /// <summary>If some exponential moves, puts all the exponentials into one, constants too, since apart they may overflow.</summary>
    private static (List<Expr> Moving, List<Expr> Constant) JoinExponentials(List<Expr> moving, List<Expr> constant)
    {
        if (!moving.Exists(IsExponential))
        {
            return (moving, constant);
        }

        Expr exponent = Algebra.Sum([.. moving.Concat(constant).Where(IsExponential).Select(factor => ((Call)factor)[0])]);
        List<Expr> joined = [.. moving.Where(factor => !IsExponential(factor)), Exp.Of(exponent)];
        return (joined, constant.FindAll(factor => !IsExponential(factor)));
    }

    private Expr? IntegrateAll(IEnumerable<Expr> terms)
    {
        var integrals = new List<Expr>();
        foreach (Expr term in terms)
        {
            if (Integrate(term) is not { } integral)
            {
                return null;
            }

            integrals.Add(integral);
        }

        return Algebra.Sum(integrals);
    }

    private Expr? OfProduct(List<Expr> factors)
    {
        Expr f = Algebra.Product(factors);
        return (factors is [var only] ? Elementary(only) : null)
            ?? BySubstitution(factors)
            ?? OfPolynomial(f)
            ?? ByParts(factors)
            ?? ByExpansion(factors);
    }

    private Expr? OfPolynomial(Expr f) => Algebra.Coefficients(f, slot, HighestDegree) is { } coefficients
        ? Algebra.Sum([.. coefficients.Select((c, n) => c.Is(0) ? c : c / (n + 1) * Power.Of(x, n + 1))])
        : null;

    /// <summary>Integrates a function of a linear or quadratic argument from the table.</summary>
    private Expr? Elementary(Expr f)
    {
        if (f is Variable)
        {
            return 0.5 * Square(x);
        }

        if (IntegralTable.OfQuadratic(f, x) is { } completed)
        {
            return completed;
        }

        return IntegralTable.Outer(f, slot) is var (inner, integral) && Algebra.Coefficients(inner, slot, 1) is [_, var slope]
            ? integral / slope
            : null;
    }

    /// <summary>Integrates g'(x) * h(g(x)), for an h in the table or the identity.</summary>
    private Expr? BySubstitution(List<Expr> factors)
    {
        for (int i = 0; i < factors.Count && factors.Count > 1; i++)
        {
            Expr rest = Algebra.Product([.. factors.Where((_, j) => j != i)]);
            (Expr Inner, Expr Integral)?[] readings = [IntegralTable.Outer(factors[i], slot), (factors[i], 0.5 * Square(factors[i]))];
            foreach ((Expr inner, Expr integral) in readings.OfType<(Expr, Expr)>())
            {
                Expr ratio = factoring.Factor(rest / Differentiation.Plain(inner, slot)).ToExpr();
                if (ratio is not Number { Value.IsFinite: false } && !ratio.Uses(slot))
                {
                    return ratio * integral;
                }
            }
        }

        return null;
    }

    /// <summary>Integrates a polynomial times one other factor.</summary>
    private Expr? ByParts(List<Expr> factors)
    {
        if (factors.FindAll(factor => Algebra.Coefficients(factor, slot, HighestDegree) is null) is not [var other]
            || Algebra.Coefficients(Algebra.Product(factors.FindAll(factor => factor != other)), slot, HighestDegree) is not { } p)
        {
            return null;
        }

        if (other.As(Log) is { } log && Algebra.Coefficients(log[0], slot, 1) is [var intercept, _] && intercept.Is(0))
        {
            return Algebra.Sum([.. p.Select((c, n) => c.Is(0) ? c : c / (n + 1) * Power.Of(x, n + 1) * (other - (Wide.One / (n + 1))))]);
        }

        if (other.As(Exp) is { } gaussian && Algebra.Coefficients(gaussian[0], slot, 2) is [_, var b, var a] && p.Length > 1)
        {
            return TimesGaussian(p, gaussian, a, b);
        }

        if (other.As(Sqrt) is { } root && Algebra.Coefficients(root[0], slot, 2) is [var k, var linear, var m]
            && linear.Is(0) && p.Length > 2)
        {
            return TimesRoot(p, root, k, m);
        }

        if (p.Length == 1 || Elementary(other) is not { } once)
        {
            return null;
        }

        Expr derivative = Polynomial(p.Skip(1).Select((c, n) => c * (n + 1)));
        return Integrate(derivative * once) is { } rest ? (Polynomial(p) * once) - rest : null;
    }

    /// <summary>Integrates a polynomial times exp(q), where q is a x^2 + b x and a constant.</summary>
    private Expr? TimesGaussian(Expr[] coefficients, Call gaussian, Expr a, Expr b)
    {
        // The derivative of x^(n - 1) exp(q) is (2a x^n + b x^(n - 1) + (n - 1) x^(n - 2)) exp(q), which takes off the highest power.
        Expr[] left = [.. coefficients];
        var outside = new Expr[coefficients.Length - 1];
        for (int n = coefficients.Length - 1; n > 0; n--)
        {
            outside[n - 1] = left[n].Is(0) ? left[n] : left[n] / (2 * a);
            left[n - 1] -= b.Is(0) ? b : outside[n - 1] * b;
            if (n > 1)
            {
                left[n - 2] -= outside[n - 1] * (n - 1);
            }
        }

        Expr integrated = Polynomial(outside) * gaussian;
        if (left[0].Is(0))
        {
            return integrated;
        }

        return Elementary(gaussian) is { } bell ? integrated + (left[0] * bell) : null;
    }

    /// <summary>Integrates a polynomial times sqrt(q), where q is k + m x^2.</summary>
    private Expr? TimesRoot(Expr[] coefficients, Call root, Expr k, Expr m)
    {
        // The derivative of x^(n - 1) q^(3/2) is ((n + 2) m x^n + (n - 1) k x^(n - 2)) sqrt(q), which takes off the highest power.
        Expr[] left = [.. coefficients];
        var outside = new Expr[coefficients.Length - 1];
        for (int n = coefficients.Length - 1; n > 0; n--)
        {
            outside[n - 1] = left[n].Is(0) ? left[n] : left[n] / ((n + 2) * m);
            if (n > 1 && !left[n].Is(0))
            {
                left[n - 2] -= outside[n - 1] * (n - 1) * k;
            }
        }

        return Elementary(root) is { } arc ? (Polynomial(outside) * root[0] * root) + (left[0].Is(0) ? left[0] : left[0] * arc) : null;
    }

    private Expr Polynomial(IEnumerable<Expr> coefficients) =>
        Algebra.Sum([.. coefficients.Select((c, n) => c.Is(0) ? c : c * Power.Of(x, n))]);

    /// <summary>Multiplies out one bracket, or merges powers of one base.</summary>
    private Expr? ByExpansion(List<Expr> factors)
    {
        Expr f = Algebra.Product(factors);
        if (IntegralTable.OfWaves(factors, x) is { } waves)
        {
            return waves.IsIntegral ? waves.Formula : Integrate(waves.Formula);
        }

        if (factors.FindIndex(Algebra.IsSum) is >= 0 and var bracket)
        {
            Expr rest = Algebra.Product([.. factors.Where((_, i) => i != bracket)]);
            return IntegrateAll(Algebra.Terms(factors[bracket]).Select(term => term * rest));
        }

        if (factors.Count == 2 && factors.Contains(x) && factors.Find(factor => factor.As(Power)?[0] == x) is Call raised)
        {
            return Integrate(Power.Of(x, raised[1] + 1));
        }

        // A single term that is no simpler than the integrand would only lead back here.
        if (factoring.Expand(f) is not { } terms || (terms is [var only] && only.ToExpr().Size >= f.Size))
        {
            return null;
        }

        return IntegrateAll(terms.Select(term => term.ToExpr()));
    }
}
