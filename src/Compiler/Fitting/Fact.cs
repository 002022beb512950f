using System.Globalization;
using Variates.Compiler.Families;
using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;
using Variates.Compiler.Parsing;
using Variates.Compiler.Specs;

namespace Variates.Compiler.Fitting;

/// <summary>What a <see cref="Fact"/> is about.</summary>
internal enum Statistic
{
    Mean,
    Deviation,
    Mode,
    Quantile,
}

/// <summary>Something known of a law, such as <c>p95: 1e6</c>. <paramref name="Level"/> is the probability of a quantile.</summary>
internal sealed record Fact(Statistic Statistic, Wide Level, Expr Value, CallArgument Argument)
{
    /// <summary>The labels as a message lists them.</summary>
    public const string Listing = "mean, stddev, median, mode or a percentile such as p95";

    /// <summary>The fact that a labelled argument states, or null if its label names none.</summary>
    public static Fact? Of(CallArgument argument)
    {
        string label = argument.Label ?? "";
        Fact? Named(string names, Statistic statistic, Expr value) =>
            FamilyTable.IsAmong(label, names) ? new(statistic, 0.5, value, argument) : null;
        return Named("mean", Statistic.Mean, argument.Value)
            ?? Named("stddev sd", Statistic.Deviation, argument.Value)
            ?? Named("variance var", Statistic.Deviation, Functions.Sqrt.Of(argument.Value))
            ?? Named("mode", Statistic.Mode, argument.Value)
            ?? Named("median", Statistic.Quantile, argument.Value)
            ?? Percentile(label, argument);
    }

    private static Fact? Percentile(string label, CallArgument argument)
    {
        bool isPercentile = label is ['p' or 'P', >= '0' and <= '9', ..]
            && double.TryParse(label.Substring(1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);
        if (!isPercentile)
        {
            return null;
        }

        Wide percent = Wide.Parse(label.Substring(1));
        return percent <= 100 ? new(Statistic.Quantile, percent / 100, argument.Value, argument) : throw new FaultException(
            Fault.Malformed, argument.LabelSite, "A percentile is from p0 to p100. Write decimals with a point, as in p99.9.");
    }
}
