using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Proofs;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Joints;

/// <summary>A density over nested ranges. A side whose bounds are one formula is a point, and carries no length.</summary>
internal sealed record Patch(Site Site, Expr Density, IReadOnlyList<Side> Sides)
{
    /// <summary>The joint CDF that the density was derived from.</summary>
    public Expr? Cdf { get; init; }
}

/// <summary>The parsed <c>[JointDensity]</c> and <c>[JointCdf]</c> attributes. The components take the slots after the inputs.</summary>
internal sealed record JointLaw(IReadOnlyList<string> Names, IReadOnlyList<Patch> Patches, int Inputs)
{
    /// <summary>A formula records the slots that it uses in the bits of one word.</summary>
    private const int MostSlots = 62;

    /// <summary>The components' names, as far as they can be made out of a model that may be invalid.</summary>
    public static string[] NamesOf(ModelSpec spec)
    {
        Scope scope = Scope.Of(spec.Constants.Select(constant => new KeyValuePair<string, Expr>(constant.Name, 0)));
        scope = spec.Inputs.Aggregate(scope, (names, input) => names.With(input.Name, new Variable(1)));
        List<string> found = [];
        foreach (string range in spec.Regions[0].Ranges)
        {
            found.Add(FormulaParser.RangeName(range, scope) is { } name && !found.Contains(name) ? name : $"Item{found.Count + 1}");
            scope = scope.With(found[found.Count - 1], new Variable(1));
        }

        return found.Count > 0 ? [.. found] : ["Item1", "Item2"];
    }

    public static JointLaw Read(ModelSpec spec)
    {
        var site = new Site(spec.Regions[0].Attribute);
        bool hasOtherLaw = spec.Atoms.Count + spec.Pieces.Count + spec.Percentiles.Count + spec.Data.Count > 0;
        if (hasOtherLaw || spec.Inputs.Any(input => input is PreviousSpec))
        {
            const string Message = "A joint density describes the whole vector: it cannot be mixed with atoms or pieces, nor be a chain. "
                + "Write a point as a range, such as \"x = -2\".";
            throw new FaultException(Fault.Malformed, site, Message);
        }

        string[] names = NamesOf(spec);
        if (spec.Inputs.Count + names.Length > MostSlots)
        {
            string limit = $"A joint density may have {MostSlots} components and inputs. Split it into several models under one [Joint].";
            throw new FaultException(Fault.Limit, site, limit);
        }

        return new(names, [.. spec.Regions.Select(region => Read(region, spec, names))], spec.Inputs.Count);
    }

    public int SlotOf(int component) => Inputs + 1 + component;

    private static Patch Read(RegionSpec region, ModelSpec spec, string[] names)
    {
        if (region.Ranges.Count < 2 || region.Ranges.Count != names.Length)
        {
            string message = $"This attribute has {region.Ranges.Count} ranges. "
                + "It needs one for each component, at least two, and as many as the others.";
            throw new FaultException(Fault.Malformed, new(region.Attribute), message);
        }

        Scope scope = DeclarationReader.ScopeOf(spec);
        List<Side> sides = [];
        for (int i = 0; i < names.Length; i++)
        {
            var at = new Site(region.Attribute, Argument.Range, i);
            VariableRange range = FormulaParser.ParseRange(region.Ranges[i], at, scope);
            if (FaultIn(range, names[i], sides, region.IsCdf) is { } fault)
            {
                throw new FaultException(Fault.Malformed, at, fault);
            }

            sides.Add(new(spec.Inputs.Count + 1 + i, range.From, range.To));
            scope = scope.With(range.Name, new Variable(sides[i].Slot));
        }

        var site = new Site(region.Attribute, Argument.Formula);
        Expr formula = FormulaParser.Parse(region.Formula, site, scope);
        Expr density = region.IsCdf ? sides.Aggregate(formula, (partial, side) => partial.Derivative(side.Slot)) : formula;
        return new(site, density, sides) { Cdf = region.IsCdf ? formula : null };
    }

    private static string? FaultIn(VariableRange range, string expectedName, List<Side> earlier, bool isCdf)
    {
        if (range.Name != expectedName)
        {
            return $"Component {earlier.Count + 1} is called '{expectedName}' in the first attribute. "
                + "Give the ranges in the same order, with the same names.";
        }

        if (range.From is Number from && range.To is Number to && !(from.Value < to.Value || (range.IsPoint && from.Value.IsFinite)))
        {
            return $"The range of '{range.Name}' runs from {from.Value} to {to.Value}. Its lower bound must be less than its upper.";
        }

        bool isSideOfBox = !range.IsPoint && !earlier.Any(side => range.From.Uses(side.Slot) || range.To.Uses(side.Slot));
        return isCdf && !isSideOfBox
            ? "A joint CDF is given on a box: a range cannot be a point, nor use another component. Use [JointDensity] for that."
            : null;
    }
}
