using Variates.Compiler.Programs;

namespace Variates.Compiler.Copulas;

/// <summary>
/// Turns n independent uniforms into n that are tied by a copula. The uniforms are values 0 to n − 1, and the result of step i
/// is value n + i. No step loops.
/// </summary>
/// <param name="Steps">Each reads only the uniforms and the steps before it.</param>
/// <param name="Outputs">For each part, the value that it inverts, which lies in [2^-53, 1 − 2^-53]. The first is uniform 0.</param>
/// <param name="Description">The copula in words, such as "a Clayton copula".</param>
internal sealed record CopulaPlan(IReadOnlyList<CopulaStep> Steps, IReadOnlyList<int> Outputs, string Description);

/// <summary>A program whose input j is the value numbered <paramref name="Operands"/>[j]. Several steps may share one program.</summary>
internal sealed record CopulaStep(string Name, SamplerProgram Program, IReadOnlyList<int> Operands);
