using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;

namespace Variates.Samples.Cluster;

/// <summary>A silo in a child process, listening on loopback.</summary>
internal sealed class SiloProcess(Process process, int port, int gatewayPort) : IDisposable
{
    private const string Ready = "ready";

    public int Id => process.Id;

    public int Port => port;

    public int GatewayPort => gatewayPort;

    /// <summary>
    /// Starts a child and waits until it has joined. The first silo, with no <paramref name="primary"/>, keeps the list of members.
    /// </summary>
    public static async Task<SiloProcess> Start(SiloProcess? primary, CancellationToken cancellation)
    {
        (int port, int gatewayPort) = FreePorts();
        string host = Environment.ProcessPath!;
        string[] program = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(SiloProcess).Assembly.Location] : [];
        var start = new ProcessStartInfo(host, [.. program, "silo", $"{port}", $"{gatewayPort}", $"{primary?.Port ?? port}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        Process child = Process.Start(start)!;
        return await child.StandardOutput.ReadLineAsync(cancellation) == Ready
            ? new SiloProcess(child, port, gatewayPort)
            : throw new InvalidOperationException($"The silo on port {port} did not start.");
    }

    /// <summary>What the child runs. It ends when its input closes, so it never outlives its parent.</summary>
    public static async Task Serve(int port, int gatewayPort, int primaryPort)
    {
        IHost host = new HostBuilder()
            .UseOrleans(silo => silo.UseLocalhostClustering(port, gatewayPort, new IPEndPoint(IPAddress.Loopback, primaryPort)))
            .Build();
        await host.StartAsync();
        Console.WriteLine(Ready);
        await Console.In.ReadToEndAsync();
    }

    public void Kill() => process.Kill();

    public void Dispose()
    {
        // A silo holds nothing that a graceful stop would save.
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }
}
