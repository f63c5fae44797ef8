namespace Twiddle.Backends.X86;

/// <summary>The general registers, by their numbers in an instruction.</summary>
internal enum Gpr
{
    Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15,
}

internal enum LocationKind
{
    /// <summary>A general or a vector register, as the instruction says.</summary>
    Register,

    /// <summary>Memory at a general register, plus a displacement, plus rax times a scale.</summary>
    Memory,

    /// <summary>Memory at a displacement from the start of the code.</summary>
    Pool,
}

/// <summary>An instruction's operand that may be a register or memory.</summary>
/// <param name="Kind">Which it is.</param>
/// <param name="Register">The register, or the one that points to the memory.</param>
/// <param name="Displacement">In bytes.</param>
/// <param name="Scale">4 or 8 where rax is an index, and otherwise 0.</param>
internal readonly record struct Location(LocationKind Kind, int Register, int Displacement = 0, int Scale = 0)
{
    public bool IsRegister => Kind == LocationKind.Register;

    public Gpr General => (Gpr)Register;

    public static implicit operator Location(Gpr register) => new(LocationKind.Register, (int)register);

    public static Location operator +(Location memory, int bytes) =>
        memory with { Displacement = checked(memory.Displacement + bytes) };

    public static Location Vector(int register) => new(LocationKind.Register, register);

    public static Location At(Gpr pointer, int displacement = 0, int scale = 0) =>
        new(LocationKind.Memory, (int)pointer, displacement, scale);

    public bool Is(int register) => IsRegister && Register == register;
}
