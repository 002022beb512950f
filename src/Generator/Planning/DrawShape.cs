using Microsoft.CodeAnalysis.CSharp;
using Variates.Generator.Reading;

namespace Variates.Generator.Planning;

/// <summary>The C# type of a draw: one variable's, or a tuple whose elements may be tuples.</summary>
/// <param name="Type">The type as generated code spells it.</param>
/// <param name="Elements">Empty for one variable.</param>
internal sealed record DrawShape(string Type, IReadOnlyList<DrawShape> Elements)
{
    private const string Positional = "Item";

    /// <summary>C# keeps these for the members of a tuple.</summary>
    private static readonly HashSet<string> ReservedInTuples = ["CompareTo", "Deconstruct", "Equals", "GetHashCode", "Rest", "ToString"];

    public static DrawShape Of(Model model) => Tuple(model.Parts.Count > 0
        ? [.. model.Parts.Select(part => (part.Name, part.Link.Model is { } inner ? Of(inner) : Of(Variable.Unknown)))]
        : [.. model.Variables.Select(variable => (variable.Name, Of(variable)))]);

    /// <summary>Returns, for each variable, what follows the name of a draw to reach it, such as ".Item1.Item2".</summary>
    public IEnumerable<string> Paths() => Elements.Count == 0
        ? [""]
        : Elements.SelectMany((element, index) => element.Paths().Select(path => $".{Positional}{Numeral.Of(index + 1)}{path}"));

    /// <summary>Returns the expression for a draw, from one for each variable.</summary>
    public string Compose(IEnumerable<string> variables) => Take(new(variables));

    private static DrawShape Of(Variable variable) => new(variable.Type.Name, []);

    private static DrawShape Tuple((string Name, DrawShape Shape)[] elements)
    {
        if (elements.Length == 1)
        {
            return elements[0].Shape;
        }

        var taken = new HashSet<string>();
        IEnumerable<string> declared = elements.Select(element =>
            CanName(element.Name) && taken.Add(element.Name)
                ? $"{element.Shape.Type} {TypeShape.Escape(element.Name)}"
                : element.Shape.Type);
        return new($"({string.Join(", ", declared)})", [.. elements.Select(element => element.Shape)]);
    }

    private static bool CanName(string name)
    {
        bool positional = name.StartsWith(Positional, StringComparison.Ordinal)
            && name.Length > Positional.Length
            && name.Skip(Positional.Length).All(char.IsDigit);
        return SyntaxFacts.IsValidIdentifier(name) && !positional && !ReservedInTuples.Contains(name);
    }

    private string Take(Queue<string> variables) =>
        Elements.Count == 0 ? variables.Dequeue() : $"({string.Join(", ", Elements.Select(element => element.Take(variables)))})";
}
