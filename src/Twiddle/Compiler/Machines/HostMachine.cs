using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Machines;

/// <summary>Describes the processor that this process runs on.</summary>
internal static class HostMachine
{
    /// <summary>The runtime setting and the environment variable that turn Twiddle's own machine code off.</summary>
    public const string Switch = "Twiddle.MachineCode", Variable = "TWIDDLE_MACHINE_CODE";

    /// <summary>The widest machine that Twiddle can encode for and run here; null if there is none.</summary>
    private static readonly Machine? Encodable = FindEncodable();

    /// <summary>Whether this process runs machine code of Twiddle's own making.</summary>
    public static bool RunsOwnCode => Encodable is not null;

    /// <summary>Whether code can be made while the program runs, in that way or by a JIT.</summary>
    public static bool CanCompile => RuntimeFeature.IsDynamicCodeCompiled || RunsOwnCode;

    /// <summary>
    /// The machine of .NET's intrinsics. Each has all the instructions that any back end uses for it: that of 128 bits
    /// on x86 takes SSE3, and without that there are still the portable operations.
    /// </summary>
    private static Machine Managed =>
        Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported ? Machine.Avx512
        : Avx2.IsSupported ? Machine.Avx2 with { HasFma = Fma.IsSupported }
        : Sse3.IsSupported ? Machine.Sse2
        : AdvSimd.Arm64.IsSupported ? Machine.Neon
        : Vector128.IsHardwareAccelerated ? Machine.Wasm
        : Machine.Scalar;

    public static Machine Describe(X86Processor? processor)
    {
        var machine = Encodable ?? Managed;
        return machine with
        {
            InnerCacheBytes = processor?.CacheBytes(level: 1) ?? machine.InnerCacheBytes,
            OuterCacheBytes = processor?.CacheBytes(level: 2) ?? machine.OuterCacheBytes,
            Processors = Environment.ProcessorCount,
        };
    }

    private static unsafe Machine? FindEncodable()
    {
        bool isOff = AppContext.TryGetSwitch(Switch, out bool isOn) ? !isOn : IsZero(Variable);
        if (isOff || X86Processor.Host is not { HasAvx2AndFma: true } processor)
            return null;

        // xor ecx, ecx; xgetbv; ret. It tells which registers the system saves, and that it runs our code at all.
        if (CodePages.Holding([0x31, 0xC9, 0x0F, 0x01, 0xD0, 0xC3]) is not { } probe)
            return null;

        // A JIT has asked the processor already, and has read its own settings.
        if (RuntimeFeature.IsDynamicCodeCompiled)
            return Managed is { VectorBits: >= 256, HasFma: true } managed ? managed : null;
        int savedState = ((delegate* unmanaged<int>)probe.Start)();
        GC.KeepAlive(probe);
        int bits = processor.VectorBits(savedState);
        if (bits == 0 || IsZero("DOTNET_EnableHWIntrinsic") || IsZero("DOTNET_EnableAVX2"))
            return null;
        return bits == 512 && !IsZero("DOTNET_EnableAVX512") ? Machine.Avx512 : Machine.Avx2;
    }

    private static bool IsZero(string variable) => Environment.GetEnvironmentVariable(variable) == "0";
}
