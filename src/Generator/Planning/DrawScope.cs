namespace Variates.Generator.Planning;

/// <summary>Remembers which classes have been drawn within one vector, so that a child finds the draw of its parent.</summary>
internal sealed class DrawScope
{
    private readonly List<(string Class, int[] Values)> draws = [];

    /// <summary>The full name of each class, once for each time that it was drawn.</summary>
    public IEnumerable<string> Classes => draws.Select(draw => draw.Class);

    public void Add(Link link, int[] values) => draws.Add((link.Reference.Name, values));

    /// <summary>Takes over the draws of a nested vector.</summary>
    public void AddAll(DrawScope inner) => draws.AddRange(inner.draws);

    /// <summary>Returns the values of a class's latest draw, or null if there is none.</summary>
    public int[]? Latest(Link link) => PlaceOf(link.Reference.Name) is >= 0 and var place ? draws[place].Values : null;

    /// <summary>Returns why it is unclear which draws of its parents a child means, or null if it is clear.</summary>
    /// <param name="child">The model that is about to be drawn.</param>
    /// <param name="childClass">Its full name, or null if it is drawn only once.</param>
    public string? Ambiguity(Model child, string? childClass)
    {
        Link[] parents = [.. ParentsOf(child)];
        string[] since = [.. Classes.Skip(PlaceOf(childClass) + 1)];
        foreach (Link parent in parents)
        {
            string name = parent.Model?.Name ?? "";
            if (since.Count(drawn => drawn == parent.Reference.Name) > 1)
            {
                return $"'{child.Name}' depends on '{name}', which is drawn more than once before it, "
                    + $"so it is unclear which draw it means. List '{child.Name}' after each '{name}', "
                    + "or give the draws classes of their own.";
            }

            // The child's law was checked only for values of its parents that can occur together.
            IEnumerable<Link> shared =
                ParentsOf(parent.Model).Where(above => parents.Any(other => other.Reference.Name == above.Reference.Name));
            if (shared.FirstOrDefault(above => PlaceOf(above.Reference.Name) > PlaceOf(parent.Reference.Name)) is { } redrawn)
            {
                return $"'{child.Name}' depends on '{name}' and on '{redrawn.Model?.Name}', but '{name}' was drawn from an earlier "
                    + $"'{redrawn.Model?.Name}'. List '{name}' again before '{child.Name}'.";
            }
        }

        return null;
    }

    private static IEnumerable<Link> ParentsOf(Model? model) =>
        (model?.Inputs ?? []).Where(input => input.Component == 0).Select(input => input.Parent).OfType<Link>();

    private int PlaceOf(string? name) => draws.FindLastIndex(draw => draw.Class == name);
}
