using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using PuppeteerSharp;

namespace Variates.Browser;

/// <summary>Uses the published playground in one tab, check after check, and saves screenshots on the way.</summary>
internal sealed class PlaygroundChecks(Session session, string screenshots)
{
    /// <summary>A valid law that keeps the browser's interpreter busy for far longer than a check takes.</summary>
    private const string SlowLaw = "sum(poisson(50), lognormal(0, 2)) + gamma(0.3, 1) * beta(0.5, 0.7)";

    private static readonly ViewPortOptions Desktop = new() { Width = 1200, Height = 860 };
    private static readonly ViewPortOptions Phone = new() { Width = 360, Height = 740 };

    private readonly IPage page = session.Page;
    private readonly PlaygroundPage playground = new(session.Page);
    private readonly ConcurrentQueue<string> requests = [];
    private readonly ConcurrentQueue<string> errors = [];

    /// <param name="chosen">The names of the checks to run. With none, all are run.</param>
    public async Task<int> RunAsync(string[] chosen)
    {
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        page.PageError += (_, thrown) => errors.Enqueue(thrown.Message);
        page.Console += (_, written) => NoteError(written.Message);
        await page.SetViewportAsync(Desktop);

        Func<Task>[] checks =
        [
            OpensOnAnExample, UnderlinesAMistake, KeepsMarkupAsText, SharesALawByItsAddress, CopiesFromTheKeyboard,
            AbandonsASlowLaw, ShowsEveryExample, ShowsAwkwardLaws, FitsAPhone, FetchesNothingElseAndLogsNoError,
        ];
        checks = Array.FindAll(checks, check => chosen.Length == 0 || chosen.Contains(check.Method.Name));
        int failed = 0;
        foreach (Func<Task> check in checks)
        {
            var clock = Stopwatch.StartNew();
            try
            {
                await check();
                Console.WriteLine($"ok {check.Method.Name} ({clock.Elapsed.TotalSeconds:F0} s)");
            }
            catch (Exception failure) when (failure is InvalidOperationException or PuppeteerException)
            {
                failed++;
                Console.WriteLine($"FAIL {check.Method.Name}: {failure.Message}\n{string.Join('\n', errors)}");
                await ScreenshotAsync($"failed-{check.Method.Name}");
            }
        }

        Console.WriteLine($"{checks.Length - failed} passed, {failed} failed");
        return failed == 0 ? 0 : 1;
    }

    private static void Require(bool condition, object? seen = null, [CallerArgumentExpression(nameof(condition))] string claim = "")
    {
        if (!condition)
        {
            throw new InvalidOperationException($"Not true: {claim}. {seen}");
        }
    }

    private async Task OpensOnAnExample()
    {
        await page.GoToAsync(session.Address);
        await RequireStateAsync("ready");

        // Half the probability is at -1 and half is exponential. The draws' mean has a standard error of 0.009.
        (double exact, double drawn) = await playground.FigureAsync("Mean");
        Require(Math.Abs(exact) < 1e-9 && drawn != exact && Math.Abs(drawn) < 0.045, (exact, drawn));
        Require(Math.Abs((await playground.FigureAsync("p95")).Exact - Math.Log(10)) < 1e-6);
        Require(await playground.TextAsync(".stem title") == "0.5 at -1");
        Require(await playground.CountAsync("svg") == 3);
    }

    private async Task UnderlinesAMistake()
    {
        await playground.TypeAsync("5 + 2 * gama(2, 3)");
        await RequireStateAsync("refused");
        string message = await playground.TextAsync("#status");
        Require(await playground.TextAsync(".echo mark") == "gama" && message.StartsWith("VAR004", StringComparison.Ordinal), message);
        await ScreenshotAsync("mistake");

        await playground.TypeAsync("normal(0, ");
        await RequireStateAsync("refused");
        Require((await playground.TextAsync(".echo mark")).Trim().Length > 0);
    }

    private async Task KeepsMarkupAsText()
    {
        const string Markup = "</textarea><b id='added'>&amp;\"</b>";
        await OpenAsync(Markup);
        await RequireStateAsync("refused");
        Require(await playground.LawAsync() == Markup && await playground.CountAsync("#added") == 0);
    }

    private async Task SharesALawByItsAddress()
    {
        const string Law = "1 + 2 * uniform(0, 1)";
        await playground.TypeAsync(Law);
        await RequireStateAsync("ready");
        await page.ReloadAsync();
        await RequireStateAsync("ready");
        Require(await playground.LawAsync() == Law && (await playground.FigureAsync("Mean")).Exact == 2, page.Url);
    }

