using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Parsing;

/// <summary>The names that a formula may use beside the built-in ones, which they hide. Immutable.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Expr> values;
    private readonly Scope? outer;
    private readonly Dictionary<string, Function> lookups;

    private Scope(Dictionary<string, Expr> values, Scope? outer, Dictionary<string, Function>? lookups = null)
    {
        this.values = values;
        this.outer = outer;
        this.lookups = lookups ?? outer?.lookups ?? [];
    }

    public static Scope Empty { get; } = new([], null);

    /// <summary>Every name, the latest additions first.</summary>
    public IEnumerable<string> Names => Layers().SelectMany(layer => layer.values.Keys).Distinct();

    /// <summary>A scope of these names. Of two with the same spelling, the later counts.</summary>
    public static Scope Of(IEnumerable<KeyValuePair<string, Expr>> names)
    {
        var values = new Dictionary<string, Expr>();
        foreach (KeyValuePair<string, Expr> name in names)
        {
            values[name.Key] = name.Value;
        }

        return new Scope(values, null);
    }

    public Scope With(string name, Expr value) => new(new() { [name] = value }, this);

    /// <summary>Adds a list of constants, which a formula reads as <c>name[i]</c>.</summary>
    public Scope WithLookup(string name, IReadOnlyList<Wide> entries) => new([], this, new(lookups) { [name] = Lookups.Of(name, entries) });

    public Function? FindLookup(string name) => lookups.TryGetValue(name, out Function? lookup) ? lookup : null;

    public Expr? Find(string name)
    {
        foreach (Scope layer in Layers())
        {
            if (layer.values.TryGetValue(name, out Expr? value))
            {
                return value;
            }
        }

        return null;
    }

    private IEnumerable<Scope> Layers()
    {
        for (Scope? layer = this; layer is not null; layer = layer.outer)
        {
            yield return layer;
        }
    }
}
