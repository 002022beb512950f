using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>A call of <c>Sampler.Parse</c> whose text, and the names of whose values, are constants.</summary>
/// <param name="Text">The argument that holds the law.</param>
/// <param name="Spec">What the call will compile.</param>
/// <param name="HasUnknownValues">True when the spec has stand-ins for a value, the tolerance or the type of a draw.</param>
internal sealed record ParseCall(ExpressionSyntax Text, ModelSpec Spec, bool HasUnknownValues)
{
    /// <summary>A value that most arguments of most families may take.</summary>
    private const string StandIn = "1";

    /// <summary>Returns null for any other call.</summary>
    public static ParseCall? Read(IInvocationOperation invocation)
    {
        IMethodSymbol method = invocation.TargetMethod;
        if (method is not { Name: "Parse", ContainingType: { Name: "Sampler", Arity: 0 } }
            || !ModelAttributes.IsVariates(method.ContainingNamespace))
        {
            return null;
        }

        IOperation? Argument(string name) => invocation.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == name)?.Value;

        if (Argument("text") is not { ConstantValue.Value: string text, Syntax: ExpressionSyntax syntax }
            || NamedValues(Argument("values")) is not { } values)
        {
            return null;
        }

        IOperation? tolerance = Argument("tolerance");
        ValueKind? kind = method.IsGenericMethod ? DrawKinds.Of(method.TypeArguments[0]) : ValueKind.Double;
        ConstantSpec[] constants = [.. values.Select(pair => new ConstantSpec(pair.Key, pair.Value ?? StandIn))];
        ModelSpec spec = LawTextSpec.Of(text, kind, constants) with { StatedTolerance = NumberOf(tolerance) };
        bool unknown = kind is null || values.ContainsValue(null) || (tolerance is not null && spec.StatedTolerance is null);
        return new(syntax, spec, unknown);
    }

    /// <summary>
    /// Returns each name with its numeral, or with null if that is not constant. Returns null unless all names are known.
    /// </summary>
    private static Dictionary<string, string?>? NamedValues(IOperation? array)
    {
        if (array is null || ElementsOf(Unconverted(array)) is not { } elements)
        {
            return null;
        }

        Dictionary<string, string?> values = [];
        foreach (IOperation element in elements)
        {
            if (Unconverted(element) is not ITupleOperation { Elements: [{ ConstantValue.Value: string name }, var value] })
            {
                return null;
            }

            values[name] = Numeral.Of((object?)NumberOf(value));
        }

        return values;
    }

    /// <summary>Roslyn 4.3 has no type for a collection expression, though a later host may hand one over.</summary>
    private static IEnumerable<IOperation>? ElementsOf(IOperation array) => array switch
    {
        IArrayCreationOperation creation => creation.Initializer?.ElementValues,
        _ when array.Kind.ToString() == "CollectionExpression" => array.ChildOperations,
        _ => null,
    };

    private static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? Unconverted(conversion.Operand)
            : operation;

    private static double? NumberOf(IOperation? operation) => operation?.ConstantValue.Value is double or float or int or long
        ? Convert.ToDouble(operation.ConstantValue.Value, CultureInfo.InvariantCulture)
        : null;
}
