using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Variates.Kernels;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Variates.CompilerServices;

public static unsafe partial class Batch
{
    /// <summary>Converts draws to their value type: double, float, an integer type, bool or an enum.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void FromDoubles<T>(ReadOnlySpan<double> draws, Span<T> into)
        where T : unmanaged
    {
        RequireLength(draws.Length, into.Length);
        if (typeof(T) == typeof(double))
        {
            draws.CopyTo(MemoryMarshal.Cast<T, double>(into));
            return;
        }

        fixed (double* from = draws)
        fixed (T* to = into)
        {
            for (nint i = FromVectors(from, to, draws.Length); i < draws.Length; i++)
            {
                long whole = Kernel.ToInt64(from[i]);
                if (typeof(T) == typeof(float))
                {
                    ((float*)to)[i] = (float)from[i];
                }
                else if (sizeof(T) == sizeof(long))
                {
                    ((long*)to)[i] = whole;
                }
                else if (sizeof(T) == sizeof(int))
                {
                    ((int*)to)[i] = (int)whole;
                }
                else if (sizeof(T) == sizeof(short))
                {
                    ((short*)to)[i] = (short)whole;
                }
                else
                {
                    ((byte*)to)[i] = (byte)whole;
                }
            }
        }
    }

    /// <summary>Converts values of any value type of a model to doubles.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void ToDoubles<T>(ReadOnlySpan<T> values, Span<double> into)
        where T : unmanaged
    {
        RequireLength(values.Length, into.Length);
        TypeCode type = Type.GetTypeCode(typeof(T));
        fixed (T* from = values)
        {
            for (int i = 0; i < into.Length; i++)
            {
                into[i] = type switch
                {
                    TypeCode.Double => ((double*)from)[i],
                    TypeCode.Single => ((float*)from)[i],
                    TypeCode.Int64 => ((long*)from)[i],
                    TypeCode.UInt64 => ((ulong*)from)[i],
                    TypeCode.Int32 => ((int*)from)[i],
                    TypeCode.UInt32 => ((uint*)from)[i],
                    TypeCode.Int16 => ((short*)from)[i],
                    TypeCode.UInt16 => ((ushort*)from)[i],
                    TypeCode.SByte => ((sbyte*)from)[i],
                    TypeCode.Byte or TypeCode.Boolean => (double)((byte*)from)[i],
                    _ => throw new ArgumentException("The values are not numbers.", nameof(values)),
                };
            }
        }
    }

    /// <summary>Converts what the processor can a vector at a time, and returns how many that was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint FromVectors<T>(double* from, T* to, nint count)
        where T : unmanaged
    {
        nint i = 0;
#if NET
        // An enum over uint may hold values past the range of the conversion to int.
        bool toInt = sizeof(T) == sizeof(int) && Type.GetTypeCode(typeof(T)) == TypeCode.Int32;
        if (Vector512.IsHardwareAccelerated && Avx512F.IsSupported && (toInt || typeof(T) == typeof(float)))
        {
            for (; i + 8 <= count; i += 8)
            {
                Vector512<double> lanes = Vector512.Load(from + i);
                Vector256<int> narrow =
                    toInt ? Avx512F.ConvertToVector256Int32WithTruncation(lanes) : Avx512F.ConvertToVector256Single(lanes).AsInt32();
                narrow.Store((int*)to + i);
            }
        }
        else if (Avx.IsSupported && (toInt || typeof(T) == typeof(float)))
        {
            for (; i + 4 <= count; i += 4)
            {
                Vector256<double> lanes = Vector256.Load(from + i);
                Vector128<int> narrow =
                    toInt ? Avx.ConvertToVector128Int32WithTruncation(lanes) : Avx.ConvertToVector128Single(lanes).AsInt32();
                narrow.Store((int*)to + i);
            }
        }
#endif
        return i;
    }
}
