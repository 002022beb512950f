namespace Variates.Compiler.Programs;

/// <summary>A sampler as straight-line arithmetic on doubles over one table of constants.</summary>
internal sealed partial class SamplerProgram;
