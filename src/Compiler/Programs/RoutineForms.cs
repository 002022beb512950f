using Variates.Compiler.Routines;

namespace Variates.Compiler.Programs;

/// <summary>Calls of the routines of named families.</summary>
internal static class RoutineForms
{
    /// <summary>The quantile of Student's t law with location 0 and scale 1.</summary>
    public static Node StudentQuantile(this ProgramBuilder builder, Node u, Node freedom) =>
        builder.FamilyQuantile("studentt", builder.QuickStudent(u, freedom), u, builder.Constant(0), builder.Constant(1), freedom);

    public static Node StudentCdf(this ProgramBuilder builder, Node x, Node freedom) =>
        builder.Call(Routine.Cdf + NumberOf("studentt"), x, builder.Constant(0), builder.Constant(1), freedom);

    /// <summary>The candidate where it is a number, and elsewhere the quantile by the family's own law.</summary>
    public static Node FamilyQuantile(this ProgramBuilder builder, string family, Node candidate, Node u, params Node[] arguments) =>
        builder.Call(Routine.Quantile + NumberOf(family), [candidate, u, .. arguments]);

    public static Node CutFamilyQuantile(this ProgramBuilder builder, string family, Node u, Node from, Node to, params Node[] arguments) =>
        builder.Call(Routine.CutQuantile + NumberOf(family), [u, from, to, .. arguments]);

    /// <summary>The quantile of the t law, or NaN. Twice the nearer tail is the CDF of the odds freedom / t^2.</summary>
    public static Node QuickStudent(this ProgramBuilder builder, Node u, Node freedom)
    {
        Node bothTails = 2 * builder.Min(u, 1 - u);
        Node size = builder.Sqrt(freedom / builder.Call(Routine.QuickOdds, bothTails, 0.5 * freedom, builder.Constant(0.5)));
        return builder.Select(builder.Less(u, builder.Constant(0.5)), -size, size);
    }

    private static int NumberOf(string family) =>
        FamilyLaws.NumberOf(family) ?? throw new ArgumentException($"The family {family} has no routine.", nameof(family));
}
