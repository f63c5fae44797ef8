namespace Twiddle.Planning;

/// <summary>Takes out of a formula what is computed once for many runs, and leaves an operand in its place.</summary>
internal static class Hoisting
{
    /// <summary>
    /// The formula with the response of the caller's taps as the operand, and the formula that makes that operand from
    /// the taps; null if it has none.
    /// </summary>
    public static (Formula Runs, Formula? Response) OfCallersTaps(Formula formula, Target target)
    {
        Formula? makesResponse = null;
        var runs = formula.Map(node =>
        {
            if (node is not Response { TapsAsDiagonal: OperandDiagonal taps } response)
                return node;
            int run = RunOf(response, target);
            makesResponse = IntoRuns(node.Rows, run) * Scale(node.Rows, Scalar.Ratio(1, node.Rows)) * response.Down;
            return new OperandDiagonal(taps.Number, node.Rows) { Run = run };
        });
        return (runs, makesResponse);
    }

    /// <summary>Passes that keep real and imaginary parts apart read their response so too.</summary>
    private static int RunOf(FilterDiagonal response, Target target) =>
        response.Down is SplitTag && response.Rows % target.Lanes == 0 ? target.Lanes : 1;
}
