using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Variates.Benchmarks;

/// <summary>Ten gamma variables under each copula. The Gaussian one runs against Math.NET's normal, Cholesky, CDF and InvCDF.</summary>
internal sealed partial class CopulaGroup : Group
{
    private const int Parts = 10;
    private const int Draws = 1000;

    /// <summary>Math.NET's inverse is slow enough that a few vectors fill its turn.</summary>
    private const int PeerDraws = 20;
    private const double Shape = 2.5, Rho = 0.4;

    public override string Name => "copulas";

    public override string Measure()
    {
        Workload peer = Peer();
        (string Copula, Workload Ours, Workload? Peer)[] rows =
        [
            ("gaussian", Filling(Gaussian.Law, Gaussian.Sample(new Random(1))), peer),
            ("t(4)", Filling(Student.Law, Student.Sample(new Random(1))), null),
            ("clayton(2)", Filling(Clayton.Law, Clayton.Sample(new Random(1))), null),
            ("gumbel(1.5)", Filling(Gumbel.Law, Gumbel.Sample(new Random(1))), null),
            ("frank(5)", Filling(Frank.Law, Frank.Sample(new Random(1))), null),
        ];
        Workload.Measure(rows.Select(row => row.Ours).Append(peer));
        return Table(
            ["Ten gamma parts", "`Fill`, ns a vector", "Math.NET", "Speed", "Bytes"],
            rows.Select(
                row => (string[])[$"`{row.Copula}`", $"{row.Ours}", $"{row.Peer}", row.Ours.Against(row.Peer), $"{row.Ours.Bytes}"]));
    }

    private static Workload Filling<TLaw, T>(TLaw law, T example) where TLaw : IDistribution<T>
    {
        var rng = new Xoshiro256PlusPlusX8(1);
        T[] draws = [.. Enumerable.Repeat(example, Draws)];
        return new(Draws, () => law.Fill(ref rng, draws));
    }

    private static Workload Peer()
    {
        double[][] factor = Matrix<double>.Build.Dense(Parts, Parts, (i, j) => i == j ? 1 : Rho).Cholesky().Factor.ToRowArrays();
        var random = new MathNet.Numerics.Random.Xoshiro256StarStar(1, threadSafe: false);
        double[] normals = new double[PeerDraws * Parts], draws = new double[PeerDraws * Parts];
        return new(PeerDraws, () =>
        {
            Normal.Samples(random, normals, 0, 1);
            for (int start = 0; start < draws.Length; start += Parts)
            {
                for (int row = 0; row < Parts; row++)
                {
                    double score = 0;
                    for (int column = 0; column <= row; column++)
                    {
                        score += factor[row][column] * normals[start + column];
                    }

                    draws[start + row] = MathNet.Numerics.Distributions.Gamma.InvCDF(Shape, 1, Normal.CDF(0, 1, score));
                }
            }
        });
    }

    [Piecewise(Family = "gamma(Shape, 1)")]
    private static partial class G;

    [Joint(typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G))]
    [Copula("gaussian", Correlation = new[]
    {
        1, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1,
    })]
    private static partial class Gaussian;

    [Joint(typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G))]
    [Copula("t(4)", Correlation = new[]
    {
        1, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1, Rho,
        Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, Rho, 1,
    })]
    private static partial class Student;

    [Joint(typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G))]
    [Copula("clayton(2)")]
    private static partial class Clayton;

    [Joint(typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G))]
    [Copula("gumbel(1.5)")]
    private static partial class Gumbel;

    [Joint(typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G), typeof(G))]
    [Copula("frank(5)")]
    private static partial class Frank;
}
