using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// The instructions of Arm's DSP extension, as C functions under their own names. Each is written twice: as that
/// instruction, and in plain C with the same bits.
/// </summary>
/// <param name="name">What the functions' names start with.</param>
/// <param name="format">The sizes of the integers; null for floats.</param>
internal sealed class CDsp(string name, FixedFormat? format)
{
    private static readonly string[] Halves = ["lower", "upper"];

    private readonly SortedDictionary<string, Function> used = new(StringComparer.Ordinal);

    public string PairType => $"{name}_pair";

    /// <summary>Keeps a stage a function of its own, whose loops then have all the registers.</summary>
    public string StageMacro => $"{name}_stage";

    /// <summary>The most elements that an instruction can add to a pointer as it moves a pair.</summary>
    public int Reach => IsPacked ? 2047 : 255;

    public bool ReachesBack => !IsPacked;

    private bool IsPacked => format is { HasPairs: true };

    /// <summary>The type of a number in memory.</summary>
    private string Element => format is null ? "float" : CFixedPoint.TypeOf(format.DataBits);

    /// <summary>The type of a number in a register.</summary>
    private string Scalar => format is null ? "float" : "int32_t";

    /// <summary>Null for an operation that plain C does as well.</summary>
    /// <param name="value">An instruction's expression.</param>
    /// <param name="print">Prints an operand.</param>
    /// <param name="element">Prints an element near an address, and gives the offset from there.</param>
    public string? Print(Expression value, Func<Expression, string> print, Func<Address, (string, long)> element)
    {
        if (FunctionFor(value) is not { } function)
            return null;
        used[function.Name] = function;
        string?[] arguments =
        [
            value.Address is { } address && element(address) is var (origin, offset)
                ? $"&{origin}, {CodeText.Sum([], offset)}"
                : null,
            .. value.Values.Select(CFixedPoint.Literal),
            .. value.Operands.Select(print),
            value.Operation == Operation.Lift ? "lift" : null,
        ];
        return $"{name}_{function.Name}({string.Join(", ", arguments.OfType<string>())})";
    }

    /// <summary>Defines the functions that have been printed.</summary>
    public void WriteFunctions(CodeText text)
    {
        void Define(string qualifiers, Func<Function, string[]> bodyOf)
        {
            foreach (var function in used.Values)
            {
                text.Add("");
                string head = $"{qualifiers} {function.Result} {name}_{function.Name}({function.Parameters})";
                text.Braced(head, () => text.Add(bodyOf(function)));
            }
        }

        string arithmetic = format is null ? "defined(__ARM_FEATURE_FMA)" : "defined(__ARM_FEATURE_DSP)";
        string parts = $"struct {{ {Scalar} lower, upper; }}";
        text.Add(
            "// The instructions of a Cortex-M4, and for any other processor or compiler the same in plain C.",
            "// They are volatile so as to stay in their order, which needs the fewest registers.",
            $"#if defined(__GNUC__) && defined(__OPTIMIZE__) && defined(__thumb2__) && {arithmetic} \\",
            "    && !defined(__ARM_BIG_ENDIAN)",
            $"#define {StageMacro} __attribute__((noinline))",
            $"typedef {(format is null ? "double" : IsPacked ? "uint32_t" : parts)} {PairType};");
        Define("static inline __attribute__((always_inline))", function => function.OnArm);
        text.Add("#else", $"#define {StageMacro}", $"typedef {parts} {PairType};");
        Define("static inline", function => function.Portable);
        text.Add("#endif", "");
    }

    private static string[] Instruction(string type, string instruction, params string[] inputs)
    {
        string operands = string.Concat(inputs.Select((_, i) => $", %{i + 1}"));
        string text = instruction.Contains('%') ? instruction : $"{instruction} %0{operands}";
        string list = string.Join(", ", inputs.Select(input => $"\"r\"({input})"));
        return [$"{type} r;", $"__asm__ volatile(\"{text}\" : \"=r\"(r) : {list});", "return r;"];
    }

    private static string Sign(bool isSum) => isSum ? "+" : "-";

    private string Joined(string lower, string upper) => $"return ({PairType}){{ {lower}, {upper} }};";

    /// <summary>A statement that saturates a variable.</summary>
    private string Saturate(string x)
    {
        var (least, most) = ($"INT{format!.DataBits}_MIN", $"INT{format.DataBits}_MAX");
        return $"{x} = {x} < {least} ? {least} : {x} > {most} ? {most} : {x};";
    }

