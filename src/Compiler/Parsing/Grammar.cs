using System.Runtime.CompilerServices;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;
using static Variates.Compiler.Formulas.Functions;

namespace Variates.Compiler.Parsing;

/// <summary>Recursive descent over the tokens of a formula, one method for each level of precedence.</summary>
internal sealed partial class Grammar(TokenReader reader, Scope scope, IGrammarExtension? extension = null)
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
            throw reader.Ambiguous(start, "the last factor may multiply or divide. Write a / b * c or a / (b * c).");
        }

        return doubtful is { } first
            ? throw reader.Ambiguous(first, "the last factor may or may not be part of the exponent or root. Add brackets, or a '*'.")
            : factor;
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

            operand = Checked(suffix.Is("!") ? Gamma.Of(operand + 1) : Power.Of(operand, Wide.Parse(suffix.Text)));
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
            TokenKind.Number => Wide.Parse(token.Text),
            TokenKind.Name => Named(token),
            TokenKind.End => throw reader.Error(previous, $"The formula ends after '{reader.Quote(previous)}', where a value is expected."),
            _ => throw reader.Error(token, $"A number, a name or a '(' is expected before '{reader.Quote(token)}'."),
        };
    }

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

    private FaultException TooDeep() => reader.Limit(
        reader.Last,
        $"The formula is nested deeper than the limit of {FormulaParser.MaximumDepth} levels. Flatten it, or split it into pieces.");
}
