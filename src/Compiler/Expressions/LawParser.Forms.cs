using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Expressions;

// The words of a law expression that are not families: each makes a law from formulas or from other laws.
internal sealed partial class LawParser
{
    private static readonly Form[] Forms =
    [
        new("density", "f, from, to", (parser, call) => parser.ReadFormula(call, FormulaKind.Density, "x")),
        new("mass", "f, from, to", (parser, call) => parser.ReadFormula(call, FormulaKind.Mass, "k")),
        new("cdf", "f, from, to", (parser, call) => parser.ReadFormula(call, FormulaKind.Cdf, "x")),
        new("quantile", "f", (parser, call) => parser.ReadFormula(call, FormulaKind.Quantile, "u")),
        new("mixture", "weight: law, ...", (parser, call) => parser.ReadMixture(call)),
        new("truncate", "law, from, to", (parser, call) => parser.ReadTruncation(call)),
        new("sum", "n, law", (parser, call) => parser.ReadSum(call)),
        new("order", "k, n, law", (parser, call) => parser.ReadOrder(call)),
    ];

    private static Form? FindForm(string name) =>
        Array.Find(Forms, form => form.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private LawTerm ReadForm(Token name, Form form)
    {
        Token open = reader.Next;
        if (!reader.Accept("(") || reader.Next.Is(")"))
        {
            throw reader.Error(name, $"'{name.Text}' takes its arguments in brackets: {form.Signature}.");
        }

        int first = reader.Position;
        LawTerm law = form.Read(this, new(form, name));
        if (reader.Next.Is(","))
        {
            Token extra = reader.Take();
            throw reader.DecimalComma(first) ?? reader.Error(extra, $"{form.Signature} takes no further argument.");
        }

        reader.RejectMixedCommas(first);
        reader.Close(open);
        return law with { Site = reader.SiteOf(name, reader.Last) };
    }

    private FormulaTerm ReadFormula(FormCall call, FormulaKind kind, string variable)
    {
        if (scope.Find(variable) is Variable)
        {
            string message = $"In {call.Form.Signature}, '{variable}' is the variable itself, so an input cannot have that name. "
                + "Rename the input.";
            throw new FaultException(Fault.Malformed, reader.SiteOf(call.Name, call.Name), message);
        }

        Operand formula = ReadNumber(scope.With(variable, new Variable(0)));
        if (kind == FormulaKind.Quantile)
        {
            return new(default, kind, formula, new(Wide.NegativeInfinity, formula.Site), new(Wide.PositiveInfinity, formula.Site));
        }

        Operand from = ReadNextNumber(call, "from");
        Operand to = ReadNextNumber(call, "to");
        return new(default, kind, formula, from, to);
    }

    private MixtureTerm ReadMixture(FormCall call)
    {
        var components = new List<(Operand, LawTerm)>();
        do
        {
            Token first = reader.Next;
            if (!reader.HasColonInArgument())
            {
                string message = $"Each part of {call.Form.Signature} starts with its weight and a colon, as in 0.3: normal.";
                throw reader.Error(first.Kind == TokenKind.End ? reader.Last : first, message);
            }

            Operand weight = ReadNumber(scope);
            if (!reader.Accept(":"))
            {
                throw reader.Next.Kind == TokenKind.End
                    ? reader.Error(reader.Last, "A ':' and a law must follow this weight.")
                    : reader.Unexpected();
            }

            components.Add((weight, ReadLaw()));
        }
        while (reader.Accept(","));
        return new(default, components);
    }

    private TruncatedTerm ReadTruncation(FormCall call)
    {
        LawTerm law = ReadLaw();

        // A bound that is given by its name may stand alone.
        bool onlyUpper = reader.Next.Is(",") && IsLabel(reader.Position + 1, "to");
        bool namesLower = IsLabel(reader.Position + 1, "from");
        Operand from = onlyUpper ? new(Wide.NegativeInfinity, law.Site) : ReadNextNumber(call, "from");
        Operand to = namesLower && reader.Next.Is(")") ? new(Wide.PositiveInfinity, law.Site) : ReadNextNumber(call, "to");
        return new(default, law, from, to);
    }

    private SumTerm ReadSum(FormCall call)
    {
        LawTerm count = ReadLaw();
        ExpectArgument(call, "law");
        return new(default, count, ReadLaw());
    }

    private OrderTerm ReadOrder(FormCall call)
    {
        Operand rank = ReadNumber(scope);
        Operand copies = ReadNextNumber(call, "n");
        ExpectArgument(call, "law");
        return new(default, rank, copies, ReadLaw());
    }

    private Operand ReadNextNumber(FormCall call, string parameter)
    {
        ExpectArgument(call, parameter);
        return ReadNumber(scope);
    }

    /// <summary>Takes the comma before an argument, and the parameter's name if it is written.</summary>
    private void ExpectArgument(FormCall call, string parameter)
    {
        if (!reader.Accept(","))
        {
            string message = $"{call.Form.Signature} lacks an argument for {parameter}.";
            throw reader.Next.Is(")") || reader.Next.Kind == TokenKind.End
                ? new FaultException(Fault.Malformed, reader.SiteOf(call.Name, call.Name), message)
                : reader.Unexpected();
        }

        reader.Position += IsLabel(reader.Position, parameter) ? 2 : 0;
    }

    private bool IsLabel(int position, string parameter) => reader.IsLabel(position) && reader[position].Text == parameter;

    /// <summary>A word with its parameters. <paramref name="Read"/> reads the text in the brackets, and sets no site.</summary>
    private sealed record Form(string Name, string Parameters, Func<LawParser, FormCall, LawTerm> Read)
    {
        public string Signature => $"{Name}({Parameters})";
    }

    private sealed record FormCall(Form Form, Token Name);
}
