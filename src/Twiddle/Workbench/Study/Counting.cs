using Twiddle.Kernels;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>Counts the real operations of a formula on complex data, once the planner has broken it down.</summary>
internal static class Counting
{
    /// <summary>By the papers' conventions. Real transforms have no such count, so they go by their code.</summary>
    public static OperationCount AsWritten(Formula formula) => formula.IsComplexLinear
        ? new OperationCounter(OfCode).Count(Completed(formula))
        : AsExecuted(formula);

    /// <summary>In the scalar code without FMA.</summary>
    public static OperationCount AsExecuted(Formula formula) => OfCode(Completed(formula));

    private static Formula Completed(Formula formula) => new Planner(Target.Of<double>()).Complete(formula);

    private static OperationCount OfCode(Formula formula)
    {
        var counts = OperationCounts.Of(formula);
        return new(counts.Additions, counts.Multiplications);
    }
}
