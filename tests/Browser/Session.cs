using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using PuppeteerSharp;

namespace Variates.Browser;

/// <summary>A site on the loopback address, and a page of headless Chromium to open it in.</summary>
internal sealed class Session(WebApplication? server, string address, IBrowser browser, IPage page) : IAsyncDisposable
{
    /// <summary>The browser interprets .NET code, so work that takes a second elsewhere may take a minute.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public IPage Page => page;

    public string Address => address;

    /// <param name="site">A folder to serve as plain files, or the address of a server that is running.</param>
    public static async Task<Session> StartAsync(string site)
    {
        WebApplication? server = site.StartsWith("http://", StringComparison.Ordinal) ? null : await ServeAsync(site);
        string address = (server?.Urls.Single() ?? site) + "/";

        IBrowser browser = await LaunchAsync();
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = (int)Patience.TotalMilliseconds;
        page.DefaultNavigationTimeout = page.DefaultTimeout;
        return new(server, address, browser, page);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        if (server is not null)
        {
            await server.DisposeAsync();
        }
    }

    private static async Task<WebApplication> ServeAsync(string folder)
    {
        var options = new WebApplicationOptions { WebRootPath = Path.GetFullPath(folder) };
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(options);
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        WebApplication server = builder.Build();
        server.UseDefaultFiles().UseStaticFiles(new StaticFileOptions { ServeUnknownFileTypes = true });
        await server.StartAsync();
        return server;
    }

    private static Task<IBrowser> LaunchAsync()
    {
        string path = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? throw new InvalidOperationException("Set CHROMIUM to the browser's path.");

        // Chromium refuses to start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = path,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", .. sandbox],
        });
    }
}
