using Variates.Compiler.Routines;
using Variates.Kernels;

namespace Variates;

/// <summary>Gives each outcome a binomial count of the trials that the earlier ones have left.</summary>
/// <param name="trials">The number of trials.</param>
/// <param name="p">The probabilities of the outcomes.</param>
/// <param name="totals">The sum of the probabilities from each one on.</param>
internal sealed class MultinomialRecursion(int trials, double[] p, double[] totals)
    : VectorRecursion<int>(p.Length - 1, p.Length, p.Length - 1 + WorkingColumns)
{
    private const int WorkingColumns = 3;

    private static readonly FamilyLaw Binomial = FamilyLaws.Find("binomial")!;

    public override void Run(Span<double> space, int count, Span<int> into)
    {
        Span<double> left = space.Slice(Uniforms * count, count);
        Span<double> chances = space.Slice((Uniforms + 1) * count, count);
        Span<double> counts = space.Slice((Uniforms + 2) * count, count);
        left.Fill(trials);
        for (int outcome = 0; outcome < Uniforms; outcome++)
        {
            // The rarer side is counted, since a probability near 1 has lost the digits of its complement.
            bool countsLater = p[outcome] > totals[outcome + 1];
            double rarer = Math.Min(p[outcome], totals[outcome + 1]);
            double chance = rarer == 0 ? 0 : rarer / totals[outcome];
            Span<double> u = space.Slice(outcome * count, count);
            for (int draw = 0; countsLater && draw < count; draw++)
            {
                u[draw] = 1 - u[draw];
            }

            chances.Fill(chance);
            RoutineBlocks.RunQuick(Routine.QuickBinomial, u, chances, left, counts);
            for (int draw = 0; draw < count; draw++)
            {
                double counted = double.IsNaN(counts[draw]) ? Binomial.Quantile(u[draw], new(chance, left[draw])) : counts[draw];
                double own = countsLater ? left[draw] - counted : counted;
                into[(draw * Components) + outcome] = (int)own;
                left[draw] -= own;
            }
        }

        for (int draw = 0; draw < count; draw++)
        {
            into[(draw * Components) + Uniforms] = (int)left[draw];
        }
    }
}
