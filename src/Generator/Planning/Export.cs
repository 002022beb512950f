using Variates.Compiler.Specs;

namespace Variates.Generator.Planning;

/// <summary>What a model tells its children in other assemblies.</summary>
/// <param name="Support">Empty for an invalid model.</param>
/// <param name="Accepted">The values that it takes for each of its inputs.</param>
/// <param name="Spec">Its law, if it has inputs that a child might share.</param>
internal sealed record Export(Support Support, IReadOnlyList<Support> Accepted, ModelSpec? Spec)
{
    /// <summary>A support of more extents is exported as its hull. A child that holds on the hull holds on the support.</summary>
    private const int MostExtents = 1 << 14;

    public bool IsValid => Support.Extents.Count > 0;

    public static string Write(Model model)
    {
        Support own = model.Variables[0].Support;
        bool valid = model.Failure is null;
        return new FieldWriter(SpecText.Version)
            .Add(SpecText.Write(valid ? [Bounded(own), .. model.Inputs.Select(input => Bounded(input.Accepted!))] : [own with { Extents = default }]))
            .Add(valid && model.Inputs.Count > 0 ? SpecText.Write(model.Spec) : null)
            .ToString();
    }

    /// <summary>Returns null where the generator has not run, or was of a release that this one cannot read.</summary>
    public static Export? Read(string? text)
    {
        try
        {
            var fields = new FieldReader(text ?? "", SpecText.Version);
            Support[] supports = SpecText.ReadSupports(fields.Text());
            return new(supports[0], [.. supports.Skip(1)], fields.Optional() is { } spec ? SpecText.ReadSpec(spec) : null);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static Support Bounded(Support support)
    {
        if (support.Extents.Count <= MostExtents)
        {
            return support;
        }

        Extent last = support.Extents[support.Extents.Count - 1];
        Extent hull = support.Extents[0] with { High = last.High, GreatestDraw = last.GreatestDraw, Integers = support.Kind is not (ValueKind.Double or ValueKind.Float) };
        return support with { Extents = new[] { hull } };
    }
}
