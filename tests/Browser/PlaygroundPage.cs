using System.Globalization;
using PuppeteerSharp;

namespace Variates.Browser;

/// <summary>The playground as a user meets it: what can be typed and pressed, and what can be read.</summary>
internal sealed class PlaygroundPage(IPage page)
{
    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

    public Task<string> MarkupAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerHTML", selector);

    public Task<int> CountAsync(string selector) => page.EvaluateFunctionAsync<int>("s => document.querySelectorAll(s).length", selector);

    public Task<string> LawAsync() => page.EvaluateExpressionAsync<string>("document.querySelector('#law').value");

    /// <summary>Replaces the expression, key by key.</summary>
    public async Task TypeAsync(string law)
    {
        await page.EvaluateExpressionAsync("{ const box = document.querySelector('#law'); box.focus(); box.select(); }");
        await page.Keyboard.TypeAsync(law);
    }

    /// <summary>Waits until the page has finished with its text, and returns the state: ready, refused, failed or stopped.</summary>
    public async Task<string> SettleAsync()
    {
        await page.WaitForSelectorAsync("#status:not(.working):not(.empty)");
        return await page.EvaluateExpressionAsync<string>("document.querySelector('#status').className");
    }

    /// <summary>Presses Tab until the button has the focus, and then Enter.</summary>
    public async Task PressByKeyboardAsync(string label)
    {
        const int MostStops = 60;
        for (int stop = 0; stop < MostStops; stop++)
        {
            if (await page.EvaluateFunctionAsync<bool>("label => document.activeElement.textContent.trim() === label", label))
            {
                await page.Keyboard.PressAsync("Enter");
                return;
            }

            await page.Keyboard.PressAsync("Tab");
        }

        throw new InvalidOperationException($"The keyboard cannot reach '{label}'.");
    }

    /// <summary>Reads a row of the tables.</summary>
    public async Task<(double Exact, double Drawn)> FigureAsync(string name)
    {
        const string Cells = """
            name => [...document.querySelectorAll('tbody tr')]
                .map(row => [...row.cells].map(cell => cell.textContent))
                .find(cells => cells[0] === name)
            """;
        string[] cells = await page.EvaluateFunctionAsync<string[]>(Cells, name);
        return (double.Parse(cells[1], CultureInfo.InvariantCulture), double.Parse(cells[2], CultureInfo.InvariantCulture));
    }
}
