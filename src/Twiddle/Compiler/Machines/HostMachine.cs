using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Machines;

/// <summary>Describes the processor that this process runs on.</summary>
internal static class HostMachine
{
    public static Machine Describe(X86Processor? processor)
    {
        var machine =
            Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported ? Machine.Avx512
            : Avx2.IsSupported ? Machine.Avx2 with { HasFma = Fma.IsSupported }
            : Sse2.IsSupported ? Machine.Sse2
            : AdvSimd.Arm64.IsSupported ? Machine.Neon
            : Vector128.IsHardwareAccelerated ? Machine.Wasm
            : Machine.Scalar;
        return machine with
        {
            InnerCacheBytes = processor?.CacheBytes(level: 1) ?? machine.InnerCacheBytes,
            OuterCacheBytes = processor?.CacheBytes(level: 2) ?? machine.OuterCacheBytes,
            Processors = Environment.ProcessorCount,
        };
    }
}
