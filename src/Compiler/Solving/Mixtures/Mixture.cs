using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>
/// The sum of a law's terms, scaled to total 1. It is immutable: all that depends on the inputs is in the caller's memory.
/// </summary>
internal sealed unsafe class Mixture
{
    private readonly WeightedTerm[] terms;
    private readonly bool normalize;
    private readonly int stateAt;

    public Mixture(SolverSpec spec)
    {
        (Inputs, Accuracy, normalize) = (spec.Inputs, spec.Accuracy, spec.Normalize);
        Layout = new(slots: 1 + spec.Terms.Select(GreatestSlot).Append(Inputs).Max());
        terms = [.. spec.Terms.Select(term => new WeightedTerm(term, Layout, Accuracy))];
        stateAt = Layout.Reserve<State>();
    }

    public int Inputs { get; }

    public ErrorShares Accuracy { get; }

    public MemoryLayout Layout { get; }

    /// <summary>Makes ready for <see cref="Tail"/>, <see cref="Density"/> and <see cref="Knot"/> at the memory's inputs.</summary>
    public void Tabulate(SolverMemory memory)
    {
        var state = new State { LoneTerm = -1 };
        Wide total = 0;
        int active = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (terms[i].Bind(memory) && terms[i].Tabulate(memory) is { Sign: > 0 } probability)
            {
                total += probability;
                state.HasAtoms |= terms[i].MayHaveAtoms;
                state.HasDensity |= terms[i].MayHaveDensity;
                state.LoneTerm = ++active == 1 ? i : -1;
            }
        }

        state.Scale = 1 / Checked(memory, total);
        *memory.At<State>(stateAt) = state;
    }

    public ref readonly State StateIn(SolverMemory memory) => ref *memory.At<State>(stateAt);

    /// <summary>P(X &lt;= x), or with <paramref name="upper"/> P(X &gt; x).</summary>
    public double Tail(SolverMemory memory, double x, bool upper)
    {
        Wide sum = 0;
        foreach (WeightedTerm term in terms)
        {
            sum = term.IsActive(memory) ? sum + term.Tail(memory, x, upper) : sum;
        }

        return (double)(sum * StateIn(memory).Scale);
    }

    /// <summary>The density of a law that has been tabulated.</summary>
    public Wide Density(SolverMemory memory, double x) => SumOfDensities(memory, x) * StateIn(memory).Scale;

    /// <summary>
    /// A knot of any term inside a bracket, or NaN. The term that is asked first moves with the <paramref name="round"/>, by the golden
    /// ratio, so that atoms in any order are searched about as quickly as sorted ones.
    /// </summary>
    public double Knot(SolverMemory memory, in Bracket bracket, int round)
    {
        const double GoldenRatio = 0.6180339887498949;
        double turns = 0.5 + (round * GoldenRatio);
        int first = (int)((turns - Math.Floor(turns)) * terms.Length);
        for (int i = 0; i < terms.Length; i++)
        {
            double knot = terms[(first + i) % terms.Length].Knot(memory, bracket);
            if (bracket.Holds(knot))
            {
                return knot;
            }
        }

        return double.NaN;
    }

    /// <summary>The quantile, if only one term applies and that needs no search; or NaN.</summary>
    public double DirectQuantile(SolverMemory memory, double u) =>
        StateIn(memory).LoneTerm is >= 0 and int lone ? terms[lone].Quantile(memory, u) : double.NaN;

    /// <summary>
    /// The probabilities on both sides of x, each right in proportion to itself. It needs no <see cref="Tabulate"/> before it.
    /// </summary>
    public (Wide Below, Wide Above) Split(SolverMemory memory, double x)
    {
        Wide below = 0, above = 0;
        foreach (WeightedTerm term in terms)
        {
            if (term.Bind(memory))
            {
                (Wide termBelow, Wide termAbove) = term.Split(memory, x);
                (below, above) = (below + termBelow, above + termAbove);
            }
        }

        Wide total = Checked(memory, below + above);
        return (below / total, above / total);
    }

    /// <summary>
    /// The density at x, or with <paramref name="atom"/> the probability. It needs no <see cref="Tabulate"/> before it, and integrates
    /// only what has to be scaled: a law without Normalize has been checked to total 1.
    /// </summary>
    public Wide Height(SolverMemory memory, double x, bool atom)
    {
        Wide total = 0, mass = 0;
        foreach (WeightedTerm term in terms)
        {
            if (term.Bind(memory))
            {
                total += normalize ? term.Probability(memory) : Wide.Zero;
                mass += atom ? term.MassAt(memory, x) : Wide.Zero;
            }
        }

        Wide height = atom ? mass : SumOfDensities(memory, x);
        return normalize ? height / Checked(memory, total) : height;
    }

    private static int GreatestSlot(Term term) => term.Inner is { } inner ? Math.Max(inner.OuterSlot, GreatestSlot(inner.Term)) : 0;

    /// <summary>Where two pieces meet, the density is that of the one that starts there.</summary>
    private Wide SumOfDensities(SolverMemory memory, double x)
    {
        bool ending = true;
        foreach (WeightedTerm term in terms)
        {
            ending &= !term.Covers(memory, x);
        }

        Wide sum = 0;
        foreach (WeightedTerm term in terms)
        {
            sum = term.Covers(memory, x, ending) ? sum + term.Density(memory, x) : sum;
        }

        return sum;
    }

    /// <summary>A total that is not 1 shows a law that is wrong at these inputs, or a peak that quadrature has missed.</summary>
    private Wide Checked(SolverMemory memory, Wide total)
    {
        bool isRight = normalize ? total.Sign > 0 && total.IsFinite : Math.Abs((double)total - 1) <= LawBuilder.Slack + Accuracy.Tolerance;
        return isRight ? total : memory.Fail(Failure.Total);
    }

    /// <summary>What a tabulation has found.</summary>
    public struct State
    {
        public Wide Scale;

        /// <summary>The place of the only term that applies, or -1.</summary>
        public int LoneTerm;
        public bool HasAtoms, HasDensity;
    }
}
