using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;
using PuppeteerSharp;

namespace Variates.Browser;

/// <summary>A folder served as plain files on the loopback address, and a page of headless Chromium to open it in.</summary>
internal sealed class Session(WebApplication server, IBrowser browser, IPage page) : IAsyncDisposable
{
    /// <summary>The browser interprets .NET code, so work that takes a second elsewhere may take a minute.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public IBrowser Browser => browser;

    public IPage Page => page;

    public string Address => server.Urls.Single() + "/";

    public static async Task<Session> StartAsync(string folder)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { WebRootPath = Path.GetFullPath(folder) });
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        WebApplication server = builder.Build();
        server.UseDefaultFiles().UseStaticFiles(new StaticFileOptions { ServeUnknownFileTypes = true });
        await server.StartAsync();

        // Chromium refuses to start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? throw new InvalidOperationException("Set CHROMIUM to the browser's path."),
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", .. sandbox],
        });
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = (int)Patience.TotalMilliseconds;
        return new(server, browser, page);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        await server.DisposeAsync();
    }
}
