using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>Distinct marks strictly inside an interval, in increasing order, on top of a memory's stack of marks.</summary>
internal unsafe struct MarkList(SolverMemory memory, Wide from, Wide to)
{
    /// <summary>2^-60. Marks closer than this share of their size are one.</summary>
    private const double Distinct = 8.673617379884035e-19;

    /// <summary>2^-48. A smooth mark is only as exact as a few doubles, so it yields to any mark this near.</summary>
    private const double SmoothDistinct = 3.552713678800501e-15;

    private readonly int first = memory.State.MarksUsed;

    public int Count { get; private set; }

    /// <summary>A mark, or at -1 and at Count an end of the interval.</summary>
    public readonly Wide this[int index] => index < 0 ? from : index < Count ? memory.Marks[first + index] : to;

    /// <summary>Whether a lies below b by more than rounding.</summary>
    public static bool AreApart(Wide a, Wide b, double share = Distinct) =>
        a < b && (!a.IsFinite || !b.IsFinite || (double)(b - a) > share * Math.Abs((double)a));

    /// <summary>Adds a mark, unless it has no value, lies outside or is there already.</summary>
    public void Add(Wide x, bool isRough)
    {
        if (!(Math.Abs((double)x) < AnchoredPanel.FarHorizon))
        {
            return;
        }

        int place = Rank(x);
        double share = isRough ? Distinct : SmoothDistinct;
        if (!AreApart(this[place - 1], x, share) || !AreApart(x, this[place], share))
        {
            return;
        }

        if (first + Count >= memory.State.Capacity / 2)
        {
            memory.Fail(Failure.Full);
            return;
        }

        Wide* marks = memory.Marks + first;
        Buffer.MemoryCopy(marks + place, marks + place + 1, (Count - place) * sizeof(Wide), (Count - place) * sizeof(Wide));
        marks[place] = x;
        memory.State.MarksUsed = first + ++Count;
    }

    /// <summary>The number of marks at or below x.</summary>
    public readonly int Rank(Wide x)
    {
        int low = 0, high = Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = this[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Takes the marks off the stack.</summary>
    public readonly void Release() => memory.State.MarksUsed = first;
}
