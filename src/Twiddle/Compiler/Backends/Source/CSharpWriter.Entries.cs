using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>The methods that a user calls, and what the head comment says of them.</summary>
internal sealed partial class CSharpWriter
{
    private const string Complex = "System.Numerics.Complex";

    public override IEnumerable<string> Usage =>
    [
        $"    {name}.Transform({Arguments});",
        string.Join(' ', [
            "For a transform in place the spans may start at the same element; otherwise they must not overlap.",
            "A call allocates nothing. Any number of threads may call at once.",
            .. HasScratch ? [ScratchUsage] : (string[])[],
            .. OperandUsage,
            IsVector
                ? $"This needs .NET 8 or later, AllowUnsafeBlocks, and a processor where {name}.IsSupported is true."
                : ArraysUsage]),
        .. Memory.HasBatch ? [BatchUsage] : (string[])[],
    ];

    private string Arguments => $"input, output{ForOperands(NameOf)}";

    private string Spans => $"{SpanOf(Region.Input)} input, {SpanOf(Region.Output)} output"
        + ForOperands(operand => $"{SpanOf(operand)} {NameOf(operand)}");

    private string ScratchUsage =>
        (Memory.NeedsScratchOnlyInPlace ? "A call in place " : "Each call ")
        + (Memory.IsOnStack
            ? $"keeps {Memory.ScratchBytes} bytes of scratch on the stack."
            : "takes its turn, under a lock, on a static array of scratch.")
        + $" Transform({Arguments}, scratch) works in a span of ScratchLength elements of yours.";

    private string BatchUsage =>
        $"TransformMany({Arguments}, count, inputStride, inputDistance, outputStride, outputDistance) "
        + $"{BatchLayout} Its buffers come from the shared ArrayPool.";

    private void Refuse(string condition, string argument, string message) => Text.Add(
        $"if ({condition})", $"    throw new ArgumentException(\"The {argument} {message}.\", nameof({argument}));");

    private void WriteEntry(string summary, string parameters, Action body)
    {
        Text.Add($"/// <summary>{summary}</summary>");
        Text.Braced($"public static void Transform({parameters})", body);
        Text.Add("");
    }

    private void WriteEntries()
    {
        if (!Target.IsSingle && (Memory.IsInputComplex || Memory.IsOutputComplex))
            WithSpans(WriteComplexEntry);
        WriteEntry(
            "Transforms the input into the output. A complex number is its real part and then its imaginary part.",
            Spans,
            HasScratch ? WriteScratch : WriteBody);
        if (HasScratch)
        {
            const string Summary = "The same, with the caller's scratch, whose contents do not matter.";
            WriteEntry(Summary, $"{Spans}, {SpanOf(Region.Scratch)} scratch", WriteBody);
        }
    }

    private void WriteComplexEntry()
    {
        static string Type(bool isComplex) => isComplex ? Complex : "double";
        static string Scalars(string span, bool isComplex) =>
            isComplex ? $"System.Runtime.InteropServices.MemoryMarshal.Cast<{Complex}, double>({span})" : span;

        string spans = $"ReadOnlySpan<{Type(Memory.IsInputComplex)}> input, Span<{Type(Memory.IsOutputComplex)}> output"
            + ForOperands(operand => $"ReadOnlySpan<{Complex}> {NameOf(operand)}");
        string operands = ForOperands(operand => Scalars(NameOf(operand), isComplex: true));
        WriteEntry("Transforms the input into the output.", spans, () => Text.Add(
            "Transform(",
            $"    {Scalars("input", Memory.IsInputComplex)},",
            $"    {Scalars("output", Memory.IsOutputComplex)}{operands});"));
    }

    private void WriteScratch()
    {
        if (Memory.NeedsScratchOnlyInPlace)
            Text.Braced("if (!input.Overlaps(output))", () => Text.Add($"Transform({Arguments}, default);", "return;"));
        if (Memory.IsOnStack)
        {
            string span = $"Span<{ScalarType}>";
            WithSpans(
                () => Text.Add($"{span} scratch = stackalloc {ScalarType}[ScratchLength];"),
                $"{span} scratch = {span}.ThreadScratch;");
            Text.Add($"Transform({Arguments}, scratch);");
        }
        else
        {
            Text.Add("lock (SharedScratch)", $"    Transform({Arguments}, SharedScratch);");
        }
    }

    private void WriteBody()
    {
        WriteChecks();
        if (Memory.CopiesInput)
        {
            Text.Braced("if (input.Overlaps(output))", () => Text.Add(
                $"input.CopyTo(scratch.Slice({Memory.CopyStart}));",
                $"input = scratch.Slice({Memory.CopyStart}, InputLength);"));
        }
        if (!IsVector)
        {
            WriteCalls();
            return;
        }
        Region[] arrays = [Region.Input, Region.Output, Region.Scratch, Region.Constants, Region.Indices];
        foreach (var array in arrays.Concat(Memory.Operands).Where(Uses))
            Text.Add($"fixed ({ElementOf(array)}* {ArgumentFor(array)} = {ManagedName(array)})");
        Text.Braced(null, WriteCalls);
    }

