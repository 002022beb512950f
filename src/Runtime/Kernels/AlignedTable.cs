using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Variates.CompilerServices;

/// <summary>A program's table on the heap, with each cell in one cache line where the runtime can pin it. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct AlignedTable
{
    private const int CacheLine = 64;

    private readonly double[] storage;
    private readonly int start;
    private readonly int length;

    private unsafe AlignedTable(int length)
    {
        this.length = length;
#if NET
        storage = GC.AllocateUninitializedArray<double>(((length + CacheLine) / sizeof(double)) + 1, pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (CacheLine - 1));
#else
        storage = new double[(length / sizeof(double)) + 1];
        start = 0;
#endif
    }

    /// <summary>The table.</summary>
    public ReadOnlySpan<byte> Bytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Writable;
    }

    private Span<byte> Writable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
#if NET
        get => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Unsafe.As<double, byte>(ref MemoryMarshal.GetArrayDataReference(storage)), start), length);
#else
        get => MemoryMarshal.AsBytes(storage.AsSpan()).Slice(start, length);
#endif
    }

    /// <summary>Decodes the table that a class carries in base 64, which compiles many times faster than numbers do.</summary>
    public static AlignedTable FromCarrier(Type carrier)
    {
        string text = Carrier.Text(carrier);
        var table = new AlignedTable(text.Length / 4 * 3);
        return Convert.TryFromBase64String(text, table.Writable, out _) ? table : throw new ArgumentException("The class carries no table.", nameof(carrier));
    }

    /// <summary>Copies a table.</summary>
    public static AlignedTable FromBytes(ReadOnlySpan<byte> bytes)
    {
        var table = new AlignedTable(bytes.Length);
        bytes.CopyTo(table.Writable);
        return table;
    }
}
