using Variates.CompilerServices;
using Variates.Kernels;

namespace Variates;

/// <summary>Maps a caller's uniforms to draws, by a program whose only input is u.</summary>
internal static class SpanTransform
{
    public static void Run<T>(ReadOnlySpan<byte> program, ReadOnlySpan<double> points, Span<T> into)
        where T : unmanaged
    {
        if (points.Length != into.Length)
        {
            string message = FormattableString.Invariant($"There are {points.Length} points for {into.Length} draws.");
            throw new ArgumentException(message, nameof(into));
        }

        Span<double> space = stackalloc double[Math.Min(Dispatch.BlockLength, into.Length)];
        for (int start = 0; start < into.Length; start += space.Length)
        {
            space = space[..Math.Min(space.Length, into.Length - start)];
            Batch.CheckUniforms(points.Slice(start, space.Length), space, nameof(points));
            Batch.Run(program, space, space);
            Batch.FromDoubles<T>(space, into.Slice(start, space.Length));
        }
    }
}
