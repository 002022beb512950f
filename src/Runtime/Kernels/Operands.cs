namespace Variates.Kernels;

/// <summary>Where an instruction reads a block. A step is 1, or 0 for a constant, which is one vector long.</summary>
internal unsafe struct Operands
{
    /// <summary>A block holds an index i as the double 2^52 + i, whose low 32 bits are i.</summary>
    public const double IndexBias = 4503599627370496;

    public double* A;
    public double* B;
    public double* C;
    public double* D;
    public nint StepA;
    public nint StepB;
    public nint StepC;
    public nint StepD;
}
