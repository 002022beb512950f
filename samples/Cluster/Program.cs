using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Variates;
using Variates.Samples.Cluster;

if (args is ["silo", _, _, _])
{
    int[] ports = Array.ConvertAll(args[1..], port => int.Parse(port, CultureInfo.InvariantCulture));
    await SiloProcess.Serve(ports[0], ports[1], ports[2]);
    return 0;
}

var options = new MonteCarloOptions(draws: 4_000_000, seed: 42) { BlockSize = 40_000 };
Estimate local = MonteCarlo.Expectation(Beam.Law, default(Abscissa), options);
Console.WriteLine($"E[r cos(phi)] = 1/4\nIn this process:   {local}");

using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
using SiloProcess first = await SiloProcess.Start(null, deadline.Token);
using SiloProcess second = await SiloProcess.Start(first, deadline.Token);
using IHost client = new HostBuilder()
    .UseOrleansClient(orleans => orleans
        .UseLocalhostClustering([first.GatewayPort, second.GatewayPort])
        .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(3)))
    .Build();
await client.StartAsync(deadline.Token);

bool intact = await AgreesWithLocal("On two silos:     ", _ => { });
bool simulated = await SimulationAgreesWithLocal();
bool damaged = await AgreesWithLocal("One killed midway:", block =>
{
    if (block == MonteCarlo.CountBlocks(options) / 2)
    {
        second.Kill();
    }
});
return intact && simulated && damaged ? 0 : 1;

async Task<bool> AgreesWithLocal(string title, Action<long> starting)
{
    var coordinator = new Coordinator(client.Services.GetRequiredService<IGrainFactory>(), options);
    BlockResult[] blocks = await coordinator.Run(
        (grain, block) => grain.Run(options.Draws, options.Seed, options.BlockSize, block), starting, deadline.Token);
    Estimate estimate = MonteCarlo.Combine(blocks.Select(block => block.ToMoments()), options);
    int onFirst = blocks.Count(block => block.Process == first.Id), onSecond = blocks.Length - onFirst;
    string verdict = estimate == local ? "the same bits" : "DIFFERENT";
    Console.WriteLine($"{title} {estimate}; {onFirst} + {onSecond} blocks, {coordinator.Retries} asked for again; {verdict}");
    return estimate == local && onFirst > 0 && onSecond > 0;
}

async Task<bool> SimulationAgreesWithLocal()
{
    var bursts = new MonteCarloOptions(draws: 400_000, seed: 42) { BlockSize = 10_000 };
    var coordinator = new Coordinator(client.Services.GetRequiredService<IGrainFactory>(), bursts);
    double[][] blocks = await coordinator.Run(
        (grain, block) => grain.Simulate(bursts.Draws, bursts.Seed, bursts.BlockSize, block), _ => { }, deadline.Token);

    Estimate median = MonteCarlo.CombineSimulation(blocks, bursts).Quantile(0.5);
    bool same = median == MonteCarlo.Simulate(Burst.Farthest, bursts).Quantile(0.5);
    Console.WriteLine($"A simulated median: {median}; {(same ? "the same bits" : "DIFFERENT")}");
    return same;
}
