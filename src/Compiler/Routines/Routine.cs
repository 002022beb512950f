namespace Variates.Compiler.Routines;

/// <summary>
/// A function of up to eight doubles that a program calls, and that lives once in the library. Compiled libraries store
/// these numbers, so a member keeps its number and its meaning for good.
/// </summary>
internal enum Routine
{
}
