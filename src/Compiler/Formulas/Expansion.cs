using Variates.Compiler.Numerics;

namespace Variates.Compiler.Formulas;

/// <summary>Multiplies out sums of products, and collects like terms.</summary>
internal sealed class Expansion(Factoring factoring)
{
    // Bounds on one expansion, past which it is given up: they hold a polynomial of degree 16 in one variable.
    private const int HighestPower = 16;
    private const int MostTerms = 64;
    private const int MostWork = 4000;

    // Set while two exponents are being compared. Exponentials inside those are then compared only as they are written.
    private bool inExponent;

    /// <summary>The terms with no bracket left, or null if they are too many.</summary>
    /// <param name="terms">The sum.</param>
    /// <param name="cancels">Whether some terms added up to nothing.</param>
    public List<Product>? Of(List<Product> terms, out bool cancels)
    {
        cancels = false;
        long limit = factoring.Work + MostWork;
        var all = new List<Product>();
        foreach (Product term in terms)
        {
            if (Expand(term, limit) is not { } expanded)
            {
                return null;
            }

            all.AddRange(expanded);
        }

        return all.Count > 2 * MostTerms ? null : Collect(all, out cancels);
    }

    public List<Product> Collect(List<Product> terms, out bool cancels)
    {
        var groups = new List<(Product Term, Wide Sum, Wide Largest)>();
        foreach (Product term in terms)
        {
            factoring.Work += 1 + (groups.Count / 8);
            int index = 0;
            Wide? ratio = null;
            while (index < groups.Count && (ratio = Ratio(term, groups[index].Term)) is null)
            {
                index++;
            }

            if (ratio is { } factor)
            {
                Wide share = factor * term.Coefficient;
                groups[index] = (groups[index].Term, groups[index].Sum + share, Wide.Max(groups[index].Largest, Wide.Abs(share)));
            }
            else if (!term.Coefficient.IsZero)
            {
                groups.Add((term, term.Coefficient, Wide.Abs(term.Coefficient)));
            }
        }

        // Coefficients come from chains of roots and exponentials, and so carry more than one rounding.
        const double Roundings = 64;
        cancels = groups.RemoveAll(group => group.Sum.IsFinite && Rounding.IsNoise(group.Sum, Roundings * group.Largest)) > 0;
        return groups.ConvertAll(group => group.Term.WithCoefficient(group.Sum));
    }

    /// <summary>Whether a factor is a sum to a small whole power.</summary>
    private bool IsBracket(Factor factor) =>
        factor.Exponent >= 1 && factor.Exponent <= HighestPower && factor.Exponent.IsInteger && factoring.TermsOf(factor.Base) is not null;

    private List<Product>? Expand(Product term, long limit)
    {
        int index = Array.FindIndex(term.Factors, IsBracket);
        if (index < 0)
        {
            return [term];
        }

        // One bracket at a time, collecting as it goes, so that a power of a sum costs a polynomial number of steps.
        Factor bracket = term.Factors[index];
        List<Product> parts = factoring.TermsOf(bracket.Base)!;
        List<Product> opened = [term / Product.Of(bracket.Base, bracket.Exponent)];
        for (int power = 0; power < bracket.Exponent; power++)
        {
            if (factoring.Work > limit || opened.Count * parts.Count > 2 * MostTerms)
            {
                return null;
            }

            opened = Collect([.. opened.SelectMany(left => parts.Select(right => left * right))], out _);
        }

        var result = new List<Product>();
        foreach (Product next in opened)
        {
            if (factoring.Work > limit || Expand(next, limit) is not { } expanded)
            {
                return null;
            }

            result = Collect([.. result, .. expanded], out _);
            if (result.Count > MostTerms)
            {
                return null;
            }
        }

        return result;
    }

    /// <summary>The ratio of two terms without their coefficients, or null if it is not a constant.</summary>
    private Wide? Ratio(Product a, Product b)
    {
        if (Product.Match(a.Factors, b.Factors))
        {
            return Wide.One;
        }

        // exp(x - (x + 1)^2 / 2) is a multiple of exp(-x^2 / 2), which shows only when the exponents are expanded.
        static bool HasExponential(Product term) => Array.Exists(term.Factors, factor => factor.IsExponential);
        if (inExponent || !HasExponential(a) || !HasExponential(b)
            || !Product.Match(a.Where(factor => !factor.IsExponential).Factors, b.Where(factor => !factor.IsExponential).Factors))
        {
            return null;
        }

        Factor[] exponentials = (a / b).Where(factor => factor.IsExponential).Factors;
        if (exponentials.Length < 2)
        {
            return null;
        }

        inExponent = true;
        List<Product> exponents = [.. exponentials.Select(factor => factoring.Factor(((Call)factor.Base)[0]) * factor.Exponent)];
        List<Product>? difference = Of(exponents, out _);
        inExponent = false;
        return difference switch
        {
            [] => Wide.One,
            [{ Factors: [] } constant] when WideMath.Exp(constant.Coefficient) is { IsFinite: true, IsZero: false } ratio => ratio,
            _ => null,
        };
    }
}
