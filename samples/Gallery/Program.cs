using System.Globalization;
using Variates.Samples.Gallery;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["families", string manual]:
        FamilyPage.Write(manual);
        AnnualLossPicture.Write(manual);
        return 0;

    case ["papers", string folder]:
        Directory.CreateDirectory(folder);
        foreach ((string name, ScottPlot.Plot plot) in Pictures.All())
        {
            using (plot)
            {
                plot.SavePng(Path.Combine(folder, name + ".png"), 560, 400);
            }
        }

        return 0;

    default:
        Console.Error.WriteLine("Give 'papers FOLDER' to draw the papers' examples, or 'families docs' to redraw the manual's plots.");
        return 2;
}
