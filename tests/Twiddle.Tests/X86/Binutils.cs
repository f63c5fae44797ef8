using System.Globalization;
using System.Text.RegularExpressions;

namespace Twiddle.Tests;

/// <summary>An instruction as objdump reads it, in Intel's syntax.</summary>
internal sealed record Disassembled(long Address, string Mnemonic, string[] Operands)
{
    public override string ToString() => $"{Mnemonic} {string.Join(',', Operands)}".Trim();
}

/// <summary>GNU's assembler and disassembler for x86-64.</summary>
internal static partial class Binutils
{
    private const string Prefix = "x86_64-linux-gnu-";

    public static byte[] Assemble(IEnumerable<string> lines)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllLines(folder.PathOf("code.s"), [".intel_syntax noprefix", "start:", .. lines]);
        Run("as", folder, "code.s", "-o", "code.o");
        Run("objcopy", folder, "-O", "binary", "-j", ".text", "code.o", "code.bin");
        return File.ReadAllBytes(folder.PathOf("code.bin"));
    }

    /// <summary>Reads code that lies at some address. An operand relative to rip becomes its own address.</summary>
    public static List<Disassembled> Disassemble(ReadOnlySpan<byte> code, long address = 0)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("code.bin"), code);
        string listing = Run(
            "objdump", folder,
            "-D", "-z", "-b", "binary", "-m", "i386:x86-64", "-M", "intel", "--no-show-raw-insn",
            $"--adjust-vma={address}", "code.bin");
        return [.. Line().Matches(listing).Select(Read)];
    }

    private static Disassembled Read(Match line) => new(
        long.Parse(line.Groups["address"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture),
        line.Groups["mnemonic"].Value,
        Relative().Replace(line.Groups["operands"].Value.Trim(), line.Groups["target"].Value)
            .Split(',', StringSplitOptions.RemoveEmptyEntries));

    private static string Run(string program, TemporaryFolder folder, params string[] arguments)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled(Prefix + program), "GNU binutils for x86-64");
        return ExternalProgram.Run(Prefix + program, arguments, folder: folder.Root).Checked();
    }

    [GeneratedRegex(@"(?m)^ *(?<address>\w+):\t(?<mnemonic>\S+)(?<operands>[^#\n]*)(# (?<target>\w+))?")]
    private static partial Regex Line();

    [GeneratedRegex(@"rip\+\w+")]
    private static partial Regex Relative();
}
