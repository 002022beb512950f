using Variates.Kernels.Bits64;

namespace Variates.Compiler.Programs;

/// <summary>One of the 2^<paramref name="Level"/> equal parts of the unit interval.</summary>
internal readonly record struct DyadicPart(int Level, long Index)
{
    public DyadicPart Lower => new(Level + 1, 2 * Index);

    public DyadicPart Upper => new(Level + 1, (2 * Index) + 1);

    /// <summary>The position at t, from -1 to 1 across the part.</summary>
    public double At(double t) => (Index + ((1 + t) / 2)) / (1L << Level);

    /// <summary>The parts of a finer level that make up this one, in order.</summary>
    public IEnumerable<DyadicPart> Parts(int level)
    {
        long first = Index << (level - Level);
        return Enumerable.Range(0, 1 << (level - Level)).Select(i => new DyadicPart(level, first + i));
    }
}

/// <summary>
/// What a guide says of a zone: its cells are parts of one level, and part i of that level is cell <paramref name="Offset"/> + i.
/// </summary>
internal readonly record struct ZoneEntry(int Level, long Offset)
{
    /// <summary>The entry as <see cref="Zones"/> reads it.</summary>
    public double Packed => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(1L << Level) | (uint)Offset);
}

/// <summary>
/// How a guide cuts the unit interval into zones. A cell is a dyadic part: it spans whole zones, or shares one with its equals.
/// </summary>
internal sealed class Zoning
{
    /// <summary>A zone holds at most 2 to this power cells.</summary>
    public const int ZoneDepth = 7;

    private const int EvenLevel = 6;

    // With the depth of a zone this makes 51, so the number of every cell is a whole double below the bias of an index.
    private const int GradedLevel = 44;

    // A position well inside each zone, which says what parts the zone belongs to.
    private readonly double[] middles;

    private Zoning(Operation operation, IEnumerable<double> middles) => (Operation, this.middles) = (operation, [.. middles]);

    /// <summary>Equal zones.</summary>
    public static Zoning Even { get; } =
        new(Operation.EvenZone, Enumerable.Range(0, Zones.EvenCount).Select(i => (i + 0.5) / Zones.EvenCount));

    /// <summary>Zones that halve toward both ends, for a function that is singular there.</summary>
    public static Zoning Graded { get; } = new(Operation.GradedZone, Enumerable.Range(0, Zones.GradedCount).Select(GradedMiddle));

    public Operation Operation { get; }

    public int Count => middles.Length;

    /// <summary>True if the halves of a part may have cells of different widths.</summary>
    public bool SpansZones(DyadicPart part) =>
        this == Even ? part.Level < EvenLevel : part.Level < GradedLevel && (part.Index == 0 || part.Index == (1L << part.Level) - 1);

    public IEnumerable<int> ZonesOf(DyadicPart part) =>
        Enumerable.Range(0, Count).Where(zone => (long)(middles[zone] * (1L << part.Level)) == part.Index);

    // A position on the edge of two zones may read the entry of the lower. That leads one past its last cell, to the start of the next.
    private static double GradedMiddle(int zone)
    {
        const int Side = Zones.GradedCount / 2;

        // The zone's tails start at 2^-octave. The tail 1/2 joins the octave below it, and the deepest join the last part.
        int octave = Math.Max(2, Math.Min(GradedLevel + 1, (Cells.ExponentOfOne % Side) - (zone % Side)));
        double tail = 1.5 / (1L << octave);
        return zone < Side ? tail : 1 - tail;
    }
}
