namespace Twiddle.Backends.X86;

/// <summary>The implied prefix of a vector instruction, by the kind of number that it selects in arithmetic.</summary>
internal enum NumberFormat
{
    PackedSingle,
    PackedDouble,
    ScalarSingle,
    ScalarDouble,
}

/// <summary>The table that an opcode is in, by the bytes that lead to it.</summary>
internal enum OpcodeMap
{
    Of0F = 1,
    Of0F38,
    Of0F3A,
}

/// <summary>
/// Which operands of a fused operation multiply and which adds. The first is also the result, and the third may be
/// memory.
/// </summary>
internal enum FusedOrder
{
    Order132 = 0,
    Order213 = 0x10,
    Order231 = 0x20,
}

/// <summary>A vector instruction without its operands, from volume 2 of Intel's Software Developer's Manual.</summary>
/// <param name="Code">The byte of the opcode.</param>
/// <param name="Prefix">The implied prefix.</param>
/// <param name="Map">The table.</param>
/// <param name="MemoryBytes">The size of an operand in memory, where that is not a whole vector.</param>
internal readonly record struct Opcode(
    int Code, NumberFormat Prefix, OpcodeMap Map = OpcodeMap.Of0F, int MemoryBytes = 0)
{
    // The codes of the instructions that exist in several formats, for InFormat.
    public const int Load = 0x10, Store = 0x11, UnpackLow = 0x14, UnpackHigh = 0x15, Copy = 0x28;
    public const int Add = 0x58, Multiply = 0x59, Subtract = 0x5C, Shuffle = 0xC6;

    // And those for Fused.
    public const int MultiplyAddSubtract = 0x96, MultiplyAdd = 0x98, MultiplySubtract = 0x9A, NegatedMultiplyAdd = 0x9C;

    private const NumberFormat Prefix66 = NumberFormat.PackedDouble;
    private const NumberFormat PrefixF3 = NumberFormat.ScalarSingle;
    private const NumberFormat PrefixF2 = NumberFormat.ScalarDouble;

    public static Opcode Vmovsldup => new(0x12, PrefixF3);

    public static Opcode Vmovshdup => new(0x16, PrefixF3);

    public static Opcode Vbroadcastss => new(0x18, Prefix66, OpcodeMap.Of0F38, sizeof(float));

    public static Opcode Vbroadcastsd => new(0x19, Prefix66, OpcodeMap.Of0F38, sizeof(double)) { EvexW = true };

    public static Opcode Vpermilps => new(0x04, Prefix66, OpcodeMap.Of0F3A);

    public static Opcode Vpermilpd => new(0x05, Prefix66, OpcodeMap.Of0F3A) { EvexW = true };

    public static Opcode Vpermps => new(0x16, Prefix66, OpcodeMap.Of0F38);

    public static Opcode Vpermpd => new(0x01, Prefix66, OpcodeMap.Of0F3A) { VexW = true, EvexW = true };

    public static Opcode Vpermi2ps => new(0x77, Prefix66, OpcodeMap.Of0F38) { NeedsEvex = true };

    public static Opcode Vpermt2ps => new(0x7F, Prefix66, OpcodeMap.Of0F38) { NeedsEvex = true };

    public static Opcode Vshuff64x2 => new(0x23, Prefix66, OpcodeMap.Of0F3A) { EvexW = true, NeedsEvex = true };

    /// <summary>It reaches only the first 16 registers.</summary>
    public static Opcode Vperm2f128 => new(0x06, Prefix66, OpcodeMap.Of0F3A);

    /// <summary>The bit W of the shorter prefix, which reaches 16 registers of up to 256 bits.</summary>
    public bool VexW { get; init; }

    /// <summary>The bit W of AVX-512's prefix.</summary>
    public bool EvexW { get; init; }

    public bool NeedsEvex { get; init; }

    public static Opcode InFormat(int code, NumberFormat format) =>
        new(code, format, MemoryBytes: BytesOf(format)) { EvexW = IsDouble(format) };

    public static Opcode Fused(int code, FusedOrder order, NumberFormat format)
    {
        int forScalars = BytesOf(format) == 0 ? 0 : 1;
        return new(code + (int)order + forScalars, Prefix66, OpcodeMap.Of0F38, BytesOf(format))
        {
            VexW = IsDouble(format),
            EvexW = IsDouble(format),
        };
    }

    /// <summary>It reaches only the first 16 registers.</summary>
    public static Opcode Vaddsub(bool isSingle) => new(0xD0, isSingle ? PrefixF2 : Prefix66);

    public static Opcode Vmovddup(int vectorBytes) =>
        new(0x12, PrefixF2, MemoryBytes: vectorBytes == 16 ? sizeof(double) : 0) { EvexW = true };

    /// <summary>Replaces half of a vector of some size.</summary>
    public static Opcode Vinsert(int vectorBytes) =>
        new(vectorBytes == 64 ? 0x1A : 0x18, Prefix66, OpcodeMap.Of0F3A, vectorBytes / 2) { EvexW = vectorBytes == 64 };

    /// <summary>Takes half of a vector of some size. Its result is the operand that may be memory.</summary>
    public static Opcode Vextract(int vectorBytes) =>
        Vinsert(vectorBytes) with { Code = vectorBytes == 64 ? 0x1B : 0x19 };

    private static bool IsDouble(NumberFormat format) =>
        format is NumberFormat.PackedDouble or NumberFormat.ScalarDouble;

    private static int BytesOf(NumberFormat format) => format switch
    {
        NumberFormat.ScalarSingle => sizeof(float),
        NumberFormat.ScalarDouble => sizeof(double),
        _ => 0,
    };
}
