using System.Runtime.InteropServices;

namespace Variates;

/// <summary>Independent points, each followed by its reflection through the centre of the cube.</summary>
internal sealed class AntitheticPoints(int dimension, Philox4x32 source) : PointSet
{
    public override void Fill(Span<double> points)
    {
        // The words go in the upper half, where the pairs overwrite each one only once it has been read.
        Span<ulong> words = MemoryMarshal.Cast<double, ulong>(points[(points.Length / 2)..]);
        source.Fill(words);
        for (int first = 0; first < words.Length; first += dimension)
        {
            for (int j = 0; j < dimension; j++)
            {
                double u = Uniform.FromBits(words[first + j]);
                points[(2 * first) + j] = u;
                points[(2 * first) + dimension + j] = 1 - u;
            }
        }
    }
}
