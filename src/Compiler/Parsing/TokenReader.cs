using Variates.Compiler.Numerics;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Parsing;

/// <summary>A constant of the user's, and the positions of its first and last token.</summary>
internal readonly record struct NamedConstant(int First, int Last, Wide Value);

/// <summary>A position in the tokens of a formula, and the faults that can be told from the tokens alone.</summary>
internal sealed class TokenReader
{
    private const int LongestQuote = 40;

    private readonly string text;
    private readonly Site site;
    private readonly List<Token> tokens;

    public TokenReader(string text, Site site, Scope scope)
    {
        this.text = text;
        this.site = site;
        if (text.Length > FormulaParser.MaximumLength)
        {
            const int Longest = FormulaParser.MaximumLength;
            var excess = new Token(TokenKind.End, "", Longest, text.Length);
            throw Limit(excess, $"The formula has {text.Length:N0} characters, and the limit is {Longest:N0}. Split it into pieces.");
        }

        tokens = new Lexer(text, site, scope).Read();
        if (tokens.Count == 1)
        {
            throw new FaultException(Fault.Syntax, site, "The formula is empty.");
        }
    }

    public int Position { get; set; }

    /// <summary>The user's constants among the tokens read so far.</summary>
    public List<NamedConstant> Constants { get; } = [];

    /// <summary>How many brackets and operators enclose the next token.</summary>
    public int Depth { get; set; }

    /// <summary>The number of tokens before the end.</summary>
    public int Count => tokens.Count - 1;

    public Token Next => this[Position];

    public Token Last => this[Math.Max(Position - 1, 0)];

    public Token this[int index] => tokens[Math.Min(index, Count)];

    public Token Take() => this[Position++];

    public bool Accept(string symbol)
    {
        bool found = Next.Is(symbol);
        Position += found ? 1 : 0;
        return found;
    }

    /// <summary>Whether an argument at this position starts with <c>label:</c> or <c>label =</c>.</summary>
    public bool IsLabel(int position) => this[position].Kind == TokenKind.Name && this[position + 1].Text is ":" or "=";

    /// <summary>The position of the bracket that closes the one at <paramref name="open"/>, or -1.</summary>
    public int ClosingOf(int open) => this[open].Is("(") ? FindOutsideBrackets(open + 1, ")") : -1;

    /// <summary>Whether the bracket that opens next holds several arguments, or one with a label.</summary>
    public bool HasCommaInBrackets() => this[FindOutsideBrackets(Position + 1, ",", ":", ")")] is { Text: "," or ":" };

    /// <summary>Whether the argument that starts next has a colon of its own.</summary>
    public bool HasColonInArgument() => this[FindOutsideBrackets(Position, ",", ":", ")")].Is(":");

    public void Close(Token open)
    {
        if (!Accept(")"))
        {
            throw Next.Kind == TokenKind.End ? Error(open, "This bracket is never closed. Add a ')'.") : Unexpected();
        }
    }

    public void Finish()
    {
        if (Next.Kind != TokenKind.End)
        {
            throw Unexpected();
        }
    }

    /// <summary>Refuses "x, 0,5" in the arguments read since <paramref name="first"/>: only the spacing tells it from three.</summary>
    public void RejectMixedCommas(int first)
    {
        int[] commas = [.. Commas(first)];
        if (commas.Any(i => tokens[i + 1].Start > tokens[i].End) && DecimalComma(first) is { } fault)
        {
            throw fault;
        }
    }

    /// <summary>The fault for a comma between digits in the arguments read since <paramref name="first"/>, if there is one.</summary>
    public FaultException? DecimalComma(int first) => Commas(first).Where(IsDecimalComma).Select(DecimalCommaAt).FirstOrDefault();

    /// <summary>The fault for a next token that cannot follow a complete operand.</summary>
    public FaultException Unexpected() =>
        IsDecimalComma(Position) ? DecimalCommaAt(Position)
        : Error(Next, Next switch
        {
            { Kind: TokenKind.Symbol, Text: ")" } => "This bracket was never opened.",
            { Kind: TokenKind.Symbol, Text: "=" } => "A formula has no '='. Write == to compare, or give the right-hand side alone.",
            { Kind: TokenKind.Symbol, Text: "," } => "A comma only separates the arguments of a function.",
            { Kind: TokenKind.Symbol, Text: ":" } => "This ':' has no '?' before it.",
            { Kind: TokenKind.Number } => $"An operator is missing before '{Quote(Next)}'.",
            _ => $"'{Quote(Next)}' is not expected here.",
        });

    public Site SiteOf(Token first, Token last) => site with { Start = first.Start, Length = last.End - first.Start };

    /// <summary>The text as written, shortened if it is long.</summary>
    public string Quote(Token first, Token last)
    {
        int length = last.End - first.Start;
        return length > LongestQuote ? $"{text.Substring(first.Start, LongestQuote)}..." : text.Substring(first.Start, length);
    }

    public string Quote(Token token) => Quote(token, token);

    public FaultException Error(Token token, string message, Remedy? remedy = null) =>
        Lexer.Error(site, token.Start, token.End, message, remedy);

    public FaultException Error(Token first, Token last, string message) => Lexer.Error(site, first.Start, last.End, message);

    /// <summary>The fault for text from <paramref name="first"/> to the last token read, which people read in two ways.</summary>
    public FaultException Ambiguous(Token first, string reason) => Error(first, Last, $"'{Quote(first, Last)}' is ambiguous: {reason}");

    /// <summary>The fault for a limit that is passed at a token.</summary>
    public FaultException Limit(Token token, FormattableString message) =>
        new(Fault.Limit, SiteOf(token, token), FormattableString.Invariant(message));

    /// <summary>The position of the first of some symbols that no further bracket encloses, or that of the end.</summary>
    private int FindOutsideBrackets(int start, params string[] symbols)
    {
        int position = start;
        for (int depth = 0; position < Count && !(depth == 0 && symbols.Any(tokens[position].Is)); position++)
        {
            depth += tokens[position].Is("(") ? 1 : tokens[position].Is(")") ? -1 : 0;
        }

        return position;
    }

    private IEnumerable<int> Commas(int first)
    {
        for (int i = first, depth = 0; i < Position; i++)
        {
            depth += tokens[i].Is("(") ? 1 : tokens[i].Is(")") ? -1 : 0;
            if (depth == 0 && tokens[i].Is(","))
            {
                yield return i;
            }
        }
    }

    private bool IsDecimalComma(int i) =>
        i > 0 && this[i].Is(",") && this[i - 1].Kind == TokenKind.Number && this[i + 1].Kind == TokenKind.Number
        && this[i - 1].End == this[i].Start && this[i].End == this[i + 1].Start;

    private FaultException DecimalCommaAt(int i) => Error(
        this[i - 1],
        this[i + 1],
        $"'{Quote(this[i - 1], this[i + 1])}' has a comma between digits. "
            + "Write decimals with a point, as in 0.5, and thousands with no separator.");
}