    private void WriteChecks()
    {
        Refuse("input.Length != InputLength", "input", $"must hold {Memory.Input} {ScalarType}s");
        Refuse("output.Length != OutputLength", "output", $"must hold {Memory.Output} {ScalarType}s");
        Refuse(
            "input.Overlaps(output, out int shift) && shift != 0",
            "output",
            "must start where the input does, or lie apart from it");
        foreach (var (operand, scalars) in Memory.Operands.Select(NameOf).Zip(Memory.OperandScalars))
        {
            string overlaps = $"{operand}.Overlaps(output){(HasScratch ? $" || {operand}.Overlaps(scratch)" : "")}";
            Refuse($"{operand}.Length != {scalars} || {overlaps}", operand,
                $"must hold {scalars} {ScalarType}s of its own");
        }
        if (!HasScratch)
            return;
        const string IsShort = "scratch.Length < ScratchLength";
        string isLacking = Memory.NeedsScratchOnlyInPlace ? $"(input.Overlaps(output) && {IsShort})" : IsShort;
        Refuse(
            $"{isLacking} || input.Overlaps(scratch) || output.Overlaps(scratch)",
            "scratch",
            $"must hold {Memory.Scratch} {ScalarType}s of its own");
    }

    private void WriteBatch()
    {
        string pool = $"System.Buffers.ArrayPool<{ScalarType}>.Shared";
        Text.Add("/// <summary>Does many transforms. Strides and distances count elements, complex or real.</summary>");
        Text.Add($"public static void TransformMany({Spans},");
        Text.Braced("    int count, int inputStride, int inputDistance, int outputStride, int outputDistance)", () =>
        {
            WriteBatchChecks();
            WithSpans(
                () => Text.Add($"{ScalarType}[] buffer = {pool}.Rent(InputLength + OutputLength);"),
                $"{ScalarType}[] buffer = new {ScalarType}[InputLength + OutputLength];");
            Text.Add($"Span<{ScalarType}> gathered = ((Span<{ScalarType}>)buffer).Slice(0, InputLength);");
            Text.Add($"Span<{ScalarType}> result = ((Span<{ScalarType}>)buffer).Slice(InputLength, OutputLength);");
            Text.Braced("for (int t = 0; t < count; t++)", () =>
            {
                Text.Add(
                    $"{SpanOf(Region.Input)} from = input.Slice({Times(Memory.InputParts, "t * inputDistance")});");
                Text.Add(
                    $"{SpanOf(Region.Output)} to = output.Slice({Times(Memory.OutputParts, "t * outputDistance")});");
                WriteStrided("inputStride", "outputStride", [
                    "Transform(",
                    "    inputStride == 1 ? from.Slice(0, InputLength) : gathered,",
                    $"    outputStride == 1 ? to.Slice(0, OutputLength) : result{ForOperands(NameOf)});"],
                    counterType: "int");
            });
            WithSpans(() => Text.Add($"{pool}.Return(buffer);"));
        });
        Text.Add("");
    }

    private void WriteBatchChecks()
    {
        void WriteSide(string side, long scalars, int parts)
        {
            const string Needs = "needs a stride of at least 1 and a distance of at least 0";
            Refuse($"{side}Stride < 1 || {side}Distance < 0", side, Needs);
            string last = $"(count - 1L) * {side}Distance + {scalars / parts - 1}L * {side}Stride";
            string elements = $"{side}.Length{(parts == 1 ? "" : " / 2")}";
            Refuse($"count > 0 && {last} >= {elements}", side, "is too short for the last transform");
        }

        Refuse("count < 0", "count", "must not be negative");
        WriteSide("input", Memory.Input, Memory.InputParts);
        WriteSide("output", Memory.Output, Memory.OutputParts);
        string inputStep = Times(Memory.InputParts, "(long)inputDistance");
        string outputStep = Times(Memory.OutputParts, "(long)outputDistance");
        Text.Add("bool isAlike = inputStride == outputStride"
            + (Memory.InputParts == Memory.OutputParts ? "" : " && inputStride == 1")
            + $" && {inputStep} == {outputStep};");
        Refuse(
            "input.Overlaps(output, out int shift) && (shift != 0 || !isAlike)",
            "output",
            "must have the start and the layout of the input, or lie apart from it");
        foreach (string operand in Memory.Operands.Select(NameOf))
            Refuse($"{operand}.Overlaps(output)", operand, "must lie apart from the output");
    }
}
