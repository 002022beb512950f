using PuppeteerSharp;

namespace Variates.Browser;

/// <summary>Runs a page that hosts a console program, passing on what it prints. The page's title says how the program ended.</summary>
internal static class ConsoleProgram
{
    public static async Task<int> RunAsync(Session session)
    {
        session.Page.Console += (_, written) =>
            (written.Message.Type == ConsoleType.Log ? Console.Out : Console.Error).WriteLine(written.Message.Text);
        await session.Page.GoToAsync(session.Address, WaitUntilNavigation.DOMContentLoaded);
        await session.Page.WaitForExpressionAsync("document.title.startsWith('exit')");

        string ending = await session.Page.GetTitleAsync();
        Console.Error.WriteLine(ending);
        return ending == "exit 0" ? 0 : 1;
    }
}
