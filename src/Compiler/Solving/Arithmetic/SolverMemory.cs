using System.Runtime.InteropServices;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Solving;

/// <summary>Why the solver has no answer.</summary>
internal enum Failure
{
    None,

    /// <summary>The memory has no room for another mark or panel. A larger one may do.</summary>
    Full,

    /// <summary>A bound, a weight or a condition has no value, or a weight is negative.</summary>
    Undefined,

    /// <summary>Quadrature or the search for the quantile did not reach the tolerance.</summary>
    Unresolved,

    /// <summary>The probabilities do not total 1.</summary>
    Total,

    /// <summary>The draw is beyond the range of a double.</summary>
    Overflow,
}

/// <summary>Gives each piece of state its place in a memory, while a solver is put together.</summary>
internal sealed unsafe class MemoryLayout(int slots)
{
    /// <summary>The bytes reserved so far, with the header and the slots.</summary>
    public int Bytes { get; private set; } = sizeof(SolverMemory.Header) + (slots * sizeof(double));

    /// <summary>Whether anything is integrated, and so needs the stacks of marks and panels.</summary>
    public bool NeedsPanels { get; set; }

    /// <summary>Reserves room for values, and returns its offset.</summary>
    public int Reserve<T>(int count = 1)
        where T : unmanaged
    {
        int offset = Bytes;
        Bytes += ((count * sizeof(T)) + sizeof(double) - 1) / sizeof(double) * sizeof(double);
        return offset;
    }
}

/// <summary>
/// All that the solver writes, in one block of the caller's memory: a header, the inputs, the state that a layout reserved,
/// then a stack of marks and a stack of panels. It holds offsets and no pointers, so the block may move between calls.
/// </summary>
internal readonly unsafe struct SolverMemory(double* block)
{
    /// <summary>The room for each panel and for its share of the marks. An interval between marks takes two panels or more.</summary>
    public static readonly int BytesPerPanel = sizeof(AnchoredPanel) + (sizeof(Wide) / 2);

    public ref Header State => ref *(Header*)block;

    /// <summary>The value of each slot of the formulas. Input i is slot i + 1.</summary>
    public double* Slots => At<double>(sizeof(Header));

    public AnchoredPanel* Panels => At<AnchoredPanel>(State.PanelsAt);

    public Wide* Marks => At<Wide>(State.PanelsAt + (State.Capacity * sizeof(AnchoredPanel)));

    public bool HasFailed => State.Failure != Failure.None;

    public T* At<T>(int offset)
        where T : unmanaged => (T*)((byte*)block + offset);

    /// <summary>Empties the memory, and takes in new inputs.</summary>
    public void Reset(int stateBytes, int capacity, double* given, int inputs)
    {
        State = new() { PanelsAt = stateBytes, Capacity = capacity };
        for (int i = 0; i < inputs; i++)
        {
            Slots[i + 1] = given[i];
        }
    }

    /// <summary>Whether the law has been tabulated here, for these very inputs.</summary>
    public bool IsReadyFor(double* given, int inputs)
    {
        bool same = State.IsReady;
        for (int i = 0; same && i < inputs; i++)
        {
            same = BitConverter.DoubleToInt64Bits(Slots[i + 1]) == BitConverter.DoubleToInt64Bits(given[i]);
        }

        return same;
    }

    /// <summary>Records the first failure, and returns NaN for the caller to pass on.</summary>
    public double Fail(Failure failure)
    {
        State.Failure = HasFailed ? State.Failure : failure;
        return double.NaN;
    }

    /// <summary>The start of a memory. All zeros is an empty one.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 4 * sizeof(double))]
    public struct Header
    {
        public bool IsReady;
        public Failure Failure, OfTabulation;
        public int PanelsAt;

        /// <summary>The number of panels that there is room for. There is room for half as many marks.</summary>
        public int Capacity;
        public int PanelsUsed;
        public int MarksUsed;
    }
}
