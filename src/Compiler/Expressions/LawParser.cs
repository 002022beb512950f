using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

/// <summary>Reads a law expression: a formula in which laws may stand where numbers do.</summary>
internal sealed partial class LawParser : IGrammarExtension
{
    /// <summary>More laws than this could not be combined within the limit of work, so the text is refused before any is read.</summary>
    public const int MostMentions = 2000;

    private readonly TokenReader reader;
    private readonly Scope scope;
    private readonly Mentions mentions = new();

    private LawParser(TokenReader reader, Scope scope) => (this.reader, this.scope) = (reader, scope);

    /// <exception cref="FaultException">The text is no law expression. The fault is at the very characters.</exception>
    public static LawTerm Parse(string text, Site site, Scope scope) => Parse(new TokenReader(text, site, scope), scope);

    public static LawTerm Parse(TokenReader reader, Scope scope)
    {
        LawTerm law = new LawParser(reader, scope).ReadLaw();
        reader.Finish();
        return law;
    }

    public void Note(Expr part, Site site) => mentions.Note(part, site);

    public Expr? ReadOperand(Token name)
    {
        bool called = reader.Next.Is("(");
        if (scope.Find(name.Text) is not null && !HidesName(name, called))
        {
            return null;
        }

        Form? form = FindForm(name.Text);
        if (form is null && !IsFamily(name, called))
        {
            RejectUnknown(name, called);
            return null;
        }

        if (mentions.Count >= MostMentions)
        {
            throw reader.Limit(
                name, $"The expression mentions more than the limit of {MostMentions:N0} laws. Write copies of one law as sum(n, law).");
        }

        return mentions.Add(form is null ? ReadFamily(name) : ReadForm(name, form));
    }

    private LawTerm ReadLaw()
    {
        Token first = reader.Next;
        int start = reader.Position;
        Expr formula = new Grammar(reader, scope, this).Argument();
        LawTerm law = mentions.Split(formula, reader.SiteOf(first, reader.Last));

        // R and many textbooks write the exponential law this way, and it would pass for an atom in silence.
        bool startsWithExp = first.Text.Equals("exp", StringComparison.OrdinalIgnoreCase);
        if (law is PointTerm && startsWithExp && reader.ClosingOf(start + 1) == reader.Position - 1)
        {
            const string Message = "There is no family 'exp'. Did you mean 'exponential'? For the number, write e^(...).";
            throw reader.Error(first, Message, new RenameRemedy("exponential"));
        }

        return law;
    }

    private Operand ReadNumber(Scope names)
    {
        Token first = reader.Next;
        Expr value = new Grammar(reader, names, new NumbersOnly(reader, names)).Argument();
        return new(value, reader.SiteOf(first, reader.Last));
    }

    private FamilyTerm ReadFamily(Token name)
    {
        NamedCall call = FormulaParser.ReadCall(name, reader, new Grammar(reader, scope, new NumbersOnly(reader, scope)));
        return new(reader.SiteOf(name, reader.Last), call);
    }

    /// <summary>Whether a law's name keeps its meaning although the user has a constant or an input of that name.</summary>
    private bool HidesName(Token name, bool called)
    {
        if (FindForm(name.Text) is not null)
        {
            return called && reader.HasCommaInBrackets();
        }

        return called ? FamilyTable.IsName(name.Text) : reader.Count == 1 && FamilyTable.Find(name.Text) is { NeedsArguments: false };
    }

    // A lone t or f inside a formula is likelier a name that was never declared than Student's or Fisher's law.
    private bool IsFamily(Token name, bool called) =>
        FamilyTable.IsName(name.Text) && (called || name.Text.Length > 1 || reader.Count == 1);

    /// <summary>Refuses an unknown name that was meant as a law. Other unknown names are left to the grammar.</summary>
    private void RejectUnknown(Token name, bool called)
    {
        bool known = Vocabulary.FindFunction(name.Text) is not null || Vocabulary.FindConstant(name.Text) is not null
            || scope.FindLookup(name.Text) is not null;
        if (known)
        {
            return;
        }

        string shown = reader.Quote(name);
        string? meant = FamilyTable.Suggest(name.Text, Forms.Select(form => form.Name));
        bool nearOther = Spelling.Nearest(name.Text, called ? Vocabulary.FunctionNames : scope.Names) is not null;
        if (meant is not null && (called || !nearOther))
        {
            throw reader.Error(name, $"There is no family '{shown}'. Did you mean '{meant}'?", new RenameRemedy(meant));
        }

        if (!nearOther && (called || reader.Count == 1))
        {
            string kinds = called ? "family or function" : "family";
            throw reader.Error(name, $"There is no {kinds} '{shown}'. The families are {FamilyTable.Listing}.");
        }
    }

    /// <summary>Explains why a law cannot stand where a number must.</summary>
    private sealed class NumbersOnly(TokenReader reader, Scope names) : IGrammarExtension
    {
        public Expr? ReadOperand(Token name)
        {
            bool known = names.Find(name.Text) is not null || names.FindLookup(name.Text) is not null
                || Vocabulary.FindFunction(name.Text) is not null;
            bool isLaw = reader.Next.Is("(")
                ? FamilyTable.IsName(name.Text) || FindForm(name.Text) is not null
                : FamilyTable.Find(name.Text) is { NeedsArguments: false };
            const string Advice = "To draw an argument, make it a model of its own and add [ConditionalOn].";
            return known || !isLaw ? null : throw reader.Error(name, $"'{name.Text}' is a law, and a number is needed here. {Advice}");
        }

        public void Note(Expr part, Site site)
        {
            // A number has no parts that a later fault could point at.
        }
    }
}
