namespace Twiddle.Study;

/// <summary>Cuts a formula into the passes that the papers tabulate.</summary>
internal static class PassList
{
    /// <summary>
    /// The passes in the order in which they act. Each loop I ⊗ A ⊗ I is one, but a diagonal goes with the factor after
    /// it, as twiddles go with their butterflies.
    /// </summary>
    public static List<Formula> Of(Formula formula)
    {
        var passes = new List<Formula>();
        bool isUnfinished = false;
        foreach (var term in LoopTerms.Of(formula))
        {
            if (isUnfinished)
                passes[^1] = term.ToFormula() * passes[^1];
            else
                passes.Add(term.ToFormula());
            isUnfinished = IsDiagonal(term.Factor);
        }
        return passes.Count > 0 ? passes : [formula];
    }

    private static bool IsDiagonal(Formula formula) =>
        formula is Diagonal or Identity || (formula.Operands.Length > 0 && formula.Operands.All(IsDiagonal));
}
