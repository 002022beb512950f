// Prints the released library's draws, for the test that starts this program with some instruction sets turned off.
foreach (string line in Released.Record.Draws())
{
    Console.WriteLine(line);
}
