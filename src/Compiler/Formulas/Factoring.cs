using Variates.Compiler.Numerics;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Formulas;

/// <summary>
/// Writes formulas as products: like terms are collected, common factors and denominators taken out, and brackets
/// multiplied out where that makes terms cancel. An instance remembers its results.
/// </summary>
internal sealed class Factoring
{
    // A longer sum is a mixture, whose terms have nothing in common that is worth a quadratic search.
    private const int MostTerms = 24;

    // A larger or deeper tree, which only repeated differentiation makes, stays one factor.
    private const int LargestTree = 200_000;
    private const int DeepestTree = 150;

    private readonly Dictionary<Expr, Product> products = [];
    private readonly Dictionary<Expr, List<Product>> sums = [];
    private readonly HashSet<Expr> cancelled = [];
    private readonly Expansion expansion;

    public Factoring() => expansion = new Expansion(this);

    /// <summary>The products formed so far, as a measure of the work done.</summary>
    public long Work { get; set; }

    public Product Factor(Expr formula)
    {
        if (formula is not Call { Size: <= LargestTree, Depth: <= DeepestTree } call)
        {
            return formula is Number number ? number.Value : Product.Of(formula);
        }

        if (!products.TryGetValue(call, out Product? product))
        {
            product = FactorCall(call);
            Work += 1 + product.Factors.Length;
            products[call] = product = product.Coefficient.IsFinite ? product : Product.Of(call);
        }

        return product;
    }

    /// <summary>The terms of a base that is a sum, or null for any other base.</summary>
    public List<Product>? TermsOf(Expr @base) => sums.TryGetValue(@base, out List<Product>? terms) ? terms : null;

    /// <summary>Whether terms of this sum cancelled when it was factored.</summary>
    public bool Cancels(Expr sum)
    {
        Factor(sum);
        return cancelled.Contains(sum);
    }

    /// <summary>The terms of the formula with all brackets multiplied out, or null if they are too many.</summary>
    public List<Product>? Expand(Expr formula) => expansion.Of([Factor(formula)], out _);

    /// <summary>The formula with its brackets multiplied out, and then its common factors taken out again.</summary>
    public Product? FactorExpanded(Expr formula) => Expand(formula) is { } terms ? Gather(terms) : null;

    private static bool IsNonNegative(Factor factor) =>
        factor.IsExponential || !Rounding.IsWhole(factor.Exponent) || factor.Base.As(Abs) is not null || factor.Base.As(Cosh) is not null;

    private static Product Common(List<Product> terms)
    {
        Product common = Wide.One;
        var seen = new HashSet<Expr>();
        foreach (Factor factor in terms.SelectMany(term => term.Factors).Where(factor => seen.Add(factor.Base)))
        {
            Wide[] exponents = [.. terms.Select(term => term.ExponentOf(factor.Base))];

            // An exponential is no denominator: to clear it from one term would only put it into the others.
            Wide least = exponents.Min();
            common *= Product.Of(factor.Base, factor.IsExponential && least.Sign < 0 ? Wide.Min(exponents.Max(), 0) : least);
        }

        return common;
    }

    private Product FactorCall(Call call)
    {
        Function f = call.Function;
        return f == Multiply ? Factor(call[0]) * Factor(call[1])
            : f == Divide ? Factor(call[0]) / Factor(call[1])
            : f == Negate ? Factor(call[0]) * -Wide.One
            : f == Sqrt ? Raise(call[0], 0.5)
            : f == Power ? FactorPower(call)
            : f == Exp ? Exponential(call[0])
            : f == Add || f == Subtract ? FactorSum(call)
            : f == Expm1 ? AsBase(call, [Exponential(call[0]), -Wide.One])
            : f == Sinh ? AsBase(call, [Exponential(call[0]) * (Wide)0.5, Exponential(-call[0]) * (Wide)(-0.5)])
            : f == Cosh ? AsBase(call, [Exponential(call[0]) * (Wide)0.5, Exponential(-call[0]) * (Wide)0.5])
            : Product.Of(call);
    }

    private Product FactorPower(Call power)
    {
        if (power[1] is Number exponent)
        {
            return exponent.Value.IsFinite ? Raise(power[0], exponent.Value) : Product.Of(power);
        }

        if (power[0] is Number { Value: { Sign: > 0, IsFinite: true } constant })
        {
            return Exponential(WideMath.Log(constant) * power[1]);
        }

        // x^(a - 1) is x^a / x, which lets it meet the x^a of another term.
        List<Expr> terms = [.. Algebra.Terms(power[1])];
        Wide shift = terms.OfType<Number>().Aggregate(Wide.Zero, (sum, term) => sum + term.Value);
        return shift.IsZero || !Rounding.IsWhole(shift) || terms.TrueForAll(term => term is Number)
            ? Product.Of(power)
            : Product.Of(Power.Of(power[0], Algebra.Sum([.. terms.Where(term => term is not Number)]))) * Raise(power[0], shift);
    }

