using Variates.Compiler.Numerics;

namespace Variates.Compiler.Sums.Densities;

/// <summary>How the coordinate of a tract follows the distance t from its origin.</summary>
internal enum Grading
{
    /// <summary>From 0 to 1, in proportion to t. The origin is the tract's start.</summary>
    Linear,

    /// <summary>From 0 to 1, in proportion to log t. The origin is a landmark outside the tract.</summary>
    Logarithmic,

    /// <summary>The coordinate is log(t / far). The origin is a landmark at one end, where the density is a power of t.</summary>
    Stub,
}

/// <summary>An interval with a coordinate. Neighbours share the very same place as their common end, so no rounding parts them.</summary>
internal sealed class Tract
{
    /// <summary>Over so few octaves a power of t is smooth enough for a linear coordinate, which is cheaper.</summary>
    private const double WidestLinearRatio = 2.1;

    private readonly double near, far;

    private Tract(Grading grading, Place origin, int sign, Place inner, Place outer)
    {
        (Grading, Origin, Sign) = (grading, origin, sign);
        (Start, End) = sign > 0 ? (inner, outer) : (outer, inner);
        (Near, Far) = (Wide.Abs(inner.From(origin)), Wide.Abs(outer.From(origin)));
        (near, far) = ((double)Near, (double)Far);
        (Low, High) = ((double)Start.Value, (double)End.Value);
        Length = grading switch
        {
            Grading.Linear => far,
            Grading.Logarithmic => DoubleMath.Log(far / near),
            _ => 1,
        };
    }

    public Grading Grading { get; }

    public Place Start { get; }

    public Place End { get; }

    public Place Origin { get; }

    /// <summary>1 if the tract lies to the right of its origin, and -1 if to the left.</summary>
    public int Sign { get; }

    /// <summary>The least distance from the origin.</summary>
    public Wide Near { get; }

    /// <summary>The greatest distance from the origin.</summary>
    public Wide Far { get; }

    /// <summary>The start as a double, for searching.</summary>
    public double Low { get; }

    /// <summary>The end as a double, for searching.</summary>
    public double High { get; }

    /// <summary>How much t, or its logarithm, grows for a unit of the coordinate.</summary>
    public double Length { get; }

    public double Width => far - near;

    public bool IsLinear => Grading == Grading.Linear;

    private Place Inner => Sign > 0 ? Start : End;

    private Place Outer => Sign > 0 ? End : Start;

    public static Tract Linear(Place start, Place end) => new(Grading.Linear, start, 1, start, end);

    /// <summary>The tract from a landmark to <paramref name="outer"/>.</summary>
    public static Tract Stub(Place origin, Place outer) => new(Grading.Stub, origin, outer.From(origin).Sign, origin, outer);

    /// <summary>A tract between two places on one side of a landmark, which is logarithmic unless it is short.</summary>
    public static Tract Graded(Place origin, Place inner, Place outer)
    {
        int sign = outer.From(origin).Sign;
        if (outer.From(origin) / inner.From(origin) > WidestLinearRatio)
        {
            return new(Grading.Logarithmic, origin, sign, inner, outer);
        }

        return sign > 0 ? Linear(inner, outer) : Linear(outer, inner);
    }

    /// <summary>The coordinate at a distance from the origin.</summary>
    public double Coordinate(double distance) => Grading switch
    {
        Grading.Linear => distance / far,
        Grading.Logarithmic => DoubleMath.Log(distance / near) / Length,
        _ => DoubleMath.Log(distance / far),
    };

    /// <summary>The distance from the origin at a coordinate.</summary>
    public double Distance(double coordinate) => Grading switch
    {
        Grading.Linear => coordinate * far,
        Grading.Logarithmic => near * DoubleMath.Exp(coordinate * Length),
        _ => far * DoubleMath.Exp(coordinate),
    };

    /// <summary>The logarithm of the width for a unit of the coordinate.</summary>
    public double LogStretch(double coordinate) => DoubleMath.Log(IsLinear ? far : Distance(coordinate) * Length);

    /// <summary>The place at a coordinate from 0 to 1, in a tract that is no stub.</summary>
    public Place At(double coordinate) =>
        coordinate == 0 ? Inner : coordinate == 1 ? Outer : Origin.Plus(Sign * Distance(coordinate));

    /// <summary>The two halves of the coordinate's range, from left to right.</summary>
    public (Tract Left, Tract Right) Halves()
    {
        Place middle = At(0.5);
        if (IsLinear)
        {
            return (Linear(Start, middle), Linear(middle, End));
        }

        Tract inner = Graded(Origin, Inner, middle), outer = Graded(Origin, middle, Outer);
        return Sign > 0 ? (inner, outer) : (outer, inner);
    }

    /// <summary>The tract of -x. A linear coordinate runs the other way in it.</summary>
    public Tract Mirrored() => IsLinear ? Linear(-End, -Start) : new(Grading, -Origin, -Sign, -Inner, -Outer);
}
