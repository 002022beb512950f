using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Programs;

namespace Variates.Compiler.Conditionals;

/// <summary>The method for a lone piece whose quantile function algebra can find.</summary>
internal static class ClosedFormInverses
{
    /// <summary>A formula longer than this is slower than a table over one input.</summary>
    private const int MostOperations = 80;

    /// <summary>The inverse, unless it is so long that a table should be tried first.</summary>
    public static Outcome Short(ConditionalLaw law, Planner planner)
    {
        Outcome outcome = Find(law, planner.Sampler);
        return outcome is Plan { Operations: > MostOperations } && CouldHaveTable(law) ? Refusal.NotFor("a table may be quicker") : outcome;
    }

    /// <summary>The inverse that <see cref="Short"/> put off.</summary>
    public static Outcome Long(ConditionalLaw law, Planner planner) =>
        CouldHaveTable(law) && Find(law, planner.Sampler) is Plan plan ? plan : Refusal.NotFor("no inverse was put off");

    private static bool CouldHaveTable(ConditionalLaw law) => law.Axes is [{ IsDiscrete: false, IsBounded: true }] && law.Region.Is(1);

    private static Outcome Find(ConditionalLaw law, SamplerBuilder sampler)
    {
        if (law.Axes.Count == 0 || law.Declaration is not { Atoms: [], Populations: [], Pieces: [var piece] })
        {
            return Refusal.NotFor("the law is not one piece that reads its inputs");
        }

        Outcome outcome = new Refusal("algebra finds no inverse");
        foreach ((Expr inverse, double margin) in Candidates(piece, law))
        {
            Node Uniform(Node u) => margin == 0 ? u : sampler.Builder.Clamp(u, margin, 1 - margin);
            outcome = sampler.Confined(new Description.ClosedForm(), law.Declaration, u => sampler.Lower(inverse, Uniform(u)));
            outcome = outcome is Plan guess ? Gate.Check(guess, law) : outcome;
            if (outcome is Plan)
            {
                break;
            }
        }

        return outcome;
    }

    /// <summary>Formulas with u in slot 0, each with the margin by which u is kept from 0 and 1.</summary>
    private static IEnumerable<(Expr Inverse, double Margin)> Candidates(Piece piece, ConditionalLaw law)
    {
        if (ClosedForms.Inverse(piece, law) is { } solved)
        {
            yield return (solved, 0);

            // A formula may round onto its own pole at the very last u. An absolute tolerance lets the sampler stop short of it.
            if (!law.KeepsTails)
            {
                yield return (solved, law.Tolerance / 4);
            }
        }

        if (ExponentialInverses.OfDensity(piece) is { } exponential)
        {
            yield return (exponential, 0);
        }
    }
}
