using System.Runtime.CompilerServices;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Parsing;

/// <summary>Recursive descent over the tokens of a formula, one method for each level of precedence.</summary>
internal sealed class Grammar(TokenReader reader, Scope scope, IGrammarExtension? extension = null)
{
    // The first token of an operand that an unwritten multiplication might or might not belong to, as in e^2x and √2x.
    private Token? openEnded;

    public Expr Formula()
    {
        Expr formula = Expression();
        reader.Finish();
        return formula;
    }

    /// <summary>A formula inside the brackets of a call, one level deeper.</summary>
    public Expr Argument() => Nested(Expression);

    public Expr Expression()
    {
        Expr condition = Joined("||", Or, () => Joined("&&", And, Comparisons));
        Token question = reader.Next;
        if (!reader.Accept("?"))
        {
            return Checked(condition);
        }

        Expr then = Nested(Expression);
        if (!reader.Accept(":"))
        {
            throw reader.Next.Kind == TokenKind.End || reader.Next.Is(")")
                ? reader.Error(question, "This '?' has no ':'. Write condition ? value : other value.")
                : reader.Unexpected();
        }

        return Checked(Conditional.Of(AsTruth(condition), then, Nested(Expression)));
    }

    public Expr Sum()
    {
        Token start = reader.Next;
        List<Expr> terms = [Product()];
        while (reader.Next.Is("+") || reader.Next.Is("-"))
        {
            terms.Add(reader.Take().Is("+") ? Product() : -Product());
        }

        return Noted(Checked(Algebra.Balance(terms, Add)), start);
    }

    private static Expr Compare(string relation, Expr a, Expr b) => relation switch
    {
        "<" => Less.Of(a, b),
        "<=" => LessOrEqual.Of(a, b),
        ">" => Less.Of(b, a),
        ">=" => LessOrEqual.Of(b, a),
        "==" => Equal.Of(a, b),
        _ => Not.Of(Equal.Of(a, b)),
    };

    private Expr Joined(string symbol, Function function, Func<Expr> operand)
    {
        List<Expr> operands = [operand()];
        while (reader.Accept(symbol))
        {
            operands.Add(operand());
        }

        return Algebra.Balance(operands.Count > 1 ? [.. operands.Select(AsTruth)] : operands, function);
    }

    private Expr Comparisons()
    {
        Expr left = Sum();
        var links = new List<Expr>();
        while (reader.Next is { Kind: TokenKind.Symbol, Text: "<" or "<=" or ">" or ">=" or "==" or "!=" })
        {
            string relation = reader.Take().Text;
            Expr right = Sum();
            links.Add(Compare(relation, left, right));
            left = right;
        }

        return links.Count == 0 ? left : Algebra.Balance(links, And);
    }

    private Expr Product()
    {
        // A long product is gathered in runs, which keeps its tree shallow.
        const int LongestRun = 16;
        var runs = new List<Expr>();
        Token first = reader.Next, start = first;
        Expr run = Unary();
        bool divided = false;
        for (int length = 1; reader.Next.Is("*") || reader.Next.Is("/") || StartsFactor(); length++)
        {
            if (length % LongestRun == 0)
            {
                runs.Add(run);
                run = Expr.One;
            }

            if (StartsFactor())
            {
                run *= Juxtaposed(start, divided);
                continue;
            }

            divided = reader.Take().Is("/");
            start = divided ? start : reader.Next;
            run = divided ? run / Unary() : run * Unary();
        }

        runs.Add(run);
        return Noted(Algebra.Balance(runs, Multiply), first);
    }

    private bool StartsFactor() => reader.Next.Kind == TokenKind.Name || reader.Next.Is("(") || reader.Next.Is("√");