    private Product Raise(Expr @base, Wide exponent)
    {
        Product product = Factor(@base);
        if (Rounding.IsWhole(exponent))
        {
            return exponent.IsZero ? Wide.One : product.Raise(Rounding.Snap(exponent));
        }

        // A root goes through to the factors that cannot be negative, and to one odd power, whose sign the root fixes.
        Product safe = product.Where(IsNonNegative).WithCoefficient(Wide.Abs(product.Coefficient));
        Product rest = product.Where(factor => !IsNonNegative(factor)).WithCoefficient(product.Coefficient.Sign);
        if (rest.Coefficient.Sign > 0 && (rest.Factors.Length == 0 || (rest.Factors is [var only] && !Rounding.IsEven(only.Exponent))))
        {
            return product.Raise(exponent);
        }

        Expr radicand = rest.ToExpr();
        return safe.Raise(exponent) * AsBase(radicand, [rest]).Raise(exponent);
    }

    private Product Exponential(Expr argument)
    {
        Product product = Factor(argument);

        if (product.Factors.Length == 0)
        {
            return WideMath.Exp(product.Coefficient);
        }

        // exp(-x - y) must come out the same as exp(-x) * exp(-y).
        if (SeparateTerms(product) is { } terms)
        {
            return terms.Select(Exponential).Aggregate((a, b) => a * b);
        }

        var @base = new Call(Exp, new[] { product.WithCoefficient(1).ToExpr() });
        return Product.Of(@base, product.Coefficient);
    }

    /// <summary>
    /// The terms of an exponent, if no two of them read the same slot, and otherwise null. Terms in one slot must stay together,
    /// since apart their exponentials may overflow.
    /// </summary>
    private List<Expr>? SeparateTerms(Product exponent)
    {
        if (exponent.Factors is not [var only] || only.Exponent != 1 || !Algebra.IsSum(only.Base))
        {
            return null;
        }

        if (TermsOf(only.Base) is not { Count: > 1 and <= MostTerms } terms)
        {
            return null;
        }

        List<Expr> parts = terms.ConvertAll(term => (term * exponent.Coefficient).ToExpr());
        bool HasOwnSlots(Expr part) => part.SlotMask != 0 && parts.Count(other => (other.SlotMask & part.SlotMask) != 0) == 1;
        return parts.TrueForAll(HasOwnSlots) ? parts : null;
    }

    private Product FactorSum(Call sum)
    {
        List<Product> written = [.. Algebra.Terms(sum).Select(Factor)];
        if (written.Count > MostTerms)
        {
            return AsBase(sum, written);
        }

        List<Product> terms = expansion.Collect(written, out bool vanished);
        Product result = Gather(terms);
        if (terms.Count > 1)
        {
            // Multiplying out is worth it if terms cancel, and what is left is no longer or is all of one sign.
            Product common = Common(terms);
            if (expansion.Of([.. terms.Select(term => term / common)], out bool cancels) is { } expanded && cancels
                && (expanded.Count <= terms.Count || expanded.TrueForAll(term => term.Coefficient.Sign == expanded[0].Coefficient.Sign)))
            {
                (result, vanished) = (common * Gather(expanded), true);
            }
        }

        if (vanished)
        {
            cancelled.Add(sum);
        }

        return result;
    }

    /// <summary>A sum of unlike terms as what they have in common times one base, scaled so that equal sums get equal bases.</summary>
    private Product Gather(List<Product> terms)
    {
        if (terms.Count <= 1)
        {
            return terms.Count == 0 ? Wide.Zero : terms[0];
        }

        Work += terms.Sum(term => 1 + term.Factors.Length);
        Product common = terms.Count > MostTerms ? Wide.One : Common(terms);
        List<Product> rest =
        [
            .. terms.Select(term => term / common)
                .OrderBy(term => term.Factors.Length)
                .ThenBy(term => term.WithCoefficient(1).ToExpr().Fingerprint),
        ];
        Wide scale = Wide.Abs(rest[0].Coefficient);
        rest = rest.ConvertAll(term => term.WithCoefficient(Rounding.Snap(term.Coefficient / scale)));
        Expr sum = Algebra.Sum(rest.ConvertAll(term => term.ToExpr()));
        return sum is Number constant ? common * (scale * constant.Value) : common * scale * AsBase(sum, rest);
    }

    /// <summary>Makes a sum a single factor, and remembers its terms so that it can be multiplied out later.</summary>
    private Product AsBase(Expr @base, List<Product> terms)
    {
        if (!sums.ContainsKey(@base) && !terms.Exists(term => !term.ExponentOf(@base).IsZero))
        {
            sums[@base] = terms;
        }

        return Product.Of(@base);
    }
}
