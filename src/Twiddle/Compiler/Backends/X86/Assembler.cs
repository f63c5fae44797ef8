using System.Buffers.Binary;
using System.Numerics;

namespace Twiddle.Backends.X86;

/// <summary>The second byte of a jump that depends on the last comparison or sum.</summary>
internal enum JumpIf : byte
{
    NotZero = 0x85,
    NotPositive = 0x8E,
}

/// <summary>Turns x86-64 instructions into bytes. General registers are always used whole.</summary>
internal sealed class Assembler(int capacity = Target.PageBytes)
{
    /// <summary>For an instruction that has no immediate.</summary>
    public const int None = -1;

    /// <summary>The number of vector registers that need no prefix of AVX-512's.</summary>
    public const int LowRegisters = 16;

    private const int Rex = 0x40, RexW = 0x48, Breakpoint = 0xCC;

    private byte[] bytes = new byte[capacity];

    public int Length { get; private set; }

    public ConstantPool Pool { get; } = new();

    public Span<byte> Code => bytes.AsSpan(0, Length);

    /// <summary>Writes a vector instruction, with the shorter prefix where that will do.</summary>
    /// <param name="opcode">What it does.</param>
    /// <param name="vectorBytes">The size of its widest register.</param>
    /// <param name="first">The register of the result, or that which is stored.</param>
    /// <param name="second">The middle one of three operands; 0 if there are two.</param>
    /// <param name="last">The operand that may be memory.</param>
    /// <param name="immediate">A byte, or <see cref="None"/>.</param>
    public void Vector(Opcode opcode, int vectorBytes, int first, int second, Location last, int immediate = None)
    {
        int size = vectorBytes / 32;
        int highOfLast = last.IsRegister ? last.Register >> 4 : 0;

        // Both prefixes hold the upper bits of the registers' numbers, and all of the second's, inverted.
        int extensions = ~(first >> 3 << 7 | highOfLast << 6 | (last.Register >> 3 & 1) << 5) & 0xE0;
        int middle = (~second & 15) << 3 | (int)opcode.Prefix;
        int displacementUnit = 1;
        if (opcode.NeedsEvex || vectorBytes == 64 || (first | second) >= LowRegisters || highOfLast != 0)
        {
            Write(0x62);
            Write(extensions | (~first & 16) | (int)opcode.Map);
            Write((opcode.EvexW ? 0x80 : 0) | middle | 4);
            Write(size << 5 | (~second & 16) >> 1);
            displacementUnit = opcode.MemoryBytes == 0 ? vectorBytes : opcode.MemoryBytes;
        }
        else if (opcode is { Map: OpcodeMap.Of0F, VexW: false } && last.Register < 8)
        {
            Write(0xC5);
            Write((extensions & 0x80) | middle | size << 2);
        }
        else
        {
            Write(0xC4);
            Write(extensions | (int)opcode.Map);
            Write((opcode.VexW ? 0x80 : 0) | middle | size << 2);
        }
        Write(opcode.Code);
        WriteOperands(first, last, immediate == None ? 0 : 1, displacementUnit);
        if (immediate != None)
            Write(immediate);
    }

    public void Load(Gpr register, Location source) => General(0x8B, (int)register, source);

    public void Store(Location place, Gpr register) => General(0x89, (int)register, place);

    public void LoadAddress(Gpr register, Location memory) => General(0x8D, (int)register, memory);

    public void Add(Gpr register, Location source) => General(0x03, (int)register, source);

    public void AddTo(Location place, Gpr register) => General(0x01, (int)register, place);

    public void Subtract(Gpr register, Location source) => General(0x2B, (int)register, source);

    /// <summary>Divides rdx:rax, and leaves the quotient in rax and the remainder in rdx.</summary>
    public void Divide(Location divisor) => General(0xF7, 6, divisor);

    /// <summary>Here and in the next three, a number of more than 32 bits goes through rax.</summary>
    public void Set(Location place, long value)
    {
        if (value != (int)value)
        {
            ThroughRax(0x89, place, value);
            return;
        }
        General(0xC7, 0, place, sizeof(int));
        WriteInt((int)value);
    }

    public void Add(Location place, long value) => Arithmetic(0, place, value);

    public void And(Location place, long value) => Arithmetic(4, place, value);

    public void Compare(Location place, long value) => Arithmetic(7, place, value);

