using Variates.Browser;

switch (args)
{
    case ["console", string folder]:
        await using (Session session = await Session.StartAsync(folder))
        {
            return await ConsoleProgram.RunAsync(session);
        }

    case ["playground", string folder, string screenshots]:
        await using (Session session = await Session.StartAsync(folder))
        {
            return await new PlaygroundChecks(session, Directory.CreateDirectory(screenshots).FullName).RunAsync();
        }

    default:
        Console.Error.WriteLine("Give 'console SITE' to run the program in a published site, or 'playground SITE SCREENSHOTS'.");
        return 2;
}
