using Variates.Compiler.Laws.Images;
using Variates.Compiler.Queries;

namespace Variates.Compiler.Models;

/// <summary>Answers for a <see cref="SteppedCount"/> from the law of its number of steps.</summary>
internal sealed unsafe class SteppedQueries(SteppedCount law)
{
    private readonly ValueGrid grid = law.Grid;
    private readonly LawQueries steps = new(law.Steps);

    public double Answer(Question question, double x)
    {
        double k = grid.IndexAtOrBelow(x);
        bool isBetweenValues = question is Question.Probability or Question.LogProbability && grid.ValueAt(k) != x;
        return !isBetweenValues ? steps.Answer(question, k, null) : question == Question.Probability ? 0 : double.NegativeInfinity;
    }

    public double Quantile(double p) => grid.ValueAt(steps.Quantile(p, (double*)null));

    public (double Mean, double Variance) Moments() => grid.MomentsAt(steps.Moments(null));
}
