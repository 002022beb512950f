namespace Variates.Compiler.Solving;

/// <summary>A function whose change of sign is looked for. It is a struct, so that the search allocates nothing.</summary>
internal interface ISigned
{
    /// <summary>The value, or 0 to say that x is as good as the root.</summary>
    double At(double x);
}

/// <summary>An interval that holds a root, and ways to halve it. Its ends may be infinite.</summary>
internal struct Bracket(double low, double high)
{
    /// <summary>
    /// No search takes more steps. Every second halving is of the number of doubles inside, which 64 of them bring to 0, and a search
    /// halves at least at every third step.
    /// </summary>
    public const int MostSteps = 3 * (PlainHalvings + (2 * 64));

    /// <summary>The first halvings are all of the length, since most roots have about the size of their bracket's ends.</summary>
    private const int PlainHalvings = 4;

    public double Low = low;
    public double High = high;
    private int halvings;

    /// <summary>Whether no double lies between the ends.</summary>
    public readonly bool IsClosed => Rank(Low) + 1 >= Rank(High);

    public static double Previous(double x) => FromRank(Rank(x) - 1);

    public readonly bool Holds(double x) => x > Low && x < High;

    /// <summary>A point inside, at which to split a bracket that is not closed.</summary>
    public double Middle()
    {
        bool byLength = ++halvings <= PlainHalvings || halvings % 2 == 0;
        double stride = 1L << Math.Min(halvings - 1, 62);
        double middle = double.IsInfinity(Low) && double.IsInfinity(High) ? 0
            : double.IsInfinity(High) ? Low + (stride * Math.Max(1, Math.Abs(Low)))
            : double.IsInfinity(Low) ? High - (stride * Math.Max(1, Math.Abs(High)))
            : (Low / 2) + (High / 2);
        return byLength && Holds(middle) ? middle : FromRank((Rank(Low) >> 1) + (Rank(High) >> 1) + (Rank(Low) & Rank(High) & 1));
    }

    /// <summary>
    /// Narrows the bracket until it is closed, or no longer than <paramref name="resolution"/>, by the Illinois form of false position.
    /// The values at the ends must have opposite signs. A value of 0 closes the bracket on that point.
    /// </summary>
    public void Narrow<TFunction>(TFunction function, double atLow, double atHigh, double resolution = 0)
        where TFunction : struct, ISigned
    {
        bool rises = atHigh > 0;
        int lastMoved = 0;
        double lengthBefore = High - Low;
        for (int step = 1; step <= MostSteps && !IsClosed && High - Low > resolution; step++)
        {
            double x = Low + ((High - Low) * (atLow / (atLow - atHigh)));
            bool isSlow = step % 3 == 0 && High - Low > lengthBefore / 2;
            lengthBefore = step % 3 == 0 ? High - Low : lengthBefore;
            x = isSlow || double.IsNaN(x) || double.IsInfinity(atLow - atHigh) ? Middle() : NearestInside(x);
            double value = function.At(x);
            if (value == 0)
            {
                (Low, High) = (x, x);
            }
            else if (value > 0 == rises)
            {
                // An end that stays twice in a row has its value halved, which pulls the next point toward it.
                atLow = lastMoved > 0 ? atLow / 2 : atLow;
                (High, atHigh, lastMoved) = (x, value, 1);
            }
            else
            {
                atHigh = lastMoved < 0 ? atHigh / 2 : atHigh;
                (Low, atLow, lastMoved) = (x, value, -1);
            }
        }
    }

    /// <summary>The place of a double among all doubles, in order.</summary>
    private static long Rank(double x) => x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(x + 0.0);

    private static double FromRank(long rank) => rank < 0 ? -BitConverter.Int64BitsToDouble(-rank) : BitConverter.Int64BitsToDouble(rank);

    private readonly double NearestInside(double x) => x <= Low ? FromRank(Rank(Low) + 1) : x >= High ? Previous(High) : x;
}
