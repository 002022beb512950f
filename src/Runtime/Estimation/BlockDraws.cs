using System.Buffers;
using System.Runtime.CompilerServices;

namespace Variates;

/// <summary>The draws of one block, a batch at a time. They depend on the plan and the block's number alone.</summary>
internal ref struct BlockDraws<T>
{
    /// <summary>Small enough that draws and values stay in the first-level cache. Even, so that no antithetic pair is split.</summary>
    public const int BatchSize = 1024;

    private readonly IDistribution<T> _law;
    private readonly PointSet? _pointSet;
    private readonly double[]? _points;
    private readonly T[] _draws;
    private readonly long _end;
    private readonly CancellationToken _cancellation;
    private Philox4x32 _source;
    private long _next;

    public BlockDraws(IDistribution<T> law, BlockPlan plan, long block, CancellationToken cancellation)
    {
        long count = plan.DrawsIn(block);
        _law = law;
        _cancellation = cancellation;
        _source = new Philox4x32(plan.Seed, block);
        _next = block * plan.BlockSize;
        _end = _next + count;
        _pointSet = plan.Sampling switch
        {
            Sampling.Antithetic => new AntitheticPoints(law.Dimension, _source),
            Sampling.LatinHypercube => new LatinHypercubePoints(law.Dimension, count, _source),
            Sampling.Sobol => new SobolPoints(law.Dimension, count, _source),
            _ => null,
        };
        _points = _pointSet is null ? null : ArrayPool<double>.Shared.Rent(BatchSize * law.Dimension);
        _draws = ArrayPool<T>.Shared.Rent(BatchSize);
    }

    public ReadOnlySpan<T> Batch { get; private set; }

    public bool MoveNext()
    {
        if (_next == _end)
        {
            return false;
        }

        _cancellation.ThrowIfCancellationRequested();
        Span<T> batch = _draws.AsSpan(0, (int)Math.Min(BatchSize, _end - _next));
        if (_pointSet is null)
        {
            _law.Fill(ref _source, batch);
        }
        else
        {
            Span<double> points = _points.AsSpan(0, batch.Length * _law.Dimension);
            _pointSet.Fill(points);
            _law.Transform(points, batch);
        }

        _next += batch.Length;
        Batch = batch;
        return true;
    }

    /// <summary>Throws if the function's value at draw <paramref name="i"/> of the batch is not finite.</summary>
    public readonly void CheckValue(int i, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new NonFiniteValueException(value, Batch[i], _next - Batch.Length + i);
        }
    }

    public readonly void Dispose()
    {
        ArrayPool<T>.Shared.Return(_draws, RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        if (_points is not null)
        {
            ArrayPool<double>.Shared.Return(_points);
        }
    }
}
