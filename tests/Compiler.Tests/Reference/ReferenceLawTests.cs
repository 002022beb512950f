using System.Globalization;
using Variates.Compiler.Models;

namespace Variates.Compiler.Tests.Reference;

/// <summary>Every family, and laws that are hard to integrate or invert, against the values that laws.py gets from mpmath.</summary>
public class ReferenceLawTests
{
    private static readonly string[] Lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Reference", "laws.tsv"));

    public static TheoryData<string> Laws => [.. Lines.Where(line => line[0] != '\t')];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Builds_and_keeps_its_accuracy_in_both_tails(string law)
    {
        (CompiledModel model, LawQueries queries) = ValidLaw.Build(law);
        List<string> misses = [];
        IEnumerable<string> rows = Lines.SkipWhile(line => line != law).Skip(1).TakeWhile(line => line[0] == '\t');
        foreach (string[] row in rows.Select(line => line[1..].Split('\t')))
        {
            double[] numbers = [.. row.Skip(1).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            (double argument, double least, double greatest) = (numbers[0], numbers[1], numbers[2]);
            double actual = row[0] switch
            {
                "Transform" => model.Components[0].Sampler!.Evaluate(argument),
                "Quantile" => queries.Quantile(argument, []),
                "Cdf" => queries.Cdf(argument, []),
                "Survival" => queries.Survival(argument, []),
                "Mean" => model.Summary!.Mean,
                _ => model.Summary!.Variance,
            };
            if (!(actual.Equals(least) || (actual >= least && actual <= greatest)))
            {
                misses.Add(FormattableString.Invariant($"{row[0]}({argument}) is {actual}, not in [{least}, {greatest}]"));
            }
        }

        Assert.True(misses.Count == 0, string.Join("\n", misses));
    }
}
