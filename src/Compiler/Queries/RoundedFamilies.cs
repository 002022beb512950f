using Variates.Compiler.Declarations;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Queries;

/// <summary>
/// A family's routines take doubles, but a constant such as 0.3 means that decimal. Where its rounding would show in an answer, as it
/// does next to an end of the support, the piece is answered from its formula instead, whose constants keep their digits.
/// </summary>
internal static class RoundedFamilies
{
    /// <summary>The change in a log density that rounding may cause. The answers in doubles are held to about this.</summary>
    private const double Harmless = 1e-12;

    /// <summary>The density is compared at the quantiles that have this tail.</summary>
    private const double ProbedTail = 1e-3;

    /// <summary>A double plus this share of itself is one or two doubles further out.</summary>
    private const double Spacing = 1.0 / (1L << 52);

    /// <summary>The same law, in which the pieces that rounding would harm no longer name their families.</summary>
    public static Declaration SpellOut(Declaration declaration) =>
        declaration with { Pieces = [.. declaration.Pieces.Select(piece => IsHarmed(piece) ? piece with { Family = null } : piece)] };

    private static bool IsHarmed(Piece piece)
    {
        // An input counts as known only to its last few bits, so no rounding harms an argument that reads one.
        if (piece.Family is not { Shift: Number, Factor: Number } call || !call.Arguments.All(argument => argument is Number))
        {
            return false;
        }

        return FamilyLaws.Find(call.Name) is { } law && (!call.IsPlain || IsSensitive(law, call));
    }

    private static bool IsSensitive(FamilyLaw law, FamilyCall call)
    {
        Wide[] exact = [.. call.Arguments.Select(argument => ((Number)argument).Value)];
        double[] values = [.. exact.Select(value => (double)value)];
        var rounded = FamilyArguments.Of(values);
        foreach (int index in Enumerable.Range(0, exact.Length).Where(i => exact[i] != values[i]))
        {
            var nudged = FamilyArguments.Of([.. values.Select((value, i) => i == index ? value - (value * Spacing) : value)]);
            bool Moves(double u)
            {
                double x = law.Quantile(u, rounded);
                return Math.Abs(law.LogDensity(x, nudged) - law.LogDensity(x, rounded)) > Harmless;
            }

            if (law.Support(nudged) != law.Support(rounded) || Moves(ProbedTail) || Moves(1 - ProbedTail))
            {
                return true;
            }
        }

        return false;
    }
}
