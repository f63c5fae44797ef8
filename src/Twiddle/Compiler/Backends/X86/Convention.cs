using static Twiddle.Backends.X86.Gpr;

namespace Twiddle.Backends.X86;

/// <summary>Which registers bring a function its arguments, and which it must leave as it found them.</summary>
/// <param name="Arguments">Those of the input, the output, the work region, the scratch and the frame.</param>
/// <param name="Free">The others that it may change, except rax.</param>
/// <param name="Preserved">Those that it must restore.</param>
/// <param name="PreservedVectors">A bit for each vector register whose low 128 bits it must restore.</param>
/// <param name="FrameOnStack">Where the last argument is past the return address's place; 0 if in its register.</param>
internal sealed record Convention(Gpr[] Arguments, Gpr[] Free, Gpr[] Preserved, uint PreservedVectors, int FrameOnStack)
{
    public static Convention SystemV { get; } =
        new([Rdi, Rsi, Rdx, Rcx, R8], [R9, R10, R11], [Rbx, Rbp, R12, R13, R14, R15], 0, FrameOnStack: 0);

    /// <summary>It keeps xmm6 to xmm15, and the fifth argument lies past room for the first four.</summary>
    public static Convention Windows { get; } =
        new([Rcx, Rdx, R8, R9, R10], [R11], [Rbx, Rbp, Rsi, Rdi, R12, R13, R14, R15], 0xFFC0, FrameOnStack: 40);

    public static Convention Host => OperatingSystem.IsWindows() ? Windows : SystemV;

    /// <summary>Some vector registers, first those that cost nothing to use.</summary>
    public int[] VectorOrder(int count)
    {
        int[] order = new int[count];
        int free = 0, preserved = count;
        for (int register = 0; register < count; register++)
            order[(PreservedVectors >> register & 1) == 0 ? free++ : --preserved] = register;
        return order;
    }
}
