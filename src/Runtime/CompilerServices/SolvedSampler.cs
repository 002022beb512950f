using System.ComponentModel;
using System.Text;
using Variates.Compiler.Solving;

namespace Variates.CompilerServices;

/// <summary>Draws from a conditional law by inverting its CDF numerically. Thread-safe. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SolvedSampler
{
    private readonly SolvedLaw law;

    /// <summary>Reads the law from the <see cref="GeneratedModelAttribute"/> of a class.</summary>
    public SolvedSampler(Type carrier) => law = new(Carrier.Text(carrier));

    /// <summary>Reads the law from its text in UTF-8.</summary>
    public SolvedSampler(ReadOnlySpan<byte> text) => law = new(Encoding.UTF8.GetString(text));

    /// <summary>How many doubles of memory a run of draws needs.</summary>
    public int MemoryLength => law.MemoryLength;

    /// <summary>Returns the draw for a uniform.</summary>
    /// <exception cref="ArithmeticException">No draw within the tolerance can be made at these inputs.</exception>
    public unsafe double Invert(double u, ReadOnlySpan<double> given)
    {
        RequireInputs(given);
        fixed (double* inputs = given)
        {
            return law.Invert(u, inputs);
        }
    }

    /// <summary>
    /// Returns the same draw as one of a run, which integrates the law again only when the inputs change. The
    /// <paramref name="memory"/> must be zeros before the first draw, and be left alone between draws.
    /// </summary>
    /// <exception cref="ArithmeticException">No draw within the tolerance can be made at these inputs.</exception>
    public unsafe double Invert(double u, ReadOnlySpan<double> given, Span<double> memory)
    {
        RequireInputs(given);
        fixed (double* inputs = given, block = memory[..MemoryLength])
        {
            return law.Invert(u, inputs, block);
        }
    }

    private void RequireInputs(ReadOnlySpan<double> given)
    {
        if (given.Length != law.Inputs)
        {
            throw new ArgumentException($"The law has {law.Inputs} inputs, not {given.Length}.", nameof(given));
        }
    }
}
