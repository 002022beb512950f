using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>A quantile function, whose tails are found by solving for u. Where it is flat it makes an atom.</summary>
internal sealed unsafe class QuantileLaw(Term term, MemoryLayout layout, ErrorShares accuracy) : TermLaw
{
    /// <summary>The least u and the least 1 - u that are searched.</summary>
    private const double LeastTail = 1e-300;

    /// <summary>A formula such as tan(pi * (u - 1/2)) keeps 14 of its 32 digits at this u, and none at 1e-32.</summary>
    private const double LeastResolved = 1e-18;

    private static readonly Origin One = new(Wide.One);

    private readonly FormulaIntegrand quantile = FormulaIntegrand.Of(term.Formula, layout, 4 * Ball.Roundoff);
    private readonly FormulaIntegrand slope = FormulaIntegrand.Of(term.Companion!, layout, accuracy.OfValues);
    private readonly int levelsAt = layout.Reserve<TermBounds>();

    public override void Bind(SolverMemory memory, in TermBounds bounds)
    {
        quantile.Bind(memory);
        slope.Bind(memory);
    }

    public override Wide Tabulate(SolverMemory memory, in TermBounds bounds)
    {
        Wide first = bounds.From.IsFinite ? LevelOf(memory, (double)bounds.From, inclusive: false) : Wide.Zero;
        Wide last = bounds.To.IsFinite ? LevelOf(memory, (double)bounds.To, inclusive: true) : Wide.One;
        *memory.At<TermBounds>(levelsAt) = new(first, last);
        return last - first;
    }

    public override Wide Tail(SolverMemory memory, in TermBounds bounds, double x, bool upper)
    {
        (Wide first, Wide last) = *memory.At<TermBounds>(levelsAt);
        Wide level = LevelOf(memory, x, inclusive: true);
        return Wide.Max(upper ? last - level : level - first, 0);
    }

    public override (Wide Below, Wide Above) Split(SolverMemory memory, in TermBounds bounds, double x) =>
        IsResolved(memory, LevelOf(memory, x, inclusive: true)) ? base.Split(memory, bounds, x) : (Wide.NaN, Wide.NaN);

    public override Wide Density(SolverMemory memory, in TermBounds bounds, double x)
    {
        // Beyond the range of the function, or where it jumps over x, there is no density. The level is a double, so elsewhere the
        // function misses x by far less than this share of its change over the nearer tail.
        const double GreatestMiss = 1e-9;
        Wide level = LevelOf(memory, x, inclusive: true);
        if (!IsResolved(memory, level))
        {
            return Wide.NaN;
        }

        Wide rate = slope.At(memory, level), miss = Wide.Abs(quantile.Exact(memory, level) - x);
        bool isReached = miss <= (GreatestMiss * rate * Wide.Min(level, 1 - level)) + (2 * Ball.Roundoff * Math.Abs(x));
        return isReached && rate.Sign > 0 ? 1 / rate : Wide.Zero;
    }

    public override Wide MassAt(SolverMemory memory, in TermBounds bounds, double x) =>
        LevelOf(memory, x, inclusive: true) - LevelOf(memory, x, inclusive: false);

    public override double Quantile(SolverMemory memory, in TermBounds bounds, double u)
    {
        (Wide first, Wide last) = *memory.At<TermBounds>(levelsAt);
        return (double)quantile.At(memory, first + (u * (last - first)));
    }

    /// <summary>
    /// Whether a level can be trusted to its last digits. One of 0 or 1 says that x is outside the support, which is believed only if
    /// the function levels off at that end.
    /// </summary>
    private bool IsResolved(SolverMemory memory, Wide level)
    {
        Wide tail = Wide.Min(level, 1 - level);
        Wide SizeAt(double distance) => Wide.Abs(quantile.Exact(memory, level.IsZero ? distance : Wide.One - distance));
        return tail.IsZero ? SizeAt(LeastTail) <= 2 * SizeAt(LeastResolved) : tail >= LeastResolved;
    }

    /// <summary>The u up to which the function is below x, or with <paramref name="inclusive"/> at most x.</summary>
    private Wide LevelOf(SolverMemory memory, double x, bool inclusive)
    {
        double atMiddle = new Excess(this, memory, x, inclusive, FromOne: false).At(0.5);
        var excess = new Excess(this, memory, x, inclusive, FromOne: atMiddle < 0);
        var bracket = new Bracket(LeastTail, 0.5);
        double atEnd = excess.At(bracket.Low);

        // An end at which the formula has no value is taken to lie beyond x.
        atEnd = double.IsNaN(atEnd) ? -atMiddle * double.PositiveInfinity : atEnd;
        if (atEnd > 0 == atMiddle > 0)
        {
            return excess.FromOne ? Wide.One : Wide.Zero;
        }

        bracket.Narrow(excess, atEnd, atMiddle);
        return excess.FromOne ? 1 - (Wide)bracket.High : bracket.Low;
    }

    /// <summary>How far the function is above x, at a distance from u = 0 or from u = 1. It is never 0.</summary>
    private readonly record struct Excess(QuantileLaw Law, SolverMemory Memory, double X, bool Inclusive, bool FromOne) : ISigned
    {
        public double At(double distance)
        {
            Origin origin = FromOne ? One : default;
            double offset = FromOne ? -distance : distance;
            Ball quick = Law.quantile.Quick(Memory, origin, offset) - X;
            if (Math.Abs(quick.Value) > quick.Radius + (Math.Abs(X) * Ball.Roundoff))
            {
                return quick.Value;
            }

            // A flat stretch is an atom at the double nearest to its value.
            Wide value = Law.quantile.Exact(Memory, origin.Exact + offset);
            bool isAtom = (double)value == X && Law.slope.At(Memory, origin, offset, 0, out _).IsZero;
            if (isAtom || value == X)
            {
                return isAtom && !Inclusive ? double.Epsilon : -double.Epsilon;
            }

            return value.IsNaN ? double.NaN : (value - X).Sign * Math.Max(double.Epsilon, Math.Abs((double)(value - X)));
        }
    }
}
