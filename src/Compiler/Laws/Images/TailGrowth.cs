using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Laws.Images;

/// <summary>The moments that are known to be infinite.</summary>
[Flags]
internal enum Infinities
{
    None = 0,
    Variance = 1,
    MeanAbove = 2,
    MeanBelow = 4,
}

/// <summary>
/// Compares the logarithms of a formula and of a piece's density, at points as far out as they can be evaluated. The terms of the
/// mean of factorial(gamma(2, 10)) fall until x = 22,000, and only then grow for ever.
/// </summary>
internal sealed class TailGrowth
{
    /// <summary>The probes lie at 2^(2^level). Further out than the last, the rounding of x log(x) would swamp a term in x.</summary>
    private const int FirstLevel = 3, LastLevel = 20;

    /// <summary>
    /// A formula is judged only if it outgrows this power of x. Quadrature follows a slower one, and the cancellation in a
    /// formula at such an x can pass for a power.
    /// </summary>
    private const double LeastPower = 1000;

    /// <summary>A change below this share of the logarithms may be their rounding, and a nearer pair of probes then decides.</summary>
    private const double LeastChange = 1e-22;

    private static readonly int[] Sides = [-1, 1];

    private readonly Func<Wide, Wide> valueAt, logValueAt, logDensityAt;
    private readonly double draws;

    private TailGrowth(Expr formula, Expr density, double draws, Budget budget)
    {
        valueAt = PieceMeasure.Function(formula, budget);
        logValueAt = LogSize(formula, budget);
        logDensityAt = PieceMeasure.Function(Log.Of(density), budget);
        this.draws = draws;
    }

    /// <summary>Whether a formula outgrows every power of x toward an infinity, or every power of 1 / x toward 0.</summary>
    public static bool IsFast(Expr formula, Budget budget)
    {
        Func<Wide, Wide> logValueAt = LogSize(formula, budget);
        Wide[] sizes = [SizeAt(LastLevel, outward: true), SizeAt(LastLevel, outward: false)];
        return sizes.Any(size => Sides.Any(side => logValueAt(side * size) >= LeastPower * Wide.Abs(WideMath.Log(size))));
    }

    /// <summary>Examines each infinite end of a piece, and each side of 0, where a formula such as exp(1 / x) has its pole.</summary>
    /// <param name="piece">A piece with a formula of its own.</param>
    /// <param name="formula">The formula of its draw whose moments are wanted.</param>
    /// <param name="draws">How many independent draws must all lie that far out.</param>
    /// <param name="budget">Is charged for each evaluation.</param>
    public static Infinities Of(Piece piece, Expr formula, double draws, Budget budget)
    {
        if (piece.Kind is not (PieceKind.Density or PieceKind.Cdf or PieceKind.Mass))
        {
            return Infinities.None;
        }

        (Wide from, Wide to) = (Declaration.ValueOf(piece.From), Declaration.ValueOf(piece.To));
        Expr density = piece.Kind == PieceKind.Cdf ? piece.Formula.Derivative(0) : piece.Formula;
        var growth = new TailGrowth(formula, density, draws, budget);
        Infinities found = Infinities.None;
        foreach (int side in Sides)
        {
            (Wide near, Wide far) = side > 0 ? (from, to) : (-to, -from);
            if (far == Wide.PositiveInfinity)
            {
                found |= growth.Examine(side, outward: true, near, far);
            }

            if (piece.Kind != PieceKind.Mass && near.Sign <= 0 && far.Sign > 0)
            {
                found |= growth.Examine(side, outward: false, near, far);
            }
        }

        return found;
    }

    private static Func<Wide, Wide> LogSize(Expr formula, Budget budget) => PieceMeasure.Function(Log.Of(Abs.Of(formula)), budget);

    private static Wide SizeAt(int level, bool outward) => Wide.Scale(1, (outward ? 1L : -1L) << level);

    /// <summary>Probes the sizes of x between near and far, on one side of 0, from the most extreme back.</summary>
    private Infinities Examine(int side, bool outward, Wide near, Wide far)
    {
        var probes = new List<Probe>();
        for (int level = LastLevel; level >= FirstLevel; level--)
        {
            Wide size = SizeAt(level, outward);
            Wide x = side * size, logSize = WideMath.Log(size);
            Wide logValue = logValueAt(x);
            if (size <= near || size >= far || logValue < LeastPower * Wide.Abs(logSize))
            {
                break;
            }

            Wide logMass = draws * (logSize + logDensityAt(x));
            if (logValue.IsFinite && logMass == Wide.NegativeInfinity)
            {
                break;
            }

            if (logValue.IsFinite && logMass.IsFinite)
            {
                probes.Add(new(x, logValue, logMass));
            }
        }

        if (!Grows(probes, order: 2))
        {
            return Infinities.None;
        }

        Infinities mean = valueAt(probes[0].X).Sign < 0 ? Infinities.MeanBelow : Infinities.MeanAbove;
        return Grows(probes, order: 1) ? Infinities.Variance | mean : Infinities.Variance;
    }

    /// <summary>Whether the terms of a moment grow between the most extreme pair of probes at which rounding leaves that clear.</summary>
    private static bool Grows(List<Probe> probes, int order)
    {
        for (int i = 1; i < probes.Count; i++)
        {
            (Probe outer, Probe inner) = (probes[i - 1], probes[i]);
            Wide change = outer.LogTerm(order) - inner.LogTerm(order);
            if (Wide.Abs(change) > LeastChange * outer.LogValue)
            {
                bool isInTail = outer.LogMass < inner.LogMass;
                return isInTail && change.Sign > 0;
            }
        }

        return false;
    }

    /// <summary>The logarithms of the formula's size at x, and of the probability in an octave around x.</summary>
    private readonly record struct Probe(Wide X, Wide LogValue, Wide LogMass)
    {
        public Wide LogTerm(int order) => (order * LogValue) + LogMass;
    }
}
