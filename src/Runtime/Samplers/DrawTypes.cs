using System.Runtime.CompilerServices;
using Variates.Compiler.Specs;
using Variates.CompilerServices;

namespace Variates;

/// <summary>The four types that a law made at run time can draw. The JIT drops the tests of the type.</summary>
internal static class DrawTypes
{
    public static ValueKind KindOf<T>() =>
        typeof(T) == typeof(double) ? ValueKind.Double
        : typeof(T) == typeof(float) ? ValueKind.Float
        : typeof(T) == typeof(int) ? ValueKind.Int
        : typeof(T) == typeof(long) ? ValueKind.Long
        : throw new NotSupportedException($"A sampler draws a double, float, int or long, but not a {typeof(T).Name}.");

    /// <summary>Converts a draw, which is always in the type's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromDouble<T>(double draw)
        where T : unmanaged =>
        typeof(T) == typeof(double) ? Cast<double, T>(draw)
        : typeof(T) == typeof(float) ? Cast<float, T>((float)draw)
        : typeof(T) == typeof(int) ? Cast<int, T>(Kernel.ToInt32(draw))
        : Cast<long, T>(Kernel.ToInt64(draw));

    /// <summary>Converts a quantile, which may be infinite.</summary>
    public static T Saturate<T>(double quantile)
        where T : unmanaged =>
        typeof(T) == typeof(int) ? Cast<int, T>(LawFunctions.SaturateToInt32(quantile))
        : typeof(T) == typeof(long) ? Cast<long, T>(LawFunctions.SaturateToInt64(quantile))
        : FromDouble<T>(quantile);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cast<TSame, T>(TSame value) => Unsafe.As<TSame, T>(ref value);
}
