using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Parsing;

/// <summary>Reads "0 &lt; y &lt; 1 - x", "y &gt; 0" or "x = -2": a new name, and bounds in the names before it.</summary>
internal sealed class RangeReader
{
    private readonly TokenReader reader;
    private readonly Scope scope;

    // The tokens that cut the text into parts: one before the start, the relations, and the end.
    private readonly List<int> cuts = [-1];
    private readonly int named;

    public RangeReader(TokenReader reader, Scope scope)
    {
        this.reader = reader;
        this.scope = scope;
        for (int i = 0, depth = 0; i < reader.Count; i++)
        {
            depth += reader[i].Is("(") ? 1 : reader[i].Is(")") ? -1 : 0;
            if (depth <= 0 && reader[i] is { Kind: TokenKind.Symbol, Text: "<" or "<=" or ">" or ">=" or "=" or "==" })
            {
                cuts.Add(i);
            }
        }

        cuts.Add(reader.Count);
        named = cuts.Count switch
        {
            4 => 1,
            3 => Novelty(1) > Novelty(0) ? 1 : 0,
            _ => throw Malformed(),
        };
        if (Novelty(named) == 0)
        {
            throw Malformed();
        }
    }

    public string Name => reader[cuts[named] + 1].Text;

    public VariableRange Read()
    {
        if (scope.Find(Name) is not (null or Number))
        {
            string message = $"'{Name}' has a range already. Give each component one range, and a name of its own.";
            throw reader.Error(reader[cuts[named] + 1], message);
        }

        Expr? from = null, to = null;
        for (int part = 0; part < cuts.Count - 1; part++)
        {
            if (part == named)
            {
                continue;
            }

            Expr bound = Bound(part);
            char relation = reader[cuts[Math.Max(part, named)]].Text[0];
            if (relation == '=')
            {
                return cuts.Count == 3 ? new VariableRange(Name, bound, bound, IsPoint: true) : throw Malformed();
            }

            ref Expr? end = ref (relation == '<') == (part < named) ? ref from : ref to;
            end = end is null ? bound : throw Malformed();
        }

        return new VariableRange(Name, from ?? Wide.NegativeInfinity, to ?? Wide.PositiveInfinity, IsPoint: false);
    }

    private Expr Bound(int part)
    {
        reader.Position = cuts[part] + 1;
        Expr bound = new Grammar(reader, scope).Sum();
        return reader.Position == cuts[part + 1] ? bound : throw reader.Unexpected();
    }

    /// <summary>How well a part would do as the new name: not at all, as a name in use, as a constant's, or as an unknown one.</summary>
    private int Novelty(int part)
    {
        Token token = reader[cuts[part] + 1];
        return cuts[part + 1] != cuts[part] + 2 || token.Kind != TokenKind.Name || token.Text.IndexOfAny(['.', '∞']) >= 0 ? 0
            : (scope.Find(token.Text) ?? Vocabulary.FindConstant(token.Text)) switch
            {
                null => 3,
                Number => token.Text == "e" || scope.Find(token.Text) is not null ? 2 : 0,
                _ => 1,
            };
    }

    private FaultException Malformed() => reader.Error(
        reader[0],
        reader[reader.Count - 1],
        "A range names one component and bounds it, as in \"0 < y < 1 - x\", \"y > 0\" or \"x = -2\".");
}
