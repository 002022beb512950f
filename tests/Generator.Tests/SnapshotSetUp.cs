using System.Runtime.CompilerServices;

namespace Variates.Generator.Tests;

/// <summary>Verify must be set up before any class takes a snapshot, and the classes run in no fixed order.</summary>
internal static class SnapshotSetUp
{
    [ModuleInitializer]
    public static void Run()
    {
        VerifySourceGenerators.Initialize();
        DiffEngine.DiffRunner.Disabled = true;
    }
}
