using Variates.Samples.Simulations;

(string Name, Action Run)[] examples =
[
    ("cantilever", Cantilever.Run),
    ("annual-loss", AnnualLoss.Run),
    ("epidemic", Epidemic.Run),
    ("weather", Weather.Run),
    ("queue", ServiceQueue.Run),
];

string[] names = [.. examples.Select(example => example.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no example '{unknown}'. Choose from: {string.Join(", ", names)}.");
    return 1;
}

foreach ((string name, Action run) in examples.Where(example => args.Length == 0 || args.Contains(example.Name)))
{
    Console.WriteLine(name);
    run();
    Console.WriteLine();
}

return 0;
