using Variates.Compiler.Formulas;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Parsing;

// The operands that start with a name: constants, variables, lookups and calls of functions.
internal sealed partial class Grammar
{
    private Expr Named(Token name)
    {
        if (scope.FindLookup(name.Text) is { } lookup && reader.Next.Is("["))
        {
            return Indexed(name, lookup);
        }

        if (extension?.ReadOperand(name) is { } operand)
        {
            return operand;
        }

        Expr? declared = scope.Find(name.Text);
        if (reader.Next.Is("(") && Vocabulary.FindFunction(name.Text) is { } function)
        {
            bool isFactor = function.YieldsToNames && declared is not null && !reader.HasCommaInBrackets();
            if (!isFactor)
            {
                return Applied(name, function);
            }
        }

        if (declared is Number constant)
        {
            reader.Constants.Add(new(reader.Position - 1, reader.Position - 1, constant.Value));
        }

        return declared ?? Vocabulary.FindConstant(name.Text) ?? throw Unknown(name);
    }

    private FaultException Unknown(Token name)
    {
        string shown = reader.Quote(name);
        if (scope.FindLookup(name.Text) is not null)
        {
            return reader.Error(name, $"'{shown}' is a lookup, and needs an index in square brackets: {shown}[i].");
        }

        bool called = reader.Next.Is("(");
        bool isFunction = Vocabulary.FindFunction(name.Text) is not null;
        string? meant = called ? Spelling.Nearest(Vocabulary.WithoutLibrary(name.Text), Vocabulary.FunctionNames) : null;
        meant ??= Spelling.Nearest(name.Text, isFunction ? scope.Names : scope.Names.Concat(Vocabulary.ConstantNames));
        string[] variables = [.. scope.Names.Where(known => scope.Find(known) is not Number)];

        // A lone letter is most often the piece's variable under another name: x for k, or t for x.
        meant ??= name.Text is "x" or "k" or "u" or "t" && !called && variables is [{ Length: 1 } only] ? only : null;
        string advice = meant is not null ? $"Did you mean '{meant}'?"
            : isFunction ? $"The function of that name takes its arguments in brackets: {shown}(...)."
            : called ? "It is not one of the functions of the formula language."
            : variables.Length > 0 ? $"This formula may use {string.Join(", ", variables)}, and the const numbers of the class."
            : "Declare it as a const number or as an input with [ConditionalOn], or pass its value to Sampler.Parse.";
        return reader.Error(name, $"The name '{shown}' is unknown. {advice}", meant is null ? null : new RenameRemedy(meant));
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
            string range = Invariant($"a whole number from 0 to {lookup.Table!.Count - 1}");
            string message = $"The index of '{name.Text}' must be {range}, but is {constant}.";
            throw new FaultException(Fault.Undefined, reader.SiteOf(name, reader.Last), message);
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

        bool fits = arguments.Count == function.Arity || (function.TakesMore && arguments.Count > function.Arity);
        if (!fits && reader.DecimalComma(first) is { } fault)
        {
            throw fault;
        }

        if (function.TakesMore)
        {
            reader.RejectMixedCommas(first);
        }

        reader.Close(open);
        string expected = function.Arity switch
        {
            1 => "one argument",
            2 => function.TakesMore ? "two or more arguments" : "two arguments",
            _ => "three arguments",
        };
        return fits
            ? function.Build([.. arguments])
            : throw reader.Error(name, reader.Last, Invariant($"'{name.Text}' takes {expected}, not {arguments.Count}."));
    }
}
