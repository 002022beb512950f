using Orleans.Concurrency;

namespace Variates.Samples.Cluster;

/// <summary>Runs one block of an expectation or of a simulation.</summary>
internal interface IBlockGrain : IGrainWithGuidKey
{
    Task<BlockResult> Run(long draws, long seed, int blockSize, long block);

    Task<double[]> Simulate(long draws, long seed, int blockSize, long block);
}

/// <summary>A block's moments as they cross the network, and the process that computed them.</summary>
[GenerateSerializer]
internal sealed record BlockResult(int Process, long Count, double Mean, double SumOfSquares, double Minimum, double Maximum)
{
    public Moments ToMoments() => new(Count, Mean, SumOfSquares, Minimum, Maximum);
}

/// <summary>A block depends on its number alone, so the grain has no state and any silo will do.</summary>
[StatelessWorker]
internal sealed class BlockGrain : Grain, IBlockGrain
{
    public Task<BlockResult> Run(long draws, long seed, int blockSize, long block)
    {
        Moments moments = MonteCarlo.RunBlock(Beam.Law, default(Abscissa), new(draws, seed) { BlockSize = blockSize }, block);
        return Task.FromResult(
            new BlockResult(Environment.ProcessId, moments.Count, moments.Mean, moments.SumOfSquares, moments.Minimum, moments.Maximum));
    }

    public Task<double[]> Simulate(long draws, long seed, int blockSize, long block) =>
        Task.FromResult(MonteCarlo.SimulateBlock(Burst.Farthest, new(draws, seed) { BlockSize = blockSize }, block));
}
