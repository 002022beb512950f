using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Laws;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Widens an interval around some states of a chain until the draws from its edges stay inside it.</summary>
internal sealed class ChainEnclosure(ChainSteps steps, double[] seeds)
{
    /// <summary>The strides double, so this many rounds pass <see cref="Runaway"/> even after many of them are cut back.</summary>
    private const int MostWidenings = 150;

    /// <summary>An interval this many times the first step is taken to grow without bound.</summary>
    private const double Runaway = 1e9;

    /// <summary>An edge that has shrunk below this is not followed further, since it would soon underflow.</summary>
    private const double LeastEdge = 1e-200;

    /// <summary>An end that is still moving within this share of the first step from 0 is converging on 0.</summary>
    private const double NearZero = 1e-15;

    /// <summary>The distances past an end at which the law must be valid for the states to go on without bound.</summary>
    private static readonly double[] FarStarts = [1, 10, 1e3, 1e6];

    private readonly Declaration declaration = steps.Law.Declaration;

    public Support Find()
    {
        bool integers = seeds.SelectMany(steps.From).All(IsOnIntegers);
        var lower = new Frontier(Direction: -1, Limit: Bounds(piece => piece.From, double.NegativeInfinity).Min()) { Edge = seeds.Min() };
        var upper = new Frontier(Direction: 1, Limit: Bounds(piece => piece.To, double.PositiveInfinity).Max()) { Edge = seeds.Max() };
        double firstStep = 0;
        for (int round = 0; round < MostWidenings && (lower.IsMoving || upper.IsMoving); round++)
        {
            Law[] laws = [.. steps.From(lower.Edge), .. steps.From(upper.Edge), .. steps.From(seeds[0])];
            double least = laws.Min(law => LawSummary.Reach(law).Least), greatest = laws.Max(law => LawSummary.Reach(law).Greatest);
            if (round == 0)
            {
                firstStep = Math.Min(1, greatest - least) + Math.Abs(seeds[0]) + (greatest - least);
            }

            lower = Widened(lower with { End = Math.Min(lower.Edge, laws.Min(law => law.Minimum)) }, least, firstStep);
            upper = Widened(upper with { End = Math.Max(upper.Edge, laws.Max(law => law.Maximum)) }, greatest, firstStep);
        }

        (lower, upper) = (Finished(lower, firstStep), Finished(upper, firstStep));
        IEnumerable<double> atoms = declaration.Atoms.Select(atom => atom.Position).OfType<Number>().Select(x => (double)x.Value);
        Extent[] extents = [.. atoms.Select(x => Extent.Between(x, x, integers)), Extent.Between(lower.End, upper.End, integers)];
        return Supports.Union(steps.Previous.Support.Kind, extents, lower.Edge, upper.Edge);
    }

    private static bool IsOnIntegers(Law law) =>
        law.Floored || (law.Continuum.Sections.Length == 0 && law.Atoms.Positions.All(x => x == Math.Floor(x)));

    /// <summary>One bound of every piece and the position of every atom, with a given value for those that move.</summary>
    private IEnumerable<double> Bounds(Func<Piece, Expr> bound, double moving)
    {
        IEnumerable<Expr> places = declaration.Pieces.Select(bound).Concat(declaration.Atoms.Select(atom => atom.Position));
        return places.Select(place => place is Number number ? (double)number.Value : moving).DefaultIfEmpty(moving);
    }

    /// <summary>Moves an edge past the furthest draw, by ever longer strides while the law stays valid there.</summary>
    private Frontier Widened(Frontier side, double furthestDraw, double firstStep)
    {
        double gap = furthestDraw - side.Edge, size = Math.Abs(side.Edge);
        side = side with { IsMoving = side.Direction * gap > 0 };
        if (!side.IsMoving || !(size < Runaway * firstStep) || size is > 0 and <= LeastEdge)
        {
            return side;
        }

        double unlimited = side.Edge + (gap * side.Stride);
        double further = side.Direction < 0 ? Math.Max(side.Limit, unlimited) : Math.Min(side.Limit, unlimited);
        return side.Stride == 1 || steps.IsValid(further)
            ? side with { Edge = further, Stride = 2 * side.Stride }
            : side with { Stride = Math.Max(1, side.Stride / 4) };
    }

    private Frontier Finished(Frontier side, double firstStep)
    {
        if (side.IsMoving && Math.Abs(side.Edge) >= Runaway * firstStep)
        {
            double infinity = side.Edge * double.PositiveInfinity;
            return side with { Edge = infinity, End = infinity };
        }

        // A walk may start where no other state leads, so the range goes on for as long as the law is plainly valid.
        double end = side.IsMoving && Math.Abs(side.End) < NearZero * firstStep ? 0 : side.End;
        bool goesOn = !double.IsInfinity(end) && FarStarts.All(distance => steps.IsValid(end + (side.Direction * distance)));
        return side with { End = goesOn ? side.Direction * double.PositiveInfinity : end };
    }

    /// <summary>One side of the interval.</summary>
    /// <param name="Direction">-1 for the lower side, and 1 for the upper.</param>
    /// <param name="Limit">How far the constant bounds of the law let a state go.</param>
    private sealed record Frontier(int Direction, double Limit)
    {
        /// <summary>How far draws are known to go.</summary>
        public double Edge { get; init; }

        /// <summary>How far the support goes.</summary>
        public double End { get; init; }

        /// <summary>The multiple of the last gap by which the edge moves next.</summary>
        public double Stride { get; init; } = 1;

        public bool IsMoving { get; init; } = true;
    }
}
