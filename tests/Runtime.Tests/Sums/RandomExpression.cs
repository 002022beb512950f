using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Variates.Runtime.Tests.Sums;

/// <summary>A law expression, and code that draws from it by drawing its parts with Math.NET.</summary>
internal sealed record RandomExpression(string Text, Func<Random, double> Draw)
{
    /// <summary>One operation, whose first operand is an expression of one less depth.</summary>
    public static RandomExpression Of(Random choices, int depth)
    {
        if (depth == 0)
        {
            return choices.Next(3) == 0 ? WithAtoms(choices) : Continuous(choices);
        }

        RandomExpression a = Of(choices, depth - 1), b = Of(choices, 0), divisor = Continuous(choices), count = Count(choices);
        int copies = choices.Next(2, 6), rank = choices.Next(1, copies + 1);
        IEnumerable<double> Copies(Random random, double n) => Enumerable.Range(0, (int)n).Select(_ => a.Draw(random));
        return choices.Next(9) switch
        {
            0 => new($"({a.Text} + {b.Text})", random => a.Draw(random) + b.Draw(random)),
            1 => new($"({a.Text} - {b.Text})", random => a.Draw(random) - b.Draw(random)),
            2 => new($"({a.Text} * {b.Text})", random => a.Draw(random) * b.Draw(random)),
            3 => new($"({a.Text} / {divisor.Text})", random => a.Draw(random) / divisor.Draw(random)),
            4 => new($"min({a.Text}, {b.Text})", random => Math.Min(a.Draw(random), b.Draw(random))),
            5 => new($"max({a.Text}, {b.Text})", random => Math.Max(a.Draw(random), b.Draw(random))),
            6 => new(Invariant($"sum({copies}, {a.Text})"), random => Copies(random, copies).Sum()),
            7 => new($"sum({count.Text}, {a.Text})", random => Copies(random, count.Draw(random)).Sum()),
            _ => new(Invariant($"order({rank}, {copies}, {a.Text})"), random => Copies(random, copies).Order().ElementAt(rank - 1)),
        };
    }

    /// <summary>The shapes give poles and tails with no mean, and the scales span four orders.</summary>
    private static RandomExpression Continuous(Random choices)
    {
        double shape = choices.Next(3, 30) / 10.0, scale = Math.Pow(10, choices.Next(-2, 3));
        return choices.Next(6) switch
        {
            0 => new(Invariant($"normal({shape}, {scale})"), random => Normal.Sample(random, shape, scale)),
            1 => new(Invariant($"uniform(-{scale}, {shape})"), random => ContinuousUniform.Sample(random, -scale, shape)),
            2 => new(Invariant($"gamma({shape}, {scale})"), random => Gamma.Sample(random, shape, scale)),
            3 => new(Invariant($"lognormal(0, {shape})"), random => LogNormal.Sample(random, 0, shape)),
            4 => new(Invariant($"pareto({scale}, {shape})"), random => Pareto.Sample(random, scale, shape)),
            _ => new(Invariant($"cauchy({shape}, {scale})"), random => Cauchy.Sample(random, shape, scale)),
        };
    }

    private static RandomExpression WithAtoms(Random choices)
    {
        RandomExpression rest = Continuous(choices);
        return choices.Next(2) == 0
            ? Count(choices)
            : new($"mixture(0.25: 1.5, 0.75: {rest.Text})", random => random.NextDouble() < 0.25 ? 1.5 : rest.Draw(random));
    }

    private static RandomExpression Count(Random choices)
    {
        int size = choices.Next(2, 7);
        return choices.Next(3) switch
        {
            0 => new(Invariant($"poisson({size} / 2)"), random => Poisson.Sample(random, size / 2.0)),
            1 => new(Invariant($"binomial(0.3, {size})"), random => Binomial.Sample(random, 0.3, size)),
            _ => new(Invariant($"discreteuniform(1, {size})"), random => DiscreteUniform.Sample(random, 1, size)),
        };
    }
}
