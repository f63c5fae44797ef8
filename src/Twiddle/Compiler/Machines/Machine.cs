namespace Twiddle.Machines;

/// <summary>Whose vector instructions a machine has.</summary>
internal enum InstructionFamily
{
    Scalar,
    X86,
    Arm,

    /// <summary>WebAssembly's, by way of the operations that .NET has for 128-bit vectors on every platform.</summary>
    Wasm,

    /// <summary>Vector instructions that no back end has names for. They can be listed and interpreted.</summary>
    Other,
}

/// <summary>What the rules, the cost model and the kernel generator know about a processor.</summary>
/// <param name="Name">A short name, such as avx2.</param>
/// <param name="Family">Whose instructions it has.</param>
/// <param name="VectorBits">The width of a vector register; 0 without vectors.</param>
/// <param name="Registers">How many floating-point registers there are.</param>
/// <param name="HasFma">Whether a multiplication and an addition can be one instruction.</param>
internal sealed record Machine(string Name, InstructionFamily Family, int VectorBits, int Registers, bool HasFma)
{
    public const int MostProcessors = 1024;

    public static Machine Scalar { get; } = new("scalar", InstructionFamily.Scalar, 0, 16, HasFma: false);

    public static Machine Sse2 { get; } = new("sse2", InstructionFamily.X86, 128, 16, HasFma: false);

    public static Machine Avx2 { get; } = new("avx2", InstructionFamily.X86, 256, 16, HasFma: true);

    public static Machine Avx512 { get; } = new("avx512", InstructionFamily.X86, 512, 32, HasFma: true);

    public static Machine Neon { get; } = new("neon", InstructionFamily.Arm, 128, 32, HasFma: true);

    public static Machine Wasm { get; } = new("wasm", InstructionFamily.Wasm, 128, 16, HasFma: false);

    /// <summary>The processor that this process runs on, as far as the runtime lets it be used.</summary>
    public static Machine Host { get; } = HostMachine.Describe(X86Processor.Host);

    /// <summary>The size of one core's first-level data cache.</summary>
    public int InnerCacheBytes { get; init; } = 32 << 10;

    /// <summary>The size of one core's second-level cache.</summary>
    public int OuterCacheBytes { get; init; } = 512 << 10;

    public int Processors { get; init; } = 1;

    /// <summary>
    /// Whether it is a vector processor in Cray's sense: a vector of any length is loaded and stored at any stride,
    /// nothing moves between lanes, and arithmetic takes vector registers and scalars only.
    /// </summary>
    public bool HasStridedAccess { get; init; }

    /// <summary>
    /// Whether its scalar instructions take operands in memory through pointers that step as they are used.
    /// </summary>
    public bool HasSteppingPointers { get; init; }

    /// <summary>
    /// Whether it has Arm's DSP extension: pairs of 16-bit numbers in a word, halving and saturating sums, dual
    /// multiplies, the high words of products, and loads and stores of two words.
    /// </summary>
    public bool HasDspExtension { get; init; }

    /// <summary>How many registers there are for integers and pointers; null if they set no limit.</summary>
    public int? IntegerRegisters { get; init; }

    /// <summary>Whether memory is so scarce that a transform should need no array but the caller's.</summary>
    public bool WorksInPlace { get; init; }

    /// <summary>The largest DFT that one stage may do; null for no limit of the machine's own.</summary>
    public int? LargestRadix { get; init; }

    /// <summary>The size of the numbers that its listings work on.</summary>
    public int ScalarBytes { get; init; } = sizeof(double);

    /// <summary>How long its instructions take, where that is simple enough to write down.</summary>
    public Timings? Timings { get; init; }

    /// <summary>Whether it is of the kind that code is tuned for, with caches and execution out of order.</summary>
    public bool IsX86OrArm => Family is InstructionFamily.X86 or InstructionFamily.Arm;

    /// <summary>Whether it has AVX-512, in which any shuffle of two vectors is one instruction.</summary>
    public bool HasAvx512 => Family == InstructionFamily.X86 && VectorBits == 512;
}
