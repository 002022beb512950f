using System.Runtime.CompilerServices;

namespace Variates.Kernels;

/// <summary>How the JIT is to treat the kernels.</summary>
internal static class Compilation
{
    /// <summary>
    /// A loop over a block: kept out of line, so that it has the registers to itself, and optimized from its first call
    /// (512 is AggressiveOptimization, which .NET Standard does not name).
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.NoInlining | (MethodImplOptions)512;
}
