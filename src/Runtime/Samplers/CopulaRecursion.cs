using Variates.Compiler.Copulas;
using Variates.Compiler.Programs;
using Variates.Kernels;

namespace Variates;

/// <summary>Runs the steps of a copula, and then lets each part invert its own uniform.</summary>
internal sealed unsafe class CopulaRecursion<T> : VectorRecursion<T>
    where T : unmanaged
{
    private readonly IUnivariateDistribution<T>[] parts;
    private readonly int[] outputs;

    // For each step, its program and the columns that it reads, in the order in which the block machine takes them.
    private readonly (LoadedProgram Program, int[] Columns)[] steps;

    public CopulaRecursion(CopulaPlan plan, IUnivariateDistribution<T>[] parts)
        : base(parts.Length, parts.Length, parts.Length + plan.Steps.Count)
    {
        Dictionary<SamplerProgram, LoadedProgram> loaded =
            plan.Steps.Select(step => step.Program).Distinct().ToDictionary(program => program, program => new LoadedProgram(program));
        int[] ColumnsOf(CopulaStep step) => [.. step.Program.Layout.ReadInputs.Select(input => step.Operands[input])];

        this.parts = parts;
        outputs = [.. plan.Outputs];
        steps = [.. plan.Steps.Select(step => (loaded[step.Program], ColumnsOf(step)))];
    }

    public override void Run(Span<double> space, int count, Span<T> into)
    {
        // No step reads more values than there are parts.
        double** inputs = stackalloc double*[parts.Length];
        fixed (double* first = space)
        {
            for (int step = 0; step < steps.Length; step++)
            {
                (LoadedProgram program, int[] columns) = steps[step];
                for (int input = 0; input < columns.Length; input++)
                {
                    inputs[input] = first + (columns[input] * count);
                }

                fixed (byte* table = program.Bytes)
                {
                    Dispatch.Run(Dispatch.Widest, (double*)table, inputs, first + ((parts.Length + step) * count), count);
                }
            }
        }

        Span<T> draws = stackalloc T[count];
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part].Transform(space.Slice(outputs[part] * count, count), draws);
            Scatter(draws, part, into);
        }
    }
}
