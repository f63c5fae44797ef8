using System.Reflection;
using Twiddle.Backends.X86;

namespace Twiddle.Tests;

/// <summary>Every form of instruction reads back as what GNU's assembler makes of its text.</summary>
public class AssemblerTests
{
    private const int Immediate = 0x9C;

    private static readonly Gpr[] Pointers = Enum.GetValues<Gpr>();
    private static readonly string[] Suffixes = ["ps", "pd", "ss", "sd"];

    /// <summary>Round the limits of a byte, as it is and in each unit that AVX-512 scales it by.</summary>
    private static readonly int[] Displacements =
    [
        0, 1, int.MaxValue, int.MinValue,
        .. from unit in (int[])[1, 4, 8, 16, 32, 64] from count in (int[])[1, 127, 128, -128, -129] select unit * count,
    ];

    private readonly Assembler code = new();
    private readonly List<string> lines = [];

    [SkippableFact]
    public void VectorInstructions()
    {
        var random = new Random(1);
        var forms = Forms().ToList();
        foreach (var form in forms)
        {
            // Each register stands in each place, among others below 8, below 16 or from all of them.
            int Other() => random.Next(Math.Min(form.Registers, 8 << random.Next(3)));
            for (int register = 0; register < form.Registers; register++)
            {
                if (!form.Operands.Contains('m'))
                    Add(form, Other(), Other(), Location.Vector(register));
                Add(form, register, Other(), Memory(random));
                Add(form, Other(), register, form.Operands.Contains('m') ? Memory(random) : Location.Vector(Other()));
            }
            foreach (int displacement in Displacements)
                Add(form, Other(), Other(), Memory(random) with { Displacement = displacement });
            Add(form, Other(), Other(), code.Pool.Of(1));
        }
        AssertSameAsGnu();

        var named = typeof(Opcode).GetMembers(BindingFlags.Public | BindingFlags.Static).Select(member => member.Name);
        Assert.All(named.Where(name => name.StartsWith('V')), name =>
            Assert.Contains(forms, form => form.Mnemonic.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
    }

    [SkippableFact]
    public void GeneralInstructions()
    {
        Add(() => code.Jump(JumpIf.NotZero, 0), "{disp32} jne start");
        int jump = code.Jump(JumpIf.NotPositive);
        lines.Add("{disp32} jle later");
        Add(code.ZeroUpper, "vzeroupper");
        Add(() => code.Land(jump), "later:");
        Add(code.Return, "ret");

        var random = new Random(2);
        Location[] places =
        [
            code.Pool.Of(1),
            .. Pointers.Select(register => (Location)register),
            .. from pointer in Pointers
               from scale in (int[])[0, 4, 8]
               from displacement in (int[])[0, -128, 127, 128, int.MinValue]
               select Location.At(pointer, displacement, scale),
        ];
        foreach (var place in places)
        {
            var register = Pointers[random.Next(Pointers.Length)];
            string name = NameOf(register);
            string text = place.IsRegister ? NameOf(place.General) : TextOf(place, sizeof(long));
            Add(() => code.Load(register, place), $"mov {name}, {text}");
            Add(() => code.Store(place, register), $"mov {text}, {name}");
            Add(() => code.Add(register, place), $"add {name}, {text}");
            Add(() => code.AddTo(place, register), $"add {text}, {name}");
            Add(() => code.Subtract(register, place), $"sub {name}, {text}");
            Add(() => code.Divide(place), $"div {text}");
            foreach (long value in (long[])[0, 127, 128, -128, -129, int.MaxValue, int.MinValue, 1L << 31, -1L << 40])
                AddWithNumber(place, text, value);
            if (place.IsRegister)
            {
                Add(() => code.Push(place.General), $"push {text}");
                Add(() => code.Pop(place.General), $"pop {text}");
                continue;
            }
            Add(() => code.LoadAddress(register, place), $"lea {name}, {text}");
            Add(() => code.Prefetch(place), $"prefetcht1 {TextOf(place, sizeof(byte))}");
        }
        AssertSameAsGnu();
    }

    private static IEnumerable<Form> Forms()
    {
        foreach (var format in Enum.GetValues<NumberFormat>())
        {
            string suffix = Suffixes[(int)format];
            int scalar = format == NumberFormat.ScalarSingle ? 4 : format == NumberFormat.ScalarDouble ? 8 : 0;
            foreach (int bytes in scalar == 0 ? (int[])[16, 32, 64] : [16])
            {
                Form Typed(string name, int opcode, string operands) =>
                    new(name + suffix, Opcode.InFormat(opcode, format), bytes, operands, scalar);
                yield return Typed(scalar == 0 ? "vmovu" : "vmov", Opcode.Load, "1m");
                yield return Typed(scalar == 0 ? "vmovu" : "vmov", Opcode.Store, "m1");
                yield return Typed("vadd", Opcode.Add, "123");
                yield return Typed("vsub", Opcode.Subtract, "123");
                yield return Typed("vmul", Opcode.Multiply, "123");
                foreach (var order in Enum.GetValues<FusedOrder>())
                {
                    string ending = order.ToString()[^3..] + suffix;
                    Form Fused(string name, int opcode) =>
                        new(name + ending, Opcode.Fused(opcode, order, format), bytes, "123", scalar);
                    yield return Fused("vfmadd", Opcode.MultiplyAdd);
                    yield return Fused("vfmsub", Opcode.MultiplySubtract);
                    yield return Fused("vfnmadd", Opcode.NegatedMultiplyAdd);
                    if (scalar == 0)
                        yield return Fused("vfmaddsub", Opcode.MultiplyAddSubtract);
                }
                if (scalar != 0)
                    continue;
                yield return Typed("vmova", Opcode.Copy, "13");
                yield return Typed("vunpckl", Opcode.UnpackLow, "123");
                yield return Typed("vunpckh", Opcode.UnpackHigh, "123");
                yield return Typed("vshuf", Opcode.Shuffle, "123i");
            }
        }
        foreach (int bytes in (int[])[16, 32, 64])
        {
            yield return new("vmovsldup", Opcode.Vmovsldup, bytes, "13");
            yield return new("vmovshdup", Opcode.Vmovshdup, bytes, "13");
            yield return new("vmovddup", Opcode.Vmovddup(bytes), bytes, "13", bytes == 16 ? 8 : 0);
            yield return new("vbroadcastss", Opcode.Vbroadcastss, bytes, "1m", 4);
            yield return new("vpermilps", Opcode.Vpermilps, bytes, "13i");
            yield return new("vpermilpd", Opcode.Vpermilpd, bytes, "13i");
        }
        foreach (int bytes in (int[])[32, 64])
        {
            yield return new("vbroadcastsd", Opcode.Vbroadcastsd, bytes, "1m", 8);
            yield return new("vpermps", Opcode.Vpermps, bytes, "123");
            yield return new("vshuff64x2", Opcode.Vshuff64x2, bytes, "123i");
        }
        foreach (int bytes in (int[])[16, 32])
        {
            yield return new("vaddsubps", Opcode.Vaddsub(isSingle: true), bytes, "123", Registers: 16);
            yield return new("vaddsubpd", Opcode.Vaddsub(isSingle: false), bytes, "123", Registers: 16);
        }
        yield return new("vpermpd", Opcode.Vpermpd, 32, "13i");
        yield return new("vperm2f128", Opcode.Vperm2f128, 32, "123i", Registers: 16);
        yield return new("vpermi2ps", Opcode.Vpermi2ps, 64, "123");
        yield return new("vpermt2ps", Opcode.Vpermt2ps, 64, "123");
        yield return new("vinsertf128", Opcode.Vinsert(32), 32, "123i", 16);
        yield return new("vextractf128", Opcode.Vextract(32), 32, "31i", 16);
        yield return new("vinsertf64x4", Opcode.Vinsert(64), 64, "123i", 32);
        yield return new("vextractf64x4", Opcode.Vextract(64), 64, "31i", 32);
    }

    private static Location Memory(Random random) =>
        Location.At(Pointers[random.Next(Pointers.Length)], 64 * random.Next(2), 4 * random.Next(3));

    private static string NameOf(Gpr register) => register.ToString().ToLowerInvariant();

    private static string NameOf(int register, int bytes) => $"{"xyz"[bytes / 32]}mm{register}";

    private static string TextOf(Location memory, int bytes)
    {
        string size = bytes switch { 1 => "byte", 4 => "dword", 8 => "qword", _ => $"{"xyz"[bytes / 32]}mmword" };
        string pointer = memory.Kind == LocationKind.Pool ? "rip + start" : NameOf(memory.General);
        return $"{size} ptr [{pointer}{(memory.Scale == 0 ? "" : $" + rax*{memory.Scale}")} + ({memory.Displacement})]";
    }

    private void Add(Action write, params string[] text)
    {
        write();
        lines.AddRange(text);
    }

    private void Add(Form form, int first, int second, Location last)
    {
        second = form.Operands.Contains('2') ? second : 0;
        int immediate = form.Operands.Contains('i') ? Immediate : Assembler.None;
        code.Vector(form.Opcode, form.Bytes, first, second, last, immediate);

        int lastBytes = form.LastBytes == 0 ? form.Bytes : form.LastBytes;
        var operands = form.Operands.Select(letter => letter switch
        {
            '1' => NameOf(first, form.Bytes),
            '2' => NameOf(second, form.Bytes),
            'i' => $"{Immediate}",
            _ => last.IsRegister ? NameOf(last.Register, lastBytes) : TextOf(last, lastBytes),
        });

        // AVX-512 has other names for the two instructions that move 128 bits.
        bool isHigh = (first | second | last.Register) >= 16 && form.Registers == 32;
        lines.Add($"{(isHigh ? form.Mnemonic.Replace("f128", "f32x4") : form.Mnemonic)} {string.Join(',', operands)}");
    }

    private void AddWithNumber(Location place, string text, long value)
    {
        string pooled = TextOf(code.Pool.Of(value), sizeof(long));
        string[] Text(string mnemonic) =>
            value == (int)value ? [$"{mnemonic} {text}, {value}"] : [$"mov rax, {pooled}", $"{mnemonic} {text}, rax"];
        Add(() => code.Set(place, value), Text("mov"));
        Add(() => code.Add(place, value), Text("add"));
        Add(() => code.And(place, value), Text("and"));
        Add(() => code.Compare(place, value), Text("cmp"));
        Add(
            () => code.Multiply(place, value),
            value == (int)value ? [$"imul rax, {text}, {value}"] : [$"mov rax, {text}", $"imul rax, {pooled}"]);
    }

    /// <summary>An instruction may have several encodings, so it is the readings that are compared.</summary>
    private void AssertSameAsGnu()
    {
        var theirs = Binutils.Disassemble(Binutils.Assemble(lines)).ConvertAll(line => line.ToString());
        Assert.Equal(lines.Count(line => !line.EndsWith(':')), theirs.Count);
        Assert.Equal(theirs, Binutils.Disassemble(code.Code).ConvertAll(line => line.ToString()));
    }

    /// <summary>
    /// In the operands, 1 and 2 are registers, 3 is a register or memory, m is memory and i is an immediate. The size
    /// of 3 or m is given where it is not that of the vectors.
    /// </summary>
    private sealed record Form(
        string Mnemonic, Opcode Opcode, int Bytes, string Operands, int LastBytes = 0, int Registers = 32);
}
