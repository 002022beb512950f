using System.Runtime.Intrinsics.X86;
using Variates.Compiler.Programs;
using Variates.Kernels;

namespace Variates.Runtime.Tests.Kernels;

/// <summary>Runs a program at every vector width that this processor has.</summary>
internal static class Widths
{
    private static readonly int[] Known = [64, 128, 256, 512];

    public static IEnumerable<int> All => Known.Where(width => width switch
    {
        256 => Avx2.IsSupported,
        512 => Avx512F.IsSupported,
        _ => true,
    });

    /// <summary>Asserts that each width gives the bits of <see cref="SamplerProgram.Evaluate"/>, and returns them.</summary>
    public static double[] Agree(SamplerProgram program, params double[][] inputs)
    {
        double[] expected = [.. Enumerable.Range(0, inputs[0].Length).Select(i => program.Evaluate([.. inputs.Select(input => input[i])]))];
        foreach (int width in All)
        {
            Assert.Equal(expected.Select(Bits), Run(width, program, inputs).Select(Bits));
        }

        return expected;
    }

    public static long Bits(double value) => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value);

    private static unsafe double[] Run(int width, SamplerProgram program, double[][] inputs)
    {
        double[] into = new double[inputs[0].Length];
        double[] columns = [.. program.Layout.ReadInputs.SelectMany(input => inputs[input])];
        double** starts = stackalloc double*[inputs.Length];
        fixed (double* table = program.Layout.Table, output = into, first = columns)
        {
            for (int i = 0; i < program.Layout.ReadInputs.Count; i++)
            {
                starts[i] = first + (i * into.Length);
            }

            Dispatch.Run(width, table, starts, output, into.Length);
        }

        return into;
    }
}
