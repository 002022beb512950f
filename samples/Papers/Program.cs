using Variates.Samples.Papers;

(string Name, Action Run)[] examples =
[
    ("sphere", DependentVariables.OnTheSphere),
    ("beam", DependentVariables.InTheBeam),
    ("ions", DependentVariables.AmongIons),
    ("triangle", DependentVariables.InTheTriangle),
    ("box-muller", DependentVariables.BoxMuller),
    ("chain", DependentVariables.AlongTheChain),
    ("joint-densities", JointDensities.Run),
    ("correlated-normals", CorrelatedNormals.Run),
    ("probability-vectors", ProbabilityVectors.Run),
    ("variance-reduction", VarianceReduction.Run),
    ("normal-quantile", NormalQuantile.Run),
];

if (args.Except(examples.Select(example => example.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no example '{unknown}'. Choose from: {string.Join(", ", examples.Select(example => example.Name))}.");
    return 1;
}

foreach ((string name, Action run) in examples.Where(example => args.Length == 0 || args.Contains(example.Name)))
{
    Console.WriteLine(name);
    run();
    Console.WriteLine();
}

return 0;
