using System.Reflection;
using System.Runtime.CompilerServices;

namespace Variates.Model.Tests.Machine;

/// <summary>One caller of each sampler, for the JIT to disassemble.</summary>
internal static class Probes
{
    public static double OfNormal(ref Xoshiro256PlusPlus rng) => Gauss.Sample(ref rng);

    public static double OfExample31(ref Xoshiro256PlusPlus rng) => Example31.Sample(ref rng);

    public static int OfDie(ref Xoshiro256PlusPlus rng) => Die.Sample(ref rng);

    public static int OfPoisson(ref Xoshiro256PlusPlus rng) => Arrivals.Sample(ref rng);

    public static (double, double) OfIon(ref Xoshiro256PlusPlus rng) => Ion.Sample(ref rng);

    public static (double, double) OfBeam(ref Xoshiro256PlusPlus rng) => Beam.Sample(ref rng);

    public static (double, double, double) OfCorrelatedNormals(ref Xoshiro256PlusPlus rng) => Returns.Sample(ref rng);

    public static (double, double) OfGaussianCopula(ref Xoshiro256PlusPlus rng) => GaussianPair.Sample(ref rng);

    public static (double, double) OfGumbelCopula(ref Xoshiro256PlusPlus rng) => GumbelPair.Sample(ref rng);

    /// <summary>The control: a rejection loop, which the test must notice.</summary>
    public static double OfRejection(ref Xoshiro256PlusPlus rng)
    {
        double x;
        do
        {
            x = Gauss.Sample(ref rng);
        }
        while (x < 0);
        return x;
    }

    /// <summary>Compiles each probe once the tables are loaded, as tiered compilation does for a hot method.</summary>
    public static void CompileAll()
    {
        IEnumerable<Type> types = typeof(Probes).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(Gauss).Namespace && !type.ContainsGenericParameters);
        IEnumerable<Type> ofLibrary = typeof(Uniform).Assembly.GetTypes()
            .Where(type => type.FullName!.StartsWith("Variates.StandardNormal+", StringComparison.Ordinal));
        foreach (Type type in types.Concat(ofLibrary))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }

        foreach (MethodInfo probe in typeof(Probes).GetMethods().Where(method => method.Name.StartsWith("Of", StringComparison.Ordinal)))
        {
            RuntimeHelpers.PrepareMethod(probe.MethodHandle);
        }
    }
}
