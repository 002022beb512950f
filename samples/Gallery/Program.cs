using Variates.Samples.Gallery;

string folder = Directory.CreateDirectory(args.FirstOrDefault() ?? "gallery").FullName;
foreach ((string name, ScottPlot.Plot plot) in Pictures.All())
{
    using (plot)
    {
        string path = Path.Combine(folder, name + ".png");
        plot.SavePng(path, 560, 400);
        Console.WriteLine(path);
    }
}
