namespace Variates;

/// <summary>A symmetric triangular law with a positive mode, cut off at 0.</summary>
internal sealed class TriangularComponent(double mode, double reach) : InvertedComponent
{
    protected override double Invert(double u)
    {
        double cut = Math.Max(0, 1 - (mode / reach));
        double below = cut * cut / 2;
        double lower = below + (u * (1 - below));
        double offset = lower < 0.5 ? Math.Sqrt(2 * lower) - 1 : 1 - Math.Sqrt(2 * (1 - u) * (1 - below));
        return Math.Max(0, mode + (reach * offset));
    }
}
