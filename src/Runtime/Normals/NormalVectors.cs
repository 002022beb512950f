using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Variates.CompilerServices;

/// <summary>What a normal vector compiled by release 0.1 calls. Later releases generate calls of <see cref="CorrelatedNormals"/>.</summary>
/// <remarks>Such a model has no table of its own, so its draws keep their bits only while this class keeps that release's table.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class NormalVectors
{
    // These are the arguments with which release 0.1 read the table.
    private const int CurveOffset = 8;
    private const int CurveBits = 2;

    /// <summary>The program that release 0.1 generated for <see cref="StandardNormal"/>, in layout 0.</summary>
    private static readonly AlignedTable Program = Load("standard-normal-0.1.bin");

    /// <inheritdoc cref="CorrelatedNormals.Standard"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Standard(double u) => Kernel.OddCurve(ref Kernel.Table(Program.Bytes), CurveOffset, CurveBits, Kernel.Tail(u));

    /// <inheritdoc cref="CorrelatedNormals.Fill"/>
    public static void Fill<TRng>(ref TRng rng, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
        where TRng : struct, IRandomSource
    {
        CorrelatedNormals.RequireWholeDraws(mean.Length, root.Length, into);
        Batch.Fill(ref rng, Program.Bytes, into);
        CorrelatedNormals.CorrelateInPlace(mean, root, into);
    }

    /// <inheritdoc cref="CorrelatedNormals.Transform"/>
    public static void Transform(ReadOnlySpan<double> points, ReadOnlySpan<double> mean, ReadOnlySpan<double> root, Span<double> into)
    {
        CorrelatedNormals.RequireSameOrApart(points, into);
        CorrelatedNormals.RequireWholeDraws(mean.Length, root.Length, into);
        Batch.CheckUniforms(points, into, nameof(points));
        Batch.Run(Program.Bytes, into, into);
        CorrelatedNormals.CorrelateInPlace(mean, root, into);
    }

    private static AlignedTable Load(string resource)
    {
        using var reader = new BinaryReader(typeof(NormalVectors).Assembly.GetManifestResourceStream(resource)!);
        return AlignedTable.FromBytes(reader.ReadBytes((int)reader.BaseStream.Length));
    }
}
