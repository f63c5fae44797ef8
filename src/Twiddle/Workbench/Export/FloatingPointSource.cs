using Twiddle.Backends.Source;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Planning;

namespace Twiddle.Export;

/// <summary>Writes C or C# in float or double.</summary>
internal static class FloatingPointSource
{
    /// <summary>
    /// So many that a block seldom spills. A C compiler, or the JIT on scalars, does better with variables.
    /// </summary>
    private const int PlentyOfRegisters = 512;

    /// <summary>About 400 MB of text. Only a length with a prime factor of a million or so comes near it.</summary>
    private const int MostTableEntries = 1 << 24;

    private static Machine Plain => Machine.Scalar with { Registers = PlentyOfRegisters };

    public static string Write(ExportRequest request, int scalarBytes)
    {
        if (request.Language == SourceLanguage.Verilog)
            throw new ArgumentException("Verilog is written in fixed point: q15 or q31.");
        if (request.ScalesBlocks)
            throw new ArgumentException("Block scaling is for fixed point: q15 or q31.");
        var (transform, machine) = (request.Transform, request.Machine);
        var target = new Target(machine, request.HasIntrinsics ? scalarBytes : machine.ScalarBytes);
        var formula = transform.Scaled(transform.FittedTo(target, request.Options.Rules));
        if (request.Options.IsCompact)
            return CompactSource.Write(request, formula, new(Plain, scalarBytes));
        Routine Generate(Machine on, bool fillsTables) =>
            Compiler.Generate(formula, new(on, scalarBytes), transform.Input, transform.Output, fillsTables);

        var routine = Generate(MachineOfCode(request), fillsTables: true);
        CheckTables(routine.Constants.Count + routine.Indices.Count);
        var scalarCode = routine.Target.Machine == Plain ? routine : Generate(Plain, fillsTables: false);
        string operations = HeadComment.Operations(scalarCode) + AsInstructions(routine);
        var memory = LeastMemoryOf(routine, formula, request);
        if (machine.HasDspExtension && routine.Target.IsSingle && request.Language == SourceLanguage.C)
            memory = memory with { Routine = SmallProcessor.InPairs(memory.Routine) };
        return Print(request, formula, memory, operations);
    }

    /// <summary>The whole file, given the paragraph that counts its operations.</summary>
    public static string Print(ExportRequest request, Formula formula, SourceMemory memory, string operations)
    {
        SourceWriter writer = request.Language == SourceLanguage.C
            ? new CWriter(memory, request.Name)
            : new CSharpWriter(memory, request.Name);
        string code = writer.Write();
        string[] paragraphs =
        [
            HeadComment.Title(request.Transform, isFixedPoint: false),
            writer.Usage.First(),
            HeadComment.Arrays(memory, memory.Routine.Target.IsSingle ? "float" : "double"),
            .. writer.Usage.Skip(1),
            HeadComment.Shown(formula, $"Formula, fitted to the machine {request.Machine.Name}"),
            operations,
        ];
        return HeadComment.Of(paragraphs, request) + code;
    }

    public static void CheckTables(int entries)
    {
        if (entries > MostTableEntries)
        {
            throw new ArgumentException(
                $"The tables would have {entries} entries, past the limit of {MostTableEntries} for a source file.");
        }
    }

    /// <summary>For a machine that works in place, with whatever can share the caller's array doing so.</summary>
    public static SourceMemory LeastMemoryOf(Routine routine, Formula formula, ExportRequest request)
    {
        var memory = MemoryOf(routine, formula, request);
        return request.Machine.WorksInPlace && routine.Target.Lanes == 1
            ? memory with { Routine = SmallProcessor.InPlace(routine, memory.Output) }
            : memory;
    }

    public static SourceMemory MemoryOf(Routine routine, Formula formula, ExportRequest request)
    {
        var transform = request.Transform;
        long input = (long)formula.Columns * transform.Input.ScalarsPerElement;
        long output = (long)formula.Rows * transform.Output.ScalarsPerElement;
        return new(routine, input, output)
        {
            IsInputComplex = !transform.TakesReals,
            IsOutputComplex = !transform.GivesReals,
            OperandScalars = [.. OperandDiagonal.ListOf(formula).Select(operand => 2L * operand.Rows)],
            HasBatch = request.Options.HasBatch,
        };
    }

    private static Machine MachineOfCode(ExportRequest request)
    {
        // .NET Standard has no fused multiply-add.
        if (request.Language == SourceLanguage.CSharp)
            return request.HasIntrinsics ? request.Machine : Plain;
        return request.HasIntrinsics
            ? request.Machine with { Registers = PlentyOfRegisters }
            : Plain with { HasFma = request.Machine.HasFma };
    }

    private static string AsInstructions(Routine routine)
    {
        if (routine.Target is { Lanes: 1, Machine.HasFma: false })
            return "";
        var (additions, multiplications, fused) = OperationCounts.Of(routine);
        return $" As instructions of this machine: {additions - fused} additions, "
            + $"{multiplications - fused} multiplications and {fused} fused multiply-adds.";
    }
}
