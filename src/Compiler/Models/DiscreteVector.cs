using Variates.Compiler.Declarations;
using Variates.Compiler.Formulas;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Models;

/// <summary>A vector given as an ordered list of atoms.</summary>
internal static class DiscreteVector
{
    public static bool Is(ModelSpec spec) => spec.Atoms.Any(atom => atom.Position.Count != 1);

    public static int Length(ModelSpec spec) => Math.Max(2, spec.Atoms[0].Position.Count);

    public static string NameOf(int component) => $"Item{component + 1}";

    /// <summary>The values of each component, atom by atom.</summary>
    public static List<double[]> Columns(ModelSpec spec)
    {
        if (spec.Pieces.Count + spec.Percentiles.Count + spec.Data.Count > 0 || spec.Inputs.Any(input => input is PreviousSpec))
        {
            const string Message = "A discrete vector is a list of atoms and nothing else: it cannot have pieces, nor be a chain.";
            throw new FaultException(Fault.Malformed, new(spec.Atoms[0].Attribute), Message);
        }

        if (spec.Atoms.FirstOrDefault(atom => atom.Position.Count != Length(spec)) is { } odd)
        {
            string message = $"This atom has {odd.Position.Count} components. "
                + "All the atoms of a vector need the same number, at least two.";
            throw new FaultException(Fault.Malformed, new(odd.Attribute, Argument.Position), message);
        }

        Scope constants = DeclarationReader.ConstantsOf(spec);
        double Value(AtomSpec atom, int i)
        {
            var site = new Site(atom.Attribute, Argument.Position, i);
            double value = (double)Declaration.ValueOf(FormulaParser.Parse(atom.Position[i], site, constants));
            bool isFinite = !double.IsNaN(value) && !double.IsInfinity(value);
            return isFinite && (!ValueKinds.IsInteger(ValueKinds.Of(spec)) || value == Math.Floor(value))
                ? value
                : throw new FaultException(Fault.Malformed, site, "Each component of an atom must be a finite value of the vector's type.");
        }

        return [.. Enumerable.Range(0, Length(spec)).Select(i => spec.Atoms.Select(atom => Value(atom, i)).ToArray())];
    }
}
