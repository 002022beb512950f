namespace Variates.Samples.Simulations;

/// <summary>
/// A weather generator. Wet and dry days form a Markov chain, and a wet day's rain is gamma. Both take their arguments from
/// monthly tables, which here describe an invented climate with wet winters.
/// </summary>
internal static partial class Weather
{
    private const int Years = 2000;
    private const int CommonYear = 2001;

    private enum Month { Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec }

    public static void Run()
    {
        var rng = new Xoshiro256PlusPlus(seed: 1);
        Month[] months = Enum.GetValues<Month>();
        int[] wetDays = new int[months.Length];
        double[] rain = new double[months.Length];
        bool wet = false;
        for (int year = 0; year < Years; year++)
        {
            foreach (Month month in months)
            {
                for (int day = 0; day < DaysIn(month); day++)
                {
                    wet = Wet.SampleGiven(ref rng, wet, month);
                    wetDays[(int)month] += wet ? 1 : 0;
                    rain[(int)month] += wet ? Rain.Sample(ref rng, month) : 0;
                }
            }
        }

        Console.WriteLine($"  Means of {Years} years, beside those of a chain that stays in the month");
        Console.WriteLine("  Month  Wet days       Rain, mm");
        foreach (Month month in months)
        {
            double starts = Wet.Probability(true, previous: false, month);
            double ends = Wet.Probability(false, previous: true, month);
            double expectedDays = DaysIn(month) * starts / (starts + ends);
            double expectedRain = expectedDays * Rain.Law(month).Mean;
            double days = (double)wetDays[(int)month] / Years;
            double millimetres = rain[(int)month] / Years;
            Console.WriteLine($"  {month}    {days,4:F1} ({expectedDays,4:F1})   {millimetres,4:F0} ({expectedRain,3:F0})");
        }
    }

    private static int DaysIn(Month month) => DateTime.DaysInMonth(CommonYear, (int)month + 1);

    [ConditionalOn(typeof(Wet)), ConditionalOn("month", Type = typeof(Month))]
    [Lookup("afterDry", 0.35, 0.33, 0.30, 0.25, 0.20, 0.15, 0.10, 0.12, 0.18, 0.26, 0.33, 0.36)]
    [Lookup("afterWet", 0.70, 0.68, 0.64, 0.58, 0.52, 0.45, 0.40, 0.42, 0.50, 0.60, 0.68, 0.72)]
    [Atom(true, "afterDry[month]", When = "previous == false"), Atom(false, "1 - afterDry[month]", When = "previous == false")]
    [Atom(true, "afterWet[month]", When = "previous == true"), Atom(false, "1 - afterWet[month]", When = "previous == true")]
    private static partial class Wet;

    [ConditionalOn("month", Type = typeof(Month))]
    [Lookup("shape", 0.85, 0.85, 0.80, 0.78, 0.74, 0.70, 0.66, 0.68, 0.72, 0.78, 0.82, 0.86)]
    [Lookup("scale", 8.0, 7.5, 7.0, 6.5, 7.0, 8.0, 9.0, 9.5, 9.0, 9.0, 8.5, 8.0)]
    [Piecewise(Family = "gamma(shape: shape[month], scale: scale[month])")]
    private static partial class Rain;
}
