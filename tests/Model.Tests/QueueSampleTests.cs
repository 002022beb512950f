using Microsoft.Extensions.Configuration;
using Variates.Samples.Simulations;

namespace Variates.Model.Tests;

/// <summary>Runs the queue of samples/Simulations through the real configuration binder.</summary>
public class QueueSampleTests
{
    [Fact]
    public void The_configured_queue_waits_as_Pollaczek_and_Khinchine_say()
    {
        QueueSettings settings = Bind(("Queue:Servers", "1"), ("Queue:MinutesBetweenArrivals", "exponential(rate: 0.1)"));
        Assert.Equal((0.9 * 3) + (0.1 * 9.5), settings.MinutesOfService.Mean, 1e-8);

        (double mean, double variance) = (settings.MinutesOfService.Mean, settings.MinutesOfService.Variance);
        double expected = 0.1 * (variance + (mean * mean)) / (2 * (1 - (0.1 * mean)));

        // The means of long batches are nearly independent, and give the standard error.
        Moments batches = Moments.Of([.. ServiceQueue.Waits(settings).Chunk(2000).Select(batch => batch.Average())]);
        Assert.Equal(expected, batches.Mean, 4 * Math.Sqrt(batches.Variance / batches.Count));
    }

    [Fact]
    public void A_wrong_law_names_its_key_and_its_fault()
    {
        InvalidOperationException wrong = Assert.Throws<InvalidOperationException>(() => Bind(("Queue:MinutesOfService", "gama(2, 1)")));
        Assert.Contains("Queue:MinutesOfService", wrong.Message, StringComparison.Ordinal);
        Assert.Equal("VAR004", Assert.IsType<LawException>(wrong.InnerException).Id);
    }

    private static QueueSettings Bind(params (string Key, string? Value)[] overrides) =>
        ServiceQueue.Bind(new ConfigurationBuilder().AddJsonFile("queue.json").AddInMemoryCollection(overrides.ToDictionary()).Build());
}
