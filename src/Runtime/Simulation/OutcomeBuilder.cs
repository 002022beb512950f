namespace Variates;

/// <summary>Turns the values of blocks 0, 1, 2 and so on into an outcome. Their order is fixed, and so are the outcome's bits.</summary>
internal sealed class OutcomeBuilder(BlockPlan plan)
{
    private readonly Tally tally = new(plan);
    private readonly RankSketch sketch = new();

    public long Blocks => tally.Blocks;

    public Estimate Mean => tally.Estimate();

    /// <summary>Adds the next block, and returns whether later ones are still wanted.</summary>
    public bool Add(ReadOnlySpan<double> values)
    {
        // These are the batches of an expectation, so that both give one mean.
        const int Batch = BlockDraws<double>.BatchSize;
        Moments moments = default;
        for (int start = 0; start < values.Length; start += Batch)
        {
            moments += Moments.Of(values.Slice(start, Math.Min(Batch, values.Length - start)));
        }

        sketch.Add(values);
        return tally.Add(moments);
    }

    public Outcome Build() => new(Mean, sketch.Summarize());
}
