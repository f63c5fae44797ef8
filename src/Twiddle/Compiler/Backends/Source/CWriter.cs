using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>Prints a routine as a C11 file that defines <c>void name(const T *in, T *out)</c>.</summary>
internal sealed partial class CWriter(SourceMemory memory, string name) : SourceWriter(memory)
{
    private const string TargetMacro = "TWIDDLE_TARGET";

    private CVectors? Vectors => field ??= Target.Machine.Family switch
    {
        InstructionFamily.X86 => new CVectorsX86(Target),
        InstructionFamily.Arm => new CVectorsNeon(Target),
        _ => null,
    };

    protected override string IndexType => "ptrdiff_t";

    private CFixedPoint? FixedPoint => field ??= Routine.Fixed is { } format ? new(format, name) : null;

    private CDsp? Dsp => field ??= Target.Machine.HasDspExtension ? new(name, Routine.Fixed) : null;

    /// <summary>A small processor has no cache lines, and no memory to spare for padding.</summary>
    private string Alignment =>
        Dsp is not null ? $"_Alignas({sizeof(int)}) " : FixedPoint is null ? $"_Alignas({Target.CacheLineBytes}) " : "";

    /// <summary>A processor with few registers needs its strides to be constants.</summary>
    protected override bool SharesKernels => Dsp is null;

    protected override void WriteCode()
    {
        Text.Add("#include <stddef.h>");
        if (Uses(Region.Indices) || FixedPoint is not null || Dsp is not null)
            Text.Add("#include <stdint.h>");
        if (Vectors is not null)
            Text.Add($"#include <{Vectors.Header}>");
        Text.Add(["", .. Prototypes, ""]);
        if (Vectors?.Features is { } features)
        {
            string attribute = $"__attribute__((target(\"{features}\")))";
            string define = $"#define {TargetMacro}";
            Text.Add("#ifdef __GNUC__", $"{define} {attribute}", "#else", define, "#endif", "");
        }
        string[] stages = Captured(WriteStages);
        FixedPoint?.WriteHelpers(Routine, Text);
        Dsp?.WriteFunctions(Text);
        if (Uses(Region.Constants))
        {
            string table = $"{ElementType(Region.Constants)} {ArgumentFor(Region.Constants)}[{Constants.Count}]";
            WriteTable($"static {Alignment}const {table} =", Constants.Select(Literal));
        }
        if (Uses(Region.Indices))
        {
            string head = $"static const int32_t {ArgumentFor(Region.Indices)}[{Indices.Count}] =";
            WriteTable(head, Indices.Select(index => index.ToString(CultureInfo.InvariantCulture)));
        }
        Text.Add(stages);
        if (Vectors?.Features is not null)
            Text.Add($"#undef {TargetMacro}", "");
        WriteEntries();
    }

    protected override string NameOf(Region array) => array switch
    {
        Region.Input => "in",
        Region.Output => "out",
        Region.Scratch => "scratch",
        Region.Constants => "table",
        Region.Indices => "indices",
        _ => OperandName(array),
    };

    protected override string PointerType(Region array, bool isWritten) =>
        $"{(isWritten ? "" : "const ")}{ElementType(array)} *";

    protected override string Pointer(string array, string offset) => $"&{array}[{offset}]";

    protected override string ArgumentFor(Region array) =>
        array is Region.Constants or Region.Indices ? $"{name}_{NameOf(array)}" : NameOf(array);

    protected override string FunctionName(string kind, int number) => $"{name}_{kind}{number}";

    protected override string[] FunctionHead(string signature, bool isKernel)
    {
        string attribute = Vectors?.Features is null ? "" : TargetMacro + " ";
        if (Dsp is not null)
            attribute = Dsp.StageMacro + " ";
        return [$"{attribute}static {(isKernel ? "inline " : "")}void {signature}"];
    }

    protected override string TypeOf(int width) =>
        width == 1 ? FixedPoint?.RegisterType ?? ScalarType : Dsp?.PairType ?? Vectors!.TypeOf(width);

    protected override string Print(Expression value)
    {
        if (value.Operation == Operation.Register)
            return RegisterName(value.Count, value.Width);
        if (Dsp?.Print(value, Print, address => FromBase(address, Dsp.Reach, Dsp.ReachesBack)) is { } call)
            return call;
        if (FixedPoint is not null)
            return FixedPoint.Print(value, Print, Element, ShiftOf);
        string[] operands = Array.ConvertAll(value.Operands, Print);
        return value switch
        {
            { Width: 1 } => Scalar(value, operands),
            { Operation: Operation.Constant } => value.Values.Distinct().Count() == 1
                ? Vectors!.Broadcast(Literal(value.Values[0]), value.Width)
                : Vectors!.Constant(Array.ConvertAll(value.Values, Literal)),
            { Operation: Operation.Broadcast } => Vectors!.Broadcast(Element(value.Address!), value.Width),
            { Operation: Operation.Load } => Vectors!.Load("&" + Element(value.Address!), value.Count, value.Width),
            { Operation: Operation.Store } =>
                Vectors!.Store("&" + Element(value.Address!), operands[0], value.Count, value.Width),
            { Operation: Operation.Shuffle } => Vectors!.Shuffle(value, operands[0], operands[^1]),
            _ => Vectors!.Compute(value.Operation, value.Width, operands),
        };
    }

    /// <summary>The C compiler is left to fuse: calling fma() is slow where there is no such instruction.</summary>
    private string Scalar(Expression value, string[] x) => value.Operation switch
    {
        Operation.Constant => Literal(value.Values[0]),
        Operation.Load => Element(value.Address!),
        Operation.Store => $"{Element(value.Address!)} = {x[0]}",
        Operation.Add => $"{x[0]} + {x[1]}",
        Operation.Subtract => $"{x[0]} - {x[1]}",
        Operation.Multiply => $"{x[0]} * {x[1]}",
        Operation.MultiplyAdd => $"{x[0]} * {x[1]} + {x[2]}",
        Operation.MultiplySubtract => $"{x[0]} * {x[1]} - {x[2]}",
        Operation.NegatedMultiplyAdd => $"{x[2]} - {x[0]} * {x[1]}",
        _ => throw new InvalidOperationException($"{value.Operation} is not an operation on scalars."),
    };

    private string Literal(double value) =>
        FixedPoint is null ? Numerals.Of(value, Target) : CFixedPoint.Literal(value);

    private string ElementType(Region array)
    {
        if (array == Region.Indices)
            return "int32_t";
        return Routine.Fixed is { } format ? CFixedPoint.TypeOf(format.BitsIn(array)) : ScalarType;
    }
}
