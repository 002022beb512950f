using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Proofs;

namespace Variates.Compiler.Checking;

/// <summary>Turns a point of negative slope into a fall that the user can check by hand.</summary>
internal static class Falls
{
    /// <summary>The first step is a few ulp, and the steps grow by half until they leave the range of doubles.</summary>
    private const double FirstStep = 1e-15, Growth = 1.5, LeastStep = 1e-300, GreatestStep = 1e300;

    private const int FewestDigits = 3, MostDigits = 17;

    /// <summary>Names two points near the witness, between which the formula falls as far as can be quickly found.</summary>
    public static string Describe(Expr formula, Side side, Wide[] witness, string variable)
    {
        var function = new Tape(formula);
        Wide from = new Tape(side.From).Evaluate(witness), to = new Tape(side.To).Evaluate(witness), x = witness[0];
        Wide At(Wide point) => function.Evaluate([point, .. witness.Skip(1)]);
        Wide Extend(int direction)
        {
            Wide best = x;
            for (Wide step = x.IsZero ? LeastStep : Wide.Abs(x) * FirstStep; step < GreatestStep; step *= Growth)
            {
                Wide next = x + (direction * step);
                if (!(next > from && next < to && direction * (At(best) - At(next)) >= 0))
                {
                    break;
                }

                best = next;
            }

            return best;
        }

        Wide left = Extend(-1), right = Extend(1);
        for (int digits = FewestDigits; digits <= MostDigits; digits++)
        {
            if (left.ToString(digits) != right.ToString(digits) && At(left).ToString(digits) != At(right).ToString(digits))
            {
                string Point(Wide point) => $"{At(point).ToString(digits + 1)} at {variable} = {point.ToString(digits + 1)}";
                return $"from {Point(left)} to {Point(right)}";
            }
        }

        return $"at {variable} = {x}";
    }
}
