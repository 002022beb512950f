using System.Text;

namespace Variates.Samples.Gallery;

/// <summary>Writes the manual's page family-gallery.md, and the pictures that it shows.</summary>
internal static class FamilyPage
{
    private const int Columns = 3;
    private const string Images = "images/families";

    private const string Introduction = """
        # Gallery of families

        Each plot shows a few members of a [named family](families.md), and its legend gives their arguments. An argument that is left
        out has its default. To see other arguments, type the law into the [playground](playground.md).

        This page is written by `dotnet run --project samples/Gallery -c Release families docs`, from the list in `FamilyPictures.cs`.
        """;

    /// <param name="manual">The folder of the manual.</param>
    public static void Write(string manual)
    {
        Directory.CreateDirectory(Path.Combine(manual, Images));
        Draw(FamilyPictures.Continuous, manual, isDiscrete: false);
        Draw(FamilyPictures.Discrete, manual, isDiscrete: true);

        string densities = Section("Densities", FamilyPictures.Continuous);
        string probabilities = Section("Probabilities", FamilyPictures.Discrete);
        File.WriteAllText(Path.Combine(manual, "family-gallery.md"), $"{Introduction}\n\n{densities}\n{probabilities}");
    }

    private static void Draw(IEnumerable<FamilyPicture> pictures, string manual, bool isDiscrete)
    {
        foreach (FamilyPicture picture in pictures)
        {
            picture.Save(Path.Combine(manual, ImageOf(picture)), isDiscrete);
        }
    }

    private static string Section(string heading, IEnumerable<FamilyPicture> pictures)
    {
        var text = new StringBuilder($"## {heading}\n\n");
        text.Append(Row(Enumerable.Repeat("", Columns)));
        text.Append(Row(Enumerable.Repeat(":-:", Columns)));
        foreach (FamilyPicture[] row in pictures.Chunk(Columns))
        {
            text.Append(Row(row.Select(picture => $"`{picture.Name}`<br>![Plot of {picture.Name}]({ImageOf(picture)})")));
        }

        return text.ToString();
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

    private static string ImageOf(FamilyPicture picture) => $"{Images}/{picture.Name}.png";
}
