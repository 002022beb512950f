using Variates.Browser;

switch (args)
{
    case ["console", string site]:
        await using (Session session = await Session.StartAsync(site))
        {
            return await ConsoleProgram.RunAsync(session);
        }

    case ["playground", string site, string screenshots, .. string[] checks]:
        await using (Session session = await Session.StartAsync(site))
        {
            return await new PlaygroundChecks(session, Directory.CreateDirectory(screenshots).FullName).RunAsync(checks);
        }

    default:
        Console.Error.WriteLine("Give 'console SITE' or 'playground SITE SCREENSHOTS [CHECK...]'. A site is a folder or an address.");
        return 2;
}
