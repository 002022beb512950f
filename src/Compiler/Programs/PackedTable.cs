using System.Runtime.CompilerServices;

namespace Variates.Compiler.Programs;

/// <summary>
/// The bytes that a generated class carries, in base 64. They are four little-endian 32-bit integers, then the stored part of the
/// program's table. The integers are the layout version, the doubles in the whole table and in the stored part, and 1 if that is squeezed.
/// </summary>
/// <remarks>
/// Squeezing replaces each double by its exclusive or with the one before, and writes a byte whose bits mark the bytes of that
/// which are not zero, followed by those bytes. Instructions, guides and whole numbers shrink by half or more.
/// </remarks>
internal static unsafe class PackedTable
{
    public const int HeaderBytes = 4 * sizeof(int);

    private const int VersionField = 0;
    private const int LengthField = 1;
    private const int StoredField = 2;
    private const int SqueezedField = 3;

    public static byte[] Pack(ProgramLayout layout)
    {
        List<byte> squeezed = Squeeze(layout.Stored);
        int plainBytes = layout.Stored.Length * sizeof(double);
        bool shrinks = squeezed.Count < plainBytes;
        byte[] packed = new byte[HeaderBytes + (shrinks ? squeezed.Count : plainBytes)];
        int[] header = [ProgramLayout.CurrentVersion, layout.Length, layout.Stored.Length, shrinks ? 1 : 0];
        Buffer.BlockCopy(header, 0, packed, 0, HeaderBytes);
        if (shrinks)
        {
            squeezed.CopyTo(packed, HeaderBytes);
        }
        else
        {
            Buffer.BlockCopy(layout.Stored, 0, packed, HeaderBytes, plainBytes);
        }

        return packed;
    }

    /// <summary>Returns the doubles in the whole table.</summary>
    /// <exception cref="NotSupportedException">A later release packed it.</exception>
    public static int Length(byte[] packed)
    {
        ProgramLayout.RequireKnown(Field(packed, VersionField));
        return Field(packed, LengthField);
    }

    /// <summary>Writes the whole table over <see cref="Length"/> zeros.</summary>
    public static void Unpack(byte[] packed, double* table)
    {
        int stored = Field(packed, StoredField);
        if (Field(packed, SqueezedField) != 0)
        {
            Expand(packed, (ulong*)table, stored);
        }
        else
        {
            System.Runtime.InteropServices.Marshal.Copy(packed, HeaderBytes, (IntPtr)table, stored * sizeof(double));
        }

        Recipe.UnpackAll(table);
    }

    private static int Field(byte[] packed, int field) => BitConverter.ToInt32(packed, field * sizeof(int));

    private static List<byte> Squeeze(double[] table)
    {
        var bytes = new List<byte>();
        ulong previous = 0;
        foreach (double value in table)
        {
            ulong word = (ulong)BitConverter.DoubleToInt64Bits(value);
            int markAt = bytes.Count;
            bytes.Add(0);
            ulong change = word ^ previous;
            for (int place = 0; change != 0; place++, change >>= 8)
            {
                if ((byte)change != 0)
                {
                    bytes[markAt] |= (byte)(1 << place);
                    bytes.Add((byte)change);
                }
            }

            previous = word;
        }

        return bytes;
    }

    // 512 is AggressiveOptimization: this runs once, and so would never be recompiled.
    [MethodImpl((MethodImplOptions)512)]
    private static void Expand(byte[] packed, ulong* words, int count)
    {
        ulong word = 0;
        for (int i = 0, at = HeaderBytes; i < count; i++)
        {
            for (int marks = packed[at++], shift = 0; marks != 0; marks >>= 1, shift += 8)
            {
                if ((marks & 1) != 0)
                {
                    word ^= (ulong)packed[at++] << shift;
                }
            }

            words[i] = word;
        }
    }
}