    private Expr Juxtaposed(Token start, bool divided)
    {
        Token? doubtful = openEnded;
        if (reader.Next is { Kind: TokenKind.Name, Text: "and" or "or" } word && scope.Find(word.Text) is null)
        {
            string symbol = word.Text == "and" ? "&&" : "||";
            throw reader.Error(word, $"Write {symbol} for '{word.Text}'.", new RenameRemedy(symbol));
        }

        Expr factor = Unary();
        if (divided)
        {
            throw reader.Error(start, reader.Last, $"'{reader.Quote(start, reader.Last)}' is ambiguous: the last factor may multiply or divide. Write a / b * c or a / (b * c).");
        }

        return doubtful is not { } first ? factor : throw reader.Error(
            first,
            reader.Last,
            $"'{reader.Quote(first, reader.Last)}' is ambiguous: the last factor may or may not be part of the exponent or root. Add brackets, or a '*'.");
    }

    private Expr Unary() =>
        reader.Accept("-") ? -Nested(Unary)
        : reader.Accept("+") ? Nested(Unary)
        : reader.Accept("!") ? Not.Of(AsTruth(Nested(Unary)))
        : Exponentiation();

    private Expr Exponentiation()
    {
        Token start = reader.Next;
        if (reader.Accept("√"))
        {
            bool bracketed = reader.Next.Is("(");
            Expr root = Sqrt.Of(Nested(bracketed ? Primary : Unary));
            openEnded = bracketed ? null : start;
            return Raised(start, root);
        }

        Expr operand = Primary();
        openEnded = null;
        return Noted(Raised(start, Noted(operand, start)), start);
    }

    private Expr Raised(Token start, Expr operand)
    {
        while (reader.Next.Kind == TokenKind.Superscript || reader.Next.Is("!"))
        {
            Token suffix = reader.Take();
            if (suffix.Is("!") && reader.Next.Is("!"))
            {
                throw reader.Error(suffix, reader.Next, "There is no double factorial. Write it with gamma or factorial.");
            }

            operand = Checked(suffix.Is("!") ? Gamma.Of(operand + 1) : Power.Of(operand, Numeral(suffix)));
        }

        if (!reader.Accept("^"))
        {
            return operand;
        }

        Expr exponent = Nested(Unary);

        // "x^2 exp(-x)" and "x^(a - 1)(1 - x)" are clear; "x^2y" and "e^-2 x" are not.
        bool clear = reader.Last.Is(")") || (operand is not Number && reader.Next.Start > reader.Last.End);
        openEnded = clear ? null : start;
        return Power.Of(operand, exponent);
    }

    private Expr Primary()
    {
        Token previous = reader.Last, token = reader.Take();
        if (token.Is("("))
        {
            Expr inner = Nested(Expression);
            reader.Close(token);
            return inner;
        }

        return token.Kind switch
        {
            TokenKind.Number => Numeral(token),
            TokenKind.Name => Named(token),
            TokenKind.End => throw reader.Error(previous, $"The formula ends after '{reader.Quote(previous, previous)}', where a value is expected."),
            _ => throw reader.Error(token, $"A number, a name or a '(' is expected before '{reader.Quote(token, token)}'."),
        };
    }

