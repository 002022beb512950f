namespace Variates.Benchmarks;

/// <summary>Fifty gamma laws, of shapes 1.1 to 6, whose tables compete for the cache.</summary>
internal static partial class Crowd
{
    public static IEnumerable<double> Shapes => Enumerable.Range(11, 50).Select(tenths => tenths / 10.0);

    public static Loops[] All(double[] into) =>
    [
        Loops.Of(Gamma11.Law, into), Loops.Of(Gamma12.Law, into), Loops.Of(Gamma13.Law, into), Loops.Of(Gamma14.Law, into),
        Loops.Of(Gamma15.Law, into), Loops.Of(Gamma16.Law, into), Loops.Of(Gamma17.Law, into), Loops.Of(Gamma18.Law, into),
        Loops.Of(Gamma19.Law, into), Loops.Of(Gamma20.Law, into), Loops.Of(Gamma21.Law, into), Loops.Of(Gamma22.Law, into),
        Loops.Of(Gamma23.Law, into), Loops.Of(Gamma24.Law, into), Loops.Of(Gamma25.Law, into), Loops.Of(Gamma26.Law, into),
        Loops.Of(Gamma27.Law, into), Loops.Of(Gamma28.Law, into), Loops.Of(Gamma29.Law, into), Loops.Of(Gamma30.Law, into),
        Loops.Of(Gamma31.Law, into), Loops.Of(Gamma32.Law, into), Loops.Of(Gamma33.Law, into), Loops.Of(Gamma34.Law, into),
        Loops.Of(Gamma35.Law, into), Loops.Of(Gamma36.Law, into), Loops.Of(Gamma37.Law, into), Loops.Of(Gamma38.Law, into),
        Loops.Of(Gamma39.Law, into), Loops.Of(Gamma40.Law, into), Loops.Of(Gamma41.Law, into), Loops.Of(Gamma42.Law, into),
        Loops.Of(Gamma43.Law, into), Loops.Of(Gamma44.Law, into), Loops.Of(Gamma45.Law, into), Loops.Of(Gamma46.Law, into),
        Loops.Of(Gamma47.Law, into), Loops.Of(Gamma48.Law, into), Loops.Of(Gamma49.Law, into), Loops.Of(Gamma50.Law, into),
        Loops.Of(Gamma51.Law, into), Loops.Of(Gamma52.Law, into), Loops.Of(Gamma53.Law, into), Loops.Of(Gamma54.Law, into),
        Loops.Of(Gamma55.Law, into), Loops.Of(Gamma56.Law, into), Loops.Of(Gamma57.Law, into), Loops.Of(Gamma58.Law, into),
        Loops.Of(Gamma59.Law, into), Loops.Of(Gamma60.Law, into),
    ];

    [Piecewise(Family = "gamma(1.1, 1)")]
    private sealed partial class Gamma11;

    [Piecewise(Family = "gamma(1.2, 1)")]
    private sealed partial class Gamma12;

    [Piecewise(Family = "gamma(1.3, 1)")]
    private sealed partial class Gamma13;

    [Piecewise(Family = "gamma(1.4, 1)")]
    private sealed partial class Gamma14;

    [Piecewise(Family = "gamma(1.5, 1)")]
    private sealed partial class Gamma15;

    [Piecewise(Family = "gamma(1.6, 1)")]
    private sealed partial class Gamma16;

    [Piecewise(Family = "gamma(1.7, 1)")]
    private sealed partial class Gamma17;

    [Piecewise(Family = "gamma(1.8, 1)")]
    private sealed partial class Gamma18;

    [Piecewise(Family = "gamma(1.9, 1)")]
    private sealed partial class Gamma19;

    [Piecewise(Family = "gamma(2, 1)")]
    private sealed partial class Gamma20;

    [Piecewise(Family = "gamma(2.1, 1)")]
    private sealed partial class Gamma21;

    [Piecewise(Family = "gamma(2.2, 1)")]
    private sealed partial class Gamma22;

