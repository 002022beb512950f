using System.Runtime.CompilerServices;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Programs;

/// <summary>
/// Unpacks the series of a curve into many short cells of low degree, which are quicker to sum. <see cref="ShortCells"/> says
/// how a draw reads them. A cell interpolates its series at Chebyshev nodes, stretched so that neighbouring cells meet.
/// </summary>
/// <param name="Series">What is stored.</param>
/// <param name="Bits">An octave of each tail has 2^Bits cells.</param>
/// <param name="Degree">From 1 to 4; in single precision, 3.</param>
/// <param name="IsSingle">True for rows of four floats, false for rows of four doubles.</param>
internal sealed unsafe record CurveRecipe(SeriesShape Series, int Bits, int Degree, bool IsSingle) : Recipe
{
    /// <summary>The numbers in a row.</summary>
    public const int RowLength = 4;

    // The second of 4 and of 5 stretched Chebyshev nodes on [0, 1].
    private const double CubicNode = 0.2928932188134524;
    private const double QuarticNode = 0.19098300562505258;

    private const long SignBit = long.MinValue;
    private const long LowHalf = uint.MaxValue;

    // AggressiveOptimization, which .NET Standard does not name. This code runs once, and so would never be recompiled.
    private const MethodImplOptions Optimized = (MethodImplOptions)512;

    public override int Length => ((ShortCells.RowOctaves << Bits) + 1) * (IsSingle ? RowLength / 2 : RowLength);

    public Operation Operation => IsSingle ? Operation.FloatCurve : Operation.LinearCurve + (Degree - 1);

    /// <summary>The cells of one tail, besides the one for 1/2.</summary>
    public int Count => SeriesShape.Octaves << Bits;

    protected override RecipeKind Kind => IsSingle ? RecipeKind.FloatCurve : RecipeKind.Curve;

    [MethodImpl(Optimized)]
    public override void Unpack(double* source, double* target)
    {
        double* row = stackalloc double[RowLength];
        int last = ShortCells.RowOctaves << Bits;
        for (int index = 0; index < Count; index++)
        {
            Fit(source, index, upper: false, row);
            Store(row, target, last - Count + index);
            if (Series.Odd)
            {
                Mirror(row);
            }
            else
            {
                Fit(source, index, upper: true, row);
            }

            Store(row, target, Count - index);
        }

        // Rounding to a float can carry the upper tail to 1/2 as well.
        (row[0], row[1], row[2], row[3]) = (source[SeriesShape.Median], 0, 0, 0);
        Store(row, target, last);
        Store(row, target, 0);
    }

    /// <summary>Returns the width of a cell in its own variable, which is negative in the upper tail of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Width(int index, bool upper) =>
        IsSingle ? Power(-Bits) : (upper ? -1 : 1) * Power(ShortCells.LeastExponent + (index >> Bits) - Bits);

    /// <summary>Returns where a cell starts in the variable of its series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Origin(int index) => (index & ((1 << (Bits - Series.Bits)) - 1)) * Power(-Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* SeriesOf(double* source, int index, bool upper) => source + Series.Start(index >> (Bits - Series.Bits), upper);

    /// <summary>Computes the row of the cell that has this number from 2^-53 up. An odd curve has only lower ones.</summary>
    [MethodImpl(Optimized)]
    public void Fit(double* source, int index, bool upper, double* row)
    {
        SeriesShape shape = Series;
        double* series = SeriesOf(source, index, upper);
        double origin = Origin(index), span = Power(-Bits), scale = 1 / Width(index, upper);
        double start = shape.Rise(series, origin);
        double atEnd = shape.Rise(series, origin + span) - start;
        double atMiddle = Degree % 2 == 0 ? shape.Rise(series, origin + (span * 0.5)) - start : 0;

        // In s from 0 to 1, the cell is the chord, atEnd * s, plus s (1 - s) times a polynomial in s - 1/2: bow, twist and wave.
        double bow = Degree == 1 ? 0 : 4 * (atMiddle - (atEnd * 0.5)), twist = 0, wave = 0;
        if (Degree >= 3)
        {
            double node = Degree == 3 ? CubicNode : QuarticNode, offset = 0.5 - node, weight = 1 / (node * (1 - node));
            double left = (shape.Rise(series, origin + (span * node)) - start - (atEnd * node)) * weight;
            double right = (shape.Rise(series, origin + (span * (1 - node))) - start - (atEnd * (1 - node))) * weight;
            twist = (right - left) / (2 * offset);
            bow = Degree == 3 ? (left + right) * 0.5 : bow;
            wave = Degree == 3 ? 0 : (((left + right) * 0.5) - bow) / (offset * offset);
        }

        double cubic = (2 * wave) - twist, quartic = -wave;
        double square = scale * scale;
        row[3] = cubic * (square * scale);
        if (Degree == 4)
        {
            row[3] = Share(quartic * (square * square), row[3]);
            (cubic, quartic) = (ShortCells.Hidden(row[3]) / (square * scale), row[3] / (square * square));
        }

        // The lower terms come last, so that they make up for the digits that the higher ones lost at the middle and the end.
        double quadratic = -bow - (1.5 * cubic) - (1.75 * quartic);
        row[2] = quadratic * square;
        row[1] = (atEnd - quadratic - cubic - quartic) * scale;
        row[0] = series[0] + start;
    }

    protected override int[] Settings() => [Series.Bits, Series.Terms, Series.Odd ? 1 : 0, Bits, Degree];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(int exponent) => BitConverter.Int64BitsToDouble((1023L + exponent) << 52);

    /// <summary>Keeps the high halves of two doubles in one. Their terms are so small that 20 bits of mantissa are enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Share(double leading, double hidden) => BitConverter.Int64BitsToDouble(
        (BitConverter.DoubleToInt64Bits(leading) & ~LowHalf) | ((BitConverter.DoubleToInt64Bits(hidden) >> 32) & LowHalf));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Negated(double x) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) ^ SignBit);

    /// <summary>Turns a lower row into the upper one whose draws are exactly the negatives of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mirror(double* row)
    {
        // The variable of doubles changes sign with the tail, so their odd powers keep their coefficients.
        (row[0], row[2]) = (Negated(row[0]), Negated(row[2]));
        row[1] = IsSingle ? Negated(row[1]) : row[1];
        row[3] = IsSingle || Degree == 4 ? Negated(row[3]) : row[3];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(double* row, double* target, int place)
    {
        for (int i = 0; i < RowLength; i++)
        {
            if (IsSingle)
            {
                ((float*)target)[(RowLength * place) + i] = (float)row[i];
            }
            else
            {
                target[(RowLength * place) + i] = row[i];
            }
        }
    }
}
