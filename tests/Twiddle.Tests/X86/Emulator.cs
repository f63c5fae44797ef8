using System.Text.RegularExpressions;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Runtime;

namespace Twiddle.Tests;

/// <summary>
/// Runs objdump's reading of some machine code on real memory, so that code for any width and either convention runs
/// on any processor. It also holds the code to its convention, which it knows by itself.
/// </summary>
internal sealed unsafe partial class Emulator
{
    private const int StackBytes = 1 << 17, PageBytes = 4096, Rax = 0, Rdx = 2, Rsp = 4;
    private const long Garbage = 0x7FF8_BAD0_7FC0_0000;

    private static readonly string[] Names =
        ["rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi", .. Enumerable.Range(8, 8).Select(i => $"r{i}")];

    private readonly X86Image image;
    private readonly bool isWindows;
    private readonly AlignedMemory memory;
    private readonly List<(string Mnemonic, Operand[] Operands)> program;
    private readonly Dictionary<long, int> lines;

    private Emulator(Routine routine, bool isWindows)
    {
        this.isWindows = isWindows;
        image = new(routine, isWindows ? Convention.Windows : Convention.SystemV);
        memory = new(image.Bytes.Length);
        image.Bytes.CopyTo(new Span<byte>(memory.Start, image.Bytes.Length));
        var listing = Binutils.Disassemble(image.Bytes.AsSpan(image.CodeStart), (long)memory.Start + image.CodeStart);
        program = listing.ConvertAll(line => (line.Mnemonic, Array.ConvertAll(line.Operands, Parse)));
        lines = listing.Index().ToDictionary(line => line.Item.Address, line => line.Index);
    }

    public static Executable Load(Routine routine, bool isWindows)
    {
        var emulator = new Emulator(routine, isWindows);
        PhaseCode Phase(int entry) => (input, output, work, scratch, frame) =>
            new Call(emulator).Run(entry, [(long)input, (long)output, (long)work, (long)scratch, (long)frame]);
        return new(routine, [.. emulator.image.Entries.Select(Phase)]);
    }

    private static Operand Parse(string text)
    {
        if (Array.IndexOf(Names, text) is var general and >= 0)
            return new(Kind.General, general, sizeof(long));
        if (text is [var size, 'm', 'm', .. var number])
            return new(Kind.Vector, Convert.ToInt32(number, 10), 16 << (size - 'x'));
        if (MemoryOperand().Match(text) is not { Success: true, Groups: var parts })
            return new(Kind.Number, Value: Convert.ToInt64(text, 16));
        long displacement = parts["value"].Success ? Convert.ToInt64(parts["value"].Value, 16) : 0;
        return new(
            Kind.Memory,
            Array.IndexOf(Names, parts["pointer"].Value),
            parts["size"].Value switch { "D" => 4, "Q" => 8, "XMM" => 16, "YMM" => 32, "ZMM" => 64, _ => 0 },
            parts["minus"].Success ? -displacement : displacement,
            parts["scale"].Success ? Convert.ToInt32(parts["scale"].Value, 10) : 0);
    }

    [GeneratedRegex(
        @"^((?<size>\w+)WORD PTR |BYTE PTR )?"
        + @"\[(?<pointer>r\w+)?(\+rax\*(?<scale>\d))?(\+|(?<minus>-))?(?<value>0x\w+)?\]$")]
    private static partial Regex MemoryOperand();

    private enum Kind
    {
        General,
        Vector,
        Number,
        Memory,
    }

    private readonly record struct Operand(Kind Kind, int Register = 0, int Bytes = 0, long Value = 0, int Scale = 0);

    /// <summary>The registers and the stack of one call.</summary>
    private sealed class Call(Emulator code)
    {
        private readonly long[] general = [.. Enumerable.Range(0, 16).Select(number => Garbage + number)];
        private readonly byte[][] vectors = [.. Enumerable.Range(0, 32).Select(GarbageVector)];
        private readonly AlignedMemory stack = new(StackBytes);
        private long deepestPage;

        /// <summary>Compared with zero, it gives the flags.</summary>
        private long outcome;

