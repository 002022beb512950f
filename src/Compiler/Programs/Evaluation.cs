using Variates.Kernels;
using Variates.Kernels.Bits64;

namespace Variates.Compiler.Programs;

/// <summary>The meaning of each operation, in the arithmetic of the run time.</summary>
internal static class Evaluation
{
    public static double Arithmetic(Operation operation, double a, double b, double c, double d) => operation switch
    {
        Operation.Copy or Operation.FromIndex => a,
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Negate => -a,
        Operation.Abs => Math.Abs(a),
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Floor => Math.Floor(a),
        Operation.Min => Lanes.Lesser(a, b),
        Operation.Max => Lanes.Greater(a, b),
        Operation.Clamp => Lanes.Lesser(Lanes.Greater(a, b), c),
        Operation.IfLess => a < b ? c : d,
        Operation.IfLessOrEqual => a <= b ? c : d,
        Operation.IfEqual => a == b ? c : d,
        Operation.Exp => Exponential.Exp(a),
        Operation.Expm1 => Exponential.Expm1(a),
        Operation.Log => Exponential.Log(a),
        Operation.Log1p => Exponential.Log1p(a),
        Operation.Sin => Circular.Sin(a),
        Operation.Cos => Circular.Cos(a),
        Operation.Atan => Circular.Atan(a),
        Operation.ToIndex => Math.Floor(Lanes.Lesser(Lanes.Greater(a, 0), b)),
        _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "The operation is not arithmetic."),
    };

    public static double Lookup(Node node, double a, double b, double c, double d)
    {
        double[] data = node.Data!;
        return node.Operation switch
        {
            Operation.Count => Count(data, a),
            Operation.Search => node.Guide!.Find(0, a),
            Operation.SearchCase => node.Guide!.Find((int)b, a),
            Operation.Load => data[(int)a],
            Operation.Line => data[(3 * (int)a) + 1] + (data[(3 * (int)a) + 2] * (b - data[3 * (int)a])),
            Operation.Curve or Operation.OddCurve => Curve(data, node.Size, node.Operation, a),
            >= Operation.LinearCurve and <= Operation.QuarticCurve => ShortCurve(node.Unpacked, node.Recipe!, ShortCells.Tail(a)),
            Operation.FloatCurve => FloatCurve(node.Unpacked, node.Size, (float)ShortCells.Tail(a)),
            Operation.Octaves => Row(data, 8 * OctaveCell(a, node.Size), 1, Place(a, node.Size)),
            Operation.Polynomial1 => Row(data, 8 * (int)a, 1, b),
            Operation.Polynomial2 => Square(data, 64 * (int)a, b, c),
            Operation.Polynomial3 => Cube(data, 512 * (int)a, b, c, d),
            Operation.EvenZone => (a * Zones.EvenCount) + Math.Floor(b * Zones.EvenCount),
            Operation.GradedZone => (a * Zones.GradedCount) + Zones.Graded(b).AsUInt64(),
            Operation.JoinIndices => (a * c) + b,
            _ => Zoned(node, (int)a, b, c, d),
        };
    }

    /// <summary>Sums the polynomial whose eight coefficients lie <paramref name="stride"/> apart.</summary>
    public static double Row(double[] c, int at, int stride, double t) =>
        Cells.Sum(
            c[at], c[at + stride], c[at + (2 * stride)], c[at + (3 * stride)],
            c[at + (4 * stride)], c[at + (5 * stride)], c[at + (6 * stride)], c[at + (7 * stride)], t);

    /// <summary>Returns the number of the short cell that a scaled tail falls in.</summary>
    public static int ShortRow(double tail, int bits)
    {
        double start = OneLane.BitwiseAnd(tail, ShortCells.StartMask(bits).AsDouble());
        return (int)(ShortCells.Key(start).AsUInt64() >> (52 - bits)) - (ShortCells.FirstKeyOctave << bits);
    }

    /// <summary>Sums the row of a short cell in doubles.</summary>
    public static unsafe double ShortSum(double* row, int degree, double t) => degree switch
    {
        1 => ShortCells.Line(row[0], row[1], t),
        2 => ShortCells.Quadratic(row[0], row[1], row[2], t),
        3 => ShortCells.Cubic(row[0], row[1], row[2], row[3], t),
        _ => ShortCells.Quartic(row[0], row[1], row[2], ShortCells.Hidden(row[3]), row[3], t),
    };

    private static unsafe double ShortCurve(double[] rows, CurveRecipe recipe, double tail)
    {
        double start = OneLane.BitwiseAnd(tail, ShortCells.StartMask(recipe.Bits).AsDouble());
        fixed (double* row = &rows[CurveRecipe.RowLength * ShortRow(tail, recipe.Bits)])
        {
            return ShortSum(row, recipe.Degree, tail - start);
        }
    }

    private static unsafe float FloatCurve(double[] rows, int bits, float tail)
    {
        // A float has the same cell and the same place as the double that equals it.
        fixed (double* row = &rows[CurveRecipe.RowLength / 2 * ShortRow(tail, bits)])
        {
            float* c = (float*)row;
            return Cubic.SumInPairs(c[0], c[1], c[2], c[3], (float)Place(tail, bits));
        }
    }

    private static double Zoned(Node node, int zone, double position, double c, double d)
    {
        double[] data = node.Data!;
        double scaled = Zones.Scaled(data[zone], position), whole = Math.Floor(scaled), t = Zones.Place(scaled, whole);
        int cell = (int)((ulong)whole + data[zone].AsUInt64());
        return node.Operation switch
        {
            Operation.ZonedPolynomial1 => Row(data, node.Size + (8 * cell), 1, t),
            Operation.ZonedPolynomial2 => Square(data, node.Size + (64 * cell), c, t),
            _ => Cube(data, node.Size + (512 * cell), c, d, t),
        };
    }

    private static int Count(double[] thresholds, double x)
    {
        int count = 0;
        while (count < thresholds.Length && thresholds[count] <= x)
        {
            count++;
        }

        return count;
    }

    private static double Place(double x, int bits) => Cells.Place(x, BitConverter.Int64BitsToDouble((long)Cells.PlaceMask(bits)));

    private static double Curve(double[] cells, int bits, Operation kind, double u)
    {
        double tail = Cells.SignedTail(u), t = Place(tail, bits);
        int cell = (int)((BitConverter.DoubleToInt64Bits(tail) >> (52 - bits)) & ((64L << bits) - 1)) - (Cells.FirstOctave << bits);
        int row = (2 * cell) + (tail < 0 ? 1 : 0);
        return kind == Operation.Curve ? Row(cells, 8 * row, 1, t) : tail < 0 ? -Row(cells, 8 * cell, 1, t) : Row(cells, 8 * cell, 1, t);
    }

    private static double Square(double[] cells, int at, double s, double t)
    {
        double Column(int k) => Row(cells, at + k, 8, s);
        return Cells.Sum(Column(0), Column(1), Column(2), Column(3), Column(4), Column(5), Column(6), Column(7), t);
    }

    /// <summary>Returns the number of the cell that a distance falls in, counted from the cell that starts at 1.</summary>
    private static int OctaveCell(double distance, int bits) =>
        (int)((BitConverter.DoubleToInt64Bits(distance) >> (52 - bits)) - (Cells.ExponentOfOne << bits));

    private static double Cube(double[] cells, int at, double r, double s, double t)
    {
        double Inner(int i, int k) => Row(cells, at + (64 * i) + k, 8, s);
        double Column(int k) =>
            Cells.Sum(Inner(0, k), Inner(1, k), Inner(2, k), Inner(3, k), Inner(4, k), Inner(5, k), Inner(6, k), Inner(7, k), r);
        return Cells.Sum(Column(0), Column(1), Column(2), Column(3), Column(4), Column(5), Column(6), Column(7), t);
    }
}
