using Variates.Compiler.Routines;
using Variates.Kernels;

namespace Variates;

/// <summary>
/// Breaks a stick: each component takes a beta share of what the earlier ones have left. Both the share and the remainder come
/// from the odds, so neither is a difference, and a component is right down to the least double.
/// </summary>
/// <param name="alpha">The concentrations.</param>
/// <param name="totals">The sum of the concentrations from each one on.</param>
internal sealed class DirichletRecursion(double[] alpha, double[] totals)
    : VectorRecursion<double>(alpha.Length - 1, alpha.Length, alpha.Length - 1 + WorkingColumns)
{
    private const int WorkingColumns = 4;

    public override void Run(Span<double> space, int count, Span<double> into)
    {
        Span<double> left = space.Slice(Uniforms * count, count);
        Span<double> ownShape = space.Slice((Uniforms + 1) * count, count);
        Span<double> laterShape = space.Slice((Uniforms + 2) * count, count);
        Span<double> odds = space.Slice((Uniforms + 3) * count, count);
        left.Fill(1);
        for (int component = 0; component < Uniforms; component++)
        {
            (double own, double later) = (alpha[component], totals[component + 1]);
            Span<double> u = space.Slice(component * count, count);
            ownShape.Fill(own);
            laterShape.Fill(later);
            RoutineBlocks.RunQuick(Routine.QuickOdds, u, ownShape, laterShape, odds);
            for (int draw = 0; draw < count; draw++)
            {
                var share = Proportion.OfOdds(double.IsNaN(odds[draw]) ? Odds(u[draw], own, later) : Magnitude.Of(odds[draw]));
                into[(draw * Components) + component] = left[draw] * share.X.Value;
                left[draw] *= share.Y.Value;
            }
        }

        Scatter(left, Uniforms, into);
    }

    private static Magnitude Odds(double u, double own, double later)
    {
        if (own == 0 || later == 0)
        {
            return Magnitude.Of(own == 0 ? 0 : double.PositiveInfinity);
        }

        Magnitude odds = StandardOdds.Law.Invert(Tail.OfUniform(u), own, later);
        return double.IsNaN(odds.Value)
            ? throw new InvalidOperationException(
                FormattableString.Invariant($"The concentrations {own} and {later} are too extreme for doubles."))
            : odds;
    }
}
