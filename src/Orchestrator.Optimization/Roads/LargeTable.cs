using System.Runtime.InteropServices;

namespace Orchestrator.Optimization.Roads;

/// <summary>Memory for a table of legs. First touching it in small pages takes far longer than working the legs out.</summary>
internal static class LargeTable
{
    private const int HugePage = 2 << 20;
    private const int UseHugePages = 14;

    /// <summary>Its entries are not cleared.</summary>
    public static double[] Allocate(int length)
    {
        var bytes = (long)length * sizeof(double);
        var isLarge = OperatingSystem.IsLinux() && bytes > 4 * HugePage;
        var table = GC.AllocateUninitializedArray<double>(length, pinned: isLarge);
        if (isLarge)
        {
            // Only advice: where it is refused, the table is merely slower to fill.
            var first = (Marshal.UnsafeAddrOfPinnedArrayElement(table, 0) + HugePage - 1) & -HugePage;
            _ = Advise(first, (nuint)(bytes - HugePage), UseHugePages);
        }

        return table;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);
}
