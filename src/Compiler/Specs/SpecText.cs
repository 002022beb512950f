namespace Variates.Compiler.Specs;

/// <summary>
/// The text in which generated code carries a law into a user's assembly. Other releases read it there, so any change to
/// its layout takes a new <see cref="Version"/>.
/// </summary>
internal static class SpecText
{
    /// <summary>Version 2 added typed parameters, requirements, lookups, <c>BranchFree</c>, and whether the tolerance was stated.</summary>
    public const int Version = 2;

    private const string Parent = "parent";
    private const string Parameter = "parameter";
    private const string Previous = "previous";

    public static string Write(ModelSpec spec)
    {
        var text = new FieldWriter(Version);
        text.List(spec.Atoms, atom => text.Add(atom.Attribute)
            .List(atom.Position, position => text.Add(position)).Add((int)atom.Kind).Add(atom.Probability).Add(atom.When));
        text.List(spec.Pieces, piece => text.Add(piece.Attribute).Add(piece.From).Add(piece.To)
            .Add(piece.Cdf).Add(piece.Density).Add(piece.Mass).Add(piece.Quantile).Add(piece.Family).Add(piece.Weight).Add(piece.When));
        text.List(spec.Percentiles, point => text.Add(point.Attribute).Add(point.Percent).Add(point.Value));
        text.List(spec.Data, data => text.Add(data.Attribute)
            .Numbers(data.Values).Numbers(data.Weights).Add(data.Binned).Add(data.Weight));
        text.List(spec.Regions, region => text.Add(region.Attribute)
            .Add(region.Formula).Add(region.IsCdf).List(region.Ranges, range => text.Add(range)));
        text.List(spec.Inputs, input => Write(text, input));
        text.List(spec.Constants, constant => text.Add(constant.Name).Add(constant.Value));
        text.Add(spec.Normalize).Numbers(spec.StatedTolerance is { } tolerance ? [tolerance] : []);
        text.Add((int?)spec.ValueType ?? -1).Add(spec.SettingsAttribute);
        text.List(spec.Requirements, requirement => text.Add(requirement.Attribute).Add(requirement.Condition));
        text.List(spec.Lookups, lookup => text.Add(lookup.Attribute).Add(lookup.Name).List(lookup.Values, value => text.Add(value)));
        return text.Add(spec.BranchFree).ToString();
    }

    /// <exception cref="FormatException">The text is of a later version.</exception>
    public static ModelSpec ReadSpec(string source)
    {
        var text = new FieldReader(source, Version);
        var spec = new ModelSpec
        {
            Atoms = text.List(() => new AtomSpec(text.Integer(), text.List(text.Text), (ValueKind)text.Integer(), text.Text())
            {
                When = text.Optional(),
            }),
            Pieces = text.List(() => new PieceSpec(text.Integer(), text.Optional(), text.Optional())
            {
                Cdf = text.Optional(),
                Density = text.Optional(),
                Mass = text.Optional(),
                Quantile = text.Optional(),
                Family = text.Optional(),
                Weight = text.Optional(),
                When = text.Optional(),
            }),
            Percentiles = text.List(() => new PercentileSpec(text.Integer(), text.Text(), text.Text())),
            Data = text.List(() => new DataSpec(text.Integer(), text.Numbers(), text.Numbers(), text.Flag(), text.Optional())),
            Regions = text.List(() => new RegionSpec(text.Integer(), text.Text(), text.Flag(), text.List(text.Text))),
            Inputs = text.List(() => ReadInput(text)),
            Constants = text.List(() => new ConstantSpec(text.Text(), text.Text())),
            Normalize = text.Flag(),
            StatedTolerance = ReadTolerance(text),
            ValueType = text.Integer() is >= 0 and var kind ? (ValueKind)kind : null,
            SettingsAttribute = text.Integer(),
        };
        return text.Version == 1 ? spec : spec with
        {
            Requirements = text.List(() => new RequirementSpec(text.Integer(), text.Text())),
            Lookups = text.List(() => new LookupSpec(text.Integer(), text.Text(), text.List(text.Text))),
            BranchFree = text.Flag(),
        };
    }

