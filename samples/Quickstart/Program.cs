using System.Globalization;
using Quickstart;
using Variates;

const int Draws = 1_000_000;
const int Bins = 10;
const int BarForCertainty = 80;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var rng = new Xoshiro256PlusPlus(seed: 42);
Console.WriteLine($"One draw of each: {Mixed.Sample(ref rng):F4}, {Latitude.Sample(ref rng):F4}, {Loot.Sample(ref rng)}");

Show("An atom and an exponential", Mixed.Law, from: -1.5, to: 3.5, ref rng);
Show("The latitude of a point on a sphere", Latitude.Law, Latitude.Minimum, Latitude.Maximum, ref rng);

var drops = new Item[Draws];
Loot.Fill(ref rng, drops);
Heading("A loot table");
foreach (Item item in Enum.GetValues<Item>())
{
    Bar(item.ToString(), drops.Count(drop => drop == item), Loot.Probability(item));
}

static void Show<TLaw>(string title, TLaw law, double from, double to, ref Xoshiro256PlusPlus rng)
    where TLaw : IUnivariateDistribution<double>
{
    double[] draws = new double[Draws];
    law.Fill(ref rng, draws);
    double mean = draws.Average();
    Heading(title);
    Console.WriteLine($"{"mean",-16}{mean,8:F4}{law.Mean,8:F4}");
    Console.WriteLine($"{"variance",-16}{draws.Sum(x => (x - mean) * (x - mean)) / (Draws - 1),8:F4}{law.Variance,8:F4}");
    for (int bin = 0; bin < Bins; bin++)
    {
        double low = from + ((to - from) * bin / Bins);
        double high = from + ((to - from) * (bin + 1) / Bins);
        Bar($"({low,5:F2}, {high,5:F2}]", draws.Count(x => x > low && x <= high), law.Cdf(high) - law.Cdf(low));
    }
}

static void Heading(string title) => Console.WriteLine($"\n{title}\n{"",-16}{"sample",8}{"exact",8}");

static void Bar(string label, int count, double exact)
{
    double share = (double)count / Draws;
    Console.WriteLine($"{label,-16}{share,8:F4}{exact,8:F4}  {new string('#', (int)Math.Round(share * BarForCertainty))}");
}
