using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using Variates.CompilerServices;

namespace Variates.Kernels;

/// <summary>
/// Makes single draws from a program that no code was generated for, with the bits that generated code gives. It allocates nothing
/// and is thread-safe. The shapes that a law with no inputs has call their kernels directly; any other program is interpreted.
/// </summary>
internal sealed unsafe class LoadedProgram
{
    private readonly SamplerProgram program;
    private readonly AlignedTable table;

    // The program is a rank of u, then a look-up, then a polynomial, then a shift, if these say so. Any of them may be missing.
    private readonly bool isDirect;
    private readonly Stage rank;
    private readonly Stage lookup;
    private readonly Stage cells;
    private readonly double? offset;

    private readonly double factor;
    private readonly GuideTable? guide;

    // What a draw from a word does without a call, and what it reads for that.
    private readonly Shortcut shortcut;
    private readonly ShortCellFinder finder;
    private readonly int bucketShift;
    private readonly nint wordGuideAt;
    private readonly nint startsAt;

    // For a law whose draw is its rank plus a whole number, that number.
    private readonly int? firstCount;

    public LoadedProgram(SamplerProgram program)
    {
        this.program = program;
        table = AlignedTable.Of(program.Layout);

        Node? node = program.Nodes[^1];
        if (node is { Operation: Operation.Add, Operands: [var shifted, { IsConstant: true } constant] })
        {
            (node, offset) = (shifted, constant.Value);
        }

        if (node.Operation is >= Operation.LinearCurve and <= Operation.FloatCurve or Operation.Curve or Operation.OddCurve)
        {
            (cells, isDirect) = (StageOf(node), IsU(node.Operands[0]));
            if (isDirect && offset is null && node.Operation == Operation.QuarticCurve)
            {
                (shortcut, finder) = (Shortcut.Quartics, new(node.Size));
            }

            return;
        }

        // A polynomial is indexed by the same rank as the line that gives it its variable.
        if (node is { Operation: Operation.Octaves, Operands: [{ Operation: Operation.Line }] }
            || (node is { Operation: Operation.Polynomial1, Operands: [var cell, { Operation: Operation.Line } line] }
                && cell == line.Operands[0]))
        {
            (cells, node) = (StageOf(node), node.Operands[^1]);
        }

        if (node.Operation is Operation.Load or Operation.FromIndex || (node.Operation == Operation.Line && IsU(node.Operands[1])))
        {
            (lookup, node) = (StageOf(node), node.Operands[0]);
        }

        rank = StageOf(node);
        if (node is { Operation: Operation.Floor or Operation.ToIndex, Operands: [{ Operation: Operation.Multiply } product, ..] })
        {
            (factor, isDirect) = (product.Operands[1].Value, IsU(product.Operands[0]) && product.Operands[1].IsConstant);
        }
        else if (node is { Operation: Operation.Count } or { Operation: Operation.Search, Guide.IsUniform: true })
        {
            (guide, isDirect) = (node.Guide, IsU(node.Operands[0]));
            if (isDirect && program.Layout.WordGuideOf(node) is var (buckets, at))
            {
                shortcut = buckets.Splits ? Shortcut.Splits : Shortcut.Windows;
                (finder, bucketShift) = buckets.ByOctave ? (new ShortCellFinder(buckets.Bits), 0) : (default, 64 - buckets.Bits);
                (wordGuideAt, startsAt) = (at, at + buckets.StartsAt);
                double first = offset ?? 0;
                bool fitsInt = first == Math.Floor(first) && Math.Abs(first) + rank.Size <= int.MaxValue;
                firstCount = lookup.Kind == Operation.FromIndex && fitsInt ? (int)first : null;
            }
            else if (isDirect && offset is null && rank.Kind == Operation.Count && cells.Kind == Operation.Octaves)
            {
                shortcut = Shortcut.Runs;
            }
        }
    }

    private enum Shortcut
    {
        None,
        Quartics,
        Runs,
        Splits,
        Windows,
    }

    /// <summary>The table, for <see cref="Batch"/>.</summary>
    public ReadOnlySpan<byte> Bytes => table.Writable;

    /// <summary>Returns the draw for a source's word, from a program whose only input is u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Draw(ulong word)
    {
        ref double start = ref Kernel.Table(table.Writable);
        if (shortcut == Shortcut.Quartics)
        {
            nint cell = finder.Find(word, out double t);
            return Kernel.Quartic(ref Unsafe.Add(ref start, cells.At + (CurveRecipe.RowLength * cell)), t);
        }

        if (shortcut == Shortcut.Runs)
        {
            double u = Uniform.FromBits(word);
            nint run = Kernel.Count(ref start, rank.At, 0, u);
            return Kernel.Octaves(ref start, cells.At, cells.Size, Kernel.Line(ref start, lookup.At, run, u));
        }

        if (shortcut == Shortcut.None)
        {
            return Invert(Uniform.FromBits(word));
        }

        nint index = Rank(ref start, word);
        return lookup.Kind == Operation.Line ? FinishLine(ref start, index, Uniform.FromBits(word)) : FinishAtom(ref start, index);
    }

