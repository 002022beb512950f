using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>A base to a constant power. The base of exp(c * y) is exp(y), so that exponentials of multiples combine.</summary>
internal readonly record struct Factor(Expr Base, Wide Exponent)
{
    public bool IsExponential => Base.As(Exp) is not null;
}

/// <summary>A constant times powers of distinct bases, in a fixed order. It equals its formula wherever that is defined.</summary>
internal sealed class Product(Wide coefficient, Factor[] factors)
{
    public Wide Coefficient => coefficient;

    public Factor[] Factors => factors;

    public static implicit operator Product(Wide constant) => new(constant, []);

    public static Product operator *(Product a, Product b)
    {
        Wide coefficient = a.Coefficient * b.Coefficient;
        if (coefficient.IsZero || a.Factors.Length == 0 || b.Factors.Length == 0)
        {
            return new(coefficient, coefficient.IsZero ? [] : a.Factors.Length == 0 ? b.Factors : a.Factors);
        }

        var merged = new List<Factor>(a.Factors.Length + b.Factors.Length);
        for (int i = 0, j = 0; i < a.Factors.Length || j < b.Factors.Length;)
        {
            // Both lists are in the order of their fingerprints, so they merge in one pass.
            int order = i == a.Factors.Length ? 1
                : j == b.Factors.Length ? -1
                : a.Factors[i].Base.Fingerprint.CompareTo(b.Factors[j].Base.Fingerprint);
            Factor next = order < 0 ? a.Factors[i++]
                : order > 0 ? b.Factors[j++]
                : new(a.Factors[i].Base, Rounding.Snap(Rounding.Add(a.Factors[i++].Exponent, b.Factors[j++].Exponent)));
            if (!next.Exponent.IsZero)
            {
                merged.Add(next);
            }
        }

        return new(coefficient, [.. merged]);
    }

    public static Product operator /(Product a, Product b) => a * b.Raise(-1);

    public static Product Of(Expr @base) => Of(@base, Wide.One);

    public static Product Of(Expr @base, Wide exponent) => new(Wide.One, exponent.IsZero ? [] : [new(@base, exponent)]);

    /// <summary>Whether two lists of factors are the same but for rounding.</summary>
    public static bool Match(Factor[] a, Factor[] b)
    {
        bool same = a.Length == b.Length;
        for (int i = 0; same && i < a.Length; i++)
        {
            same = a[i].Base == b[i].Base && Rounding.AreClose(a[i].Exponent, b[i].Exponent);
        }

        return same;
    }

    /// <summary>Raises every factor. That is right for a whole exponent, or if no factor is negative.</summary>
    public Product Raise(Wide exponent)
    {
        Factor[] raised = Array.ConvertAll(factors, factor => factor with { Exponent = Rounding.Snap(factor.Exponent * exponent) });
        return new(WideMath.Pow(coefficient, exponent), raised);
    }

    public Product WithCoefficient(Wide value) => new(value, factors);

    public Product Where(Predicate<Factor> keep) => new(coefficient, Array.FindAll(factors, keep));

    public Wide ExponentOf(Expr @base) => Array.Find(factors, factor => factor.Base == @base).Exponent;

    /// <summary>The formula, with its exponentials gathered into one so that they cannot overflow apart.</summary>
    public Expr ToExpr()
    {
        List<Expr> above = [], below = [], exponents = [];
        foreach ((Expr @base, Wide exponent) in factors)
        {
            if (@base.As(Exp) is { } exponential)
            {
                exponents.Add(exponent * exponential[0]);
            }
            else
            {
                (exponent.Sign > 0 ? above : below).Add(Power.Of(@base, Wide.Abs(exponent)));
            }
        }

        if (exponents.Count > 0)
        {
            above.Add(Exp.Of(Algebra.Sum(exponents)));
        }

        return coefficient * Algebra.Product(above) / Algebra.Product(below);
    }
}
