// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>Runs a program's instructions, each over a whole block before the next.</summary>
internal static unsafe class Machine
{
    /// <summary>Runs the program over <paramref name="count"/> lanes, a multiple of 8.</summary>
    /// <param name="table">The program, as <see cref="ProgramLayout"/> describes it.</param>
    /// <param name="slots">A block for each of the program's slots.</param>
    /// <param name="count">The length of the blocks.</param>
    [MethodImpl(Compilation.Loop)]
    public static void Run(double* table, double** slots, nint count)
    {
        V constantA, constantB, constantC, constantD;
        Operands operands;
        long* spare = (long*)slots[ProgramLayout.SpareSlot];
        int* code = (int*)table + ProgramLayout.Stride;
        for (int remaining = ((int*)table)[ProgramLayout.Instructions]; remaining > 0; remaining--, code += ProgramLayout.Stride)
        {
            operands.A = Find(code[ProgramLayout.Operands], table, slots, &constantA, out operands.StepA);
            operands.B = Find(code[ProgramLayout.Operands + 1], table, slots, &constantB, out operands.StepB);
            operands.C = Find(code[ProgramLayout.Operands + 2], table, slots, &constantC, out operands.StepC);
            operands.D = Find(code[ProgramLayout.Operands + 3], table, slots, &constantD, out operands.StepD);
            double* into = slots[code[ProgramLayout.Target]];
            double* data = table + code[ProgramLayout.Data];
            int size = code[ProgramLayout.Size];
            switch ((Operation)code[0])
            {
                case Operation.Count:
                    Lookups.Count(data, size, (V*)operands.A, (V*)into, (V*)(into + count));
                    break;
#if NET
                case Operation.Search when sizeof(V) == 64 && size is >= SearchLayout.LastWindow and < Bits512.ShortList.Longest:
                    double* thresholds = data + ((int*)(data + SearchLayout.Sizes))[SearchLayout.Thresholds];
                    Bits512.ShortList.Rank(thresholds, size + 1, operands.A, (long*)into, count);
                    break;
                case Operation.Load when sizeof(V) == 64 && size is > 8 and <= Bits512.ShortList.Longest:
                    Bits512.ShortList.Load(data, size, (long*)operands.A, into, count);
                    break;
#endif
                case Operation.Search:
                    Lookups.Search(data, operands.A, null, (long*)into, count);
                    break;
                case Operation.SearchCase:
                    Lookups.Search(data, operands.A, (long*)operands.B, (long*)into, count);
                    break;
                case Operation.Load:
                    Lookups.Load(data, size, (long*)operands.A, into, count);
                    break;
                case Operation.Line:
                    Lookups.Line(data, size, (long*)operands.A, operands.B, into, count);
                    break;
                case Operation.Curve or Operation.OddCurve or Operation.SingleCurve:
                    Polynomials.Curve((Operation)code[0], data, size, operands.A, spare, into, count);
                    break;
                case Operation.Octaves:
                    Polynomials.Octaves(data, size, operands.A, spare, into, count);
                    break;
                case Operation.Polynomial1:
                    Polynomials.InOne(data, (long*)operands.A, operands.B, spare, into, count);
                    break;
                case Operation.Polynomial2:
                    Polynomials.InSeveral(data, (long*)operands.A, null, operands.B, operands.C, into, count);
                    break;
                case Operation.Polynomial3:
                    Polynomials.InSeveral(data, (long*)operands.A, operands.B, operands.C, operands.D, into, count);
                    break;
                case Operation.Routine:
                    code += ProgramLayout.Stride;
                    remaining--;
                    CallRoutine(size, code, slots, into, count);
                    break;
                case >= Operation.LinearCurve and <= Operation.FloatCurve:
                    CurveFills.FromUniforms(new(table, code), operands.A, into, count);
                    break;
                case Operation.EvenZone:
                    ZonedCells.FindEven((V*)operands.A, (V*)operands.B, (V*)into, (V*)(into + count));
                    break;
                case Operation.GradedZone:
                    ZonedCells.FindGraded((V*)operands.A, (V*)operands.B, (V*)into, (V*)(into + count));
                    break;
                case >= Operation.ZonedPolynomial1 and <= Operation.ZonedPolynomial3:
                    ZonedCells.Sum((Operation)code[0], data, size, &operands, spare, into, count);
                    break;
                default:
                    Arithmetic.Run((Operation)code[0], &operands, (V*)into, (V*)(into + count));
                    break;
            }
        }
    }

    /// <summary>Turns words into uniforms, as <see cref="Uniform.FromBits"/> does, and returns how many made whole vectors.</summary>
    [MethodImpl(Compilation.Loop)]
    public static int ToUniforms(ulong* words, double* into, int count)
    {
        int width = sizeof(V) / sizeof(double);
        nint i = 0;
        for (; i <= count - width; i += width)
        {
            *(V*)(into + i) = BitwiseOr((((V*)(words + i))->AsUInt64() >> 12).AsDouble(), Create(1.0)) - Create(Uniform.Greatest);
        }

        return (int)i;
    }

    /// <inheritdoc cref="Dispatch.ClampUniforms"/>
    [MethodImpl(Compilation.Loop)]
    public static int ClampUniforms(double* u, double* into, int count)
    {
        int width = sizeof(V) / sizeof(double);
        nint i = 0;
        for (; i <= count - width; i += width)
        {
            V lanes = *(V*)(u + i);
            if (Lesser(Greater(lanes, Create(0.0)), Create(1.0)) != lanes)
            {
                break;
            }

            *(V*)(into + i) = Lesser(Greater(lanes, Create(Uniform.Least)), Create(Uniform.Greatest));
        }

        return (int)i;
    }

    private static void CallRoutine(int routine, int* operands, double** slots, double* into, nint count)
    {
        double** blocks = stackalloc double*[ProgramLayout.Stride];
        for (int i = 0; i < ProgramLayout.Stride; i++)
        {
            blocks[i] = slots[operands[i]];
        }

        RoutineBlocks.Run(8 * sizeof(V), (Compiler.Routines.Routine)routine, blocks, into, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Find(int operand, double* table, double** slots, V* constant, out nint step)
    {
        if (operand < ProgramLayout.ConstantFlag)
        {
            step = 1;
            return slots[operand];
        }

        step = 0;
        *constant = Create(table[operand - ProgramLayout.ConstantFlag]);
        return (double*)constant;
    }
}
