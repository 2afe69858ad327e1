using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Identity.PhcHasher.Benchmarks;

/// <summary>Linux's switch for transparent huge pages in this process. Elsewhere the library asks for none.</summary>
internal static partial class HugePages
{
    private const int PrSetThpDisable = 41;

    public static void Without(Action action)
    {
        SetDisabled(true);
        try
        {
            action();
        }
        finally
        {
            SetDisabled(false);
        }
    }

    private static void SetDisabled(bool disabled)
    {
        if (OperatingSystem.IsLinux() && Prctl(PrSetThpDisable, disabled ? 1u : 0u, 0, 0, 0) != 0)
        {
            throw new Win32Exception();
        }
    }

    [LibraryImport("libc", EntryPoint = "prctl", SetLastError = true)]
    private static partial int Prctl(int option, nuint second, nuint third, nuint fourth, nuint fifth);
}
