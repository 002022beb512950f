using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Variates.Compiler.Declarations;
using Variates.Compiler.Expressions;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates;

/// <summary>Makes samplers while the program runs, with the compiler and the checks that a model gets at build time.</summary>
public static partial class Sampler
{
    /// <summary>Compiles a law expression such as <c>"gamma(2, scale: tau)"</c>. It takes milliseconds, so keep the result.</summary>
    /// <param name="text">The law, as the <c>Family</c> of a piece would give it.</param>
    /// <param name="values">The numbers that the text names.</param>
    /// <exception cref="LawException">The text is no valid law.</exception>
    public static Sampler<double> Parse(string text, params (string Name, double Value)[] values) => Parse<double>(text, values);

    /// <summary>Compiles a law expression, unless it is cancelled first.</summary>
    /// <param name="text">The law, as the <c>Family</c> of a piece would give it.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <param name="values">The numbers that the text names.</param>
    /// <exception cref="LawException">The text is no valid law.</exception>
    public static Sampler<double> Parse(string text, CancellationToken cancellationToken, params (string Name, double Value)[] values) =>
        Parse<double>(text, cancellationToken, values);

    /// <summary>Compiles a law expression to a stated accuracy, unless it is cancelled first.</summary>
    /// <param name="text">The law, as the <c>Family</c> of a piece would give it.</param>
    /// <param name="tolerance">The error allowed in u, from 1e-13 to 1e-3, as for a model's <c>Tolerance</c>.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <param name="values">The numbers that the text names.</param>
    /// <exception cref="LawException">The text is no valid law.</exception>
    public static Sampler<double> Parse(
        string text, double tolerance, CancellationToken cancellationToken, params (string Name, double Value)[] values) =>
        Parse<double>(text, tolerance, cancellationToken, values);

    /// <inheritdoc cref="Parse(string, ValueTuple{string, double}[])"/>
    /// <typeparam name="T">A draw: <see cref="double"/>, <see cref="float"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
    public static Sampler<T> Parse<T>(string text, params (string Name, double Value)[] values)
        where T : unmanaged => Parse<T>(text, CancellationToken.None, values);

    /// <inheritdoc cref="Parse(string, CancellationToken, ValueTuple{string, double}[])"/>
    /// <typeparam name="T">A draw: <see cref="double"/>, <see cref="float"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
    public static Sampler<T> Parse<T>(string text, CancellationToken cancellationToken, params (string Name, double Value)[] values)
        where T : unmanaged => Compile<T>(SpecOf<T>(text, values), cancellationToken);

    /// <inheritdoc cref="Parse(string, double, CancellationToken, ValueTuple{string, double}[])"/>
    /// <typeparam name="T">A draw: <see cref="double"/>, <see cref="float"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
    public static Sampler<T> Parse<T>(
        string text, double tolerance, CancellationToken cancellationToken, params (string Name, double Value)[] values)
        where T : unmanaged => Compile<T>(SpecOf<T>(text, values) with { StatedTolerance = tolerance }, cancellationToken);

    /// <summary>Compiles a law expression, and returns false if it is null or no valid law. <c>Parse</c> says what is wrong.</summary>
    /// <typeparam name="T">A draw: <see cref="double"/>, <see cref="float"/>, <see cref="int"/> or <see cref="long"/>.</typeparam>
    public static bool TryParse<T>([NotNullWhen(true)] string? text, [NotNullWhen(true)] out Sampler<T>? sampler)
        where T : unmanaged
    {
        try
        {
            sampler = text is null ? null : Parse<T>(text);
        }
        catch (LawException)
        {
            sampler = null;
        }

        return sampler is not null;
    }

    /// <inheritdoc cref="TryParse{T}"/>
    public static bool TryParse([NotNullWhen(true)] string? text, [NotNullWhen(true)] out Sampler<double>? sampler) =>
        TryParse<double>(text, out sampler);

    /// <summary>Runs a part of the compiler, and gives a fault that it finds to the caller as a <see cref="LawException"/>.</summary>
    internal static TResult Checked<TResult>(Func<TResult> compile)
    {
        try
        {
            return compile();
        }
        catch (FaultException fault)
        {
            throw new LawException(fault.Finding);
        }
    }

    private static Sampler<T> Compile<T>(ModelSpec spec, CancellationToken cancellation)
        where T : unmanaged
    {
        CompiledModel model = ModelCompiler.Compile(spec, cancellation);
        return model.Findings.FirstOrDefault(finding => finding.IsError) is { } error
            ? throw new LawException(error)
            : new(model, () => new(spec), () => LawText.InlineLaw(spec.Pieces[0].Family!, DeclarationReader.ConstantsOf(spec)));
    }

    private static ModelSpec SpecOf<T>(string text, (string Name, double Value)[] values)
    {
        _ = text ?? throw new ArgumentNullException(nameof(text));
        var names = new HashSet<string>();
        foreach ((string name, _) in values ?? throw new ArgumentNullException(nameof(values)))
        {
            if (string.IsNullOrWhiteSpace(name) || !names.Add(name))
            {
                throw new ArgumentException($"Each value needs a name of its own, but '{name}' is empty or given twice.", nameof(values));
            }
        }

        ConstantSpec[] constants = Array.ConvertAll(values, each => new ConstantSpec(each.Name, Numeral(each.Value)));
        return LawTextSpec.Of(text, DrawTypes.KindOf<T>(), constants);
    }

    /// <summary>The shortest decimal that gives the value, as the generator writes a constant.</summary>
    private static string Numeral(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : value.ToString("R", CultureInfo.InvariantCulture);
}
