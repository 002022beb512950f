using Microsoft.CodeAnalysis.CSharp;
using Variates.Compiler.Normals;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Normals;

/// <summary>A checked normal vector. Valid or not, its <paramref name="Model"/> has the types of its members.</summary>
/// <param name="Model">The components, and the fault if there is one.</param>
/// <param name="Mean">The mean of each component.</param>
/// <param name="Root">Null for an invalid covariance matrix.</param>
internal sealed record NormalModel(Model Model, double[] Mean, CovarianceRoot? Root)
{
    /// <summary>A draw is a tuple, and some members take an argument for each component.</summary>
    private const int MostDimensions = 128;

    /// <summary>The site of a finding about the mean. One about the covariance matrix has the argument <see cref="Argument.None"/>.</summary>
    public const Argument MeanArgument = Argument.Value;

    /// <summary>The site of a finding about the names.</summary>
    public const Argument NamesArgument = Argument.Position;

    public static NormalModel Plan(NormalDeclaration declaration, CancellationToken cancellation)
    {
        int n = declaration.Names.Count > 0 ? declaration.Names.Count
            : declaration.Mean.Count > 0 ? declaration.Mean.Count
            : (int)Math.Round(Math.Sqrt(declaration.Covariance.Count));
        var line = new Support(ValueKind.Double, new[] { Extent.Between(double.NegativeInfinity, double.PositiveInfinity) });
        var model = new Model(new Declaration(declaration.Shape) { IsVector = true })
        {
            // A region gives the members the signatures of a joint law: one uniform for each component.
            Spec = new() { Regions = new[] { new RegionSpec(0, "", false, default) } },
            Variables = [.. Enumerable.Range(0, Math.Min(Math.Max(n, 2), MostDimensions)).Select(index =>
                new Variable(declaration.Names.ElementAtOrDefault(index) ?? "Item" + Numeral.Of(index + 1), DrawType.Double, line))],
        };
        model = model.Refused(declaration.Shape.Obstacle);
        model = declaration.HasCompilerError
            ? model with { Failure = model.Failure ?? $"An attribute of the model '{model.Name}' does not compile." }
            : model.Refused(Check(declaration, n)).Refused(MemberPlan.Clash(model));

        double[] mean = declaration.Mean.Count > 0 ? [.. declaration.Mean] : new double[n];
        try
        {
            return new(model, mean, model.Failure is null ? CovarianceRoot.Of(declaration.Covariance, n, cancellation) : null);
        }
        catch (FaultException fault)
        {
            return new(model.Refused(fault.Finding with { Site = fault.Finding.Site with { Attribute = 0 } }), mean, null);
        }
    }

    private static Finding? Check(NormalDeclaration declaration, int n)
    {
        (_, EquatableArray<string> names, EquatableArray<double> mean, EquatableArray<double> covariance) = declaration;
        int First<T>(EquatableArray<T> items, Func<T, int, bool> isBad) => items.Select(isBad).ToList().IndexOf(true);
        Finding Malformed(Argument argument, int element, FormattableString message) => new(Fault.Malformed, new(0, argument, element), FormattableString.Invariant(message));

        if (declaration.IsAlsoAnotherModel)
        {
            return new(Fault.Declaration, Site.Model, "[MultivariateNormal] gives the whole law, so the class can have no other attribute of a model. Remove those.");
        }

        if (n > MostDimensions)
        {
            return new(Fault.Limit, Site.Model, FormattableString.Invariant($"A declared normal vector has at most {MostDimensions} components, and this has {n}. Create a MultivariateNormal at run time."));
        }

        return covariance.Count == 0 ? Malformed(Argument.None, -1, $"The covariance matrix is missing. Give it row by row, as in Covariance = new[] {{ 1, 0.5, 0.5, 2 }}.")
            : n < 2 ? Malformed(NamesArgument, -1, $"A vector has at least two components. For one, write [Piecewise(Family = \"normal(0, 1)\")].")
            : mean.Count > 0 && mean.Count != n ? Malformed(MeanArgument, -1, $"There are {n} names, but the mean has {mean.Count} components.")
            : covariance.Count != n * n ? Malformed(Argument.None, -1, $"The covariance matrix of {n} components has {n * n} entries, row by row, but there are {covariance.Count}.")
            : First(mean, (value, _) => double.IsNaN(value) || double.IsInfinity(value)) is >= 0 and int infinite ? Malformed(MeanArgument, infinite, $"Component {infinite} of the mean is not finite.")
            : First(names, (name, index) => !SyntaxFacts.IsValidIdentifier(name) || names.Take(index).Contains(name)) is >= 0 and int bad
                ? Malformed(NamesArgument, bad, $"'{names[bad]}' cannot name a component: each name must be a C# identifier, and differ from the others.")
            : null;
    }
}
