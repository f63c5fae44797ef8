using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Machines;

/// <summary>Describes the processor that this process runs on.</summary>
internal static class HostMachine
{
    public static Machine Describe()
    {
        var machine =
            Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported ? Machine.Avx512
            : Avx2.IsSupported ? Machine.Avx2 with { HasFma = Fma.IsSupported }
            : Sse2.IsSupported ? Machine.Sse2
            : AdvSimd.Arm64.IsSupported ? Machine.Neon
            : Machine.Scalar;
        return machine with
        {
            InnerCacheBytes = CacheBytes(level: 1) ?? machine.InnerCacheBytes,
            OuterCacheBytes = CacheBytes(level: 2) ?? machine.OuterCacheBytes,
            Processors = Environment.ProcessorCount,
        };
    }

    /// <summary>Asks an x86 processor for a data cache's size. Intel and AMD give the same fields under different leaves.</summary>
    private static int? CacheBytes(int level)
    {
        const int IntelLeaf = 4, AmdLeaf = unchecked((int)0x8000001D), Extended = int.MinValue, InstructionCache = 2;
        if (!X86Base.IsSupported)
            return null;
        foreach (int leaf in (ReadOnlySpan<int>)[IntelLeaf, AmdLeaf])
        {
            for (int index = 0; index < 8 && (uint)X86Base.CpuId(leaf & Extended, 0).Eax >= (uint)leaf; index++)
            {
                var (kind, shape, sets, _) = X86Base.CpuId(leaf, index);
                if ((kind & 31) is not (0 or InstructionCache) && ((kind >> 5) & 7) == level)
                    return ((shape >>> 22) + 1) * (((shape >> 12) & 1023) + 1) * ((shape & 4095) + 1) * (sets + 1);
            }
        }
        return null;
    }
}
