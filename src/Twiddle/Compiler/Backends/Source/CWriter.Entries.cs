using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>The functions that a user calls, and what the head comment says of them.</summary>
internal sealed partial class CWriter
{
    private const string BatchParameters =
        "ptrdiff_t count, ptrdiff_t in_stride, ptrdiff_t in_distance, ptrdiff_t out_stride, ptrdiff_t out_distance";

    public override IEnumerable<string> Usage =>
    [
        $"    {Head};",
        string.Join(' ', [
            "The arrays need no special alignment. For a transform in place they may be the same array, which must",
            "then be long enough for both; otherwise they must not overlap. Nothing is allocated.",
            ScratchUsage,
            .. OperandUsage,
            Needs]),
        .. Memory.HasBatch ? [BatchUsage] : (string[])[],
        .. FixedPoint is null ? [] : (string[])[Footprint],
    ];

    private string Needs => (Vectors, Dsp) switch
    {
        ({ } vectors, _) => $"This is C11, for a processor with {vectors.Needs}.",
        (_, null) => "This is plain C11.",
        _ => "Optimised by gcc or clang for a Cortex-M4, this uses its instructions. "
            + "Otherwise it is plain C11, with the same bits.",
    };

    private BlockScaling? Scaling => Routine.Fixed?.Scaling;

    /// <summary>In block floating point the functions return an exponent.</summary>
    private string ResultType => Scaling is null ? "void" : "int";

    private string Return => Scaling is null ? "" : "return ";

    private string Parameters =>
        $"{ParameterFor(Region.Input)}, {ParameterFor(Region.Output)}{ForOperands(ParameterFor)}";

    private string Arguments => $"in, out{ForOperands(NameOf)}";

    private string Head => $"{ResultType} {name}({Parameters})";

    private string HeadWithScratch =>
        $"{ResultType} {name}_with_scratch({Parameters}, {ParameterFor(Region.Scratch)})";

    private string[] Prototypes =>
    [
        $"{Head};",
        .. Memory.Scratch == 0 ? [] : (string[])[$"{HeadWithScratch};"],
        .. Memory.HasBatch ? [$"void {name}_many({Parameters},", $"    {BatchParameters});"] : (string[])[],
    ];

    private string ScratchUsage
    {
        get
        {
            if (Memory.Scratch == 0)
                return "The function is reentrant.";
            string onStack = $"keeps {Memory.ScratchBytes} bytes of scratch on the stack";
            string own = (Memory.IsOnStack, Memory.NeedsScratchOnlyInPlace) switch
            {
                (true, true) => $"is reentrant, and in place {onStack}",
                (true, false) => $"is reentrant, and {onStack}",
                (false, true) =>
                    "is reentrant out of place, but NOT in place, when it copies the input to a static array",
                (false, false) => "is NOT reentrant, for its scratch is a static array",
            };
            return $"The function {own}. {name}_with_scratch({Arguments}, scratch) is reentrant, "
                + $"and works in your own {ElementType(Region.Scratch)} scratch[{Memory.Scratch}].";
        }
    }

    private string BatchUsage =>
        $"{name}_many({Arguments}, count, in_stride, in_distance, out_stride, out_distance) {BatchLayout} "
        + $"Strides other than 1 go through {Memory.BufferBytes} bytes of buffers, which are "
        + (Memory.AreBuffersOnStack ? "on the stack." : "static: such calls are NOT reentrant.");

    private string Footprint
    {
        get
        {
            var size = new CortexFootprint(Memory, WrittenBlocks, StageFunctions);
            long tables =
                (long)Constants.Count * Routine.Fixed!.BytesIn(Region.Constants) + Indices.Count * sizeof(int);
            string inPlace = size.FurtherStackInPlace == 0 ? "" : $", and {size.FurtherStackInPlace} more in place";
            return $"ROM: about {tables + size.Code} bytes on a Cortex-M4 at -Os, of which {tables} are tables.\n"
                + $"RAM: {size.Static} bytes of static data, and about {size.Stack} bytes of stack{inPlace}.\n"
                + "It uses no floating point and no heap.";
        }
    }