    private Function? FunctionFor(Expression value) => (value.Operation, value.Width) switch
    {
        (Operation.Register, _) => null,
        (Operation.Load, 2) => new(
            "load", PairType, $"const {Element} *p, int i", Move(isLoad: true), [Joined("p[i]", "p[i + 1]")]),
        (Operation.Store, 2) => new(
            "store", "void", $"{Element} *p, int i, {PairType} a", Move(isLoad: false),
            [$"p[i] = ({Element})a.lower;", $"p[i + 1] = ({Element})a.upper;"]),
        (Operation.Concatenate or Operation.Constant, 2) => Join(),
        (Operation.LowerHalf, _) => Half(0),
        (Operation.UpperHalf, _) => Half(1),
        (_, 2) => OnPairs(value),
        _ => format is null ? OnFloats(value.Operation) : OnIntegers(value.Operation),
    };

    /// <summary>
    /// An offset past the instruction's reach takes an addition, which is hidden from the compiler's loops.
    /// </summary>
    private string[] Move(bool isLoad)
    {
        string mode = isLoad ? "=" : "";
        var (instruction, registers) = format switch
        {
            null => (isLoad ? "vldr %P0" : "vstr %P0", $"\"{mode}w\"(a)"),
            { HasPairs: true } => (isLoad ? "ldr %0" : "str %0", $"\"{mode}r\"(a)"),
            _ => (isLoad ? "ldrd %0, %1" : "strd %0, %1", $"\"{mode}r\"(a.lower), \"{mode}r\"(a.upper)"),
        };
        string place = $"[p] \"r\"(p), [i] \"n\"((i - far) * (int)sizeof *p)";
        string operands = isLoad ? $"{registers} : {place}" : $": {registers}, {place}";
        string[] lines =
        [
            $"const int far = i > {Reach} ? i & ~{Reach} : 0;",
            "if (far != 0)",
            "    __asm__(\"add %0, %1, %2\" : \"=r\"(p) : \"r\"(p), \"rI\"(far * (int)sizeof *p));",
            $"__asm__ volatile(\"{instruction}, [%[p], %[i]]\"",
            $"    : {operands} : \"memory\");",
        ];
        return isLoad ? [$"{PairType} a;", .. lines, "return a;"] : lines;
    }

    private Function Join()
    {
        // gcc would copy floats into a double, but computes them in place where it is told the registers.
        string[] onArm = format is null
            ?
            [
                "register float x __asm__(\"s14\") = a, y __asm__(\"s15\") = b;",
                "register double r __asm__(\"d7\");",
                "__asm__(\"\" : \"=w\"(r) : \"t\"(x), \"t\"(y));",
                "return r;",
            ]
            : [IsPacked ? "return (uint16_t)a | (uint32_t)b << 16;" : Joined("a", "b")];
        return new("join", PairType, $"{Scalar} a, {Scalar} b", onArm, [Joined("a", "b")]);
    }

    private Function Half(int lane)
    {
        string[] ofParts = [$"return a.{Halves[lane]};"];
        string[] onArm = format switch
        {
            null => ["union { double both; float each[2]; } u = { a };", $"return u.each[{lane}];"],
            { HasPairs: true } => [lane == 0 ? "return (int16_t)a;" : "return (int32_t)a >> 16;"],
            _ => ofParts,
        };
        return new(Halves[lane], Scalar, $"{PairType} a", onArm, ofParts);
    }

