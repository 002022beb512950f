using Variates.Generator.Planning;

namespace Variates.Generator.Emitting;

/// <summary>Writes the doc comment of a generated member.</summary>
internal static class MemberComment
{
    public static void Write(SourceWriter writer, Member member)
    {
        writer.Summary(Summary(member));
        foreach (Parameter parameter in member.Parameters)
        {
            writer.Line($"/// <param name=\"{Code.Bare(parameter.Name)}\">{SourceWriter.Xml(parameter.Description)}</param>");
        }
    }

    private static string Summary(Member member) => member.Role switch
    {
        Role.Sample => $"Returns one draw{Ancestors(member.Recursion)}. It takes {Words(member.Recursion)} from the source.",
        Role.SampleRandom => $"Returns one draw{Ancestors(member.Recursion)}. A source passed by <c>ref</c> is faster.",
        Role.SampleGiven => "Returns one draw with the inputs fixed.",
        Role.Fill =>
            "Writes the draws that repeated calls of <c>Sample</c> would return, and leaves the source in the same state. "
                + "It is vectorized.",
        Role.Samples => "Returns an endless sequence of draws, each taken when it is asked for.",
        Role.FillRandom => "Writes the draws that repeated calls of <c>Sample</c> would return. A source passed by <c>ref</c> is faster.",
        Role.FillGiven => "Writes one draw for each set of inputs, with the bits that a loop over them would give. It is vectorized.",
        Role.Walk => "Runs the chain, and writes the states that follow the first. Each step takes one word from the source.",
        Role.Transform =>
            "Returns the draw that uniform numbers stand for, by G(u) = inf{x : u &lt; F(x)}. A u is first clamped to [2^-53, 1 - 2^-53].",
        Role.TransformSpans =>
            "Writes the draws that uniform numbers stand for, as the scalar <c>Transform</c> returns them. It is vectorized.",
        Role.Quantile =>
            "Returns the least x with <c>Cdf(x) &gt;= p</c>; 0 and 1 give the ends of the support. It is far slower than <c>Transform</c>.",
        Role.Cdf => "Returns P(X &lt;= x), accurate in the lower tail.",
        Role.Survival => "Returns P(X &gt; x), accurate in the upper tail.",
        Role.Density => "Returns the density of the continuous part at x.",
        Role.Probability => "Returns P(X = x).",
        Role.JointDensity => "Returns the joint density at a point.",
        Role.LogDensity => "Returns the logarithm of <c>Density</c>, also where that underflows. Outside the support it is minus infinity.",
        Role.LogProbability =>
            "Returns the logarithm of <c>Probability</c>, also where that underflows. Where there is no atom it is minus infinity.",
        Role.NormalDensity => "Returns the joint density at a point. If the covariance matrix is singular there is none, and it throws.",
        Role.NormalLogDensity => "Returns the logarithm of <c>Density</c>, also where that underflows.",
        Role.Compile =>
            "Builds a sampler of the law at fixed inputs, with the speed and tail accuracy of a fixed law. Keep it: building is slow.",
        Role.Mean => "The expectation: infinite if it diverges, NaN if it does not exist.",
        Role.Variance => "The variance: infinite if it diverges, NaN if it does not exist.",
        Role.Minimum => "The lower end of the support.",
        Role.Maximum => "The upper end of the support.",
        Role.Law => "The model as a value, to pass to generic code.",
        Role.States => "The states of the chain, in increasing order.",
        Role.TransitionMatrix =>
            "Returns a new matrix whose element [i, j] is the probability of a step from <c>States[i]</c> to <c>States[j]</c>.",
        Role.PathProbability => "Returns the probability that the chain follows a path from a given first state.",
        _ =>
            "Returns the probability of each of <c>States</c> under the law that a step leaves unchanged. "
                + "If there are several such laws, it throws <see cref=\"global::System.InvalidOperationException\"/>.",
    };

    private static string Ancestors(Recursion recursion)
    {
        string[] names = [.. recursion.Steps.SelectMany(Drawn).Except(recursion.Outputs).Select(value => recursion.Values[value].Name)];
        return names.Length == 0 ? "" : $", after drawing {SourceWriter.Xml(Code.List(names))}";
    }

    private static IEnumerable<int> Drawn(Step step) => step switch
    {
        InversionStep inversion => [inversion.Result],
        CouplingStep { IsNormal: true } normal => normal.Results,
        _ => [],
    };

    private static string Words(Recursion recursion) =>
        recursion.Dimension == 1 ? "one word" : $"{Code.Literal(recursion.Dimension)} words";
}