    private void WriteEntries()
    {
        Text.Braced(Memory.Scratch == 0 ? Head : HeadWithScratch, WriteBody);
        if (Memory.Scratch > 0)
            WriteOwnScratch();
        if (Memory.HasBatch)
            WriteBatch();
    }

    private void WriteBody()
    {
        if (Memory.CopiesInput)
        {
            Text.Braced("if (in == out)", () => Text.Add(
                $"for (ptrdiff_t i = 0; i < {Memory.Input}; i++)",
                $"    scratch[{CodeText.Sum([(1, "i")], Memory.CopyStart)}] = in[i];",
                $"in = &scratch[{Memory.CopyStart}];"));
        }
        Region[] arrays = [Region.Input, .. Memory.Scratch == 0 ? [] : (Region[])[Region.Scratch]];
        foreach (var array in Memory.CopiesInput ? Memory.Operands : [.. arrays, .. Memory.Operands])
            Text.Add(Uses(array) ? [] : [$"(void){NameOf(array)};"]);
        if (Scaling is null)
            WriteCalls();
        else
            WriteScannedCalls(Scaling);
    }

    private void WriteScannedCalls(BlockScaling scaling)
    {
        Text.Add($"int exponent = {CFixedPoint.Literal(scaling.Exponent)}, lift;");
        foreach (var (number, statement) in Routine.Body.Index())
        {
            foreach (var scan in scaling.Scans.Where(scan => scan.Statement == number))
            {
                var (array, start) = Memory.Locate(scan.Region);
                var runs = scan.Runs.Select(run => (Pointer(NameOf(array), $"{start + run.Start}"), run.Length));
                Text.Add(FixedPoint!.Scanning(runs));
            }
            WriteCall(statement);
        }
        Text.Add("return exponent;");
    }

    /// <summary>
    /// Where only a call in place needs scratch, that has a function of its own, to spare the others' stack.
    /// </summary>
    private void WriteOwnScratch()
    {
        void WriteOwnCall() => Text.Add(
            Declaration(Region.Scratch, "scratch", Memory.Scratch, Memory.IsOnStack),
            $"{Return}{name}_with_scratch({Arguments}, scratch);");

        Text.Add("");
        if (!Memory.NeedsScratchOnlyInPlace || !Memory.IsOnStack)
        {
            Text.Braced(Head, WriteOwnCall);
            return;
        }
        Text.Add("#ifdef __GNUC__", "__attribute__((noinline))", "#endif");
        Text.Braced($"static {ResultType} {name}_in_place({Parameters})", WriteOwnCall);
        Text.Add("");
        Text.Braced(Head, () => Text.Add(
            "if (in == out)",
            $"    {Return}{name}_in_place({Arguments});",
            "else",
            $"    {Return}{name}_with_scratch({Arguments}, NULL);"));
    }

    private void WriteBatch()
    {
        string from = $"{PointerType(Region.Input, isWritten: false)}from";
        string to = $"{PointerType(Region.Output, isWritten: true)}to";
        string call = $"{name}(in_stride == 1 ? from : gathered, out_stride == 1 ? to : result{ForOperands(NameOf)});";
        Text.Add("", $"void {name}_many({Parameters},");
        Text.Braced($"    {BatchParameters})", () =>
        {
            Text.Add(Declaration(Region.Input, "gathered", Memory.Input, Memory.AreBuffersOnStack));
            Text.Add(Declaration(Region.Output, "result", Memory.Output, Memory.AreBuffersOnStack));
            Text.Braced("for (ptrdiff_t t = 0; t < count; t++)", () =>
            {
                Text.Add($"{from} = &in[{Times(Memory.InputParts, "t * in_distance")}];");
                Text.Add($"{to} = &out[{Times(Memory.OutputParts, "t * out_distance")}];");
                WriteStrided("in_stride", "out_stride", [call], IndexType);
            });
        });
    }

    private string Declaration(Region array, string variable, long length, bool isOnStack) =>
        $"{(isOnStack ? "" : "static ")}{Alignment}{ElementType(array)} {variable}[{length}];";
}
