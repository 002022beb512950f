namespace Variates;

/// <summary>
/// A trial, or a function whose expectation was wanted, returned NaN or an infinity. The first such draw is reported, on any
/// number of threads.
/// </summary>
public sealed class NonFiniteValueException : ArithmeticException
{
    internal NonFiniteValueException(double value, object? draw, long index)
        : base(FormattableString.Invariant($"The function returned {value} for the draw {DrawText.Of(draw)}, number {index} of the run."))
    {
        (Value, Draw, Index) = (value, draw, index);
    }

    private NonFiniteValueException(string message, double value, long index)
        : base(message) => (Value, Index) = (value, index);

    /// <summary>What the function returned.</summary>
    public double Value { get; }

    /// <summary>The function's argument; null for a trial.</summary>
    public object? Draw { get; }

    /// <summary>The position of the draw in the run, from 0.</summary>
    public long Index { get; }

    internal static NonFiniteValueException OfTrial(double value, long index, string replay) =>
        new(FormattableString.Invariant($"Trial {index} returned {value}. {replay}"), value, index);
}
