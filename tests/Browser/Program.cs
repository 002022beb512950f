using Variates.Browser;

if (args is not ["console", string folder])
{
    Console.Error.WriteLine("Give 'console FOLDER' to run the program in a published site.");
    return 2;
}

await using Session session = await Session.StartAsync(folder);
return await ConsoleProgram.RunAsync(session);
