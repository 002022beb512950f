namespace Variates.Compiler.Programs;

/// <summary>Where a search finds its parameters, its guide and its thresholds, from the start of its data.</summary>
internal static class SearchLayout
{
    /// <summary>A search ends by comparing with this many thresholds at once.</summary>
    public const int LastWindow = 8;

    // In doubles.
    public const int Low = 0;
    public const int High = 1;
    public const int Left = 2;
    public const int Right = 3;
    public const int Sizes = 4;
    public const int Guide = 6;

    // In 32-bit integers, from Sizes.
    public const int Shift = 0;
    public const int Buckets = 1;
    public const int Window = 2;
    public const int Thresholds = 3;
}
