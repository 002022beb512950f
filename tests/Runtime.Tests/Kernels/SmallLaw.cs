using Variates.Compiler.Laws;
using Variates.Compiler.Numerics;

namespace Variates.Runtime.Tests.Kernels;

/// <summary>A law made of parts with known quantile functions, each given the shares of the part below and above the point.</summary>
internal sealed class SmallLaw : IInvertible
{
    private readonly Part[] parts;

    public SmallLaw(params Part[] parts)
    {
        this.parts = parts;
        Wide[] below = new Wide[parts.Length + 1], above = new Wide[parts.Length + 1];
        for (int i = 0; i < parts.Length; i++)
        {
            below[i + 1] = below[i] + parts[i].Weight;
            above[^(i + 2)] = above[^(i + 1)] + parts[^(i + 1)].Weight;
        }

        Wide total = below[^1];
        Stretches =
        [
            .. parts.Select(
                (part, i) => new Stretch(
                    part.Kind, below[i] / total, part.Weight / total, above[i + 1] / total, part.From, part.To) { Valleys = part.Valleys }),
        ];
    }

    public IReadOnlyList<Stretch> Stretches { get; }

    public bool Floored { get; init; }

    public static Part Atom(double weight, double x) => new(StretchKind.Atom, weight, x, x, (_, _) => x);

    public static Part Line(double weight, double from, double to) =>
        new(StretchKind.Line, weight, from, to, (p, q) => (q * from) + (p * to));

    public static Part Curve(double weight, double from, double to, Func<Wide, Wide, Wide> quantile) =>
        new(StretchKind.Curve, weight, from, to, quantile);

    public Wide Quantile(int stretch, Wide tail, bool upper)
    {
        Stretch s = Stretches[stretch];
        Wide near = (tail - (upper ? s.Above : s.Below)) / s.Mass;
        (Wide p, Wide q) = upper ? (1 - near, near) : (near, 1 - near);
        return p.Sign <= 0 ? s.From : q.Sign <= 0 ? s.To : parts[stretch].Quantile(p, q);
    }

    /// <summary>Returns G(u + shift * min(u, 1 - u)), floored if the law is.</summary>
    public double At(double u, double shift)
    {
        bool upper = u > 0.5;
        Wide tail = upper ? (1 - u) * (Wide.One - shift) : u * (Wide.One + shift);
        int low = 0, high = parts.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = (upper ? tail <= Stretches[middle].Above : tail >= Stretches[middle + 1].Below)
                ? (middle + 1, high)
                : (low, middle);
        }

        Wide x = Quantile(low, tail, upper);
        return (double)(Floored && parts[low].Kind != StretchKind.Atom ? Wide.Floor(x) : x);
    }

    internal sealed record Part(StretchKind Kind, double Weight, double From, double To, Func<Wide, Wide, Wide> Quantile)
    {
        public Wide[]? Valleys { get; init; }
    }
}
