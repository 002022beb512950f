using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>Values that lie close together, of which only the number, the range and the sum are kept.</summary>
internal struct ValueGroup
{
    public long Count;
    public double Least;
    public double Greatest;

    /// <summary>The sum of the distances from the lower edge of the bin. Distances keep their digits where values lie far from 0.</summary>
    public double Distances;

    public static ValueGroup Empty => new() { Least = double.PositiveInfinity, Greatest = double.NegativeInfinity };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double lowerEdge)
    {
        Count++;
        Distances += value - lowerEdge;
        if (value < Least)
        {
            Least = value;
        }

        if (value > Greatest)
        {
            Greatest = value;
        }
    }
}