    private Function OnPairs(Expression value)
    {
        var operation = value.Operation;
        string two = $"{PairType} a, {PairType} b";
        bool isCrossed = value.SourceLanes.Length > 0;
        var (first, second) = isCrossed ? ("b.upper", "b.lower") : ("b.lower", "b.upper");
        bool isSum = operation is Operation.SaturatedSum or Operation.HalvedSum or Operation.DualSum;
        switch (operation)
        {
            case Operation.Lift:
                return new("lift", PairType, $"{PairType} a, int lift",
                    ["return a << lift & ~((0x10000u << lift) - 0x10000u);"],
                    [Joined("a.lower * (1 << lift)", "a.upper * (1 << lift)")]);
            case Operation.Shuffle when value.Operands.Length == 1:
                return new("swap", PairType, $"{PairType} a",
                    ["return a >> 16 | a << 16;"], [Joined("a.upper", "a.lower")]);
            case Operation.Shuffle:
                var (low, high) = (Halves[value.SourceLanes[0]], Halves[value.SourceLanes[1] - 2]);
                string[] packing = value.SourceLanes switch
                {
                    [0, 2] => Instruction(PairType, "pkhbt %0, %1, %2, lsl #16", "a", "b"),
                    [0, 3] => Instruction(PairType, "pkhbt", "a", "b"),
                    [1, 3] => Instruction(PairType, "pkhtb %0, %2, %1, asr #16", "a", "b"),
                    _ => ["return a >> 16 | b << 16;"],
                };
                return new($"{low}_{high}", PairType, two, packing, [Joined($"a.{low}", $"b.{high}")]);
            case Operation.DualSum or Operation.DualDifference:
                string dual = (isSum ? "smlad" : "smlsd") + (isCrossed ? "x" : "");
                return new(dual, PairType, two, Instruction(PairType, dual, "a", "b", "0x8000"),
                    [Joined("0", $"(a.lower * {first} {Sign(isSum)} a.upper * {second} + 0x8000) >> 16")]);
            default:
                bool halves = operation is Operation.HalvedSum or Operation.HalvedDifference;
                string signs = isCrossed ? (isSum ? "sax" : "asx") : (isSum ? "add16" : "sub16");
                string sum = (halves ? "sh" : "q") + signs;
                string[] portable =
                [
                    $"int32_t x = a.lower {Sign(isSum)} {first}, y = a.upper {Sign(isSum != isCrossed)} {second};",
                    .. halves ? ["x >>= 1;", "y >>= 1;"] : (string[])[Saturate("x"), Saturate("y")],
                    Joined("x", "y"),
                ];
                return new(sum, PairType, two, Instruction(PairType, sum, "a", "b"), portable);
        }
    }

    private Function? OnIntegers(Operation operation)
    {
        const string Two = "int32_t a, int32_t b";
        switch (operation)
        {
            case Operation.SaturatedSum or Operation.SaturatedDifference:
                bool isSum = operation == Operation.SaturatedSum;
                string sum = isSum ? "qadd" : "qsub";
                var onArm = IsPacked
                    ? Instruction(Scalar, "ssat %0, #16, %1", $"a {Sign(isSum)} b")
                    : Instruction(Scalar, sum, "a", "b");
                return new(sum, Scalar, Two, onArm,
                    [$"int64_t x = (int64_t)a {Sign(isSum)} b;", Saturate("x"), "return (int32_t)x;"]);
            case Operation.HighProduct when !IsPacked:
                return new("smmulr", Scalar, Two, Instruction(Scalar, "smmulr", "a", "b"),
                    ["return (int32_t)((0x80000000 + (int64_t)a * b) >> 32);"]);
            case Operation.HighProductAdd or Operation.HighProductSubtract:
                bool adds = operation == Operation.HighProductAdd;
                string product = adds ? "smmlar" : "smmlsr";
                return new(product, Scalar, Two + ", int32_t c", Instruction(Scalar, product, "a", "b", "c"),
                    [$"return c + (int32_t)((0x80000000 {Sign(adds)} (int64_t)a * b) >> 32);"]);
            default:
                return null;
        }
    }

    /// <summary>No compiler is left to choose what it fuses, for that would change the bits.</summary>
    private Function? OnFloats(Operation operation) => operation switch
    {
        Operation.Multiply => new("vmul", Scalar, "float a, float b",
            ["float r = a * b;", "__asm__(\"\" : \"+t\"(r));", "return r;"],
            ["volatile float r = a * b;", "return r;"]),
        Operation.MultiplyAdd => Fused("vfma", "a", "c"),
        Operation.MultiplySubtract => Fused("vfnms", "a", "-c"),
        Operation.NegatedMultiplyAdd => Fused("vfms", "-a", "c"),
        _ => null,
    };

    /// <summary>
    /// Without the library's fmaf: a sum in double that is rounded to odd can safely be rounded again.
    /// </summary>
    private Function Fused(string instruction, string a, string c) => new(
        instruction, Scalar, "float a, float b, float c",
        [$"__asm__(\"{instruction}.f32 %0, %1, %2\" : \"+t\"(c) : \"t\"(a), \"t\"(b));", "return c;"],
        [
            $"double x = (double){a} * (double)b, y = (double){c};",
            "union { double value; uint64_t bits; } sum = { x + y };",
            "double part = sum.value - x, lost = (x - (sum.value - part)) + (y - part);",
            "if (lost < 0 || lost > 0)",
            "    sum.bits = (sum.bits - ((lost < 0) != (sum.value < 0))) | 1;",
            "return (float)sum.value;",
        ]);

    private sealed record Function(string Name, string Result, string Parameters, string[] OnArm, string[] Portable);
}
