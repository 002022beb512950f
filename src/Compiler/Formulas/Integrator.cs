using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>
/// The integrals of a first course in calculus: linearity, a table, substitution and parts. A result may be singular
/// where a coefficient that depends on other slots is 0, as exp(a * x) / a is.
/// </summary>
internal sealed class Integrator(int slot)
{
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

        List<Expr> moving = [], constant = [];
        foreach (Expr factor in Algebra.Factors(f))
        {
            (factor.Uses(slot) ? moving : constant).Add(factor);
        }

        // The exponentials go back together, constants and all, since apart they may overflow.
        List<Expr> apart = [.. moving];
        Expr outside = Algebra.Product(constant);
        Expr[] exponentials = moving.Exists(IsExponential) ? [.. moving.Concat(constant).Where(IsExponential)] : [];
        moving.RemoveAll(exponentials.Contains);
        constant.RemoveAll(exponentials.Contains);
        Expr exponent = Algebra.Sum([.. exponentials.Select(factor => ((Call)factor)[0])]);
        moving.AddRange(exponentials.Length > 0 ? [Exp.Of(exponent)] : []);
        return OfProduct(moving) is { } integral ? Algebra.Product(constant) * integral : BySubstitution(apart) is { } substituted ? outside * substituted : null;
    }

    private static bool IsExponential(Expr factor) => factor.As(Exp) is not null;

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
        return (factors is [var only] ? Elementary(only) : null) ?? BySubstitution(factors) ?? OfPolynomial(f) ?? ByParts(factors) ?? ByExpansion(factors);
    }

    private Expr? OfPolynomial(Expr f) => Algebra.Coefficients(f, slot, HighestDegree) is { } coefficients
        ? Algebra.Sum([.. coefficients.Select((c, n) => c.Is(0) ? c : c / (n + 1) * Power.Of(x, n + 1))])
        : null;

    private Expr? Elementary(Expr f)
    {
        if (f is Variable)
        {
            return 0.5 * Square(x);
        }

        return IntegralTable.OfQuadratic(f, x) ?? (IntegralTable.Outer(f, slot) is var (inner, integral) && Algebra.Coefficients(inner, slot, 1) is [_, var slope] ? integral / slope : null);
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
                if (factoring.Factor(rest / Differentiation.Plain(inner, slot)).ToExpr() is var ratio and not Number { Value.IsFinite: false } && !ratio.Uses(slot))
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

        Expr Polynomial(IEnumerable<Expr> coefficients) => Algebra.Sum([.. coefficients.Select((c, n) => c.Is(0) ? c : c * Power.Of(x, n))]);
        if (other.As(Log) is { } log && Algebra.Coefficients(log[0], slot, 1) is [var zero, _] && zero.Is(0))
        {
            return Algebra.Sum([.. p.Select((c, n) => c.Is(0) ? c : c / (n + 1) * Power.Of(x, n + 1) * (other - (Wide.One / (n + 1))))]);
        }

        if (other.As(Exp) is { } gaussian && Algebra.Coefficients(gaussian[0], slot, 2) is [_, var b, var a] && p.Length > 1)
        {
            // The derivative of x^(n - 1) exp(q) is (2a x^n + b x^(n - 1) + (n - 1) x^(n - 2)) exp(q), which takes off the highest power.
            Expr[] left = [.. p], outside = new Expr[p.Length - 1];
            for (int n = p.Length - 1; n > 0; n--)
            {
                outside[n - 1] = left[n].Is(0) ? left[n] : left[n] / (2 * a);
                left[n - 1] -= b.Is(0) ? b : outside[n - 1] * b;
                left[Math.Max(n - 2, 0)] -= n == 1 ? Expr.Zero : outside[n - 1] * (n - 1);
            }

            return left[0].Is(0) ? Polynomial(outside) * other : Elementary(other) is { } bell ? (Polynomial(outside) * other) + (left[0] * bell) : null;
        }

        if (other.As(Sqrt) is { } root && Algebra.Coefficients(root[0], slot, 2) is [var k, var linear, var m] && linear.Is(0) && p.Length > 2)
        {
            // Likewise the derivative of x^(n - 1) q^(3/2) is ((n + 2) m x^n + (n - 1) k x^(n - 2)) sqrt(q), for q = k + m x^2.
            Expr[] left = [.. p], outside = new Expr[p.Length - 1];
            for (int n = p.Length - 1; n > 0; n--)
            {
                outside[n - 1] = left[n].Is(0) ? left[n] : left[n] / ((n + 2) * m);
                left[Math.Max(n - 2, 0)] -= n == 1 || left[n].Is(0) ? Expr.Zero : outside[n - 1] * (n - 1) * k;
            }

            return Elementary(other) is { } arc ? (Polynomial(outside) * root[0] * other) + (left[0].Is(0) ? left[0] : left[0] * arc) : null;
        }

        if (p.Length == 1 || Elementary(other) is not { } once)
        {
            return null;
        }

        return Integrate(Polynomial(p.Skip(1).Select((c, n) => c * (n + 1))) * once) is { } rest ? (Polynomial(p) * once) - rest : null;
    }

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

        if (factors.Count == 2 && factors.Find(factor => factor.As(Power) is { } power && power[0] == x) is Call raised && factors.Contains(x))
        {
            return Integrate(Power.Of(x, raised[1] + 1));
        }

        return factoring.Expand(f) is { } terms && (terms.Count != 1 || terms[0].ToExpr().Size < f.Size) ? IntegrateAll(terms.Select(term => term.ToExpr())) : null;
    }
}
