using System.Globalization;
using System.Numerics;
using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// C's types and operators for a routine in fixed point. No expression overflows, and no negative number is shifted
/// left.
/// </summary>
/// <param name="format">The sizes of the integers.</param>
/// <param name="name">The name that the helper functions start with.</param>
internal sealed class CFixedPoint(FixedFormat format, string name)
{
    /// <summary>A scan reads words, several in each turn of its loop.</summary>
    private const int WordsPerTurn = 4;

    public string RegisterType => TypeOf(format.RegisterBits);

    /// <summary>The smallest type that has some bits.</summary>
    public static string TypeOf(int bits) => $"int{BitOperations.RoundUpToPowerOf2((uint)bits)}_t";

    public static string Literal(double value) => ((long)value).ToString(CultureInfo.InvariantCulture);

    /// <summary>An expression and all its parts, but for registers.</summary>
    public static IEnumerable<Expression> OperationsIn(Expression value) =>
        value.Operation == Operation.Register ? [] : value.Operands.SelectMany(OperationsIn).Append(value);

    /// <summary>Writes the functions that the routine's operations need.</summary>
    public void WriteHelpers(Routine routine, CodeText text)
    {
        var instructions = new List<Instruction>();
        Routine.ForEachBlock(routine.Body, (block, _) => instructions.AddRange(block.Instructions));
        var values =
            instructions.SelectMany(instruction => OperationsIn(instruction.Value)).ToLookup(value => value.Operation);
        text.Add($"_Static_assert((({RegisterType})-3 >> 1) == -2, \"A right shift must keep the sign.\");", "");
        if (values.Contains(Operation.LongProduct))
            WriteProduct(text);
        if (values.Contains(Operation.Round))
            WriteRounding(text);
        foreach (int bits in values[Operation.Saturate].Select(value => value.Bits).Distinct().Order())
            WriteSaturation(text, bits);
        if (format.Scaling is not null)
            WriteScanning(text);
    }

    /// <summary>The statements that find the lift of some data, and take it from the exponent.</summary>
    /// <param name="runs">A pointer to each run of the data, and its length.</param>
    public string[] Scanning(IEnumerable<(string Pointer, int Length)> runs)
    {
        var calls = runs.Select(run => $"{name}_bits({run.Pointer}, {run.Length})").DefaultIfEmpty("0");
        return [$"lift = {name}_room({string.Join(" | ", calls)});", "exponent -= lift;"];
    }

    /// <param name="value">An instruction's expression.</param>
    /// <param name="print">Prints an operand.</param>
    /// <param name="element">Prints the element at an address.</param>
    /// <param name="shiftOf">Prints how many bits a rounding drops.</param>
    public string Print(
        Expression value,
        Func<Expression, string> print,
        Func<Address, string> element,
        Func<Expression, string> shiftOf)
    {
        string Whole(int i) => print(value.Operands[i]);
        string High(string products) => $"({products} + {1L << (format.DataBits - 1)}) >> {format.DataBits}";
        string Operand(int i) => value.Operands[i].Operation switch
        {
            Operation.Load => $"({RegisterType}){Whole(i)}",
            Operation.Register or Operation.Constant or Operation.Round or Operation.LongProduct => Whole(i),
            _ => $"({Whole(i)})",
        };

        return value.Operation switch
        {
            Operation.Constant => Literal(value.Values[0]),
            Operation.Load => element(value.Address!),
            Operation.Store when NeedsNoCast(value.Operands[0]) => $"{element(value.Address!)} = {Whole(0)}",
            Operation.Store => $"{element(value.Address!)} = ({TypeOf(value.Bits)}){Operand(0)}",
            Operation.Add => $"{Operand(0)} + {Operand(1)}",
            Operation.Subtract => $"{Operand(0)} - {Operand(1)}",
            Operation.Negate => $"-{Operand(0)}",
            Operation.Multiply => $"{Operand(0)} * {Operand(1)}",
            Operation.ShiftLeft => $"{Operand(0)} * {1L << value.Count}",
            Operation.ShiftRight => $"{Operand(0)} >> {value.Count}",
            Operation.LongProduct when value.Operands[1].Operation == Operation.Register && format.RegisterBits > 32 =>
                $"{name}_product({Whole(0)}, (int32_t){Whole(1)}, {value.Count})",
            Operation.LongProduct => $"{name}_product({Whole(0)}, {Whole(1)}, {value.Count})",
            Operation.Round => $"{name}_round({Whole(0)}, {shiftOf(value)})",
            Operation.Saturate => $"{name}_saturate{value.Bits}({Whole(0)})",
            Operation.Lift => $"{Operand(0)} * (({RegisterType})1 << lift)",
            Operation.HalvedSum => $"({Operand(0)} + {Operand(1)}) >> 1",
            Operation.HalvedDifference => $"({Operand(0)} - {Operand(1)}) >> 1",
            Operation.HighProduct => High($"{Operand(0)} * {Operand(1)}"),
            Operation.DualSum => High($"{Operand(0)} * {Operand(1)} + {Operand(2)} * {Operand(3)}"),
            Operation.DualDifference => High($"{Operand(0)} * {Operand(1)} - {Operand(2)} * {Operand(3)}"),
            _ => throw new InvalidOperationException($"{value.Operation} is not an operation in fixed point."),
        };
    }

