using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Parsing;

/// <summary>An argument of a <see cref="NamedCall"/>. <paramref name="Site"/> covers its value.</summary>
internal sealed record CallArgument(string? Label, Site LabelSite, Expr Value, Site Site);

/// <summary>A name with arguments, such as <c>gamma(shape: 2, 3)</c>. <paramref name="Site"/> covers the name.</summary>
internal sealed record NamedCall(string Name, Site Site, IReadOnlyList<CallArgument> Arguments);

/// <summary>The range of one component of a vector, such as <c>0 &lt; y &lt; 1 - x</c>.</summary>
internal sealed record VariableRange(string Name, Expr From, Expr To, bool IsPoint);

/// <summary>Reads formulas. What is wrong with one is thrown as a <see cref="FaultException"/> at the very characters.</summary>
internal static class FormulaParser
{
    /// <summary>In characters: room for a mixture of a thousand normal densities.</summary>
    public const int MaximumLength = 50_000;

    /// <summary>In levels of brackets and operators. It keeps recursion over a formula and its derivatives within a small stack.</summary>
    public const int MaximumDepth = 200;

    public static Expr Parse(string text, Site site, Scope scope) => new Grammar(new TokenReader(text, site, scope), scope).Formula();

    /// <summary>Reads <c>name</c> or <c>name(arguments)</c>, where an argument may start with <c>label:</c> or <c>label =</c>.</summary>
    public static NamedCall ParseCall(string text, Site site, Scope scope)
    {
        var reader = new TokenReader(text, site, scope);
        Token name = reader.Take();
        if (name.Kind != TokenKind.Name)
        {
            throw reader.Error(name, "A name with its arguments is expected here, such as gamma(2.5, 1).");
        }

        NamedCall call = ReadCall(name, reader, new Grammar(reader, scope));
        reader.Finish();
        return call;
    }

    /// <summary>Reads the arguments, if there are any, after a name just taken.</summary>
    public static NamedCall ReadCall(Token name, TokenReader reader, Grammar grammar)
    {
        var arguments = new List<CallArgument>();
        Token open = reader.Next;
        if (reader.Accept("(") && !reader.Accept(")"))
        {
            int first = reader.Position;
            do
            {
                arguments.Add(ReadArgument(reader, grammar));
            }
            while (reader.Accept(","));
            reader.RejectMixedCommas(first);
            reader.Close(open);
        }

        return new NamedCall(name.Text, reader.SiteOf(name, name), arguments);
    }

    public static VariableRange ParseRange(string text, Site site, Scope scope) =>
        new RangeReader(new TokenReader(text, site, scope), scope).Read();

    /// <summary>The name that a range brings in, or null if it has none. The bounds are not read.</summary>
    public static string? RangeName(string text, Scope scope)
    {
        try
        {
            return new RangeReader(new TokenReader(text, Site.Model, scope), scope).Name;
        }
        catch (FaultException)
        {
            return null;
        }
    }

    private static CallArgument ReadArgument(TokenReader reader, Grammar grammar)
    {
        // The label of a percentile may have decimals, and p2.5 is then the two tokens p2 and .5.
        Token label = reader.Next, second = reader[reader.Position + 1], third = reader[reader.Position + 2];
        bool decimalsFollow = second is { Kind: TokenKind.Number, Text: ['.', ..] } && second.Start == label.End;
        bool hasDecimals = label.Kind == TokenKind.Name && decimalsFollow && third.Text is ":" or "=";
        string? name = hasDecimals ? label.Text + second.Text : reader.IsLabel(reader.Position) ? label.Text : null;
        reader.Position += hasDecimals ? 3 : name is null ? 0 : 2;

        Token first = reader.Next;
        Expr value = grammar.Argument();
        Site site = reader.SiteOf(first, reader.Last);
        return new CallArgument(name, name is null ? site : reader.SiteOf(label, hasDecimals ? second : label), value, site);
    }
}