    private async Task CopiesFromTheKeyboard()
    {
        // Keeping what is written needs no permission to read the system's clipboard.
        await page.EvaluateExpressionAsync("window.copied = []; navigator.clipboard.writeText = async text => copied.push(text); 0");
        await playground.PressByKeyboardAsync("Requests in a second");
        await RequireStateAsync("ready");
        await playground.PressByKeyboardAsync("Copy the attribute");
        await playground.PressByKeyboardAsync("Copy the call");
        await page.WaitForExpressionAsync("copied.length === 2");

        string[] copied = await page.EvaluateExpressionAsync<string[]>("copied");
        Require(copied is ["[Piecewise(Family = \"poisson(30)\")]", "Sampler.Parse<int>(\"poisson(30)\")"], string.Join(' ', copied));
    }

    private async Task AbandonsASlowLaw()
    {
        await StartSlowLawAsync();
        await page.Keyboard.PressAsync("Escape");
        await RequireStateAsync("stopped");

        // Keys are still taken while the worker is busy, and the new text overtakes the old.
        await StartSlowLawAsync();
        await playground.TypeAsync("uniform(4, 6)");
        await RequireStateAsync("ready");
        Require((await playground.FigureAsync("Mean")).Exact == 5);
    }

    private async Task ShowsEveryExample()
    {
        IElementHandle[] buttons = await page.QuerySelectorAllAsync("nav button");
        Require(buttons.Length > 0);
        for (int index = 0; index < buttons.Length; index++)
        {
            var clock = Stopwatch.StartNew();
            await buttons[index].ClickAsync();
            await RequireStateAsync("ready");
            Console.WriteLine($"   {clock.Elapsed.TotalSeconds:F1} s for {await playground.LawAsync()}");
            await ScreenshotAsync($"example-{index + 1:D2}");
        }
    }

    private async Task ShowsAwkwardLaws()
    {
        (string Name, string Law, string Call)[] laws =
        [
            ("constant", "7", "Sampler.Parse<int>("),
            ("no-mean", "cauchy", "Sampler.Parse("),
            ("poles", "beta(0.3, 0.5)", "Sampler.Parse("),
            ("narrow", "normal(1e9, 0.001)", "Sampler.Parse("),
            ("wide-count", "discreteuniform(1, 1e10)", "Sampler.Parse<long>("),
            ("nearly-a-count", "mixture(0.9999999: 1, 1e-7: uniform(0, 1))", "Sampler.Parse("),
        ];
        foreach ((string name, string law, string call) in laws)
        {
            await OpenAsync(law);
            await RequireStateAsync("ready");
            await ScreenshotAsync(name);
            Require((await playground.TextAsync(".snippet:last-child code")).StartsWith(call, StringComparison.Ordinal), law);
            Require(!(await playground.MarkupAsync("#result")).Contains("NaN", StringComparison.Ordinal), law);
        }
    }

    private async Task FitsAPhone()
    {
        await page.SetViewportAsync(Phone);
        await OpenAsync("mixture(0.25: 0, 0.75: gamma(shape: 3, scale: 2))");
        await RequireStateAsync("ready");
        await ScreenshotAsync("phone");
        Require(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= document.documentElement.clientWidth"));
    }

    private Task FetchesNothingElseAndLogsNoError()
    {
        string[] elsewhere = [.. requests.Where(url => url.Contains("://") && !url.StartsWith(session.Address, StringComparison.Ordinal))];
        Require(!requests.IsEmpty && elsewhere.Length == 0 && errors.IsEmpty, string.Join(' ', elsewhere));
        return Task.CompletedTask;
    }

    /// <summary>Follows a link to a law. The address takes its usual spelling just before the law goes to the worker.</summary>
    private async Task OpenAsync(string law)
    {
        await page.EvaluateFunctionAsync("law => { location.hash = `opened&law=${encodeURIComponent(law)}`; }", law);
        await page.WaitForExpressionAsync("location.hash.startsWith('#law=')");
    }

    private async Task StartSlowLawAsync()
    {
        await OpenAsync(SlowLaw);
        await page.WaitForSelectorAsync("#status.working");
        await page.FocusAsync("#law");
    }

    private async Task RequireStateAsync(string expected)
    {
        string state = await playground.SettleAsync();
        Require(state == expected, $"For {await playground.LawAsync()} the page says: {await playground.TextAsync("#status")}");
    }

    private Task ScreenshotAsync(string name) => page.ScreenshotAsync(Path.Combine(screenshots, name + ".png"), new() { FullPage = true });

    private void NoteError(ConsoleMessage message)
    {
        if (message.Type == ConsoleType.Error)
        {
            errors.Enqueue(message.Text);
        }
    }
}
