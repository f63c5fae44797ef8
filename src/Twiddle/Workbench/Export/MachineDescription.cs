using System.Text;
using Twiddle.Export;

namespace Twiddle;

/// <summary>
/// A machine as data: its vectors, registers, processors and timings. The rules fit formulas to it, whether or not it
/// is at hand.
/// </summary>
public sealed class MachineDescription
{
    private const int LongestFile = 1 << 16;

    private MachineDescription(Machine machine, string source) => (Machine, Source) = (machine, source);

    /// <summary>The names of the built-in machines.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. KnownMachines.All.Select(machine => machine.Name)];

    /// <summary>The machine's name.</summary>
    public string Name => Machine.Name;

    /// <summary>The real numbers in a vector register, in the machine's precision; 1 without vectors.</summary>
    public int VectorLength => Target.Lanes;

    /// <summary>Whether its listings work in <see cref="float"/>, and not in <see cref="double"/>.</summary>
    public bool IsSinglePrecision => Target.IsSingle;

    /// <summary>The number of floating-point or vector registers.</summary>
    public int Registers => Machine.Registers;

    /// <summary>Whether a multiplication and an addition can be one instruction.</summary>
    public bool HasFma => Machine.HasFma;

    /// <summary>The number of processors.</summary>
    public int Processors => Machine.Processors;

    internal Machine Machine { get; }

    /// <summary>What <c>--machine</c> takes to give this machine.</summary>
    internal string Source { get; }

    internal Target Target => new(Machine, Machine.ScalarBytes);

    /// <summary>A built-in machine.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    public static MachineDescription Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var machine = KnownMachines.Find(name) ?? throw new ArgumentException(
            $"There is no machine '{name}'. The machines are {KnownMachines.Names}.", nameof(name));
        return new(machine, machine.Name);
    }

    /// <summary>
    /// Reads a description in JSON, such as <c>{ "vectorLength": 4, "registers": 16, "fma": true }</c>.
    /// </summary>
    /// <exception cref="FormatException">The text is not a description. The message names the key at fault.</exception>
    public static MachineDescription Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Read(json, path: null);
    }

    /// <summary>
    /// Reads a description from a JSON file of up to 65,536 characters, in UTF-8 or with a byte-order mark.
    /// </summary>
    /// <exception cref="FormatException">The file is not a description. The message names the key at fault.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static MachineDescription Load(string path)
    {
        using var reader = new StreamReader(path, Encoding.UTF8);
        char[] letters = new char[LongestFile + 1];
        return Read(new(letters, 0, reader.ReadBlock(letters)), path);
    }

    /// <summary>The same machine with some number of processors.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not from 1 to 1,024.</exception>
    public MachineDescription WithProcessors(int processors) => processors is >= 1 and <= Machine.MostProcessors
        ? new(Machine with { Processors = processors }, Source)
        : throw new ArgumentOutOfRangeException(
            nameof(processors), $"A machine has 1 to {Machine.MostProcessors} processors, not {processors}.");

    /// <summary>
    /// Compiles a formula for this machine. <c>F(n)</c> alone gets the algorithm that fits best; any other formula
    /// keeps its own.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The formula has more than 2^22 points, or is past a limit of the compiler.
    /// </exception>
    public MachineProgram Compile(Formula formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return new(this, MachineFit.Checked(formula));
    }

    /// <summary>The name and the main figures.</summary>
    public override string ToString()
    {
        string numbers = IsSinglePrecision ? "floats" : "doubles";
        string?[] facts =
        [
            VectorLength == 1
                ? $"{Registers} registers for {numbers}"
                : $"{Registers} vector registers of {VectorLength} {numbers}",
            Machine.HasStridedAccess ? "strided loads and stores" : null,
            HasFma ? "FMA" : "no FMA",
            Machine.HasDspExtension ? "Arm's DSP extension" : null,
            Machine.WorksInPlace ? "in place" : null,
            Machine.LargestRadix is { } radix ? $"radix {radix} at most" : null,
            Processors > 1 ? $"{Processors} processors" : null,
        ];
        return $"{Name}: {string.Join(", ", facts.OfType<string>())}";
    }

    private static MachineDescription Read(string json, string? path)
    {
        try
        {
            var machine = json.Length > LongestFile
                ? throw new FormatException($"It is past the limit of {LongestFile} characters.")
                : json.Contains('\0') ? throw new FormatException("It is not text in UTF-8.")
                : MachineJson.Parse(json);
            return new(machine, path ?? machine.Name + ".json");
        }
        catch (FormatException fault)
        {
            string where = path is null ? "" : " " + path;
            throw new FormatException($"Cannot read the machine description{where}. {fault.Message}", fault);
        }
    }
}