    private Expr Named(Token name)
    {
        Function? lookup = scope.FindLookup(name.Text);
        if (lookup is not null && reader.Next.Is("["))
        {
            return Indexed(name, lookup);
        }

        if (extension?.ReadOperand(name) is { } operand)
        {
            return operand;
        }

        Word? function = Vocabulary.FindFunction(name.Text);
        bool called = reader.Next.Is("(");
        if (called && function is not null && !(function.YieldsToNames && scope.Find(name.Text) is not null && !reader.HasCommaInBrackets()))
        {
            return Applied(name, function);
        }

        if (scope.Find(name.Text) is Number constant)
        {
            reader.Constants.Add(new(reader.Position - 1, reader.Position - 1, constant.Value));
        }

        if ((scope.Find(name.Text) ?? Vocabulary.FindConstant(name.Text)) is { } value)
        {
            return value;
        }

        string shown = reader.Quote(name, name);
        if (lookup is not null)
        {
            throw reader.Error(name, $"'{shown}' is a lookup, and needs an index in square brackets: {shown}[i].");
        }

        string? meant = called ? Spelling.Nearest(Vocabulary.WithoutLibrary(name.Text), Vocabulary.FunctionNames) : null;
        meant ??= Spelling.Nearest(name.Text, function is null ? scope.Names.Concat(Vocabulary.ConstantNames) : scope.Names);
        string[] variables = [.. scope.Names.Where(known => scope.Find(known) is not Number)];

        // A lone letter is most often the piece's variable under another name: x for k, or t for x.
        meant ??= name.Text is "x" or "k" or "u" or "t" && !called && variables is [{ Length: 1 } only] ? only : null;
        string advice = meant is not null ? $"Did you mean '{meant}'?"
            : function is not null ? $"The function of that name takes its arguments in brackets: {shown}(...)."
            : called ? "It is not one of the functions of the formula language."
            : variables.Length > 0 ? $"This formula may use {string.Join(", ", variables)}, and the const numbers of the class."
            : "Declare it as a const number, or as an input with [ConditionalOn].";
        throw reader.Error(name, $"The name '{shown}' is unknown. {advice}", meant is null ? null : new RenameRemedy(meant));
    }

    private Expr Indexed(Token name, Function lookup)
    {
        int position = reader.Position - 1;
        Token open = reader.Take();
        Expr index = Nested(Expression);
        if (!reader.Accept("]"))
        {
            throw reader.Next.Kind == TokenKind.End ? reader.Error(open, "This bracket is never closed. Add a ']'.") : reader.Unexpected();
        }

        Expr entry = lookup.Of(index);
        if (index is Number { Value: var constant } && entry is Number { Value.IsNaN: true })
        {
            string range = FormattableString.Invariant($"a whole number from 0 to {lookup.Table!.Count - 1}");
            throw new FaultException(Fault.Undefined, reader.SiteOf(name, reader.Last), $"The index of '{name.Text}' must be {range}, but is {constant}.");
        }

        if (entry is Number known)
        {
            reader.Constants.Add(new(position, reader.Position - 1, known.Value));
        }

        return entry;
    }

    private Expr Applied(Token name, Word function)
    {
        Token open = reader.Take();
        int first = reader.Position;
        var arguments = new List<Expr>();
        if (!reader.Next.Is(")"))
        {
            do
            {
                arguments.Add(Nested(Expression));
            }
            while (reader.Accept(","));
        }

        bool fits = function.Arity == 0 ? arguments.Count >= 2 : arguments.Count == function.Arity;
        if (!fits && reader.DecimalComma(first) is { } fault)
        {
            throw fault;
        }

        if (function.Arity == 0)
        {
            reader.RejectMixedCommas(first);
        }

        reader.Close(open);
        string expected = function.Arity switch { 0 => "two or more arguments", 1 => "one argument", 2 => "two arguments", _ => "three arguments" };
        return fits
            ? function.Build([.. arguments])
            : throw reader.Error(name, reader.Last, FormattableString.Invariant($"'{name.Text}' takes {expected}, not {arguments.Count}."));
    }

    private static Wide Numeral(Token token) => Wide.Parse(token.Text);

    private Expr Noted(Expr part, Token first)
    {
        extension?.Note(part, reader.SiteOf(first, reader.Last));
        return part;
    }

    private Expr Nested(Func<Expr> level)
    {
        // A thread with a small stack may run out before the limit is reached.
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Expr result = ++reader.Depth > FormulaParser.MaximumDepth ? throw TooDeep() : level();
        reader.Depth--;
        return Checked(result);
    }

    private Expr Checked(Expr formula) => formula.Depth > 2 * FormulaParser.MaximumDepth ? throw TooDeep() : formula;

    private FaultException TooDeep() => reader.Limit($"The formula is nested deeper than the limit of {FormulaParser.MaximumDepth} levels. Flatten it, or split it into pieces.");
}
