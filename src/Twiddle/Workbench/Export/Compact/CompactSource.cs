using Twiddle.Code;
using Twiddle.Kernels;

namespace Twiddle.Export;

/// <summary>Writes C or C# as loops that call a few shared routines.</summary>
internal static class CompactSource
{
    /// <param name="request">The call for source code.</param>
    /// <param name="formula">The finished formula.</param>
    /// <param name="target">A scalar machine, and the precision.</param>
    public static string Write(ExportRequest request, Formula formula, Target target)
    {
        var transform = request.Transform;
        if (request.HasIntrinsics)
            throw new ArgumentException($"A compact program is scalar, so it cannot be for {request.Machine.Name}.");
        if (OperandDiagonal.OccursIn(formula))
            throw new ArgumentException("A compact program takes no operands.");
        if (!formula.IsComplexLinear || transform.TakesReals != transform.GivesReals)
        {
            throw new ArgumentException(
                "A compact program is for complex data, or for a convolution by the algorithm split-nesting.");
        }

        var builder = new LoopProgramBuilder(target, transform.Input.ScalarsPerElement);
        var (program, routine) = builder.Build(formula);
        var memory = FloatingPointSource.MemoryOf(routine, formula, request) with { Loops = program };
        var (additions, multiplications) = program.Calls.Aggregate(
            default(OperationCount), (total, run) => total.Plus(OperationsOf(run.Call), run.Times));
        string operations = $"Operations: {additions} real additions and {multiplications} real multiplications.";
        return FloatingPointSource.Print(request, formula, memory, operations);
    }

    private static OperationCount OperationsOf(LoopCall call)
    {
        if (call.Routine.Kind is LoopKind.Copy or LoopKind.Move or LoopKind.Pad)
            return default;
        long scalars = call.Sizes[0] * call.Sizes[1];
        if (call.Routine.Matrix is not { } matrix)
            return call.Routine.Kind == LoopKind.Complex ? new(scalars, 2 * scalars) : new(0, scalars);
        var once = OperationCounts.Of(matrix.Code);
        return new OperationCount(once.Additions, once.Multiplications).Times(scalars / matrix.Parts);
    }
}
