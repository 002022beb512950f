using Variates.Compiler.Numerics;
using Variates.Compiler.Quadrature;

namespace Variates.Compiler.Laws;

/// <summary>The continuous part of a law: disjoint sections in increasing order, and their panels in one list.</summary>
internal sealed class Continuum
{
    private readonly Panel[] panels;
    private readonly int[] firstPanel;
    private readonly double[] starts;
    private readonly RunningTotals totals;

    public Continuum(IEnumerable<Section> sections)
    {
        Sections = [.. sections.Where(section => section.IsPositive)];
        panels = [.. Sections.SelectMany(section => section.Panels)];
        starts = [.. Sections.Select(section => (double)section.From)];
        totals = new([.. panels.Select(panel => panel.Mass)]);
        firstPanel = new int[Sections.Length + 1];
        for (int i = 0; i < Sections.Length; i++)
        {
            firstPanel[i + 1] = firstPanel[i] + Sections[i].Panels.Count;
        }
    }

    public Section[] Sections { get; }

    public Wide Mass => totals.Above[0];

    /// <summary>The last section that starts at or below x, or -1.</summary>
    public int SectionAt(double x)
    {
        int low = 0, high = starts.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = starts[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }

    /// <summary>The mass in the sections before <paramref name="section"/>, or with <paramref name="upper"/> in it and after.</summary>
    public Wide Edge(int section, bool upper) => (upper ? totals.Above : totals.Below)[firstPanel[section]];

    /// <summary>The mass below or above x. A double that is the nearest to the end of a section stands for that end.</summary>
    public Wide Tail(double x, bool upper)
    {
        int section = SectionAt(x);
        return section < 0 || x >= (double)Sections[section].To ? Edge(section + 1, upper)
            : x == starts[section] ? Edge(section, upper)
            : Tail(section, x, upper);
    }

    /// <summary>The mass below or above an x inside a section.</summary>
    public Wide Tail(int section, Wide x, bool upper)
    {
        int low = firstPanel[section], high = firstPanel[section + 1], end = high;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = panels[middle].To <= x ? (middle + 1, high) : (low, middle);
        }

        if (low == end || x <= panels[low].From)
        {
            return (upper ? totals.Above : totals.Below)[low];
        }

        return (upper ? totals.Above[low + 1] : totals.Below[low]) + (panels[low].Mass * panels[low].Share(x, upper));
    }

    /// <summary>The mass between two points of a section, taken from the nearer tail so that it keeps its digits.</summary>
    public Wide MassBetween(int section, Wide from, Wide to)
    {
        Wide below = Tail(section, to, upper: false), above = Tail(section, from, upper: true);
        return Wide.Max(0, below < above ? below - Tail(section, from, upper: false) : above - Tail(section, to, upper: true));
    }

    /// <summary>The x in a section that has <paramref name="tail"/> below or above it, or the section's nearer end.</summary>
    public Wide Locate(int section, Wide tail, bool upper)
    {
        int low = firstPanel[section], high = firstPanel[section + 1] - 1;
        if (upper ? tail >= totals.Above[low] : tail <= totals.Below[low])
        {
            return Sections[section].From;
        }

        if (upper ? tail <= totals.Above[high + 1] : tail >= totals.Below[high + 1])
        {
            return Sections[section].To;
        }

        while (low < high)
        {
            int middle = (low + high) / 2;
            bool liesFurther = upper ? totals.Above[middle + 1] >= tail : totals.Below[middle + 1] <= tail;
            (low, high) = liesFurther ? (middle + 1, high) : (low, middle);
        }

        return panels[low].Locate((tail - (upper ? totals.Above[low + 1] : totals.Below[low])) / panels[low].Mass, upper);
    }
}
