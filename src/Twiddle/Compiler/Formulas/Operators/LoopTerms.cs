namespace Twiddle.Formulas;

/// <summary>Reads a formula as a sequence of loops I ⊗ A ⊗ I, where no A is a product or a tensor product.</summary>
internal static class LoopTerms
{
    /// <summary>The terms in the order in which they act. Only tags and transposes are opened.</summary>
    public static List<TensorTerm> Of(Formula formula) => Of(formula, isOpened: node => node is Tag or Transposed);

    /// <summary>The same, given which forms are to be replaced by their definitions.</summary>
    public static List<TensorTerm> Of(Formula formula, Func<Formula, bool> isOpened) => formula switch
    {
        Identity => [],
        Product => [.. Enumerable.Reverse(formula.Operands).SelectMany(factor => Of(factor, isOpened))],
        TensorProduct tensor =>
        [
            .. from loop in tensor.Terms()
               from term in Of(loop.Factor, isOpened)
               select new TensorTerm(checked(loop.Outer * term.Outer), term.Factor, checked(term.Inner * loop.Inner)),
        ],
        Conjugated conjugated =>
            Of(conjugated.Operand, isOpened).ConvertAll(term => term with { Factor = Conjugate(term.Factor) }),
        { Definition: { } definition } when isOpened(formula) => Of(definition, isOpened),
        _ => [new(1, formula, 1)],
    };

    private static Formula Conjugate(Formula factor) =>
        factor is DirectSum ? new DirectSum(Array.ConvertAll(factor.Operands, Conj)) : Conj(factor);
}
