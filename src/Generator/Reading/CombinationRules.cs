using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Finds attributes that are each right, but cannot stand on one class.</summary>
internal static class CombinationRules
{
    /// <summary>Checks the attributes that give a vector as a whole.</summary>
    /// <param name="attributes">The model's attributes.</param>
    /// <param name="parts">The number of classes that its <c>[Joint]</c> lists.</param>
    public static Finding? OfVectors(AttributeData[] attributes, int parts)
    {
        if (attributes.IndexOfClass(ModelAttributes.MultivariateNormal) is >= 0 and var normal && attributes.Length > 1)
        {
            const string Message =
                "[MultivariateNormal] gives the whole law, so the class can have no other attribute of a model. Remove those.";
            return new(Fault.Declaration, new(normal), Message);
        }

        int joint = attributes.IndexOfClass(ModelAttributes.Joint);
        if (joint < 0)
        {
            int copula = attributes.IndexOfClass(ModelAttributes.Copula);
            return copula < 0
                ? null
                : new(Fault.Malformed, new(copula), "A [Copula] ties the parts of a [Joint]. Add one that lists them.");
        }

        int stray = Array.FindIndex(
            attributes, attribute => attribute.AttributeClass!.Name is not (ModelAttributes.Joint or ModelAttributes.Copula));
        if (stray >= 0)
        {
            const string Message = "A [Joint] takes its law, inputs and settings from its components. Move this attribute to one of them.";
            return new(Fault.Malformed, new(stray), Message);
        }

        return parts < 2 ? new(Fault.Dependency, new(joint), "A [Joint] needs at least two components.") : null;
    }

    /// <summary>Checks that nothing gives or asks for numbers where the atoms are enum members or truth values.</summary>
    /// <param name="attributes">The model's attributes.</param>
    /// <param name="categories">For each component, the enum or <c>bool</c> that it takes, or null for numbers.</param>
    /// <param name="settings">The model's settings.</param>
    public static Finding? OfCategories(AttributeData[] attributes, ITypeSymbol?[] categories, ModelSpec settings)
    {
        if (categories.FirstOrDefault(category => category is not null)?.ToDisplayString() is not { } type)
        {
            return null;
        }

        int numeric =
            Array.FindIndex(attributes, attribute => attribute.GivesLaw() && attribute.AttributeClass!.Name != ModelAttributes.Atom);
        if (numeric >= 0)
        {
            return new(
                Fault.Malformed,
                new(numeric),
                $"This gives numbers, but the atoms are of type '{type}'. A variable takes values of one type.");
        }

        var site = new Site(settings.SettingsAttribute, Argument.ValueType);
        bool conflicts = settings.ValueType is not null && categories.All(category => category is not null);
        return conflicts ? new(Fault.Limit, site, $"The atoms are of type '{type}', and so are the draws. Remove ValueType.") : null;
    }
}
