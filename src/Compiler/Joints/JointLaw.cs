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
        int attribute = spec.Regions[0].Attribute;
        if (spec.Atoms.Count + spec.Pieces.Count + spec.Percentiles.Count + spec.Data.Count > 0 || spec.Inputs.Any(input => input is PreviousSpec))
        {
            throw new FaultException(Fault.Malformed, new(attribute), "A joint density describes the whole vector: it cannot be mixed with atoms or pieces, nor be a chain. Write a point as a range, such as \"x = -2\".");
        }

        string[] names = NamesOf(spec);
        return spec.Inputs.Count + names.Length <= MostSlots ? new(names, [.. spec.Regions.Select(region => Read(region, spec, names))], spec.Inputs.Count)
            : throw new FaultException(Fault.Limit, new(attribute), $"A joint density may have {MostSlots} components and inputs. Split it into several models under one [Joint].");
    }

    public int SlotOf(int component) => Inputs + 1 + component;

    private static Patch Read(RegionSpec region, ModelSpec spec, string[] names)
    {
        if (region.Ranges.Count < 2 || region.Ranges.Count != names.Length)
        {
            throw new FaultException(Fault.Malformed, new(region.Attribute), $"This attribute has {region.Ranges.Count} ranges. It needs one for each component, at least two, and as many as the others.");
        }

        Scope scope = DeclarationReader.ScopeOf(spec);
        List<Side> sides = [];
        for (int i = 0; i < names.Length; i++)
        {
            var at = new Site(region.Attribute, Argument.Range, i);
            VariableRange range = FormulaParser.ParseRange(region.Ranges[i], at, scope);
            string? fault = range.Name != names[i] ? $"Component {i + 1} is called '{names[i]}' in the first attribute. Give the ranges in the same order, with the same names."
                : range.From is Number from && range.To is Number to && !(from.Value < to.Value || (range.IsPoint && from.Value.IsFinite)) ? $"The range of '{range.Name}' runs from {from.Value} to {to.Value}. Its lower bound must be less than its upper."
                : region.IsCdf && (range.IsPoint || sides.Any(side => range.From.Uses(side.Slot) || range.To.Uses(side.Slot))) ? "A joint CDF is given on a box: a range cannot be a point, nor use another component. Use [JointDensity] for that."
                : null;
            sides.Add(fault is null ? new(spec.Inputs.Count + 1 + i, range.From, range.To) : throw new FaultException(Fault.Malformed, at, fault));
            scope = scope.With(range.Name, new Variable(sides[i].Slot));
        }

        var site = new Site(region.Attribute, Argument.Formula);
        Expr formula = FormulaParser.Parse(region.Formula, site, scope);
        return region.IsCdf ? new(site, sides.Aggregate(formula, (partial, side) => partial.Derivative(side.Slot)), sides) { Cdf = formula } : new(site, formula, sides);
    }
}
