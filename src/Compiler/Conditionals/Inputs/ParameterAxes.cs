using Variates.Compiler.Declarations;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Conditionals;

/// <summary>Finds the values of a run-time parameter: those of its type that lie in its range.</summary>
internal static class ParameterAxes
{
    /// <summary>The greatest double that a long holds.</summary>
    public const double GreatestLong = 9.2233720368547748e18;

    public static Axis Read(ParameterSpec parameter, int input, ModelSpec spec)
    {
        (double minimum, double maximum) = Range(parameter, spec);
        Extent[] extents = parameter.Kind switch
        {
            ValueKind.Int => Integers(minimum, maximum, int.MinValue, int.MaxValue),
            ValueKind.Long => Integers(minimum, maximum, long.MinValue, GreatestLong),
            ValueKind.Bool => Integers(minimum, maximum, 0, 1),
            ValueKind.Enum => Runs(parameter.Members.Where(member => member >= minimum && member <= maximum)),
            _ => [Extent.Between(minimum, maximum)],
        };
        if (extents.Length == 0)
        {
            string message = $"The range of '{parameter.Name}', from {(Wide)minimum} to {(Wide)maximum}, holds no value of its type.";
            throw new FaultException(Fault.Malformed, new(parameter.Attribute), message);
        }

        bool isNumber = parameter.Kind is not (ValueKind.Bool or ValueKind.Enum);
        bool unlimited = isNumber && (double.IsInfinity(minimum) || double.IsInfinity(maximum));
        return new(input, parameter.Name, new(parameter.Kind, extents), Closed: true) { Unlimited = unlimited };
    }

    private static (double Minimum, double Maximum) Range(ParameterSpec parameter, ModelSpec spec)
    {
        Scope constants = DeclarationReader.ConstantsOf(spec);
        double End(string text, Argument argument) =>
            (double)Declaration.ValueOf(FormulaParser.Parse(text, new(parameter.Attribute, argument), constants));
        double minimum = End(parameter.Minimum, Argument.Minimum), maximum = End(parameter.Maximum, Argument.Maximum);
        if (minimum < maximum || (minimum == maximum && !double.IsInfinity(minimum)))
        {
            return (minimum, maximum);
        }

        throw new FaultException(
            Fault.Malformed,
            new(parameter.Attribute),
            $"The range of '{parameter.Name}' runs from {(Wide)minimum} to {(Wide)maximum}. Its minimum must not exceed its maximum.");
    }

    private static Extent[] Integers(double minimum, double maximum, double least, double greatest)
    {
        // Adding 0 turns the -0 that Ceiling can give into 0.
        double low = Math.Max(Math.Ceiling(minimum), least) + 0.0, high = Math.Min(Math.Floor(maximum), greatest);
        return low <= high ? [Extent.Between(low, high, integers: true)] : [];
    }

    /// <summary>Increasing whole numbers as one extent for each run of consecutive ones.</summary>
    private static Extent[] Runs(IEnumerable<double> members)
    {
        List<Extent> runs = [];
        foreach (double member in members)
        {
            if (runs.Count > 0 && runs[runs.Count - 1].High + 1 == member)
            {
                runs[runs.Count - 1] = Extent.Between(runs[runs.Count - 1].Low, member, integers: true);
            }
            else
            {
                runs.Add(Extent.Between(member, member, integers: true));
            }
        }

        return [.. runs];
    }
}
