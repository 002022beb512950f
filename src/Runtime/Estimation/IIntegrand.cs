namespace Variates;

/// <summary>A function of a draw. Implemented on a struct, it is inlined into the loop that <see cref="MonteCarlo"/> runs.</summary>
/// <remarks>The struct is copied freely, so changes to its own fields do not last.</remarks>
/// <typeparam name="T">A draw.</typeparam>
public interface IIntegrand<in T>
{
    /// <summary>Returns the function's value, which must be finite.</summary>
    double Evaluate(T draw);
}
