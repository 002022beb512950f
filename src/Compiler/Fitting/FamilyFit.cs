using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Fitting;

/// <summary>
/// Finds the member of a family that has stated facts. Every member is a standard one, shifted and stretched. The shift and the
/// stretch follow from algebra, so they may read inputs. Only the shapes that are left take a search.
/// </summary>
internal sealed class FamilyFit
{
    private readonly Family family;
    private readonly IReadOnlyList<Fact> facts;
    private readonly Site site;
    private readonly Budget budget;

    /// <summary>The value of each parameter that the call gives.</summary>
    private readonly Expr?[] given;

    /// <summary>The value of each parameter in the standard member, or null for one that is searched for.</summary>
    private readonly Expr?[] standard;

    private readonly bool shifts;
    private readonly bool stretches;

    private FamilyFit(Family family, IReadOnlyList<Fact> facts, Expr?[] given, Site site, Budget budget)
    {
        (this.family, this.facts, this.given, this.site, this.budget) = (family, facts, given, site, budget);
        standard = new Expr?[given.Length];
        for (int i = 0; i < given.Length; i++)
        {
            Dimension dimension = family.Parameters[i].Dimension;
            if (dimension == Dimension.Shape)
            {
                standard[i] = given[i];
            }
            else if (dimension == Dimension.Position && !shifts)
            {
                (standard[i], shifts) = (0, true);
            }
            else if (!stretches && !MayVanish(family, i))
            {
                (standard[i], stretches) = (dimension == Dimension.LogLength ? 0 : 1, true);
            }
        }
    }

    /// <summary>Puts in the arguments of a call, which may state facts in place of parameters.</summary>
    public static FamilyPiece Resolve(NamedCall call, Site site, Budget budget)
    {
        if (FamilyTable.Find(call.Name) is not { Discrete: false } family)
        {
            return FamilyTable.Resolve(call);
        }

        IEnumerable<CallArgument> others = call.Arguments.Where(argument => !ArgumentMatching.IsParameter(family, argument));
        Fact[] facts = [.. others.Select(Fact.Of).OfType<Fact>()];
        if (facts.Length == 0)
        {
            return FamilyTable.Resolve(call);
        }

        NamedCall stated = call with { Arguments = [.. call.Arguments.Except(facts.Select(fact => fact.Argument))] };
        var requirements = new Requirements();
        Expr?[] given = ArgumentMatching.Given(family, stated, requirements);
        FactChecks.Check(family, facts, given, site, requirements);

        Expr[] fitted = new FamilyFit(family, facts, given, site, budget).Solve(requirements);
        if (fitted.Any(value => value is Number { Value.IsFinite: false }))
        {
            throw NoMember(family, site, "");
        }

        try
        {
            FamilyPiece piece = FamilyTable.Resolve(CallOf(family, fitted, site));
            return piece with { Requirements = [.. requirements.Open, .. piece.Requirements] };
        }
        catch (FaultException fault) when (fault.Finding.Fault == Fault.Malformed)
        {
            throw NoMember(family, site, $" {fault.Message}");
        }
    }

    /// <summary>Whether a length may be 0 in a law that still has a spread, as Rice's nu may. It cannot serve as the unit.</summary>
    private static bool MayVanish(Family family, int parameter) =>
        family.Collapse is null && family.Parameters[parameter].Range == ParameterRange.NonNegative;

    private static NamedCall CallOf(Family family, Expr[] values, Site site) =>
        new(family.Name, site, [.. values.Select(value => new CallArgument(null, site, value, site))]);

    private static FaultException NoMember(Family family, Site site, string reason) =>
        new(Fault.Malformed, site, $"No member of the family {family.Name} fits these facts.{reason}");

    /// <summary>Takes any number to a value inside a range.</summary>
    private static Wide Within((Wide Low, Wide High) range, double t) =>
        range.High.IsFinite ? range.Low + ((range.High - range.Low) / (1 + WideMath.Exp(-t)))
        : range.Low.IsFinite ? range.Low + WideMath.Exp(t)
        : WideMath.Sinh(t) / 4;

    private Expr[] Solve(Requirements requirements)
    {
        if ((ByMoments(requirements) ?? ByLogarithms(requirements)) is { } closed)
        {
            return closed;
        }

        int open = standard.Count(value => value is null);
        if (open > 0 && facts.Select(fact => fact.Value).Concat(given).Any(value => value is not (null or Number)))
        {
            throw NeedsConstants();
        }

        double[] shapes = (open == 0 ? [] : new ShapeSearch(Residuals, open).Find())
            ?? throw NoMember(family, site, " Check them, or try another family.");
        Expr[] member = StandardMember(shapes);
        List<Target> targets = Targets(member);
        if (targets.Exists(target => target.Standard is Number { Value.IsFinite: false }))
        {
            throw NoMember(family, site, " One of them is about a statistic that this law does not have.");
        }

        Placement placement = Placement.Of(targets, shifts, stretches) ?? throw new FaultException(
            Fault.Malformed,
            site,
            $"These facts do not fix a member of the family {family.Name}. One of them repeats another, "
                + "or is about a statistic that is the same for every member. Replace it.");
        return [.. member.Select((value, i) => given[i] ?? placement.Move(family.Parameters[i].Dimension, value))];
    }

