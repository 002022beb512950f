using Microsoft.Extensions.Configuration;

namespace Variates.Samples.Simulations;

/// <summary>The section "Queue" of the configuration file. The binder parses the laws.</summary>
internal sealed record QueueSettings(
    int Servers, int Customers, long Seed, Sampler<double> MinutesBetweenArrivals, Sampler<double> MinutesOfService);

/// <summary>A queue with several servers, whose laws come from queue.json and can be changed without a build.</summary>
internal static class ServiceQueue
{
    public static void Run()
    {
        QueueSettings settings = Bind(new ConfigurationBuilder().AddJsonFile("queue.json").Build());
        double[] waits = [.. Waits(settings).Order()];

        double load = settings.MinutesOfService.Mean / (settings.Servers * settings.MinutesBetweenArrivals.Mean);
        Console.WriteLine($"  Service takes {settings.MinutesOfService} minutes, and the servers are busy {load:P0} of the time.");

        double longWait = waits[waits.Length * 99 / 100];
        Console.WriteLine($"  The mean wait is {waits.Average():F1} minutes, and one customer in a hundred waits {longWait:F1}.");
    }

    public static QueueSettings Bind(IConfiguration configuration) =>
        configuration.GetRequiredSection("Queue").Get<QueueSettings>()
            ?? throw new InvalidOperationException("The section Queue is empty.");

    /// <summary>
    /// Yields each customer's wait. An iterator cannot hold a source by <c>ref</c>, so this uses <see cref="XoshiroRandom"/>.
    /// </summary>
    public static IEnumerable<double> Waits(QueueSettings settings)
    {
        var random = new XoshiroRandom(settings.Seed);
        double[] freeAt = new double[settings.Servers];
        double arrival = 0;
        for (int customer = 0; customer < settings.Customers; customer++)
        {
            arrival += settings.MinutesBetweenArrivals.Sample(random);
            int server = Array.IndexOf(freeAt, freeAt.Min());
            double start = Math.Max(arrival, freeAt[server]);
            freeAt[server] = start + settings.MinutesOfService.Sample(random);
            yield return start - arrival;
        }
    }
}
