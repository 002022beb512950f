using System.ComponentModel;

namespace Variates.CompilerServices;

/// <summary>Turns a law into a sequence of draws. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Sequences
{
    /// <summary>Returns an endless sequence that takes each draw only when it is asked for.</summary>
    public static IEnumerable<T> Endless<TLaw, T>(TLaw law, Random random) where TLaw : IDistribution<T>
    {
        // Outside the iterator, so that a null argument is refused at the call.
        return Draws(law, new SystemRandomSource(random));

        static IEnumerable<T> Draws(TLaw law, SystemRandomSource source)
        {
            while (true)
            {
                yield return law.Sample(ref source);
            }
        }
    }
}