    /// <summary>The parameters from a mean and a deviation, where the family has formulas for that.</summary>
    private Expr[]? ByMoments(Requirements requirements)
    {
        Fact? mean = facts.FirstOrDefault(fact => fact.Statistic == Statistic.Mean);
        Fact? deviation = facts.FirstOrDefault(fact => fact.Statistic == Statistic.Deviation);

        // The mean of an inverse Gaussian law is its first parameter.
        Expr? meanValue = mean?.Value ?? (FamilyTable.IsAmong("mean", family.Parameters[0].Names) ? given[0] : null);
        if (family.FromMoments is not { } formulas || meanValue is null || deviation is null)
        {
            return null;
        }

        requirements.Add($"In {family.Name}, the mean", meanValue, ParameterRange.Positive, mean?.Argument.Site ?? site, Scope.Empty);
        Scope moments = Scope.Empty.With("mean", meanValue).With("cv", deviation.Value / meanValue);
        return [.. formulas.Select(formula => ArgumentMatching.ParseOwn(formula, site, moments))];
    }

    /// <summary>The percentiles of a lognormal law are those of a normal one on the scale of logarithms.</summary>
    private Expr[]? ByLogarithms(Requirements requirements)
    {
        if (family.Parameters[0].Dimension != Dimension.LogLength || facts.Any(fact => fact.Statistic != Statistic.Quantile))
        {
            return null;
        }

        foreach (Fact fact in facts)
        {
            string subject = $"In {family.Name}, {fact.Argument.Label}";
            requirements.Add(subject, fact.Value, ParameterRange.Positive, fact.Argument.Site, Scope.Empty);
        }

        Fact[] logarithms = [.. facts.Select(fact => fact with { Value = Functions.Log.Of(fact.Value) })];
        Family normal = FamilyTable.Find("normal")! with { Names = family.Names };
        return new FamilyFit(normal, logarithms, given, site, budget).Solve(requirements);
    }

    private Expr[] StandardMember(double[] shapes)
    {
        int next = 0;
        return [.. standard.Select((value, i) => value ?? Within(family.Parameters[i].Range.Searched, shapes[next++]))];
    }

    /// <summary>The facts, and the given parameters that a shift or a stretch would change.</summary>
    private List<Target> Targets(Expr[] arguments)
    {
        var member = new Member(family, arguments, site, budget);
        Target TargetOf(Fact fact) =>
            new(fact.Statistic != Statistic.Deviation, fact.Value, member.Measure(fact) ?? throw NeedsConstants());
        List<Target> targets = [.. facts.Select(TargetOf)];
        for (int i = 0; i < given.Length; i++)
        {
            if (given[i] is { } value && family.Parameters[i].Dimension is var dimension and not Dimension.Shape)
            {
                Expr AsLength(Expr x) => dimension switch
                {
                    Dimension.Rate => 1 / x,
                    Dimension.LogLength => Functions.Exp.Of(x),
                    _ => x,
                };
                targets.Add(new(dimension == Dimension.Position, AsLength(value), AsLength(arguments[i])));
            }
        }

        return targets;
    }

    /// <summary>How far the member with these shapes is from the targets that its shift and stretch leave unmet.</summary>
    private double[]? Residuals(double[] shapes)
    {
        List<Target> targets;
        try
        {
            Expr[] arguments = StandardMember(shapes);
            FamilyTable.Resolve(CallOf(family, arguments, site));
            targets = Targets(arguments);
        }
        catch (FaultException) when (!budget.IsSpent)
        {
            // These shapes give no member, or one too extreme to integrate.
            return null;
        }

        if (Placement.Of(targets, shifts, stretches) is not { Stretch: Number { Value: { Sign: > 0, IsFinite: true } } } placement)
        {
            return null;
        }

        static Wide ValueOf(Expr constant) => ((Number)constant).Value;
        Wide[] positions = [.. targets.Where(target => target.IsPosition).Select(target => ValueOf(target.Wanted)).DefaultIfEmpty(0)];
        IEnumerable<Wide> lengths = targets.Where(target => !target.IsPosition).Select(target => ValueOf(target.Wanted));
        Wide span = lengths.Append(positions.Max() - positions.Min()).Max();
        double Residual(Target target)
        {
            Wide wanted = ValueOf(target.Wanted);
            Wide found = ValueOf(placement.Move(target.IsPosition ? Dimension.Position : Dimension.Length, target.Standard));

            // Both forms grow like a logarithm, so that a heavy tail does not throw Newton's method far off.
            bool isRatio = wanted.Sign > 0 && !(shifts && target.IsPosition);
            return (double)(isRatio ? WideMath.Log(found / wanted) : WideMath.Asinh((found - wanted) / (span.Sign > 0 ? span : 1)));
        }

        double[] residuals = [.. placement.Unmet.Select(Residual)];
        bool areFinite = residuals.All(residual => Math.Abs(residual) < double.PositiveInfinity);
        return residuals.Length == shapes.Length && areFinite ? residuals : null;
    }

    private FaultException NeedsConstants() => new(
        Fault.Limit,
        site,
        $"No formula fits {family.Name} to these facts, so they and its shape must be constants. Give its parameters, "
            + "or pass the inputs to Sampler.Parse as named values.");
}