    /// <summary>Returns the same as one of the <see cref="DrawTypes"/>. A count is never made a double on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Draw<T>(ulong word)
        where T : unmanaged
    {
        if (typeof(T) == typeof(int) && firstCount.HasValue)
        {
            int count = (int)Rank(ref Kernel.Table(table.Writable), word) + firstCount.GetValueOrDefault();
            return Unsafe.As<int, T>(ref count);
        }

        return DrawTypes.FromDouble<T>(Draw(word));
    }

    /// <summary>Returns the draw for a u in [2^-53, 1 - 2^-53], from a program whose only input is that.</summary>
    public double Invert(double u)
    {
        if (!isDirect)
        {
            return Evaluate(new ReadOnlySpan<double>(&u, 1));
        }

        ref double start = ref Kernel.Table(table.Writable);
        return rank.Kind switch
        {
            Operation.Floor => Shift(Kernel.Floor(u * factor)),
            Operation.ToIndex => Finish(ref start, Kernel.ToIndex(u * factor, rank.Size), u),
            Operation.Count => Finish(ref start, Kernel.Count(ref start, rank.At, 0, u), u),
            Operation.Search => Finish(ref start, Search(ref start, u), u),
            _ when cells.Kind == Operation.Curve => Shift(Kernel.Curve(ref start, cells.At, cells.Size, Kernel.Tail(u))),
            _ when cells.Kind == Operation.OddCurve => Shift(Kernel.OddCurve(ref start, cells.At, cells.Size, Kernel.Tail(u))),
            _ => Shift(Kernel.ShortCurve(cells.Kind, ref Unsafe.Add(ref start, cells.At), cells.Size, Kernel.ScaledTail(u))),
        };
    }

    /// <summary>Returns the value of any program, at a few nanoseconds an operation. Input 0 is u.</summary>
    public double Evaluate(ReadOnlySpan<double> inputs)
    {
        double* values = stackalloc double[program.Nodes.Length];
        fixed (double* given = inputs)
        {
            program.Trace(given, inputs.Length, values);
        }

        return values[program.Nodes.Length - 1];
    }

    private static bool IsU(Node node) => node is { Operation: Operation.Input, Size: 0 };

    private Stage StageOf(Node node) => new(node.Operation, program.Layout.Start(node), node.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Rank(ref double start, ulong word)
    {
        nint bucket = bucketShift == 0 ? finder.Find(word, out _) : (nint)(word >> bucketShift);
        return shortcut == Shortcut.Splits
            ? Kernel.SplitRank(ref start, wordGuideAt, bucket, word)
            : Kernel.WindowRank(ref start, wordGuideAt, startsAt, bucket, word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Search(ref double start, double u)
    {
        BucketScale scale = guide!.Scale;
        nint thresholds = rank.At + guide.ThresholdsAt;
        nint index = Kernel.Guide(ref start, rank.At + SearchLayout.Guide, 0, 0, u, scale.Left, scale.Right, scale.FirstKey, scale.Shift);
        for (nint stride = guide.Window / 2; stride >= SearchLayout.LastWindow; stride /= 2)
        {
            index = Kernel.Skip(ref start, thresholds, index, stride, u);
        }

        return Kernel.Count(ref start, thresholds, index, u);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Finish(ref double start, nint index, double u) =>
        lookup.Kind == Operation.Line ? FinishLine(ref start, index, u) : FinishAtom(ref start, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FinishAtom(ref double start, nint index) =>
        Shift(lookup.Kind == Operation.Load ? Kernel.Load(ref start, lookup.At, index) : index);

    private double FinishLine(ref double start, nint index, double u)
    {
        double line = Kernel.Line(ref start, lookup.At, index, u);
        return Shift(
            cells.Kind == Operation.Octaves ? Kernel.Octaves(ref start, cells.At, cells.Size, line)
            : cells.Kind == Operation.Polynomial1 ? Kernel.Polynomial(ref start, cells.At, index, line)
            : line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shift(double x) => offset.HasValue ? x + offset.GetValueOrDefault() : x;

    private readonly record struct Stage(Operation Kind, int At, int Size);
}
