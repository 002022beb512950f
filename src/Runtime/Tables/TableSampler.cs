using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Compiler.Inversion;
using Variates.Compiler.Laws;
using Variates.Compiler.Programs;
using Variates.Compiler.Specs;
using Variates.CompilerServices;
using Variates.Kernels;

namespace Variates;

/// <summary>The program that the generator would print for a list of atoms and lines, with its constants in fields.</summary>
internal sealed class TableSampler
{
    // The finest that a model may ask for. Atoms and lines cost no more for it.
    private const double Tolerance = 1e-13;

    private readonly AlignedTable table;
    private readonly BucketScale scale;
    private readonly nint guide;
    private readonly nint thresholds;
    private readonly nint firstStride;

    // Where each part of the table starts, or 0 if it has none.
    private readonly nint values;
    private readonly nint lines;
    private readonly nint polynomials;

    public TableSampler(IInvertible law)
    {
        var budget = Budget.Unlimited();
        List<Segment> segments = new Segmenter(new CellFitter(CellFormat.Double, Tolerance, budget)).Cut(Reach.Of(law, Tolerance, budget));
        var search = new GuideTable([[.. segments.Skip(1).Select(segment => segment.First)]], uniform: true);

        // The builder would fold a table of one row away. A spare row keeps every program in the shape that Transform expects.
        segments.Add(segments[0]);
        var builder = new ProgramBuilder();
        Node u = builder.Input(0), position = builder.Search(u, null, search);
        Node draw = segments.TrueForAll(segment => segment.IsAtom) ? builder.Load([.. segments.Select(segment => segment.Value)], position)
            : segments.TrueForAll(segment => segment.Row is null) ? builder.Line([.. segments.SelectMany(segment => segment.LineRow())], position, u)
            : builder.Polynomial([.. segments.SelectMany(segment => segment.PolynomialRow())], position, builder.Line([.. segments.SelectMany(segment => segment.PlaceRow())], position, u));
        SamplerProgram program = builder.Build(draw, 1);

        int Start(Operation operation) => Array.Find(program.Nodes, node => node.Operation == operation) is { } found ? program.Layout.Start(found) : 0;
        table = AlignedTable.FromBytes(MemoryMarshal.AsBytes<double>(program.Layout.Table));
        (scale, firstStride) = (search.Scale, search.Window / 2);
        (guide, thresholds) = (Start(Operation.Search) + SearchLayout.Guide, Start(Operation.Search) + search.ThresholdsAt);
        (values, lines, polynomials) = (Start(Operation.Load), Start(Operation.Line), Start(Operation.Polynomial1));
    }

    /// <summary>Returns the draw for a u in [2^-53, 1 - 2^-53].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Transform(double u)
    {
        ref double start = ref Kernel.Table(table.Bytes);
        nint index = Kernel.Guide(ref start, guide, 0, 0, u, scale.Left, scale.Right, scale.FirstKey, scale.Shift);
        for (nint stride = firstStride; stride >= SearchLayout.LastWindow; stride /= 2)
        {
            index = Kernel.Skip(ref start, thresholds, index, stride, u);
        }

        index = Kernel.Count(ref start, thresholds, index, u);
        if (values != 0)
        {
            return Kernel.Load(ref start, values, index);
        }

        double line = Kernel.Line(ref start, lines, index, u);
        return polynomials == 0 ? line : Kernel.Polynomial(ref start, polynomials, index, line);
    }

    public void Fill<TRng, T>(ref TRng rng, Span<T> into)
        where TRng : struct, IRandomSource
        where T : unmanaged => Batch.Fill(ref rng, table.Bytes, into);

    public void Transform<T>(ReadOnlySpan<double> points, Span<T> into)
        where T : unmanaged
    {
        if (points.Length != into.Length)
        {
            throw new ArgumentException(FormattableString.Invariant($"There are {points.Length} points for {into.Length} draws."), nameof(into));
        }

        Span<double> space = stackalloc double[Math.Min(Dispatch.BlockLength, into.Length)];
        for (int start = 0; start < into.Length; start += space.Length)
        {
            space = space[..Math.Min(space.Length, into.Length - start)];
            Batch.CheckUniforms(points.Slice(start, space.Length), space, nameof(points));
            Batch.Run(table.Bytes, space, space);
            Batch.FromDoubles<T>(space, into.Slice(start, space.Length));
        }
    }
}
