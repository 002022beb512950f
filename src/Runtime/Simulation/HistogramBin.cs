namespace Variates;

/// <summary>One bin of an outcome's histogram.</summary>
public readonly record struct HistogramBin
{
    /// <summary>The lower edge, which the bin includes.</summary>
    public double From { get; internal init; }

    /// <summary>The upper edge, which only the last bin includes.</summary>
    public double To { get; internal init; }

    /// <summary>The number of trials that fell in the bin.</summary>
    public long Count { get; internal init; }
}
