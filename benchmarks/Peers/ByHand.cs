using System.Runtime.CompilerServices;
using MathNet.Numerics.RootFinding;

namespace Variates.Benchmarks;

/// <summary>The ions by Bogdan's equations 10-18 and 10-19, as a programmer would write them.</summary>
internal readonly struct IonByHand : ISampler<(double, double)>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double, double) Sample(ref Xoshiro256PlusPlus rng)
    {
        double first = Uniform.FromBits(rng.NextUInt64()), second = Uniform.FromBits(rng.NextUInt64());
        double energy = first < 0.5 ? -2 : (2 * first) - 1;
        return (energy, -Math.Log(1 - second) / (energy <= 0 ? 2 : energy));
    }
}

/// <summary>The beam, with Kepler's equation solved for each draw by Math.NET's Brent solver.</summary>
internal readonly struct BeamByBrent : ISampler<(double, double)>
{
    public (double, double) Sample(ref Xoshiro256PlusPlus rng)
    {
        double r = Math.Sqrt(Uniform.FromBits(rng.NextUInt64())), target = Math.Tau * Uniform.FromBits(rng.NextUInt64());
        return (r, Brent.FindRoot(angle => angle + (r * Math.Sin(angle)) - target, 0, Math.Tau, accuracy: 1e-10));
    }
}
