using Variates.Compiler.Numerics;
using Variates.Compiler.Routines;

namespace Variates.Compiler.Solving;

/// <summary>A named family, by its own routines. It declines a cut that lies so far out that their logarithms lose the tolerance.</summary>
internal sealed unsafe class RoutineLaw(Term term, MemoryLayout layout, ErrorShares accuracy) : TermLaw
{
    /// <summary>A density below this may have lost digits to underflow, and is taken from its logarithm.</summary>
    private const double LeastPlain = 1e-290;

    private readonly FamilyLaw law = FamilyLaws.Find(term.Family!.Name)
        ?? throw new FormatException($"The model uses the family '{term.Family.Name}', which this release lacks. Update Variates.");

    private readonly ArgumentFormulas arguments = new(term.Family);
    private readonly Quantity shift = new(term.Family.Shift), factor = new(term.Family.Factor);
    private readonly bool isCut = term.Family.IsCut;
    private readonly bool mayDecline = term.Weight is not null;
    private readonly int stateAt = layout.Reserve<State>();

    public override void Bind(SolverMemory memory, in TermBounds bounds)
    {
        ref State state = ref StateIn(memory);
        arguments.Read(memory.Slots, out state.Arguments);
        (state.Shift, state.Factor) = (shift.AsDouble(memory.Slots), factor.AsDouble(memory.Slots));
        (double from, double to) = (state.Standard((double)bounds.From), state.Standard((double)bounds.To));
        (state.From, state.To, state.Median) = (Math.Min(from, to), Math.Max(from, to), double.NaN);
    }

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds)
    {
        ref State state = ref StateIn(memory);
        double logMass = isCut ? law.LogProbabilityBetween(state.From, state.To, state.Arguments) : 0;
        return mayDecline && !(-logMass * 4 * Ball.Roundoff < accuracy.OfValues) ? Wide.NaN : FromLog(logMass);
    }

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper)
    {
        ref State state = ref StateIn(memory);
        double y = state.Standard(x);
        bool isAbove = upper == state.Factor > 0;
        if (!isCut)
        {
            Tail tail = law.TailAt(y, state.Arguments);
            return isAbove ? tail.Upper : tail.Lower;
        }

        (double from, double to) = isAbove ? (law.IsDiscrete ? Math.Floor(y) + 1 : y, state.To) : (state.From, y);
        return FromLog(law.LogProbabilityBetween(from, to, state.Arguments));
    }

    public override Wide Density(SolverMemory memory, in TermBounds bounds, double x) =>
        law.IsDiscrete ? Wide.Zero : Height(StateIn(memory), x);

    public override Wide MassAt(SolverMemory memory, in TermBounds bounds, double x) =>
        law.IsDiscrete ? Height(StateIn(memory), x) : Wide.Zero;

    public override double Knot(SolverMemory memory, in TermBounds bounds, double low, double high)
    {
        ref State state = ref StateIn(memory);
        state.Median = double.IsNaN(state.Median) ? Quantile(memory, bounds, 0.5) : state.Median;
        return law.IsDiscrete ? IntegerBetween(low, high, bounds, state.Median)
            : state.Median > low && state.Median < high ? state.Median
            : double.NaN;
    }

    public override double Quantile(SolverMemory memory, in TermBounds bounds, double u)
    {
        ref State state = ref StateIn(memory);
        u = state.Factor > 0 ? u : 1 - u;
        double y = isCut ? law.QuantileBetween(u, state.From, state.To, state.Arguments) : law.Quantile(u, state.Arguments);
        return state.Shift + (state.Factor * y);
    }

    private static Wide FromLog(double logarithm)
    {
        double plain = DoubleMath.Exp(logarithm);
        return plain > LeastPlain && plain < 1 / LeastPlain ? plain : WideMath.Exp(logarithm);
    }

    private Wide Height(in State state, double x)
    {
        double y = state.Standard(x), plain = law.Density(y, state.Arguments);
        Wide height = plain > LeastPlain && plain < 1 / LeastPlain ? plain : FromLog(law.LogDensity(y, state.Arguments));
        return state.Factor == 1 ? height : height / Math.Abs(state.Factor);
    }

    private ref State StateIn(SolverMemory memory) => ref *memory.At<State>(stateAt);

    /// <summary>From and To are values of the family's own variable, and Median is one of the term's.</summary>
    private struct State
    {
        public FamilyArguments Arguments;
        public double Shift, Factor, From, To, Median;

        public readonly double Standard(double x) => (x - Shift) / Factor;
    }
}
