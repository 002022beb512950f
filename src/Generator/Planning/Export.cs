using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>What a model tells its children in other assemblies.</summary>
/// <param name="Components">Its variable, or the components of its vector. Their supports are empty for an invalid model.</param>
/// <param name="Accepted">The values that it takes for each of its inputs.</param>
/// <param name="Spec">Its law, if it has inputs that a child might share.</param>
/// <param name="Checks">The checks that a child must call.</param>
internal sealed record Export(
    IReadOnlyList<ExportedComponent> Components, IReadOnlyList<Support> Accepted, ModelSpec? Spec, CheckKinds Checks)
{
    /// <summary>
    /// A support of more extents is exported as its hull, and a law with more data is left out, to keep attribute text small.
    /// A child that holds without that knowledge holds with it.
    /// </summary>
    private const int MostExtents = 1 << 14;

    public bool IsValid => Components[0].Support.Extents.Count > 0;

    public static string Write(Model model)
    {
        bool valid = model.Failure is null;

        // A child reads the components of a [Joint] from its parts.
        Variable[] variables = [.. model.Declaration.IsJoint ? model.Variables.Take(1) : model.Variables];
        IEnumerable<Support> own = variables.Select(variable => valid ? variable.Support : variable.Support with { Extents = default });
        IEnumerable<Support> accepted = valid ? model.Inputs.Select(input => input.Accepted!) : [];
        var text = new FieldWriter(SpecText.Version);
        text.Add(SpecText.Write([.. own.Concat(accepted).Select(Bounded)]));
        bool isSmall = model.Spec.Data.Sum(data => data.Values.Count) <= MostExtents;
        text.Add(valid && isSmall && model.Inputs.Count > 0 ? SpecText.Write(model.Spec) : null);
        text.List(variables, variable => text.Add(variable.Name).Numbers(variable.OverflowsAt is { } limit ? [limit] : []));
        return text.Add((int)model.Checks).ToString();
    }

    /// <summary>Returns null where the generator has not run, or was of a release that this one cannot read.</summary>
    public static Export? Read(string? text)
    {
        try
        {
            var fields = new FieldReader(text ?? "", SpecText.Version);
            Support[] supports = SpecText.ReadSupports(fields.Text());
            ModelSpec? spec = fields.Optional() is { } law ? SpecText.ReadSpec(law) : null;
            if (fields.Version == 1)
            {
                return new([new("", supports[0], null)], [.. supports.Skip(1)], spec, CheckKinds.None);
            }

            int count = 0;
            ExportedComponent[] components = fields.List(
                () => new ExportedComponent(fields.Text(), supports[count++], fields.Numbers() is [var limit] ? limit : null));
            return new(components, [.. supports.Skip(count)], spec, (CheckKinds)fields.Integer());
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <summary>False for a vector in version 1, which gave only its first component.</summary>
    public bool Describes(Declaration declaration) => !declaration.IsVector || declaration.IsJoint || Components.Count > 1 || !IsValid;

    private static Support Bounded(Support support)
    {
        if (support.Extents.Count <= MostExtents)
        {
            return support;
        }

        Extent last = support.Extents[support.Extents.Count - 1];
        bool integers = support.Kind is not (ValueKind.Double or ValueKind.Float);
        Extent hull = support.Extents[0] with { High = last.High, GreatestDraw = last.GreatestDraw, Integers = integers };
        return support with { Extents = new[] { hull } };
    }
}

/// <summary>What another assembly knows of a <see cref="Variable"/>. It reads the type from the attributes.</summary>
internal sealed record ExportedComponent(string Name, Support Support, double? OverflowsAt);