        public void Run(int entry, long[] arguments)
        {
            new Span<long>(stack.Start, StackBytes / sizeof(long)).Fill(Garbage);
            long top = deepestPage = ((long)stack.Start + StackBytes - PageBytes) & -PageBytes;
            general[Rsp] = top += sizeof(long);
            string[] passed = code.isWindows ? ["rcx", "rdx", "r8", "r9"] : ["rdi", "rsi", "rdx", "rcx", "r8"];
            foreach (var (name, argument) in passed.Zip(arguments))
                general[Array.IndexOf(Names, name)] = argument;
            if (code.isWindows)
                ((long*)top)[5] = arguments[4];

            int line = code.lines[(long)code.memory.Start + code.image.CodeStart + entry];
            while (code.program[line] is (not "ret" and var mnemonic, var operands))
            {
                bool jumps = (mnemonic == "jne" && outcome != 0) || (mnemonic == "jle" && outcome <= 0);
                line = jumps ? code.lines[operands[0].Value] : line + 1;
                if (mnemonic[0] == 'v')
                    RunVector(mnemonic, operands);
                else if (mnemonic is not ("jne" or "jle" or "prefetcht1"))
                    RunGeneral(mnemonic, operands);
            }

            Assert.Equal(top, general[Rsp]);
            string kept = "rbx rbp r12 r13 r14 r15" + (code.isWindows ? " rsi rdi" : "");
            foreach (int number in kept.Split().Select(name => Array.IndexOf(Names, name)))
                Assert.Equal(Garbage + number, general[number]);
            foreach (int number in Enumerable.Range(6, code.isWindows ? 10 : 0))
                Assert.Equal(GarbageVector(number)[..16], vectors[number][..16]);
            Assert.All(vectors[..16], vector => Assert.False(vector.AsSpan(16).ContainsAnyExcept((byte)0)));
            GC.KeepAlive(stack);
        }

        private static byte[] GarbageVector(int number) =>
            [.. Enumerable.Repeat(BitConverter.GetBytes(Garbage + number), 8).SelectMany(bytes => bytes)];

        private void RunGeneral(string mnemonic, Operand[] operands)
        {
            var pushed = new Operand(Kind.Memory, Rsp, sizeof(long));
            long last = mnemonic == "lea" ? AddressOf(operands[1]) : Read(operands[^1]);
            switch (mnemonic)
            {
                case "mov" or "lea":
                    Place(operands[0]) = last;
                    break;
                case "add":
                    outcome = Place(operands[0]) += last;
                    break;
                case "sub":
                    outcome = Place(operands[0]) -= last;
                    break;
                case "and":
                    outcome = Place(operands[0]) &= last;
                    break;
                case "cmp":
                    outcome = Read(operands[0]).CompareTo(last);
                    break;
                case "imul":
                    Place(operands[0]) = Read(operands[^2]) * last;
                    break;
                case "div":
                    Assert.Equal(0, general[Rdx]);
                    (general[Rax], general[Rdx]) = Math.DivRem(general[Rax], last);
                    break;
                case "push":
                    general[Rsp] -= sizeof(long);
                    Place(pushed) = last;
                    break;
                case "pop":
                    Place(operands[0]) = Read(pushed);
                    general[Rsp] += sizeof(long);
                    break;
                default:
                    throw new NotSupportedException(mnemonic);
            }
        }

        private void RunVector(string mnemonic, Operand[] operands)
        {
            if (mnemonic == "vzeroupper")
            {
                Array.ForEach(vectors[..16], vector => Array.Clear(vector, 16, 48));
                return;
            }
            int immediate = (int)operands[^1].Value;
            var result = operands[0];
            byte[][] values = [.. operands.Where(operand => operand.Kind != Kind.Number).Select(ReadVector)];
            byte[] bytes = VectorInstructions.Run(mnemonic, values, immediate);
            if (result.Kind == Kind.Memory)
                bytes.CopyTo(new Span<byte>(Touch(result), result.Bytes));
            else
                vectors[result.Register] = [.. bytes, .. new byte[64 - bytes.Length]];
        }

        private byte[] ReadVector(Operand operand) => operand.Kind == Kind.Vector
            ? vectors[operand.Register][..operand.Bytes]
            : new Span<byte>(Touch(operand), operand.Bytes).ToArray();

        private long Read(Operand operand) => operand.Kind == Kind.Number ? operand.Value : Place(operand);

        private ref long Place(Operand operand) =>
            ref operand.Kind == Kind.General ? ref general[operand.Register] : ref *(long*)Touch(operand);

        private long AddressOf(Operand memory) =>
            (memory.Register < 0 ? 0 : general[memory.Register]) + memory.Scale * general[Rax] + memory.Value;

        /// <summary>As on Windows, the stack grows by one page at a time.</summary>
        private void* Touch(Operand memory)
        {
            long address = AddressOf(memory);
            if (address >= (long)stack.Start && address < deepestPage)
            {
                deepestPage -= PageBytes;
                Assert.True(address >= deepestPage, "The stack's guard page was passed over.");
            }
            return (void*)address;
        }
    }
}
