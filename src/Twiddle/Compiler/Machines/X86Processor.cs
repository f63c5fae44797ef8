using System.Runtime.Intrinsics.X86;

namespace Twiddle.Machines;

/// <summary>The answer of the CPUID instruction on one core.</summary>
internal delegate (int Eax, int Ebx, int Ecx, int Edx) CpuId(int leaf, int subleaf);

/// <summary>What an x86 processor says of itself.</summary>
internal sealed class X86Processor(CpuId ask)
{
    private const int SignatureLeaf = 1, IntelCacheLeaf = 4, FeatureLeaf = 7;
    private const int FirstExtendedLeaf = unchecked((int)0x80000000);
    private const int AmdInnerCacheLeaf = FirstExtendedLeaf + 5, OuterCacheLeaf = FirstExtendedLeaf + 6;
    private const int AmdCacheLeaf = FirstExtendedLeaf + 0x1D;
    private const int HybridBit = 1 << 15;

    /// <summary>FMA, the instruction that reads which registers the system saves, and AVX.</summary>
    private const int AvxBits = 1 << 12 | 1 << 27 | 1 << 28;
    private const int Avx2Bit = 1 << 5;

    /// <summary>The foundation of AVX-512, its doublewords and quadwords, and its narrower vectors.</summary>
    private const int Avx512Bits = 1 << 16 | 1 << 17 | 1 << 31;

    /// <summary>Processors without this lower their clock for 512 bits, so .NET does not use those either.</summary>
    private const int Vbmi2Bit = 1 << 6;

    /// <summary>The parts of the registers that a system must save for each width.</summary>
    private const int StateOf256 = 0x06, StateOf512 = 0xE6;
    private const int MostCaches = 8, NoCache = 0, InstructionCache = 2;

    /// <summary>The caches of Alder Lake's performance core.</summary>
    private const int HybridInnerCacheBytes = 48 << 10, HybridOuterCacheBytes = 1280 << 10;

    /// <summary>Null on any other architecture.</summary>
    public static X86Processor? Host { get; } = X86Base.IsSupported ? new(AskThisCore) : null;

    /// <summary>The family and model, without the stepping, which changes nothing that matters.</summary>
    public int Model => Ask(SignatureLeaf).Eax >> 4;

    /// <summary>
    /// Whether it has performance and efficiency cores. Each of them says so, but reports only its own caches.
    /// </summary>
    public bool HasUnlikeCores => (Ask(FeatureLeaf).Edx & HybridBit) != 0;

    public bool HasAvx2AndFma => Has(Ask(SignatureLeaf).Ecx, AvxBits) && Has(Ask(FeatureLeaf).Ebx, Avx2Bit);

    /// <summary>The widest vectors to use, under a system that saves some state: 512, 256, or 0 for neither.</summary>
    public int VectorBits(int savedState)
    {
        if (!HasAvx2AndFma || !Has(savedState, StateOf256))
            return 0;
        var (_, features, more, _) = Ask(FeatureLeaf);
        return Has(features, Avx512Bits) && Has(more, Vbmi2Bit) && Has(savedState, StateOf512) ? 512 : 256;
    }

    /// <summary>
    /// The size of the data cache of level 1 or 2: the same whichever core is asked, and null if it does not say.
    /// </summary>
    public int? CacheBytes(int level)
    {
        if (HasUnlikeCores)
            return level == 1 ? HybridInnerCacheBytes : HybridOuterCacheBytes;
        return ListedCacheBytes(level) ?? SummarisedCacheBytes(level);
    }

    /// <summary>
    /// From the list of this core's caches. Intel and AMD give the same fields under different leaves.
    /// </summary>
    public int? ListedCacheBytes(int level) =>
        ListedCacheBytes(IntelCacheLeaf, level) ?? ListedCacheBytes(AmdCacheLeaf, level);

    private static bool Has(int word, int bits) => (word & bits) == bits;

    private static (int, int, int, int) AskThisCore(int leaf, int subleaf) => X86Base.CpuId(leaf, subleaf);

    private int? ListedCacheBytes(int leaf, int level)
    {
        for (int index = 0; index < MostCaches; index++)
        {
            var (kind, shape, lastSet, _) = Ask(leaf, index);
            if ((kind & 31) is NoCache or InstructionCache || ((kind >> 5) & 7) != level)
                continue;
            int ways = (shape >>> 22) + 1;
            int partitions = ((shape >> 12) & 1023) + 1;
            int lineBytes = (shape & 4095) + 1;
            return ways * partitions * lineBytes * (lastSet + 1);
        }
        return null;
    }

    /// <summary>From the older leaves, which a virtual machine may fill when it leaves the lists empty.</summary>
    private int? SummarisedCacheBytes(int level)
    {
        int kilobytes = level == 1 ? Ask(AmdInnerCacheLeaf).Ecx >>> 24 : Ask(OuterCacheLeaf).Ecx >>> 16;
        return kilobytes == 0 ? null : kilobytes << 10;
    }

    /// <summary>Zeros for a leaf past the last, where the processor itself would answer with another leaf.</summary>
    private (int Eax, int Ebx, int Ecx, int Edx) Ask(int leaf, int subleaf = 0)
    {
        uint lastLeaf = (uint)ask(leaf & FirstExtendedLeaf, 0).Eax;
        return (uint)leaf <= lastLeaf ? ask(leaf, subleaf) : default;
    }
}
