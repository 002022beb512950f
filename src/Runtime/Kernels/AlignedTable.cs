using System.Buffers;
using System.Buffers.Text;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Compiler.Programs;

namespace Variates.CompilerServices;

/// <summary>
/// A program's table on the heap, with each cell in one cache line where the runtime can pin it. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct AlignedTable
{
    private const int CacheLine = 64;

    private readonly double[] storage;
    private readonly int start;
    private readonly int length;
#if NET

    // The JIT makes a constant of a number in a static readonly struct, but it loads an array from there at each draw.
    private readonly nint address;
#endif

    private unsafe AlignedTable(int length)
    {
        this.length = length;
#if NET
        storage = GC.AllocateArray<double>(((length + CacheLine) / sizeof(double)) + 1, pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (CacheLine - 1));
        address = (nint)Unsafe.AsPointer(ref storage[0]) + start;
#else
        storage = new double[(length / sizeof(double)) + 1];
        start = 0;
#endif
    }

    /// <summary>The table of an instance that stays reachable, as one in a static field does.</summary>
    public unsafe ReadOnlySpan<byte> Bytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
#if NET
        get => MemoryMarshal.CreateReadOnlySpan(ref *(byte*)address, length);
#else
        get => Writable;
#endif
    }

    /// <summary>The table, in a span that keeps it from being collected.</summary>
    internal Span<byte> Writable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
#if NET
        get => MemoryMarshal.CreateSpan(
            ref Unsafe.Add(ref Unsafe.As<double, byte>(ref MemoryMarshal.GetArrayDataReference(storage)), start), length);
#else
        get => MemoryMarshal.AsBytes(storage.AsSpan()).Slice(start, length);
#endif
    }

    /// <summary>Unpacks a table from its base 64 in UTF-8.</summary>
    /// <exception cref="NotSupportedException">A later release of Variates wrote it.</exception>
    public static AlignedTable Unpack(ReadOnlySpan<byte> text)
    {
        byte[] packed = new byte[Base64.GetMaxDecodedFromUtf8Length(text.Length)];
        return Base64.DecodeFromUtf8(text, packed, out _, out int written) == OperationStatus.Done && written >= PackedTable.HeaderBytes
            ? UnpackBytes(packed)
            : throw new ArgumentException("The text is not a table.", nameof(text));
    }

    /// <summary>Unpacks the table that a class carries in an attribute, as it must before C# 11.</summary>
    /// <exception cref="NotSupportedException">A later release of Variates wrote it.</exception>
    public static AlignedTable Unpack(Type carrier) => UnpackBytes(Convert.FromBase64String(Carrier.Text(carrier)));

    /// <summary>Decodes the table of layout 0 that a class carries in base 64.</summary>
    public static AlignedTable FromCarrier(Type carrier)
    {
        string text = Carrier.Text(carrier);
        var table = new AlignedTable(text.Length / 4 * 3);
        return Convert.TryFromBase64String(text, table.Writable, out _)
            ? table
            : throw new ArgumentException("The class carries no table.", nameof(carrier));
    }

    /// <summary>Copies a table.</summary>
    public static AlignedTable FromBytes(ReadOnlySpan<byte> bytes)
    {
        var table = new AlignedTable(bytes.Length);
        bytes.CopyTo(table.Writable);
        return table;
    }

    /// <summary>Unpacks the table of a program that was compiled in this process.</summary>
    internal static unsafe AlignedTable Of(ProgramLayout layout)
    {
        var table = new AlignedTable(layout.Length * sizeof(double));
        fixed (byte* start = table.Writable)
        {
            layout.UnpackTo((double*)start);
        }

        return table;
    }

    private static unsafe AlignedTable UnpackBytes(byte[] packed)
    {
        var table = new AlignedTable(PackedTable.Length(packed) * sizeof(double));
        fixed (byte* start = table.Writable)
        {
            PackedTable.Unpack(packed, (double*)start);
        }

        return table;
    }
}
