using Microsoft.CodeAnalysis.CSharp;
using Variates.Compiler.Normals;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;
using static System.FormattableString;

namespace Variates.Generator.Planning;

/// <summary>A checked normal vector: a draw is the mean plus the root times standard normals.</summary>
internal sealed record NormalVector(double[] Mean, CovarianceRoot Root);

/// <summary>Checks a <c>[MultivariateNormal]</c> and factors its covariance matrix.</summary>
internal static class NormalPlanner
{
    /// <summary>A draw is a tuple, and some members take an argument for each component.</summary>
    private const int MostDimensions = 128;

    /// <summary>In place of an element's index: the fault is the whole array's.</summary>
    private const int WholeArray = -1;

    /// <summary>No standard normal draw is larger, because a uniform is at least 2^-53 from 0 and from 1.</summary>
    private const double GreatestStandardDraw = 8.3;

    public static Model Plan(Model model, NormalSpec spec, CancellationToken cancellation)
    {
        int n = spec.Names.Count > 0 ? spec.Names.Count
            : spec.Mean.Count > 0 ? spec.Mean.Count
            : (int)Math.Round(Math.Sqrt(spec.Covariance.Count));
        IEnumerable<Variable> named = Enumerable.Range(0, Math.Min(Math.Max(n, 2), MostDimensions))
            .Select(index => Variable.Unknown with { Name = spec.Names.ElementAtOrDefault(index) ?? "Item" + Numeral.Of(index + 1) });
        model = model.Refused(CheckSizes(spec, n) ?? CheckElements(spec)) with { Variables = [.. named] };
        if (model.Failure is not null)
        {
            return model;
        }

        try
        {
            double[] mean = spec.Mean.Count > 0 ? [.. spec.Mean] : new double[n];
            var normal = new NormalVector(mean, CovarianceRoot.Of(spec.Covariance, n, cancellation));
            Variable[] variables = [.. model.Variables.Select((each, row) => each with { Support = SupportOf(normal, row) })];
            return model with { Normal = normal, Variables = variables };
        }
        catch (FaultException fault)
        {
            return model.Refused(fault.Finding with { Site = new(spec.Attribute, Argument.Covariance, fault.Finding.Site.Element) });
        }
    }

    /// <summary>A component takes any value, but its draws reach only as far as the standard normals carry them.</summary>
    private static Support SupportOf(NormalVector normal, int row)
    {
        int n = normal.Mean.Length;
        double mean = normal.Mean[row];
        double reach = GreatestStandardDraw * Enumerable.Range(0, n).Sum(column => Math.Abs(normal.Root.Columns[(column * n) + row]));
        Extent extent = reach == 0
            ? Extent.Point(mean)
            : new(double.NegativeInfinity, double.PositiveInfinity, mean - reach, mean + reach, false);
        return new(ValueKind.Double, new[] { extent });
    }

    private static Finding? CheckSizes(NormalSpec spec, int n)
    {
        Finding Malformed(Argument argument, string message) => new(Fault.Malformed, new(spec.Attribute, argument, WholeArray), message);

        if (n > MostDimensions)
        {
            string limit = Invariant($"A declared normal vector has at most {MostDimensions} components, and this has {n}.");
            return new(Fault.Limit, new(spec.Attribute), limit + " Create a MultivariateNormal at run time.");
        }

        if (spec.Covariance.Count == 0)
        {
            return Malformed(
                Argument.Covariance, "The covariance matrix is missing. Give it row by row, as in Covariance = new[] { 1, 0.5, 0.5, 2 }.");
        }

        if (n < 2)
        {
            return Malformed(
                Argument.Position, "A vector has at least two components. For one, write [Piecewise(Family = \"normal(0, 1)\")].");
        }

        if (spec.Mean.Count > 0 && spec.Mean.Count != n)
        {
            return Malformed(Argument.Mean, Invariant($"There are {n} names, but the mean has {spec.Mean.Count} components."));
        }

        string entries = Invariant($"The covariance matrix of {n} components has {n * n} entries, row by row");
        string message = Invariant($"{entries}, but there are {spec.Covariance.Count}.");
        return spec.Covariance.Count == n * n ? null : Malformed(Argument.Covariance, message);
    }

    private static Finding? CheckElements(NormalSpec spec)
    {
        int infinite = spec.Mean.ToList().FindIndex(value => double.IsNaN(value) || double.IsInfinity(value));
        if (infinite >= 0)
        {
            return new(
                Fault.Malformed,
                new(spec.Attribute, Argument.Mean, infinite),
                Invariant($"Component {infinite} of the mean is not finite."));
        }

        var taken = new HashSet<string>();
        int unusable = spec.Names.ToList().FindIndex(name => !SyntaxFacts.IsValidIdentifier(name) || !taken.Add(name));
        return unusable < 0 ? null : new(
            Fault.Malformed,
            new(spec.Attribute, Argument.Position, unusable),
            $"'{spec.Names[unusable]}' cannot name a component: each name must be a C# identifier, and differ from the others.");
    }
}
