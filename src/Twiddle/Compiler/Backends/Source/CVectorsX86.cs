using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>SSE2, AVX2 and AVX-512.</summary>
internal sealed class CVectorsX86(Target target) : CVectors
{
    private readonly string kind = target.IsSingle ? "ps" : "pd";

    public override string Header => Sets is ["sse2"] ? "emmintrin.h" : "immintrin.h";

    public override string Needs => string.Join(", ", Sets).ToUpperInvariant();

    public override string Features => string.Join(',', Sets);

    private string[] Sets =>
    [
        .. target.Machine.VectorBits switch
        {
            128 => ["sse2"],
            256 => ["avx2"],
            _ => (string[])["avx512f", "avx512dq", "avx512vl"],
        },
        .. target.Machine.HasFma ? ["fma"] : (string[])[],
    ];

    public override string TypeOf(int width) => $"__m{Bits(width)}{(target.IsSingle ? "" : "d")}";

    public override string Broadcast(string scalar, int width) => Intrinsic(width, "set1", scalar);

    public override string Constant(string[] lanes) => Intrinsic(lanes.Length, "setr", [.. lanes]);

    // Two floats move as a 64-bit integer, whose intrinsics may alias anything.
    public override string Load(string pointer, int count, int width) =>
        count == width ? Intrinsic(width, "loadu", pointer)
        : Bits(width) > 128 ? throw Missing($"loading {count} of {width} lanes")
        : count == 1 ? Call($"_mm_load_s{kind[1]}", pointer)
        : $"_mm_castsi128_ps(_mm_loadl_epi64((const __m128i *){pointer}))";

    public override string Store(string pointer, string value, int count, int width) =>
        count == width ? Intrinsic(width, "storeu", pointer, value)
        : Bits(width) > 128 ? throw Missing($"storing {count} of {width} lanes")
        : count == 1 ? Call($"_mm_store_s{kind[1]}", pointer, value)
        : $"_mm_storel_epi64((__m128i *){pointer}, _mm_castps_si128({value}))";

    public override string Shuffle(Expression shuffle, string first, string last)
    {
        var pattern = ShufflePattern.Of(shuffle, target);
        int width = shuffle.Width;
        bool isUnary = shuffle.Operands.Length == 1;
        string WithinGranules(int immediate) => isUnary && target.Machine.VectorBits > 128
            ? Intrinsic(width, "permute", first, Hexadecimal(immediate))
            : Intrinsic(width, "shuffle", first, last, Hexadecimal(immediate));
        return pattern.Kind switch
        {
            ShuffleKind.DuplicateEven or ShuffleKind.DuplicateOdd when target.Machine.VectorBits == 128 =>
                WithinGranules(DuplicatingImmediate(pattern.Kind)),
            ShuffleKind.DuplicateEven => Intrinsic(width, target.IsSingle ? "moveldup" : "movedup", first),
            ShuffleKind.DuplicateOdd => Intrinsic(width, "movehdup", first),
            ShuffleKind.ZipLow => Intrinsic(width, "unpacklo", first, last),
            ShuffleKind.ZipHigh => Intrinsic(width, "unpackhi", first, last),
            ShuffleKind.WithinGranules => WithinGranules(pattern.Immediate),
            ShuffleKind.WholeGranules when Bits(width) == 512 =>
                Call(
                    target.IsSingle ? "_mm512_shuffle_f32x4" : "_mm512_shuffle_f64x2",
                    first, last, Hexadecimal(pattern.Immediate)),
            ShuffleKind.WholeGranules => Intrinsic(width, "permute2f128", first, last, Hexadecimal(pattern.Immediate)),
            _ when !isUnary => Intrinsic(width, "permutex2var", first, Indices(shuffle), last),
            _ when Bits(width) == 512 => Intrinsic(width, "permutexvar", Indices(shuffle), first),
            _ when target.IsSingle => Intrinsic(width, "permutevar8x32", first, Indices(shuffle)),
            _ => Intrinsic(width, "permute4x64", first, Hexadecimal(TwoBitsForEachLane(shuffle))),
        };
    }

    public override string Compute(Operation operation, int width, string[] operands) => operation switch
    {
        Operation.Concatenate => Call(
            $"{Prefix(width)}_insert{Half(width)}{(Bits(width) == 256 ? "_" + kind : "")}",
            Cast(operands[0], width / 2, width), operands[1], 1),
        Operation.LowerHalf => Cast(operands[0], 2 * width, width),
        Operation.UpperHalf => Intrinsic(2 * width, "extract" + Half(2 * width), operands[0], 1),
        Operation.Add => Intrinsic(width, "add", [.. operands]),
        Operation.Subtract => Intrinsic(width, "sub", [.. operands]),
        Operation.Multiply => Intrinsic(width, "mul", [.. operands]),
        Operation.MultiplyAdd => Intrinsic(width, "fmadd", [.. operands]),
        Operation.MultiplySubtract => Intrinsic(width, "fmsub", [.. operands]),
        Operation.NegatedMultiplyAdd => Intrinsic(width, "fnmadd", [.. operands]),
        Operation.AlternatingAdd => Intrinsic(width, "addsub", [.. operands]),
        Operation.AlternatingMultiplyAdd => Intrinsic(width, "fmaddsub", [.. operands]),
        _ => throw Missing(operation),
    };

    private static string Hexadecimal(int immediate) => $"0x{immediate:x2}";

    private int Bits(int width) => 8 * width * target.ScalarBytes;

    private string Prefix(int width) => Bits(width) == 128 ? "_mm" : $"_mm{Bits(width)}";

    private string Intrinsic(int width, string name, params object[] arguments) =>
        Call($"{Prefix(width)}_{name}_{kind}", arguments);

    private string Half(int width) => Bits(width) == 256 ? "f128" : target.IsSingle ? "f32x8" : "f64x4";

    private string Cast(string value, int from, int to) =>
        Call($"{Prefix(Math.Max(from, to))}_cast{kind}{Bits(from)}_{kind}{Bits(to)}", value);

    private string Indices(Expression shuffle)
    {
        string doubleSuffix = Bits(shuffle.Width) == 512 ? "64" : "64x";
        string suffix = target.IsSingle ? "32" : doubleSuffix;
        return Call($"{Prefix(shuffle.Width)}_setr_epi{suffix}", [.. shuffle.SourceLanes]);
    }

    /// <summary>The immediate that copies the even or the odd lanes of a 128-bit vector over the others.</summary>
    private int DuplicatingImmediate(ShuffleKind duplication)
    {
        if (!target.IsSingle)
            return 0;
        return duplication == ShuffleKind.DuplicateEven ? 0b10_10_00_00 : 0b11_11_01_01;
    }

    private static int TwoBitsForEachLane(Expression shuffle) =>
        shuffle.SourceLanes.Select((lane, i) => lane << 2 * i).Sum();
}
