using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;
using Variates.Compiler.Sums.Densities;

namespace Variates.Compiler.Sums;

/// <summary>
/// A law whose sums are known exactly. Two laws of one <paramref name="Family"/> with the same <paramref name="Common"/> parameter
/// add by adding their <paramref name="Size"/> and their <see cref="Shift"/>. For lognormals that holds of the logarithms.
/// </summary>
/// <param name="Family">The name of the family.</param>
/// <param name="Size">A variance, a Cauchy scale, a gamma shape, a Poisson mean, or a number of trials or successes.</param>
/// <param name="Common">A gamma rate or a probability of success, and else 0.</param>
internal sealed record NamedLaw(string Family, Wide Size, Wide Common = default)
{
    public const string Normal = "normal", Cauchy = "cauchy", Gamma = "gamma", Lognormal = "lognormal";
    public const string Poisson = "poisson", Binomial = "binomial", NegativeBinomial = "negativebinomial";

    /// <summary>What is added to a draw of the family; for a lognormal, to its logarithm.</summary>
    public Wide Shift { get; init; }

    /// <summary>Whether the draw is negated before the shift. It is never set for a symmetric family.</summary>
    public bool IsMirrored { get; init; }

    private bool IsSymmetric => Family is Normal or Cauchy or Lognormal;

    /// <summary>Returns null unless the declaration is one whole piece of such a family.</summary>
    public static NamedLaw? Of(Declaration declaration)
    {
        if (declaration is not { Atoms: [], Pieces: [{ Family: { IsCut: false } call, Collapse: null }] })
        {
            return null;
        }

        Wide[] p = [.. call.Arguments.Select(Declaration.ValueOf)];
        Wide shift = Declaration.ValueOf(call.Shift), factor = Declaration.ValueOf(call.Factor), scale = Wide.Abs(factor);
        NamedLaw? law = call.Name switch
        {
            "normal" => new(Normal, p[1] * p[1] * scale * scale) { Shift = p[0] * scale },
            "cauchy" => new(Cauchy, p[1] * scale) { Shift = p[0] * scale },
            "gamma" or "erlang" => new(Gamma, p[0], p[1] / scale),
            "exponential" => new(Gamma, 1, p[0] / scale),
            "chisquared" => new(Gamma, p[0] / 2, 0.5 / scale),
            "lognormal" when shift.IsZero && factor.Sign > 0 => new(Lognormal, p[1] * p[1]) { Shift = p[0] + WideMath.Log(factor) },
            _ when scale != 1 => null,
            "poisson" => new(Poisson, p[0]),
            "bernoulli" => new(Binomial, 1, p[0]),
            "binomial" => new(Binomial, p[1], p[0]),
            "geometric" => new(NegativeBinomial, 1, p[0]) { Shift = 1 },
            "negativebinomial" => new(NegativeBinomial, p[0], p[1]),
            _ => null,
        };
        law = factor.Sign < 0 ? law?.Mirrored() : law;
        return law is { Size.Sign: > 0 } ? law with { Shift = law.Shift + shift } : null;
    }

    /// <summary>The law of a combination of two, or null if no identity gives it.</summary>
    public static NamedLaw? Combine(Combiner combiner, NamedLaw? left, NamedLaw? right)
    {
        bool adds = left?.Family == Lognormal
            ? combiner is Combiner.Multiply or Combiner.Divide
            : combiner is Combiner.Add or Combiner.Subtract;
        right = combiner is Combiner.Subtract or Combiner.Divide ? right?.Mirrored() : right;
        if (!adds || left is null || right is null || left.Family != right.Family || left.IsMirrored != right.IsMirrored)
        {
            return null;
        }

        return Place.AreSame(left.Common, right.Common)
            ? left with { Size = left.Size + right.Size, Shift = Place.Sum(left.Shift, right.Shift) }
            : null;
    }

    /// <summary>The law of the sum of a positive number of copies, or null if no identity gives it.</summary>
    public NamedLaw? Repeated(Wide copies) => Family == Lognormal ? null : this with { Size = copies * Size, Shift = copies * Shift };

    public Declaration Declare(Site site)
    {
        Wide[] arguments = Family switch
        {
            Normal or Lognormal => [Shift, WideMath.Sqrt(Size)],
            Cauchy => [Shift, Size],
            Poisson => [Size],
            Binomial => [Common, Size],
            _ => [Size, Common],
        };
        Family row = FamilyTable.Find(Family)!;
        Scope parameters = Scope.Of(row.Parameters.Zip(arguments, (each, value) => new KeyValuePair<string, Expr>(each.Name, value)));
        FamilyPiece family = FamilyTable.Expand(row, parameters, site);
        var piece = new Piece(site, row.Discrete ? PieceKind.Mass : PieceKind.Density, family.From, family.To, family.Shape, 1, 1)
        {
            IsTrusted = true,
        };
        if (IsSymmetric || (Shift.IsZero && !IsMirrored))
        {
            return PieceAlgebra.Only(piece);
        }

        Expr x = new Variable(0);
        Expr Moved(Expr draw) => IsMirrored ? Shift - draw : Shift + draw;
        return PieceAlgebra.Only(PieceAlgebra.Changed(piece, IsMirrored ? Shift - x : x - Shift, 1, !IsMirrored, Moved, Moved));
    }

    /// <summary>The law of -x, or for a lognormal of 1 / x.</summary>
    private NamedLaw Mirrored() => this with { Shift = -Shift, IsMirrored = !IsSymmetric && !IsMirrored };
}