    [Piecewise(Family = "gamma(2.3, 1)")]
    private sealed partial class Gamma23;

    [Piecewise(Family = "gamma(2.4, 1)")]
    private sealed partial class Gamma24;

    [Piecewise(Family = "gamma(2.5, 1)")]
    private sealed partial class Gamma25;

    [Piecewise(Family = "gamma(2.6, 1)")]
    private sealed partial class Gamma26;

    [Piecewise(Family = "gamma(2.7, 1)")]
    private sealed partial class Gamma27;

    [Piecewise(Family = "gamma(2.8, 1)")]
    private sealed partial class Gamma28;

    [Piecewise(Family = "gamma(2.9, 1)")]
    private sealed partial class Gamma29;

    [Piecewise(Family = "gamma(3, 1)")]
    private sealed partial class Gamma30;

    [Piecewise(Family = "gamma(3.1, 1)")]
    private sealed partial class Gamma31;

    [Piecewise(Family = "gamma(3.2, 1)")]
    private sealed partial class Gamma32;

    [Piecewise(Family = "gamma(3.3, 1)")]
    private sealed partial class Gamma33;

    [Piecewise(Family = "gamma(3.4, 1)")]
    private sealed partial class Gamma34;

    [Piecewise(Family = "gamma(3.5, 1)")]
    private sealed partial class Gamma35;

    [Piecewise(Family = "gamma(3.6, 1)")]
    private sealed partial class Gamma36;

    [Piecewise(Family = "gamma(3.7, 1)")]
    private sealed partial class Gamma37;

    [Piecewise(Family = "gamma(3.8, 1)")]
    private sealed partial class Gamma38;

    [Piecewise(Family = "gamma(3.9, 1)")]
    private sealed partial class Gamma39;

    [Piecewise(Family = "gamma(4, 1)")]
    private sealed partial class Gamma40;

    [Piecewise(Family = "gamma(4.1, 1)")]
    private sealed partial class Gamma41;

    [Piecewise(Family = "gamma(4.2, 1)")]
    private sealed partial class Gamma42;

    [Piecewise(Family = "gamma(4.3, 1)")]
    private sealed partial class Gamma43;

    [Piecewise(Family = "gamma(4.4, 1)")]
    private sealed partial class Gamma44;

    [Piecewise(Family = "gamma(4.5, 1)")]
    private sealed partial class Gamma45;

    [Piecewise(Family = "gamma(4.6, 1)")]
    private sealed partial class Gamma46;

    [Piecewise(Family = "gamma(4.7, 1)")]
    private sealed partial class Gamma47;

    [Piecewise(Family = "gamma(4.8, 1)")]
    private sealed partial class Gamma48;

    [Piecewise(Family = "gamma(4.9, 1)")]
    private sealed partial class Gamma49;

    [Piecewise(Family = "gamma(5, 1)")]
    private sealed partial class Gamma50;

    [Piecewise(Family = "gamma(5.1, 1)")]
    private sealed partial class Gamma51;

    [Piecewise(Family = "gamma(5.2, 1)")]
    private sealed partial class Gamma52;

    [Piecewise(Family = "gamma(5.3, 1)")]
    private sealed partial class Gamma53;

    [Piecewise(Family = "gamma(5.4, 1)")]
    private sealed partial class Gamma54;

    [Piecewise(Family = "gamma(5.5, 1)")]
    private sealed partial class Gamma55;

    [Piecewise(Family = "gamma(5.6, 1)")]
    private sealed partial class Gamma56;

    [Piecewise(Family = "gamma(5.7, 1)")]
    private sealed partial class Gamma57;

    [Piecewise(Family = "gamma(5.8, 1)")]
    private sealed partial class Gamma58;

    [Piecewise(Family = "gamma(5.9, 1)")]
    private sealed partial class Gamma59;

    [Piecewise(Family = "gamma(6, 1)")]
    private sealed partial class Gamma60;
}
