using Variates.Compiler.Programs;

namespace Variates.Compiler.Inversion;

/// <summary>A law's quantile function as a node of a program.</summary>
/// <param name="Value">The draw.</param>
/// <param name="Error">The worst error found in u, relative to the nearer tail.</param>
/// <param name="Method">A sentence that says how a draw is made.</param>
internal sealed record Inversion(Node Value, double Error, string Method);
