using System.ComponentModel;
using System.Runtime.CompilerServices;
using Variates.Compiler.Models;
using Variates.Compiler.Queries;
using Variates.Compiler.Specs;
using Variates.CompilerServices;
using Variates.Kernels;

namespace Variates;

/// <summary>
/// A law that was compiled at run time, with the members of a model. Immutable and thread-safe. <see cref="Sampler"/> makes one,
/// and so does a model's <c>Compile</c>.
/// </summary>
/// <typeparam name="T">A draw: <see cref="double"/>, <see cref="float"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
#if NET
[System.Text.Json.Serialization.JsonConverter(typeof(TextJsonConverter))]
#endif
[TypeConverter(typeof(TextTypeConverter))]
public sealed class Sampler<T> : IUnivariateDistribution<T>
    where T : unmanaged
{
    private readonly LoadedProgram program;
    private readonly Summary summary;
    private readonly Lazy<LawQueries> queries;
    private readonly Lazy<string?> text;

    /// <param name="model">A valid law with no inputs.</param>
    /// <param name="queries">Makes what answers questions, when the first is asked.</param>
    /// <param name="text">Writes the law as an expression, or gives null if none can say it.</param>
    internal Sampler(CompiledModel model, Func<LawQueries> queries, Func<string?> text)
    {
        program = new(model.Components[0].Sampler!);
        summary = model.Summary!;
        this.queries = new(queries);
        this.text = new(text);
    }

    /// <inheritdoc/>
    int IDistribution<T>.Dimension => 1;

    /// <inheritdoc/>
    public double Mean => summary.Mean;

    /// <inheritdoc/>
    public double Variance => summary.Variance;

    /// <inheritdoc/>
    public double Minimum => summary.Minimum;

    /// <inheritdoc/>
    public double Maximum => summary.Maximum;

    /// <summary>Returns one draw. It takes one word from the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sample<TRng>(ref TRng rng)
        where TRng : struct, IRandomSource => program.Draw<T>(rng.NextUInt64());

    /// <summary>Returns one draw, taking its word from a <see cref="Random"/>.</summary>
    public T Sample(Random random)
    {
        var source = new SystemRandomSource(random);
        return Sample(ref source);
    }

    /// <summary>Returns an endless sequence of draws, each made when it is asked for.</summary>
    public IEnumerable<T> Samples(Random random)
    {
        return Draws(new SystemRandomSource(random));

        IEnumerable<T> Draws(SystemRandomSource source)
        {
            while (true)
            {
                yield return Sample(ref source);
            }
        }
    }

    /// <inheritdoc/>
    public void Fill<TRng>(ref TRng rng, Span<T> into)
        where TRng : struct, IRandomSource => Batch.Fill(ref rng, program.Bytes, into);

    /// <summary>Writes the draws that repeated calls of <see cref="Sample(Random)"/> would return.</summary>
    public void Fill(Random random, Span<T> into)
    {
        var source = new SystemRandomSource(random);
        Fill(ref source, into);
    }

    /// <summary>Returns the draw that a uniform number from 0 to 1 stands for, by G(u) = inf{x : u &lt; F(x)}.</summary>
    /// <exception cref="ArgumentOutOfRangeException">u is outside [0, 1], or NaN.</exception>
    public T Transform(double u) => DrawTypes.FromDouble<T>(program.Invert(Kernel.CheckUniform(u, nameof(u))));

    /// <inheritdoc/>
    public void Transform(ReadOnlySpan<double> points, Span<T> into) => SpanTransform.Run(program.Bytes, points, into);

    /// <inheritdoc/>
    public unsafe T Quantile(double p)
    {
        try
        {
            return DrawTypes.Saturate<T>(queries.Value.Quantile(Arguments.Probability(p, nameof(p)), (double*)null));
        }
        catch (FaultException fault)
        {
            throw new LawException(fault.Finding);
        }
    }

    /// <inheritdoc/>
    public double Cdf(double x) => Answer(Question.Cdf, x);

    /// <inheritdoc/>
    public double Survival(double x) => Answer(Question.Survival, x);

    /// <inheritdoc/>
    public double Density(double x) => Answer(Question.Density, x);

    /// <inheritdoc/>
    public double Probability(double x) => Answer(Question.Probability, x);

    /// <summary>Returns the logarithm of the density, also where the density underflows.</summary>
    public double LogDensity(double x) => Answer(Question.LogDensity, x);

    /// <summary>Returns the logarithm of P(X = x), also where that underflows.</summary>
    public double LogProbability(double x) => Answer(Question.LogProbability, x);

    /// <summary>Returns text that parses to the same law. A law made from C# code has none, and is only described.</summary>
    public override string ToString() => text.Value ?? FormattableString.Invariant($"a law with no text, from {Minimum} to {Maximum}");

    /// <summary>Returns the text for a serializer, which must not store a description that it could never read back.</summary>
    internal string RequireText() => text.Value ?? throw new NotSupportedException(
        "This sampler cannot be stored, because no law expression says it. It comes from C# code, or from a model with too large a table.");

    private unsafe double Answer(Question question, double x)
    {
        try
        {
            return queries.Value.Answer(question, Arguments.Number(x, nameof(x)), null);
        }
        catch (FaultException fault)
        {
            // A density in C# code may be wrong at a point that was not sampled.
            throw new LawException(fault.Finding);
        }
    }
}
