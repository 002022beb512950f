using Variates.Compiler.Declarations;
using Variates.Compiler.Laws;
using Variates.Compiler.Queries;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>Answers the descriptive members of a valid law of one variable at run time. Thread-safe.</summary>
internal sealed unsafe class LawQueries
{
    private readonly WideQueries wide;
    private readonly Lazy<JointDensityQuery>? joint;

    public LawQueries(ModelSpec spec)
        : this(DeclarationReader.Read(spec, Budget.Unlimited()), spec.Inputs.Count) => joint = new(() => new(spec));

    public LawQueries(Declaration declaration, int inputs = 0) => wide = new(declaration, inputs);

    /// <summary>For a finished law, which nothing else may use from now on.</summary>
    public LawQueries(Law law) => wide = new(law);

    /// <summary>Answers a question at x. <paramref name="given"/> points to the inputs, and may be null if there are none.</summary>
    public double Answer(Question question, double x, double* given) => wide.Answer(question, x, given);

    public double Cdf(double x, double[] given) => Answer(Question.Cdf, x, given);

    public double Survival(double x, double[] given) => Answer(Question.Survival, x, given);

    public double Density(double x, double[] given) => Answer(Question.Density, x, given);

    public double Probability(double x, double[] given) => Answer(Question.Probability, x, given);

    public double LogDensity(double x, double[] given) => Answer(Question.LogDensity, x, given);

    public double LogProbability(double x, double[] given) => Answer(Question.LogProbability, x, given);

    public double Quantile(double p, double* given) => wide.Quantile(p, given);

    public double Quantile(double p, double[] given)
    {
        fixed (double* inputs = given)
        {
            return Quantile(p, inputs);
        }
    }

    public double JointDensity(double[] point, double[] given) => joint!.Value.At(point, given);

    public (double Mean, double Variance) Moments(double* given) => wide.Moments(given);

    private double Answer(Question question, double x, double[] given)
    {
        fixed (double* inputs = given)
        {
            return Answer(question, x, inputs);
        }
    }
}
