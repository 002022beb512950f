namespace Variates;

/// <summary>A trial threw the <see cref="Exception.InnerException"/>. The first such trial is reported, on any number of threads.</summary>
public sealed class TrialException : Exception
{
    internal TrialException(long index, string replay, Exception cause)
        : base(FormattableString.Invariant($"Trial {index} threw {cause.GetType().Name}: {cause.Message} {replay}"), cause) =>
        Index = index;

    /// <summary>The number of the trial, from 0.</summary>
    public long Index { get; }
}
