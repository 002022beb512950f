using System.Collections.Immutable;
using Variates.Compiler.Specs;
using Variates.Generator.Reading;

namespace Variates.Generator.Analyzers;

/// <summary>
/// Carries a remedy from the analyzer to its code fix, in the properties of a diagnostic. The code fixes use only the
/// constants, which C# copies, because an editor may load them apart from this assembly.
/// </summary>
internal static class RemedyProperties
{
    public const string MakePartial = nameof(MakePartial);
    public const string Normalize = nameof(Normalize);
    public const string AtomPosition = nameof(AtomPosition);
    public const string AtomProbability = nameof(AtomProbability);
    public const string Name = nameof(Name);
    public const string IntegerParameter = nameof(IntegerParameter);
    public const string Requirement = nameof(Requirement);
    public const string Matrix = nameof(Matrix);

    public static ImmutableDictionary<string, string?> Write(Remedy? remedy)
    {
        ImmutableDictionary<string, string?> none = ImmutableDictionary<string, string?>.Empty;
        return remedy switch
        {
            PartialRemedy => none.Add(MakePartial, ""),
            NormalizeRemedy => none.Add(Normalize, ""),
            AddAtomRemedy atom => none.Add(AtomPosition, atom.Position).Add(AtomProbability, atom.Probability),
            RenameRemedy rename => none.Add(Name, rename.Name),
            ParameterTypeRemedy parameter => none.Add(IntegerParameter, Numeral.Of(parameter.Attribute)),
            RequiresRemedy requires => none.Add(Requirement, requires.Condition),
            MatrixRemedy matrix => none.Add(Matrix, string.Join(" ", matrix.Values.Select(value => Numeral.Of(value)))),
            _ => none,
        };
    }
}
