using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Variates.Benchmarks;

/// <summary>UNU.RAN's samplers, if a C compiler and the library are installed. A whole span is drawn in one native call.</summary>
internal static unsafe class Unuran
{
    private static readonly nint Library = Build();

    private delegate double Density(double x, nint law);

    /// <summary>Returns null if UNU.RAN is missing or cannot sample the law.</summary>
    public static Action? Pinv(Func<double, double> density, double low, double high, double center, double[] into)
    {
        if (Library == 0)
        {
            return null;
        }

        Density callback = (x, _) => density(x);
        var create = (delegate* unmanaged<nint, double, double, double, nint>)NativeLibrary.GetExport(Library, "new_pinv");
        nint sampler = create(Marshal.GetFunctionPointerForDelegate(callback), low, high, center);
        GC.KeepAlive(callback);
        return Filler(sampler, "fill_pinv", into);
    }

    public static Action? Dgt(double[] weights, int[] into)
    {
        fixed (double* first = weights)
        {
            var create = Library == 0 ? null : (delegate* unmanaged<double*, int, nint>)NativeLibrary.GetExport(Library, "new_dgt");
            return create is null ? null : Filler(create(first, weights.Length), "fill_dgt", into);
        }
    }

    private static Action? Filler<T>(nint sampler, string name, T[] into)
        where T : unmanaged
    {
        nint fill = NativeLibrary.GetExport(Library, name);
        return sampler == 0 ? null : Fill;

        void Fill()
        {
            fixed (T* first = into)
            {
                ((delegate* unmanaged<nint, void*, int, void>)fill)(sampler, first, into.Length);
            }
        }
    }

    private static nint Build()
    {
        string library = Path.Combine(AppContext.BaseDirectory, "unuran-driver.so");
        try
        {
            string source = Path.Combine(PerformancePage.Root, "benchmarks", "Peers", "unuran.c");
            using Process compiler = Process.Start("cc", ["-O2", "-march=native", "-shared", "-fPIC", "-o", library, source, "-lunuran"]);
            compiler.WaitForExit();
            if (compiler.ExitCode == 0)
            {
                return NativeLibrary.Load(library);
            }
        }
        catch (Win32Exception)
        {
            // There is no C compiler, which the line below says.
        }

        Console.Error.WriteLine("UNU.RAN is left out. To include it, install a C compiler and libunuran-dev.");
        return 0;
    }
}