    /// <summary>Puts a product in rax.</summary>
    public void Multiply(Location source, long factor)
    {
        if (factor == (int)factor)
        {
            General(0x69, (int)Gpr.Rax, source, sizeof(int));
            WriteInt((int)factor);
            return;
        }
        Load(Gpr.Rax, source);
        General(0x0FAF, (int)Gpr.Rax, Pool.Of(factor));
    }

    public void Push(Gpr register) => OnStack(0x50, register);

    public void Pop(Gpr register) => OnStack(0x58, register);

    /// <summary>Asks for a line in the second cache.</summary>
    public void Prefetch(Location memory) => General(0x0F18, 2, memory, rex: Rex);

    /// <summary>Writes a jump, and returns its end. One that leads ahead then needs <see cref="Land"/>.</summary>
    public int Jump(JumpIf condition, int destination = 0)
    {
        Write(0x0F);
        Write((int)condition);
        WriteInt(destination - (Length + sizeof(int)));
        return Length;
    }

    /// <summary>Makes an earlier jump lead here.</summary>
    public void Land(int jump) =>
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(jump - sizeof(int)), Length - jump);

    /// <summary>Without this, the caller's older instructions would wait on the upper parts of registers.</summary>
    public void ZeroUpper()
    {
        Write(0xC5);
        Write(0xF8);
        Write(0x77);
    }

    public void Return() => Write(0xC3);

    /// <summary>Leaves at least some bytes that never run, up to the start of a cache line.</summary>
    public void Skip(int count)
    {
        for (long end = Integers.RoundUp(Length + count, Target.CacheLineBytes); Length < end;)
            Write(Breakpoint);
    }

    private void Arithmetic(int operation, Location place, long value)
    {
        if (value == (sbyte)value)
        {
            General(0x83, operation, place, sizeof(byte));
            Write((int)value);
        }
        else if (value == (int)value)
        {
            General(0x81, operation, place, sizeof(int));
            WriteInt((int)value);
        }
        else
        {
            ThroughRax(operation << 3 | 1, place, value);
        }
    }

    private void ThroughRax(int code, Location place, long value)
    {
        Load(Gpr.Rax, Pool.Of(value));
        General(code, (int)Gpr.Rax, place);
    }

    private void OnStack(int code, Gpr register)
    {
        if (register >= Gpr.R8)
            Write(Rex | 1);
        Write(code | (int)register & 7);
    }

    /// <summary>The field holds a register, or more of the opcode.</summary>
    private void General(int code, int field, Location last, int immediateBytes = 0, int rex = RexW)
    {
        rex |= field >> 3 << 2 | last.Register >> 3;
        if (rex != Rex)
            Write(rex);
        if (code > byte.MaxValue)
            Write(code >> 8);
        Write(code);
        WriteOperands(field, last, immediateBytes, displacementUnit: 1);
    }

    /// <summary>The bytes that the manual calls ModR/M and SIB, and the displacement.</summary>
    private void WriteOperands(int field, Location last, int immediateBytes, int displacementUnit)
    {
        const int Short = 0x40, Long = 0x80, Direct = 0xC0;

        // The low bits of rsp say that a SIB byte follows, and there that it has no index. Those of rbp, with no
        // displacement, say that the address counts from the end of the instruction.
        const int Escape = (int)Gpr.Rsp, Relative = (int)Gpr.Rbp;
        field = (field & 7) << 3;
        int pointer = last.Register & 7, displacement = last.Displacement;
        if (last.IsRegister)
        {
            Write(Direct | field | pointer);
            return;
        }
        if (last.Kind == LocationKind.Pool)
        {
            Write(field | Relative);
            WriteInt(displacement - (Length + sizeof(int) + immediateBytes));
            return;
        }
        int units = displacement >> BitOperations.Log2((uint)displacementUnit);
        bool isShort = (sbyte)units * displacementUnit == displacement;
        int mode = displacement == 0 && pointer != Relative ? 0 : isShort ? Short : Long;
        Write(mode | field | (last.Scale == 0 ? pointer : Escape));
        if (last.Scale != 0)
            Write(BitOperations.Log2((uint)last.Scale) << 6 | (int)Gpr.Rax << 3 | pointer);
        else if (pointer == Escape)
            Write(Escape << 3 | pointer);
        if (mode == Short)
            Write(units);
        else if (mode == Long)
            WriteInt(displacement);
    }

    private void WriteInt(int value)
    {
        for (int shift = 0; shift < 32; shift += 8)
            Write(value >> shift);
    }

    private void Write(int lowByte)
    {
        if (Length == bytes.Length)
            Array.Resize(ref bytes, 2 * Length);
        bytes[Length++] = (byte)lowByte;
    }
}
