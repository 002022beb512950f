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
        + "A draw is the mean plus a root of that matrix times standard normals, "
        + "each inverted from one uniform to within 1e-10 of its tail.";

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
        count <= AtomReader.MostLabels
            ? lines
            : lines.Take(AtomReader.MostLabels).Append($"and {Count(count - AtomReader.MostLabels)} more.");

    private static string Conditions(Model model) =>
        model.Inputs.Count == 0 ? "" : " given " + Code.List(model.Inputs.Select(input => input.Spec.Name));

    private static IEnumerable<string> Law(Model model)
    {
        ModelSpec spec = model.Spec;
        string measure = spec.Normalize ? "weight" : "probability";
        string Atom(AtomSpec atom, string label) => $"{measure} {Formula(atom.Probability)} at {Formula(label)}{When(atom.When)}";

        IEnumerable<(int Attribute, string Text)> lines =
        [
            .. spec.Atoms.Zip(model.Declaration.Labels, (atom, label) => (atom.Attribute, Atom(atom, label))),
            .. spec.Pieces.Select(piece => (piece.Attribute, Describe(piece))),
            .. spec.Percentiles.Select(point => (point.Attribute, $"percentile {Formula(point.Percent)} at {Formula(point.Value)}")),
            .. spec.Regions.Select(region => (region.Attribute, Describe(region))),
            .. spec.Data.Zip(model.Declaration.Data, (data, request) => (data.Attribute, Describe(data, request))),
        ];
        return lines.OrderBy(line => line.Attribute).Select(line => "• " + line.Text);
    }

    private static string Describe(RegionSpec region) =>
        $"joint {(region.IsCdf ? "CDF" : "density")} {Formula(region.Formula)} on {Code.List(region.Ranges.Select(Formula))}";

    private static string Describe(DataSpec data, DataRequest request)
    {
        string rows = data.Binned ? "bins" : "distinct values";
        return $"{Count(data.Weights.Count)} {rows} from {Formula(request.Options.Path)}{Weight(data.Weight)}";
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
        string range = piece is { From: { } from, To: { } to } ? $" from {Formula(from)} to {Formula(to)}" : "";
        return shape + range + Weight(piece.Weight) + When(piece.When);
    }

    private static string Figures(Component component, DrawType type, Summary? summary)
    {
        if (!type.IsNumeric)
        {
            return $"{Prefix(component)}Type: {SourceWriter.Xml(type.Name.Replace("global::", ""))}.";
        }

        string moments = summary is null ? "" : $" Mean: {Moment(summary.Mean)}. Variance: {Moment(summary.Variance)}.";
        return $"{Prefix(component)}Support: {SupportText.Describe(component.Support)}.{moments}";
    }

    private static string Method(Component component)
    {
        long bytes = component.Sampler?.TableBytes ?? 0;
        string table = bytes == 0 ? "none"
            : bytes < BytesPerKilobyte ? $"{Count(bytes)} bytes"
            : (bytes / BytesPerKilobyte).ToString("#,0.#", CultureInfo.InvariantCulture) + " KB";
        string method = $"{component.Method} {component.Accuracy} Table: {table}.".Trim();
        return Prefix(component) + SourceWriter.Xml(method) + (component.Loops ? Loops : "");
    }

    private static string Prefix(Component component) => component.Name.Length == 0 ? "" : $"<b>{SourceWriter.Xml(component.Name)}</b>. ";

    private static string Moment(double value) =>
        double.IsNaN(value) ? "does not exist"
        : double.IsInfinity(value) ? Numeral.Of(value)
        : value.ToString("G6", CultureInfo.InvariantCulture);

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private static string Formula(string text) =>
        $"<c>{SourceWriter.Xml(text.Length <= LongestFormula ? text : text.Substring(0, LongestFormula) + "…")}</c>";

    private static string Weight(string? weight) => weight is null ? "" : $", with weight {Formula(weight)}";

    private static string When(string? condition) => condition is null ? "" : $", when {Formula(condition)}";
}
