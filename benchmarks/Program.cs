using System.Globalization;
using Variates.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [Child.Argument, var groupName, .. var filters])
{
    Console.WriteLine(Group.All().OfType<ChildGroup>().Single(group => group.Name == groupName).MeasureThisWidth(filters));
    return 0;
}

if (args is [RunTimeLawGroup.FirstParseArgument])
{
    Console.WriteLine(RunTimeLawGroup.TimeFirstParse());
    return 0;
}

Group[] groups = Group.All();
if (args.FirstOrDefault(name => !groups.Any(group => group.Name == name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no group '{unknown}'. The groups are: {string.Join(", ", groups.Select(group => group.Name))}.");
    return 2;
}

foreach (Group group in groups.Where(group => args.Length == 0 || args.Contains(group.Name)))
{
    string table = group.Measure();
    Console.WriteLine($"{group.Name}\n\n{table}");
    PerformancePage.Write(group.Name, table);
}

PerformancePage.Write("machine", PerformancePage.Machine());
return 0;
