// Kernels.targets compiles this file again for each vector width, by replacing text in its aliases, usings and namespace. Keep those
// lines as they are, use only what both OneLane and the vector APIs have, and keep the order of the arithmetic: it fixes every draw's bits.
using System.Runtime.CompilerServices;
using Variates.Compiler.Programs;
using static Variates.Kernels.Bits64.Lanes;
using static Variates.Kernels.OneLane;
using V = double;

namespace Variates.Kernels.Bits64;

/// <summary>The operations that treat every lane alike, each as a loop over a block.</summary>
internal static unsafe class Arithmetic
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private interface IOperation
    {
        V Apply(V* a, V* b, V* c, V* d);
    }

    public static void Run(Operation operation, Operands* operands, V* into, V* end)
    {
        switch (operation)
        {
            case Operation.Copy:
                Map<CopyLanes>(operands, into, end);
                break;
            case Operation.Add:
                Map<AddLanes>(operands, into, end);
                break;
            case Operation.Subtract:
                Map<SubtractLanes>(operands, into, end);
                break;
            case Operation.Multiply:
                Map<MultiplyLanes>(operands, into, end);
                break;
            case Operation.Divide:
                Map<DivideLanes>(operands, into, end);
                break;
            case Operation.Negate:
                Map<NegateLanes>(operands, into, end);
                break;
            case Operation.Abs:
                Map<AbsLanes>(operands, into, end);
                break;
            case Operation.Sqrt:
                Map<SqrtLanes>(operands, into, end);
                break;
            case Operation.Floor:
                Map<FloorLanes>(operands, into, end);
                break;
            case Operation.Min:
                Map<MinLanes>(operands, into, end);
                break;
            case Operation.Max:
                Map<MaxLanes>(operands, into, end);
                break;
            case Operation.Clamp:
                Map<ClampLanes>(operands, into, end);
                break;
            case Operation.IfLess:
                Map<IfLessLanes>(operands, into, end);
                break;
            case Operation.IfLessOrEqual:
                Map<IfLessOrEqualLanes>(operands, into, end);
                break;
            case Operation.IfEqual:
                Map<IfEqualLanes>(operands, into, end);
                break;
            case Operation.Exp:
                Map<ExpLanes>(operands, into, end);
                break;
            case Operation.Expm1:
                Map<Expm1Lanes>(operands, into, end);
                break;
            case Operation.Log:
                Map<LogLanes>(operands, into, end);
                break;
            case Operation.Log1p:
                Map<Log1pLanes>(operands, into, end);
                break;
            case Operation.Sin:
                Map<SinLanes>(operands, into, end);
                break;
            case Operation.Cos:
                Map<CosLanes>(operands, into, end);
                break;
            case Operation.Atan:
                Map<AtanLanes>(operands, into, end);
                break;
            case Operation.ToIndex:
                Map<ToIndexLanes>(operands, into, end);
                break;
            case Operation.FromIndex:
                Map<FromIndexLanes>(operands, into, end);
                break;
            case Operation.JoinIndices:
                Map<JoinIndicesLanes>(operands, into, end);
                break;
            default:
                throw ProgramLayout.Unknown("operation", (int)operation);
        }
    }

    [MethodImpl(Compilation.Loop)]
    private static void Map<T>(Operands* operands, V* into, V* end)
        where T : struct, IOperation
    {
        V* a = (V*)operands->A, b = (V*)operands->B, c = (V*)operands->C, d = (V*)operands->D;
        nint stepA = operands->StepA * sizeof(V), stepB = operands->StepB * sizeof(V);
        nint stepC = operands->StepC * sizeof(V), stepD = operands->StepD * sizeof(V);
        T operation = default;
        for (; into < end; into++)
        {
            *into = operation.Apply(a, b, c, d);
            a = (V*)((byte*)a + stepA);
            b = (V*)((byte*)b + stepB);
            c = (V*)((byte*)c + stepC);
            d = (V*)((byte*)d + stepD);
        }
    }

    private readonly struct CopyLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a;
    }

    private readonly struct AddLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a + *b;
    }

    private readonly struct SubtractLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a - *b;
    }

    private readonly struct MultiplyLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a * *b;
    }

    private readonly struct DivideLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a / *b;
    }

    private readonly struct NegateLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => (a->AsUInt64() ^ Create(1UL << 63)).AsDouble();
    }

    private readonly struct AbsLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Abs(*a);
    }

    private readonly struct SqrtLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Sqrt(*a);
    }

    private readonly struct FloorLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Floor(*a);
    }

    private readonly struct MinLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Lesser(*a, *b);
    }

    private readonly struct MaxLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Greater(*a, *b);
    }

    private readonly struct ClampLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Lesser(Greater(*a, *b), *c);
    }

    private readonly struct IfLessLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => ConditionalSelect(LessThan(*a, *b), *c, *d);
    }

    private readonly struct IfLessOrEqualLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => ConditionalSelect(LessThanOrEqual(*a, *b), *c, *d);
    }

    private readonly struct IfEqualLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => ConditionalSelect(Same(*a, *b), *c, *d);
    }

    private readonly struct ExpLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Exponential.Exp(*a);
    }

    private readonly struct Expm1Lanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Exponential.Expm1(*a);
    }

    private readonly struct LogLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Exponential.Log(*a);
    }

    private readonly struct Log1pLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Exponential.Log1p(*a);
    }

    private readonly struct SinLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Circular.Sin(*a);
    }

    private readonly struct CosLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Circular.Cos(*a);
    }

    private readonly struct AtanLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Circular.Atan(*a);
    }

    private readonly struct ToIndexLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => Floor(Lesser(Greater(*a, Create(0.0)), *b)) + Create(Operands.IndexBias);
    }

    private readonly struct FromIndexLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => *a - Create(Operands.IndexBias);
    }

    private readonly struct JoinIndicesLanes : IOperation
    {
        [MethodImpl(Inline)]
        public V Apply(V* a, V* b, V* c, V* d) => ((*a - Create(Operands.IndexBias)) * *c) + *b;
    }
}
