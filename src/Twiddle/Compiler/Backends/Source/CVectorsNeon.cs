using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>NEON on 64-bit Arm.</summary>
internal sealed class CVectorsNeon(Target target) : CVectors
{
    private readonly string kind = target.IsSingle ? "f32" : "f64";

    public override string Header => "arm_neon.h";

    public override string Needs => "NEON (AArch64)";

    public override string? Features => null;

    public override string TypeOf(int width) => $"float{kind[1..]}x{width}_t";

    public override string Broadcast(string scalar, int width) => Intrinsic("dupq_n", scalar);

    // The intrinsics may be macros, so the commas need parentheses round them.
    public override string Constant(string[] lanes) =>
        Intrinsic("ld1q", $"((const float{kind[1..]}_t[]){{{string.Join(", ", lanes)}}})");

    public override string Load(string pointer, int count, int width) =>
        count == width ? Intrinsic("ld1q", pointer)
        : count == 1 ? Intrinsic("ld1q_lane", pointer, Broadcast("0", width), 0)
        : Intrinsic("combine", Intrinsic("ld1", pointer), Intrinsic("dup_n", 0));

    public override string Store(string pointer, string value, int count, int width) =>
        count == width ? Intrinsic("st1q", pointer, value)
        : count == 1 ? Intrinsic("st1q_lane", pointer, value, 0)
        : Intrinsic("st1", pointer, Intrinsic("get_low", value));

    public override string Shuffle(Expression shuffle, string first, string last) => shuffle.SourceLanes switch
    {
        [1, 0] or [2, 3, 0, 1] => Intrinsic("extq", first, first, shuffle.SourceLanes[0]),
        [1, 0, 3, 2] => Intrinsic("rev64q", first),
        [0, 2] or [0, 4, 1, 5] => Intrinsic("zip1q", first, last),
        [1, 3] or [2, 6, 3, 7] => Intrinsic("zip2q", first, last),
        [0, 2, 4, 6] => Intrinsic("uzp1q", first, last),
        [1, 3, 5, 7] => Intrinsic("uzp2q", first, last),
        [0, 1, 4, 5] => Intrinsic("combine", Intrinsic("get_low", first), Intrinsic("get_low", last)),
        [2, 3, 6, 7] => Intrinsic("combine", Intrinsic("get_high", first), Intrinsic("get_high", last)),
        _ => ByTable(shuffle, first, last),
    };

    public override string Compute(Operation operation, int width, string[] operands) => operation switch
    {
        Operation.Add => Intrinsic("addq", [.. operands]),
        Operation.Subtract => Intrinsic("subq", [.. operands]),
        Operation.Multiply => Intrinsic("mulq", [.. operands]),
        Operation.MultiplyAdd => Intrinsic("fmaq", operands[2], operands[0], operands[1]),
        Operation.MultiplySubtract => Intrinsic("fmaq", Intrinsic("negq", operands[2]), operands[0], operands[1]),
        Operation.NegatedMultiplyAdd => Intrinsic("fmsq", operands[2], operands[0], operands[1]),
        _ => throw Missing(operation),
    };

    private string Intrinsic(string name, params object[] arguments) => Call($"v{name}_{kind}", arguments);

    /// <summary>Any shuffle at all, byte by byte.</summary>
    private string ByTable(Expression shuffle, string first, string last)
    {
        var bytes = shuffle.SourceLanes
            .SelectMany(lane => Enumerable.Range(lane * target.ScalarBytes, target.ScalarBytes));
        string indices = $"vld1q_u8(((const uint8_t[]){{{string.Join(", ", bytes)}}}))";
        (first, last) = (Intrinsic("reinterpretq_u8", first), Intrinsic("reinterpretq_u8", last));
        return Call($"vreinterpretq_{kind}_u8", shuffle.Operands.Length == 1
            ? Call("vqtbl1q_u8", first, indices)
            : Call("vqtbl2q_u8", $"((uint8x16x2_t){{{{{first}, {last}}}}})", indices));
    }
}
