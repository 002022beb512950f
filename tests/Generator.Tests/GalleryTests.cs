using Variates.Compiler.Families;

namespace Variates.Generator.Tests;

public sealed class GalleryTests
{
    [Fact]
    public void Every_family_has_a_plot_in_the_manual()
    {
        string page = File.ReadAllText(Path.Combine(ManualTests.Folder, "family-gallery.md"));

        string[] missing = [.. FamilyTable.Listing.Split(", ").Where(name => !page.Contains($"/{name}.png", StringComparison.Ordinal))];

        Assert.True(missing.Length == 0, $"Add {string.Join(", ", missing)} to samples/Gallery/FamilyPictures.cs, and redraw the page.");
    }
}
