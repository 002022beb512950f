using System.Globalization;
using Variates.Compiler.Models;
using Variates.Compiler.Specs;
using Variates.Generator.Planning;
using Variates.Generator.Reading;

namespace Variates.Generator.Emitting;

/// <summary>Writes what an editor shows on hovering a model: its law in words, its figures and how it is drawn.</summary>
internal static class LawComment
{
    private const int LongestFormula = 120;
    private const double BytesPerKilobyte = 1024;
    private const string Loops = " The sampler loops, so it is not branch-free.";

    public static void Write(SourceWriter writer, Model model)
    {
        string element = model.Declaration.Shape.FreeDocElement;
        writer.Line($"/// <{element}>");
        foreach (string paragraph in model.Failure is null ? Paragraphs(model) : [SourceWriter.Xml(model.Failure)])
        {
            writer.Line($"/// <para>{paragraph}</para>");
        }

        writer.Line($"/// </{element}>");
    }

    private static IEnumerable<string> Paragraphs(Model model)
    {
        if (model.Compiled is not { } compiled)
        {
            return model.Normal is { } normal ? [Describe(normal)] : Joint(model);
        }

        ModelSpec spec = model.Spec;
        string kind = model.IsChain ? "A Markov chain" : model.Declaration.IsVector ? "A random vector" : "A random variable";
        int count = spec.Atoms.Count + spec.Pieces.Count + spec.Percentiles.Count + spec.Data.Count + spec.Regions.Count;
        return
        [
            SourceWriter.Xml($"{kind}{Conditions(model)}{(spec.Normalize ? ", normalized" : "")}. Its law:"),
            .. Limited(Law(model), count),
            .. spec.Requirements.Select(requirement => $"It requires {Formula(requirement.Condition)}."),
            .. compiled.Components.Select((component, index) => Figures(component, model.Variables[index].Type, compiled.Summary)),
            .. compiled.Summary is { Sparkline.Length: > 0 } summary ? new[] { $"<c>{SourceWriter.Xml(summary.Sparkline)}</c>" } : [],
            .. compiled.Components.Select(Method),
        ];
    }

    private static string Describe(NormalVector normal) =>
        $"A normal vector of {Count(normal.Mean.Length)} components, with a covariance matrix of rank {Count(normal.Root.Rank)}. "
        + "A draw is the mean plus a root of that matrix times standard normals, each inverted from one uniform to within 1e-10 of its tail.";

    private static IEnumerable<string> Joint(Model model)
    {
        static string Line(Part part) => SourceWriter.Xml($"{part.Name}{Conditions(part.Link.Model!)}: " + (part.Link.IsVector
            ? $"a vector of {Code.List(part.Link.Variables.Select(variable => variable.Name))}."
            : $"{SupportText.Describe(part.Link.Variables[0].Support)}."));

        return
        [
            "A random vector, drawn in this order:",
            .. Limited(model.Parts.Select(Line), model.Parts.Count),
            .. model.Copula is { } copula ? new[] { SourceWriter.Xml($"The parts are tied by {copula.Description}.") } : [],
        ];
    }

    private static IEnumerable<string> Limited(IEnumerable<string> lines, int count) =>
        count <= AtomReader.MostLabels ? lines : lines.Take(AtomReader.MostLabels).Append($"and {Count(count - AtomReader.MostLabels)} more.");

    private static string Conditions(Model model) => model.Inputs.Count == 0 ? "" : " given " + Code.List(model.Inputs.Select(input => input.Spec.Name));

    private static IEnumerable<string> Law(Model model)
    {
        ModelSpec spec = model.Spec;
        return spec.Atoms.Zip(model.Declaration.Labels, (atom, label) => (atom.Attribute, Text: $"{(spec.Normalize ? "weight" : "probability")} {Formula(atom.Probability)} at {Formula(label)}{When(atom.When)}"))
            .Concat(spec.Pieces.Select(piece => (piece.Attribute, Text: Describe(piece))))
            .Concat(spec.Percentiles.Select(point => (point.Attribute, Text: $"percentile {Formula(point.Percent)} at {Formula(point.Value)}")))
            .Concat(spec.Regions.Select(region => (region.Attribute, Text: $"joint {(region.IsCdf ? "CDF" : "density")} {Formula(region.Formula)} on {Code.List(region.Ranges.Select(Formula))}")))
            .Concat(spec.Data.Zip(model.Declaration.Data, (data, request) =>
                (data.Attribute, Text: $"{Count(data.Weights.Count)} {(data.Binned ? "bins" : "distinct values")} from {Formula(request.Options.Path)}{Weight(data.Weight)}")))
            .OrderBy(line => line.Attribute)
            .Select(line => "• " + line.Text);
    }

    private static string Describe(PieceSpec piece)
    {
        string shape = piece switch
        {
            { Cdf: { } cdf } => "CDF " + Formula(cdf),
            { Density: { } density } => "density " + Formula(density),
            { Mass: { } mass } => $"probability {Formula(mass)} at each whole k",
            { Quantile: { } quantile } => "quantile function " + Formula(quantile),
            _ => "the law " + Formula(piece.Family ?? ""),
        };
        return shape + (piece is { From: { } from, To: { } to } ? $" from {Formula(from)} to {Formula(to)}" : "") + Weight(piece.Weight) + When(piece.When);
    }

    private static string Figures(Component component, DrawType type, Summary? summary) => Prefix(component)
        + (type.IsNumeric ? $"Support: {SupportText.Describe(component.Support)}." : $"Type: {SourceWriter.Xml(type.Name.Replace("global::", ""))}.")
        + (summary is not null && type.IsNumeric ? $" Mean: {Moment(summary.Mean)}. Variance: {Moment(summary.Variance)}." : "");

    private static string Method(Component component)
    {
        long bytes = component.Sampler?.TableBytes ?? 0;
        string table = bytes == 0 ? "none" : bytes < BytesPerKilobyte ? $"{Count(bytes)} bytes" : (bytes / BytesPerKilobyte).ToString("#,0.#", CultureInfo.InvariantCulture) + " KB";
        return Prefix(component) + SourceWriter.Xml($"{component.Method} {component.Accuracy} Table: {table}.".Trim()) + (component.Loops ? Loops : "");
    }

    private static string Prefix(Component component) => component.Name.Length == 0 ? "" : $"<b>{SourceWriter.Xml(component.Name)}</b>. ";

    private static string Moment(double value) =>
        double.IsNaN(value) ? "does not exist" : double.IsInfinity(value) ? Numeral.Of(value) : value.ToString("G6", CultureInfo.InvariantCulture);

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private static string Formula(string text) => $"<c>{SourceWriter.Xml(text.Length <= LongestFormula ? text : text.Substring(0, LongestFormula) + "…")}</c>";

    private static string Weight(string? weight) => weight is null ? "" : $", with weight {Formula(weight)}";

    private static string When(string? condition) => condition is null ? "" : $", when {Formula(condition)}";
}
