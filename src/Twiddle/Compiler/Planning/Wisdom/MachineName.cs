using System.Runtime.InteropServices;

namespace Twiddle.Planning;

/// <summary>The text by which a wisdom file tells a machine from those on which other formulas would win.</summary>
internal sealed class MachineName
{
    /// <summary>What the first release wrote for a processor that does not list its caches.</summary>
    private const int AssumedInnerBytes = 32 << 10, AssumedOuterBytes = 512 << 10;

    private readonly string upToCaches;
    private readonly string former;
    private readonly bool hasUnlikeCores;

    public MachineName(Machine machine, X86Processor? processor)
    {
        string model = processor is null ? "" : FormattableString.Invariant($" model {processor.Model:x}");
        upToCaches = $"{RuntimeInformation.ProcessArchitecture}{model}, {VectorsOf(machine)}, caches ";
        Text = WithCaches(machine.InnerCacheBytes, machine.OuterCacheBytes);
        former = WithCaches(
            processor?.ListedCacheBytes(level: 1) ?? AssumedInnerBytes,
            processor?.ListedCacheBytes(level: 2) ?? AssumedOuterBytes);
        hasUnlikeCores = processor is { HasUnlikeCores: true };
    }

    public static MachineName Host { get; } = new(Machine.Host, X86Processor.Host);

    /// <summary>The name that new entries get.</summary>
    public string Text { get; }

    /// <summary>
    /// Whether any release may have written a name on this machine.
    /// The first gave the listed caches of whichever core it ran on, and those of another core cannot be asked for.
    /// </summary>
    public bool AnswersTo(string name) =>
        name == Text || name == former || (hasUnlikeCores && name.StartsWith(upToCaches, StringComparison.Ordinal));

    /// <summary>Whether a name is that of any processor with the vectors of a machine.</summary>
    public static bool HasVectorsOf(Machine machine, string name) =>
        name.Contains($", {VectorsOf(machine)},", StringComparison.Ordinal);

    private static string VectorsOf(Machine machine) =>
        FormattableString.Invariant($"{machine.VectorBits}-bit vectors{(machine.HasFma ? " with FMA" : "")}");

    private string WithCaches(int innerBytes, int outerBytes) =>
        FormattableString.Invariant($"{upToCaches}{innerBytes >> 10} and {outerBytes >> 10} KB");
}