    private static bool NeedsNoCast(Expression stored) =>
        stored.Operation is Operation.Saturate or Operation.Constant or Operation.Load;

    private static void Define(CodeText text, string comment, string head, params string[] body)
    {
        text.Add($"// {comment}");
        text.Braced($"static inline {head}", () => text.Add(body));
        text.Add("");
    }

    private void WriteScanning(CodeText text)
    {
        int largest = Scan.LargestLift(format.DataBits);
        int perWord = FixedFormat.WordBits / format.DataBits;
        int perTurn = WordsPerTurn * perWord;
        string lone = perWord == 1 ? "(uint32_t)x[i]" : "(uint32_t)(uint16_t)x[i] << 16";
        string Word(int i) =>
            perWord == 1 ? $"(uint32_t)x[{i}]" : $"(uint16_t)x[{2 * i}] | (uint32_t)(uint16_t)x[{2 * i + 1}] << 16";
        Define(
            text,
            "A number with as many bits as the longest of some others. It looks for bits that differ from the next.",
            $"int32_t {name}_bits(const {TypeOf(format.DataBits)} *x, ptrdiff_t count)",
            [
                "uint32_t changes = 0, word;",
                $"for (ptrdiff_t turns = count / {perTurn}; turns > 0; turns--, x += {perTurn})",
                "{",
                .. Enumerable.Range(0, WordsPerTurn).Select(i => $"    word = {Word(i)}, changes |= word ^ word << 1;"),
                "}",
                $"for (ptrdiff_t i = 0; i < count % {perTurn}; i++)",
                $"    word = {lone}, changes |= word ^ word << 1;",
                perWord == 1 ? "return (int32_t)(changes >> 1);" : "return (int32_t)((changes | changes << 16) >> 17);",
            ]);
        Define(
            text,
            "How far numbers with those bits can be shifted left.",
            $"int {name}_room(int32_t bits)",
            "int lift = 0;",
            $"while (lift < {largest} && bits >> ({largest} - lift) == 0)",
            "    lift++;",
            "return lift;");
    }

    private void WriteProduct(CodeText text)
    {
        string[] direct = ["return (int32_t)((int64_t)x * c >> shift);"];
        string[] byHalves =
        [
            "int64_t high = (x >> 32) * c;",
            "int64_t low = (x & 0xFFFFFFFF) * c;",
            "return high * ((int64_t)1 << (32 - shift)) + (low >> shift);",
        ];
        string head = $"{RegisterType} {name}_product({RegisterType} x, int32_t c, int shift)";
        Define(text, "x * c / 2^shift, rounded down.", head, format.RegisterBits == 32 ? direct : byHalves);
    }

    private void WriteRounding(CodeText text) => Define(
        text,
        "x / 2^shift, to the nearest. A tie goes to the even number, so that no bias builds up.",
        $"{RegisterType} {name}_round({RegisterType} x, int shift)",
        $"return (x + ((({RegisterType})1 << (shift - 1)) - 1) + ((x >> shift) & 1)) >> shift;");

    private void WriteSaturation(CodeText text, int bits)
    {
        string most = int.IsPow2(bits) ? $"INT{bits}_MAX" : $"INT64_C({(1L << (bits - 1)) - 1})";
        string least = int.IsPow2(bits) ? $"INT{bits}_MIN" : $"-{most} - 1";
        Define(
            text,
            $"The nearest number that {bits} bits hold.",
            $"{TypeOf(bits)} {name}_saturate{bits}({RegisterType} x)",
            $"x = x > {most} ? {most} : x;",
            $"x = x < {least} ? {least} : x;",
            $"return ({TypeOf(bits)})x;");
    }
}
