using System.Globalization;
using Variates.Compiler.Formulas;
using Variates.Compiler.Models;
using Variates.Compiler.Numerics;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// The Gaussian and t copulas. Each draws uncorrelated scores in turn, mixes them by a triangular root of the correlations, and
/// takes the CDF. Since the root is triangular, part k inverts its conditional law given the parts before it.
/// </summary>
internal static class EllipticalCopulas
{
    /// <summary>With fewer degrees of freedom, the outermost scores come near the greatest double.</summary>
    private const double LeastFreedom = 0.1;

    /// <summary>The t copula differs from the Gaussian by about 1 / freedom, which from here on is within the accuracy.</summary>
    private const double GaussianFreedom = 1e9;

    /// <summary>
    /// Keeps a product of many extreme scores finite. Only a corner of the cube with no measurable probability reaches it.
    /// </summary>
    private const double GreatestScore = 1e300;

    // The tail of a t score is tabulated out to this depth, where it is far below 2^-53, in cells that make it right to 1e-12.
    private const double GreatestDepth = 9.5;
    private const int TailCells = 128;

    public static CopulaPlan Gaussian(CopulaRequest request) =>
        Gaussian(CorrelationMatrix.TriangularRoot(request.Spec, allowsSpearman: true, request.Cancellation), request, "a Gaussian copula");

    public static CopulaPlan Student(CopulaRequest request)
    {
        const string Description = "a t copula";
        double freedom = request.Parameter;
        if (freedom < LeastFreedom)
        {
            throw request.OutOfRange(
                freedom > 0 ? Fault.Limit : Fault.Malformed, $"the degrees of freedom must be at least {LeastFreedom}");
        }

        double[][] root = CorrelationMatrix.TriangularRoot(request.Spec, allowsSpearman: false, request.Cancellation);
        if (freedom >= GaussianFreedom)
        {
            return Gaussian(root, request, Description);
        }

        // Given k scores, the next is a t variable with k more degrees of freedom, scaled by their radius: the root of freedom
        // plus their squares.
        var steps = new CopulaSteps(request.Parts);
        FittedTable tail = StudentTail(freedom);
        List<int> scores = [steps.Add("Score", 0, Quantile(StudentLaw(freedom), request), 0)];
        int radius = steps.Add("Radius", 0, [scores[0]], (b, x) => Hypotenuse(b.Constant(Math.Sqrt(freedom)), x[0]));
        for (int part = 1; part < request.Parts; part++)
        {
            double scale = 1 / Math.Sqrt(freedom + part);
            int standard = steps.Add("Standard", part, Quantile(StudentLaw(freedom + part), request), part);
            scores.Add(steps.Add("Score", part, [standard, radius], (b, x) => b.Clamp(x[0] * scale * x[1], -GreatestScore, GreatestScore)));
            AddMixture(steps, root[part], scores, score => StudentCdf(score, freedom, tail));
            if (part + 1 < request.Parts)
            {
                radius = steps.Add("Radius", part, [radius, scores[part]], (_, x) => Hypotenuse(x[0], x[1]));
            }
        }

        return steps.Finish(Description);
    }

    private static CopulaPlan Gaussian(double[][] root, CopulaRequest request, string description)
    {
        var steps = new CopulaSteps(request.Parts);
        SamplerProgram quantile = Quantile("normal", request);
        List<int> scores = [steps.Add("Score", 0, quantile, 0)];
        for (int part = 1; part < request.Parts; part++)
        {
            scores.Add(steps.Add("Score", part, quantile, part));
            AddMixture(steps, root[part], scores, score => score.Builder.NormalCdf(score));
        }

        return steps.Finish(description);
    }

    /// <summary>Adds the output that is the CDF of a weighted sum of the scores.</summary>
    private static void AddMixture(CopulaSteps steps, double[] weights, List<int> scores, Func<Node, Node> cdf)
    {
        int[] used = [.. Enumerable.Range(0, weights.Length).Where(index => weights[index] != 0)];
        steps.AddOutput(
            [.. used.Select(index => scores[index])],
            (_, x) => cdf(used.Select((index, input) => x[input] * weights[index]).Aggregate((sum, term) => sum + term)));
    }

    private static string StudentLaw(double freedom) => $"studentt(0, 1, {freedom.ToString("G17", CultureInfo.InvariantCulture)})";

    /// <summary>The sampler of a fixed law is its quantile function.</summary>
    private static SamplerProgram Quantile(string law, CopulaRequest request)
    {
        CompiledModel model = request.CompileLaw(LawTextSpec.Of(law));
        return model.IsValid
            ? model.Components[0].Sampler!
            : throw new FaultException(model.Findings[0] with { Site = request.ParameterSite });
    }

    /// <summary>The root of a² + b² for a positive a, with no square that could overflow.</summary>
    private static Node Hypotenuse(Node a, Node b)
    {
        ProgramBuilder builder = a.Builder;
        Node larger = builder.Max(a, builder.Abs(b));
        Node ratio = builder.Min(a, builder.Abs(b)) / larger;
        return larger * builder.Sqrt(1 + (ratio * ratio));
    }

    /// <summary>
    /// In the depth d = √(freedom · log(1 + x² / freedom)), the tail of the t law is exp(−d² / 2) times a smooth function,
    /// whatever the freedom. This tabulates that function.
    /// </summary>
    private static FittedTable StudentTail(double freedom) => new(0, GreatestDepth, TailCells, depth =>
    {
        Wide exponent = depth * depth / freedom;
        return 0.5 * WideMath.BetaRegularized(freedom / 2, 0.5, WideMath.Exp(-exponent)) * WideMath.Exp(0.5 * depth * depth);
    });

    private static Node StudentCdf(Node score, double freedom, FittedTable table)
    {
        // log(1 + r²) is taken as 2 log r + log(1 + 1 / r²) for a large r, whose square could overflow.
        ProgramBuilder b = score.Builder;
        Node ratio = b.Abs(score) * (1 / Math.Sqrt(freedom));
        Node small = b.Min(ratio, 1 / ratio);
        Node logarithm = (2 * b.Log(b.Max(ratio, b.Constant(1)))) + b.Log1p(small * small);

        Node squaredDepth = b.Min(logarithm * freedom, b.Constant(GreatestDepth * GreatestDepth));
        Node tail = b.Exp(-0.5 * squaredDepth) * table.At(b.Sqrt(squaredDepth));
        return b.Select(b.Less(score, b.Constant(0)), tail, 1 - tail);
    }
}