    public static string Write(IReadOnlyList<Support> supports)
    {
        var text = new FieldWriter(Version);
        return text.List(supports, support => Write(text, support)).ToString();
    }

    /// <exception cref="FormatException">The text is of a later version.</exception>
    public static Support[] ReadSupports(string source)
    {
        var text = new FieldReader(source, Version);
        return text.List(() => ReadSupport(text));
    }

    /// <summary>Writes a finite chain. Most transitions of a large one are impossible, so only the others are listed.</summary>
    public static string Write(double[] states, double[] transitions)
    {
        int[] possible = [.. Enumerable.Range(0, transitions.Length).Where(index => transitions[index] != 0)];
        return new FieldWriter(Version)
            .Numbers(states)
            .Numbers([.. possible.Select(index => (double)index)])
            .Numbers([.. possible.Select(index => transitions[index])])
            .ToString();
    }

    /// <exception cref="FormatException">The text is of a later version.</exception>
    public static (double[] States, double[] Transitions) ReadChain(string source)
    {
        var text = new FieldReader(source, Version);
        double[] states = text.Numbers();
        double[] possible = text.Numbers();
        double[] probabilities = text.Numbers();
        double[] transitions = new double[states.Length * states.Length];
        for (int index = 0; index < possible.Length; index++)
        {
            transitions[(int)possible[index]] = probabilities[index];
        }

        return (states, transitions);
    }

    private static FieldWriter Write(FieldWriter text, InputSpec input) => input switch
    {
        ParentSpec parent => Write(text.Add(Parent).Add(input.Attribute).Add(input.Name), parent.Support)
            .Add(parent.Link is null ? null : Write(parent.Link.Spec)).List(parent.Link?.Inputs ?? default, index => text.Add(index)),
        ParameterSpec parameter => text.Add(Parameter).Add(input.Attribute).Add(input.Name).Add(parameter.Minimum).Add(parameter.Maximum)
            .Add(parameter.HasRange).Add((int)parameter.Kind).Numbers(parameter.Members),
        _ => text.Add(Previous).Add(input.Attribute).Add(input.Name),
    };

    private static InputSpec ReadInput(FieldReader text) => text.Text() switch
    {
        Parent => new ParentSpec(text.Integer(), text.Text(), ReadSupport(text))
        {
            Link = ReadLink(text.Optional(), text.List(text.Integer)),
        },
        Parameter => ReadParameter(text),
        _ => new PreviousSpec(text.Integer(), text.Text()),
    };

    private static ParameterSpec ReadParameter(FieldReader text)
    {
        var parameter = new ParameterSpec(text.Integer(), text.Text(), text.Text(), text.Text());
        return text.Version == 1
            ? parameter
            : parameter with { HasRange = text.Flag(), Kind = (ValueKind)text.Integer(), Members = text.Numbers() };
    }

    /// <summary>Version 1 wrote the default for a tolerance that was not stated.</summary>
    private static double? ReadTolerance(FieldReader text)
    {
        double[] stated = text.Numbers();
        return stated.Length == 0 || (text.Version == 1 && stated[0] == ModelSpec.DefaultTolerance) ? null : stated[0];
    }

    private static ParentLink? ReadLink(string? spec, int[] inputs) => spec is null ? null : new(ReadSpec(spec), inputs);

    private static FieldWriter Write(FieldWriter text, Support support) => text.Add((int)support.Kind).List(
        support.Extents, extent => text.Numbers([extent.Low, extent.High, extent.LeastDraw, extent.GreatestDraw]).Add(extent.Integers));

    private static Support ReadSupport(FieldReader text) => new((ValueKind)text.Integer(), text.List(() =>
    {
        double[] ends = text.Numbers();
        return new Extent(ends[0], ends[1], ends[2], ends[3], text.Flag());
    }));
}
