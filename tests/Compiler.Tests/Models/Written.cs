using System.Globalization;
using System.Text.RegularExpressions;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Tests.Models;

/// <summary>
/// Reads models written as their attributes, with ' for a double quote and "class Name" after each but the last,
/// so that a test of the mathematics shows its law and needs no Roslyn.
/// </summary>
internal static partial class Written
{
    /// <summary>The last model of the text. Those before it are its parents.</summary>
    public static ModelSpec Spec(string text)
    {
        Dictionary<string, ModelSpec> parents = [];
        var spec = new ModelSpec();
        int index = 0;
        foreach (Match match in Tokens().Matches(text))
        {
            if (match.Groups["class"].Success)
            {
                (parents[match.Groups["class"].Value], spec, index) = (spec, new(), 0);
                continue;
            }

            Match[] arguments = [.. Arguments().Matches(match.Groups["arguments"].Value).Cast<Match>()];
            string[] values = [.. arguments.Where(each => !each.Groups["name"].Success).Select(each => each.Groups["value"].Value.Trim())];
            string? Named(string name) =>
                arguments.FirstOrDefault(each => each.Groups["name"].Value == name)?.Groups["value"].Value.Trim().Trim('\'');
            spec = With(spec, index++, match.Groups["attribute"].Value, values, Named, parents);
        }

        return spec;
    }

    public static CompiledModel Compile(string text) => ModelCompiler.Compile(Spec(text), CancellationToken.None);

    private static ModelSpec With(
        ModelSpec spec, int index, string attribute, string[] values, Func<string, string?> named, Dictionary<string, ModelSpec> parents)
    {
        string[] bare = [.. values.Select(value => value.Trim('\''))];
        return attribute switch
        {
            "Atom" => spec with { Atoms = (AtomSpec[])[.. spec.Atoms, Atom(index, values, bare) with { When = named("When") }] },
            "Piecewise" => spec with { Pieces = (PieceSpec[])[.. spec.Pieces, Piece(index, bare, named)] },
            "Percentile" => spec with { Percentiles = (PercentileSpec[])[.. spec.Percentiles, new(index, bare[0], bare[1])] },
            "JointDensity" or "JointCdf" => spec with
            {
                Regions = (RegionSpec[])[.. spec.Regions, new(index, bare[0], attribute == "JointCdf", bare[1..])],
            },
            "ConditionalOn" => spec with { Inputs = (InputSpec[])[.. spec.Inputs, Input(spec, index, values, named("Type"), parents)] },
            "Requires" => spec with { Requirements = (RequirementSpec[])[.. spec.Requirements, new(index, bare[0])] },
            "Lookup" => spec with { Lookups = (LookupSpec[])[.. spec.Lookups, new(index, bare[0], bare[1..])] },
            "Distribution" => spec with
            {
                Normalize = named("Normalize") is not null,
                BranchFree = named("BranchFree") is not null,
                StatedTolerance = named("Tolerance") is { } tolerance ? double.Parse(tolerance, CultureInfo.InvariantCulture) : null,
                ValueType = named("ValueType") is { } type ? Enum.Parse<ValueKind>(type, ignoreCase: true) : null,
            },
            _ => throw new ArgumentException($"There is no attribute {attribute}.", nameof(attribute)),
        };
    }

    private static AtomSpec Atom(int index, string[] values, string[] bare)
    {
        bool isInteger = values[..^1].All(value => int.TryParse(value, out _));
        return new(index, bare[..^1], isInteger ? ValueKind.Int : ValueKind.Double, bare[^1]);
    }

    private static PieceSpec Piece(int index, string[] bounds, Func<string, string?> named) =>
        new(index, bounds.ElementAtOrDefault(0), bounds.ElementAtOrDefault(1))
        {
            Cdf = named("Cdf"),
            Density = named("Density"),
            Mass = named("Mass"),
            Quantile = named("Quantile"),
            Family = named("Family"),
            Weight = named("Weight"),
            When = named("When"),
        };

    private static InputSpec Input(ModelSpec child, int index, string[] values, string? type, Dictionary<string, ModelSpec> parents)
    {
        if (values[0].StartsWith('\''))
        {
            string[] bare = [.. values.Select(value => value.Trim('\''))];
            ParameterSpec parameter = bare is [var name, var minimum, var maximum]
                ? new(index, name, minimum, maximum)
                : ParameterSpec.WithoutRange(index, bare[0]);
            return parameter with { Kind = Enum.Parse<ValueKind>(type ?? "double", ignoreCase: true) };
        }

        if (!parents.TryGetValue(values[0], out ModelSpec? parent))
        {
            return new PreviousSpec(index, "previous");
        }

        int[] shared = [.. parent.Inputs.Select(input => child.Inputs.ToList().FindIndex(own => own.Name == input.Name))];
        CompiledModel compiled = ModelCompiler.Compile(parent, CancellationToken.None);
        if (!compiled.IsValid)
        {
            throw new ArgumentException(compiled.Findings[0].Message, nameof(values));
        }

        ParentLink? link = shared.Any(i => i >= 0) ? new(parent, shared) : null;
        return new ParentSpec(index, values[0], compiled.Components[0].Support) { Link = link };
    }

    [GeneratedRegex(@"\[(?<attribute>\w+)\((?<arguments>.*?)\)\]|class (?<class>\w+)")]
    private static partial Regex Tokens();

    [GeneratedRegex(@"\s*((?<name>\w+) = )?(?<value>'[^']*'|[^,]+)(,|$)")]
    private static partial Regex Arguments();
}
