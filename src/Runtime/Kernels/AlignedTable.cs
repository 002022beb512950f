using System.Buffers.Text;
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

    /// <summary>Copies a table given as the bits of its doubles.</summary>
    public static AlignedTable FromWords(long[] words) => FromBytes(MemoryMarshal.AsBytes<long>(words));

    /// <summary>Decodes a table given in base 64, which compiles many times faster than numbers do.</summary>
    public static AlignedTable FromBase64(ReadOnlySpan<byte> text)
    {
        var table = new AlignedTable(Base64.GetMaxDecodedFromUtf8Length(text.Length));
        return Base64.DecodeFromUtf8(text, table.Writable, out _, out _) == System.Buffers.OperationStatus.Done
            ? table
            : throw new ArgumentException("The table is not in base 64.", nameof(text));
    }

    /// <summary>Copies a table.</summary>
    public static AlignedTable FromBytes(ReadOnlySpan<byte> bytes)
    {
        var table = new AlignedTable(bytes.Length);
        bytes.CopyTo(table.Writable);
        return table;
    }
}
