namespace Variates;

/// <summary>How the components of a <see cref="VectorSampler{T}"/> follow from its uniforms, for a block of draws at a time.</summary>
/// <param name="uniforms">The uniforms that a draw takes.</param>
/// <param name="components">The numbers in a draw.</param>
/// <param name="columns">The doubles of working space for each draw, its uniforms included.</param>
internal abstract class VectorRecursion<T>(int uniforms, int components, int columns)
    where T : unmanaged
{
    public int Uniforms => uniforms;

    public int Components => components;

    public int Columns => columns;

    /// <summary>Writes the draws of one block, one after another. It must not allocate.</summary>
    /// <param name="space">Columns of <paramref name="count"/> doubles. The first hold the uniforms, and all may be overwritten.</param>
    /// <param name="count">The draws in the block, at most 256.</param>
    /// <param name="into">Room for just those draws.</param>
    public abstract void Run(Span<double> space, int count, Span<T> into);

    /// <summary>Writes one component of each draw.</summary>
    protected void Scatter(ReadOnlySpan<T> column, int component, Span<T> into)
    {
        for (int draw = 0; draw < column.Length; draw++)
        {
            into[(draw * components) + component] = column[draw];
        }
    }
}
