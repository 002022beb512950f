using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using Variates.Kernels.Bits128;
using static System.Runtime.Intrinsics.Vector128;
#else
using Variates.Kernels.Bits64;
using static Variates.Kernels.OneLane;
#endif
using OneZone = Variates.Kernels.Bits64.Zones;

namespace Variates.CompilerServices;

// The operations that reach a cell through a guide of zones, unchecked. A position is in [2^-53, 1 - 2^-53].
public static partial class Kernel
{
    /// <summary>Returns the zone of a position in one row of a guide whose zones are equal.</summary>
    [MethodImpl(Inline)]
    public static nint EvenZone(nint row, double position) => (row * OneZone.EvenCount) + (nint)ToInt64(position * OneZone.EvenCount);

    /// <summary>Returns the zone of a position in one row of a guide whose zones shrink toward both ends.</summary>
    [MethodImpl(Inline)]
    public static nint GradedZone(nint row, double position) =>
        (row * OneZone.GradedCount) + (nint)BitConverter.DoubleToInt64Bits(OneZone.Graded(position));

    /// <summary>
    /// Evaluates the polynomial of degree 7 in a position's cell. The cells follow a guide of <paramref name="entries"/> zones.
    /// </summary>
    [MethodImpl(Inline)]
    public static double ZonedPolynomial(ref double table, nint at, nint entries, nint zone, double position) =>
        Polynomial(ref table, at + entries, ZonedCell(ref table, at, zone, position, out double t), t);

    /// <summary>The same with a polynomial in one more variable.</summary>
    [MethodImpl(Inline)]
    public static double ZonedPolynomial(ref double table, nint at, nint entries, nint zone, double position, double s) =>
        Polynomial(ref table, at + entries, ZonedCell(ref table, at, zone, position, out double t), s, t);

    /// <summary>The same with a polynomial in two more variables.</summary>
    [MethodImpl(Inline)]
    public static double ZonedPolynomial(ref double table, nint at, nint entries, nint zone, double position, double r, double s) =>
        Polynomial(ref table, at + entries, ZonedCell(ref table, at, zone, position, out double t), r, s, t);

    [MethodImpl(Inline)]
    private static nint ZonedCell(ref double table, nint at, nint zone, double position, out double t)
    {
        ref double entry = ref Unsafe.Add(ref Unsafe.Add(ref table, at), zone);
        double scaled = Zones.Scaled(CreateScalarUnsafe(entry), CreateScalarUnsafe(position)).ToScalar();
        t = OneZone.Place(scaled, Floor(scaled));
        return (nint)((uint)ToInt64(scaled) + Unsafe.As<double, uint>(ref entry));
    }
}
