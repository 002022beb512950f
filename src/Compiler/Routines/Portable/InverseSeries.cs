// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>
/// The Taylor series of a quantile function to the fifth order, about a point where the CDF is known. One such step
/// from a guess that is good to 1% leaves an error of 1e-12, so most quantiles take a single evaluation of the CDF.
/// </summary>
internal readonly struct InverseSeries
{
    private readonly V newton;

    // The first four derivatives of minus the log density, each times that power of the Newton step.
    private readonly V first;
    private readonly V second;
    private readonly V third;
    private readonly V fourth;

    /// <summary>Sets up the series for a beta law in the log odds. A gamma law in its logarithm has x = 0, and so has the normal.</summary>
    /// <param name="newton">The probability that is missing, over the density.</param>
    /// <param name="slope">The derivative of minus the log density.</param>
    /// <param name="curvature">The derivative of the slope.</param>
    /// <param name="x">The value of the beta variable.</param>
    /// <param name="y">1 - x, or 0 for the normal law, whose curvature is constant.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InverseSeries(V newton, V slope, V curvature, V x, V y)
    {
        this.newton = newton;
        first = slope * newton;
        second = curvature * newton * newton;
        third = second * newton * (y - x);
        fourth = second * newton * newton * (((y - x) * (y - x)) - (x * y * 2.0));
    }

    /// <summary>The square of the ratio of successive terms. The step misses by about its cube, relative to the nearer tail.</summary>
    public V SquaredRatio
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (first * first) + second + (newton * newton * 0.25);
    }

    /// <summary>The sum of the series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Sum()
    {
        V square = first * first;
        V cubic = (second + (square * 2.0)) * (1.0 / 6);
        V quartic = (third + (first * ((second * 7.0) + (square * 6.0)))) * (1.0 / 24);
        V ofSquare = square * ((second * 46.0) + (square * 24.0));
        V quintic = (fourth + (first * third * 11.0) + (second * second * 7.0) + ofSquare) * (1.0 / 120);
        return newton * (Create(1.0) + (first * 0.5) + (cubic + (quartic + quintic)));
    }

    /// <summary>The sum where the series converges well, and elsewhere a bounded step of Halley's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Step()
    {
        const double Converging = 0.25, Longest = 1.5;
        V halley = newton / Greater(Create(1.0) - (first * 0.5), Create(0.5));
        V bounded = Lesser(Greater(halley, Create(-Longest)), Create(Longest));
        return ConditionalSelect(LessThan(SquaredRatio, Create(Converging)), Sum(), bounded);
    }
}
