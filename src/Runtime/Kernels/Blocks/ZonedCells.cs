// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>The operations that reach a cell through <see cref="Zones"/>, each as loops over a block.</summary>
#if NET
[SkipLocalsInit]
#endif
internal static unsafe class ZonedCells
{
    [MethodImpl(Compilation.Loop)]
    public static void FindEven(V* rows, V* positions, V* into, V* end)
    {
        V bias = Create(Operands.IndexBias), zones = Create((double)Zones.EvenCount);
        for (; into < end; into++, rows++, positions++)
        {
            *into = ((*rows - bias) * zones) + bias + Floor(*positions * zones);
        }
    }

    [MethodImpl(Compilation.Loop)]
    public static void FindGraded(V* rows, V* positions, V* into, V* end)
    {
        V bias = Create(Operands.IndexBias), zones = Create((double)Zones.GradedCount);
        for (; into < end; into++, rows++, positions++)
        {
            *into = BitwiseOr(((*rows - bias) * zones) + bias, Zones.Graded(*positions));
        }
    }

    /// <summary>Sums the cells that follow a guide of <paramref name="entries"/> zones.</summary>
    [MethodImpl(Compilation.Loop)]
    public static void Sum(Operation kind, double* guide, int entries, Operands* operands, long* indices, double* into, nint count)
    {
        double* space = stackalloc double[Dispatch.BlockLength + (sizeof(V) / sizeof(double))];
        double* places = (double*)(((nint)space + sizeof(V) - 1) & -sizeof(V));
        Lookups.Load(guide, entries, (long*)operands->A, (double*)indices, count);
        FindCells((V*)indices, (V*)operands->B, (V*)places, (V*)(places + count));

        double* cells = guide + entries;
        if (kind == Operation.ZonedPolynomial1)
        {
            Polynomials.InOne(cells, indices, places, indices, into, count);
        }
        else if (kind == Operation.ZonedPolynomial2)
        {
            Polynomials.InSeveral(cells, indices, null, operands->C, places, into, count);
        }
        else
        {
            Polynomials.InSeveral(cells, indices, operands->C, operands->D, places, into, count);
        }
    }

    /// <summary>Replaces each entry by one whose low half is the index of the position's cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindCells(V* entries, V* positions, V* places, V* end)
    {
        for (; places < end; places++, entries++, positions++)
        {
            V entry = *entries, scaled = Zones.Scaled(entry, *positions), whole = Floor(scaled);
            *places = Zones.Place(scaled, whole);
            *entries = ((whole + Create(Operands.IndexBias)).AsUInt64() + entry.AsUInt64()).AsDouble();
        }
    }
}
