using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace Variates.Benchmarks;

/// <summary>Names the processor. A virtual machine often hides its model name, but not the numbers that give its generation.</summary>
internal static class Processor
{
    private const int FirstNameLeaf = unchecked((int)0x80000002);

    public static string Describe()
    {
        if (!X86Base.IsSupported)
        {
            return $"an {RuntimeInformation.ProcessArchitecture} processor";
        }

        static int[] Registers(int leaf) => X86Base.CpuId(leaf, 0) is var (a, b, c, d) ? [a, b, c, d] : [];
        int[] words = [.. Enumerable.Range(FirstNameLeaf, 3).SelectMany(Registers)];
        string name = Encoding.ASCII.GetString(MemoryMarshal.AsBytes<int>(words)).Trim('\0', ' ');
        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
        int model = ((signature >> 4) & 0xF) | ((signature >> 12) & 0xF0);
        string generation = (family, model) switch
        {
            (0x19, <= 0x0F or (>= 0x20 and <= 0x5F)) => "Zen 3, ",
            (0x19, _) => "Zen 4, ",
            (0x1A, _) => "Zen 5, ",
            _ => string.Empty,
        };
        return $"{name} ({generation}family {family}, model {model})";
    }
}
