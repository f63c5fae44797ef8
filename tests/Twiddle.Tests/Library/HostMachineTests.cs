using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Twiddle.Machines;
using Twiddle.Planning;

namespace Twiddle.Tests;

/// <summary>Processors are simulated by their answers to CPUID.</summary>
[Trait("Speed", "Quick")]
public class HostMachineTests
{
    /// <summary>As read from a virtual machine on Zen 5, whose lists of caches are empty.</summary>
    private static readonly X86Processor VirtualZen5 = new((leaf, _) => (uint)leaf switch
    {
        0 => (0xD, 0, 0, 0),
        1 => (0xB00F21, 0, 0, 0),
        7 => (1, 0, 0, 0x110),
        0x80000000 => (unchecked((int)0x80000021), 0, 0, 0),
        0x80000005 => (0, 0, 0x300C0140, 0x20080140),
        0x80000006 => (0, 0, 0x04006140, 0x0FE09140),
        _ => default,
    });

    [Fact]
    public void CachesComeFromTheOlderLeavesWhereTheListsAreEmpty()
    {
        var name = NameOf(VirtualZen5);
        Assert.EndsWith("caches 48 and 1024 KB", name.Text, StringComparison.Ordinal);
        Assert.True(name.AnswersTo(name.Text.Replace("48 and 1024", "32 and 512", StringComparison.Ordinal)));
        Assert.False(name.AnswersTo(name.Text.Replace("48 and 1024", "32 and 1024", StringComparison.Ordinal)));
    }

    [Fact]
    public void ListedCachesComeFirst()
    {
        var name = NameOf(Intel(32, 1024, isHybrid: false));
        Assert.EndsWith("caches 32 and 1024 KB", name.Text, StringComparison.Ordinal);
        Assert.False(name.AnswersTo(name.Text.Replace("1024 KB", "512 KB", StringComparison.Ordinal)));
    }

    [Fact]
    public void ALeafPastTheLastIsNotBelieved()
    {
        var processor =
            new X86Processor((leaf, _) => leaf is 0 or int.MinValue ? (leaf + 2, 0, 0, 0) : (0x21, -1, -1, -1));
        Assert.Null(processor.CacheBytes(level: 1));
    }

    /// <summary>The words are ecx of leaf 1, ebx and ecx of leaf 7, and what the system says that it saves.</summary>
    [Theory]
    [InlineData(0x18001000u, 0x80030020u, 0x40, 0xE7, 512)]
    [InlineData(0x18001000u, 0x80030020u, 0x40, 0x07, 256)] // A system that does not know AVX-512.
    [InlineData(0x18001000u, 0x80030020u, 0x00, 0xE7, 256)] // Skylake, which would lower its clock.
    [InlineData(0x18001000u, 0x00010020u, 0x40, 0xE7, 256)] // Only the foundation of AVX-512.
    [InlineData(0x18001000u, 0x00000020u, 0x00, 0x07, 256)]
    [InlineData(0x18001000u, 0x00000020u, 0x00, 0x03, 0)] // A system that does not know AVX.
    [InlineData(0x18000000u, 0x00000020u, 0x00, 0x07, 0)] // No FMA.
    [InlineData(0x10001000u, 0x00000020u, 0x00, 0x07, 0)] // No way to ask the system.
    [InlineData(0x18001000u, 0x00000000u, 0x00, 0x07, 0)] // No AVX2.
    public void VectorsNeedTheProcessorAndTheSystem(uint first, uint second, int third, int savedState, int bits)
    {
        var processor = new X86Processor((leaf, _) => leaf switch
        {
            0 => (7, 0, 0, 0),
            1 => (0, 0, (int)first, 0),
            _ => (0, (int)second, third, 0),
        });
        Assert.Equal(bits, processor.VectorBits(savedState));
    }

    [Fact]
    public void UnlikeCoresGiveOneDescription()
    {
        X86Processor performance = Intel(48, 2048, isHybrid: true), efficiency = Intel(32, 4096, isHybrid: true);
        Assert.Equal(HostMachine.Describe(performance), HostMachine.Describe(efficiency));
        Assert.Equal(NameOf(performance).Text, NameOf(efficiency).Text);

        string ofEfficiencyCore = NameOf(Intel(32, 4096, isHybrid: false)).Text;
        Assert.True(NameOf(performance).AnswersTo(ofEfficiencyCore));
        string ofOtherModel = ofEfficiencyCore.Replace("model b067", "model 9067", StringComparison.Ordinal);
        Assert.False(NameOf(performance).AnswersTo(ofOtherModel));
    }

    [Fact]
    public void WisdomThatTheFirstReleaseWroteOnThisMachineIsFollowed()
    {
        const string Eight = "(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)";
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("old.wisdom");
        string text = $"twiddle wisdom 1\n\nmachine: {NameInFirstRelease()}\n"
            + $"problem: complex 8, axes 0, double, threads 1\neffort: measure\nformula: {Eight}\n";
        File.WriteAllText(path, text);
        var wisdom = Wisdom.Load(path);
        Assert.Equal(Formula.Parse(Eight), Fft.Plan<double>(8, new() { Wisdom = wisdom }).Formula);
        Assert.Empty(wisdom.Messages);
        wisdom.Save(path);
        Assert.Equal(text, File.ReadAllText(path));
    }

    /// <summary>Stored files have this text, so it shares no code with the library and never changes.</summary>
    private static string NameInFirstRelease()
    {
        int[] kilobytes = [0, 32, 512];
        foreach (int leaf in X86Base.IsSupported ? new[] { unchecked((int)0x8000001D), 4 } : [])
        {
            for (int index = 7; index >= 0 && (uint)X86Base.CpuId(leaf & int.MinValue, 0).Eax >= (uint)leaf; index--)
            {
                var (a, b, c, _) = X86Base.CpuId(leaf, index);
                if ((a & 31) is 1 or 3 && ((a >> 5) & 7) is (1 or 2) and var level)
                    kilobytes[level] = ((b >>> 22) + 1) * (((b >> 12) & 1023) + 1) * ((b & 4095) + 1) * (c + 1) / 1024;
            }
        }
        string model = X86Base.IsSupported ? $" model {X86Base.CpuId(1, 0).Eax >> 4:x}" : "";
        string vectors = $"{Machine.Host.VectorBits}-bit vectors{(Machine.Host.HasFma ? " with FMA" : "")}";
        string caches = $"caches {kilobytes[1]} and {kilobytes[2]} KB";
        return $"{RuntimeInformation.ProcessArchitecture}{model}, {vectors}, {caches}";
    }

    private static MachineName NameOf(X86Processor processor) => new(HostMachine.Describe(processor), processor);

    /// <summary>
    /// A core that lists a data, an instruction and a second-level cache, each of 8 ways and lines of 64 bytes.
    /// </summary>
    private static X86Processor Intel(
        int innerKilobytes, int outerKilobytes, bool isHybrid) => new((leaf, index) => ((uint)leaf, index) switch
    {
        (0, _) => (0x20, 0, 0, 0),
        (1, _) => (0xB0671, 0, 0, 0),
        (4, 0) => (0x21, (7 << 22) | 63, 2 * innerKilobytes - 1, 0),
        (4, 1) => (0x22, (7 << 22) | 63, 127, 0),
        (4, 2) => (0x43, (7 << 22) | 63, 2 * outerKilobytes - 1, 0),
        (7, 0) => (0, 0, 0, isHybrid ? 1 << 15 : 0),
        (0x80000000, _) => (unchecked((int)0x80000008), 0, 0, 0),
        (0x80000006, _) => (0, 0, 256 << 16, 0),
        _ => default,
    });
}
