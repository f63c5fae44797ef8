namespace Twiddle.Lowering;

/// <summary>
/// A computation with the factors that are folded into its loads and its stores, each list in the order of acting.
/// </summary>
internal sealed record Pass(List<Formula> Before, Formula Computation, List<Formula> After)
{
    /// <summary>
    /// Groups the factors of a product, given in the order of acting. What lies between two computations goes to the
    /// loads of the second where it can.
    /// </summary>
    public static List<Pass> Group(List<Formula> factors, HashSet<Formula> unfoldable)
    {
        var passes = new List<Pass>();
        var pending = new List<Formula>();
        bool CanStorePending() =>
            passes.Count > 0 && pending.TrueForAll(factor => Folding.SidesOf(factor).HasFlag(Side.Stores));
        void Compute(Formula computation)
        {
            passes.Add(new(pending, computation, []));
            pending = [];
        }

        foreach (var factor in factors)
        {
            var sides = unfoldable.Contains(factor) ? Side.Neither : Folding.SidesOf(factor);
            if (sides.HasFlag(Side.Loads))
            {
                pending.Add(factor);
            }
            else if (sides == Side.Stores && CanStorePending())
            {
                passes[^1].After.AddRange([.. pending, factor]);
                pending.Clear();
            }
            else
            {
                Compute(factor);
            }
        }
        if (CanStorePending())
        {
            passes[^1].After.AddRange(pending);
        }
        else
        {
            var last = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            Compute(last);
        }
        return passes;
    }

    /// <summary>Whether a formula's output is known to be real, so that it needs no room for imaginary parts.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="takesReals">Whether its input is real.</param>
    /// <param name="readsEntries">
    /// Whether the entries of matrices and diagonals count, and not only their kinds.
    /// </param>
    public static bool GivesReals(Formula formula, bool takesReals, bool readsEntries = true)
    {
        switch (formula)
        {
            case RealPart or Unpack or StoreOperator or Transform { GivesReals: true }:
                return true;
            case Identity or Selection or Scatter or Conjugation or RootDiagonal { Order: <= 2 }:
            case OperandDiagonal { IsReal: true }:
                return takesReals;
            case Scaling scaling:
                return takesReals && scaling.Factor.Value.Imaginary == 0;
            case MatrixLiteral or Diagonal:
                return takesReals && readsEntries && ConstantAxes.HasRealEntries(formula);
            case DirectSum:
                return Array.TrueForAll(formula.Operands, block => GivesReals(block, takesReals, readsEntries));
            case Product or TensorProduct or Conjugated:
                for (int i = formula.Operands.Length - 1; i >= 0; i--)
                    takesReals = GivesReals(formula.Operands[i], takesReals, readsEntries);
                return takesReals;
            default:
                return formula.Definition is { } definition && GivesReals(definition, takesReals, readsEntries);
        }
    }

    public bool GivesReals(bool takesReals)
    {
        foreach (var factor in (List<Formula>)[.. Before, Computation, .. After])
            takesReals = GivesReals(factor, takesReals);
        return takesReals;
    }
}
