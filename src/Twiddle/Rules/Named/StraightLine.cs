namespace Twiddle.Rules;

/// <summary>Decides which parts of a fully expanded algorithm run as straight-line code, and not as a stage for each tiny factor.</summary>
internal static class StraightLine
{
    /// <summary>The JIT does not optimise a method much longer than this.</summary>
    private const int MostOperations = 2400;

    public static bool IsSmall(Formula formula) =>
        OperationCounter.OfExpanded(formula) is var count && count.Additions + count.Multiplications <= MostOperations;

    public static Formula WhereSmall(Formula formula) => formula is Product && IsSmall(formula) ? Kernel(formula) : formula;
}
