using Variates.Compiler.Declarations;
using Variates.Compiler.Models;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;
using static System.FormattableString;

namespace Variates.Compiler.Copulas;

/// <summary>Checks a copula as it was written, and plans Bogdan's recursion for it.</summary>
internal static class CopulaCompiler
{
    /// <summary>The work of a matrix grows as the cube of its size: seconds at this one.</summary>
    private const int MostLinearParts = 1024;

    /// <summary>The coefficients of a generator's derivatives grow as a factorial, which soon after this overflows a double.</summary>
    private const int MostSolvedParts = 128;

    /// <summary>To add a copula, add its row here.</summary>
    private static readonly Row[] Rows =
    [
        new(["gaussian", "normal"], Parameter: null, MostLinearParts, EllipticalCopulas.Gaussian) { TakesMatrix = true },
        new(["t", "studentt"], "freedom", MostLinearParts, EllipticalCopulas.Student) { TakesMatrix = true },
        new(["clayton"], "theta", MostLinearParts, ClaytonCopula.Plan),
        new(["gumbel"], "theta", MostSolvedParts, GumbelCopula.Plan),
        new(["frank"], "theta", MostSolvedParts, FrankCopula.Plan),
    ];

    /// <exception cref="FaultException">The copula is wrong, or past a limit.</exception>
    public static CopulaPlan Compile(CopulaSpec spec, CancellationToken cancellation) =>
        Compile(spec, law => ModelCompiler.Compile(law, cancellation), cancellation);

    /// <summary>Takes the normal and t laws that a copula needs from <paramref name="compileLaw"/>, which may keep them.</summary>
    /// <exception cref="FaultException">The copula is wrong, or past a limit.</exception>
    public static CopulaPlan Compile(CopulaSpec spec, Func<ModelSpec, CompiledModel> compileLaw, CancellationToken cancellation)
    {
        Scope constants = DeclarationReader.ConstantsOf(new ModelSpec { Constants = spec.Constants });
        NamedCall call = FormulaParser.ParseCall(spec.Family, spec.Site, constants);
        Row row = Array.Find(Rows, each => each.Names.Contains(call.Name, StringComparer.OrdinalIgnoreCase)) ?? throw Unknown(call);
        if (spec.Parts < 2 || spec.Parts > row.MostParts)
        {
            throw new FaultException(
                spec.Parts < 2 ? Fault.Malformed : Fault.Limit,
                spec.Site,
                Invariant($"The copula '{row.Names[0]}' ties from 2 to {row.MostParts} variables, but here there are {spec.Parts}."));
        }

        if (!row.TakesMatrix && CorrelationMatrix.GivenIn(spec) is [var unwanted, ..])
        {
            string message = $"The copula '{row.Names[0]}' takes no matrix: its one number ties every pair alike.";
            throw new FaultException(Fault.Malformed, new(spec.Attribute, unwanted.Argument), message);
        }

        (double parameter, Site site) = ReadParameter(row, call);
        return row.Plan(new(spec, parameter, site, compileLaw, cancellation));
    }

    private static (double Value, Site Site) ReadParameter(Row row, NamedCall call)
    {
        if (row.Parameter is null && call.Arguments.Count == 0)
        {
            return (0, call.Site);
        }

        if (row.Parameter is null || call.Arguments is not [var argument] || (argument.Label ?? row.Parameter) != row.Parameter)
        {
            throw new FaultException(Fault.Malformed, call.Site, $"This copula is written {row.Signature}.");
        }

        double value = (double)Declaration.ValueOf(argument.Value);
        return double.IsNaN(value) || double.IsInfinity(value)
            ? throw new FaultException(Fault.Malformed, argument.Site, $"In {row.Signature}, {row.Parameter} must be a finite number.")
            : (value, argument.Site);
    }

    private static FaultException Unknown(NamedCall call)
    {
        string? meant = Spelling.Nearest(call.Name, Rows.SelectMany(row => row.Names));
        string advice = meant is null
            ? $"The copulas are {string.Join(", ", Rows.Select(row => row.Signature))}."
            : $"Did you mean '{meant}'?";
        return new(Fault.Syntax, call.Site, $"There is no copula '{call.Name}'. {advice}", meant is null ? null : new RenameRemedy(meant));
    }

    private sealed record Row(string[] Names, string? Parameter, int MostParts, Func<CopulaRequest, CopulaPlan> Plan)
    {
        public bool TakesMatrix { get; init; }

        public string Signature => Parameter is null ? Names[0] : $"{Names[0]}({Parameter})";
    }
}

/// <summary>A copula whose name is known, with its one number, if it has one, and the place of that in the text.</summary>
internal sealed record CopulaRequest(
    CopulaSpec Spec, double Parameter, Site ParameterSite, Func<ModelSpec, CompiledModel> CompileLaw, CancellationToken Cancellation)
{
    public int Parts => Spec.Parts;

    public FaultException OutOfRange(Fault fault, FormattableString rule) =>
        new(fault, ParameterSite, Invariant($"The copula's argument is {Parameter}, but {Invariant(rule)}."));
}
