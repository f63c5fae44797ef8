using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>
/// A = (A')', and (AB)' = B'A'. A DFT is its own transpose, so every algorithm has a mirror image. It is taken pass by
/// pass, so that what was folded into a pass's loads is folded into its stores.
/// </summary>
internal sealed class Transposition : TagRule
{
    public override string Name => "transposition";

    /// <summary>The transpose, pass by pass.</summary>
    public static Formula Mirror(Formula formula) => formula switch
    {
        Product => Compose(Pass.Group([.. Enumerable.Reverse(formula.Operands)], []).ConvertAll(Mirror)),
        PassTag pass => OwnPass(Mirror(pass.Operand)),
        TensorProduct or DirectSum or Tag or Conjugated =>
            formula.WithOperands(Array.ConvertAll(formula.Operands, Mirror)),
        _ => formula.Transpose(),
    };

    /// <summary>The steps from a subject to the mirror image of an algorithm for its transpose.</summary>
    public static Rewriting Of(Formula subject, Rewriting algorithm)
    {
        var rule = new Transposition();
        return new Rewriting(subject)
            .Then(rule, Transposed.Of(subject.Transpose()))
            .ThenInside(algorithm, Transposed.Of)
            .Then(rule, Mirror(algorithm.Formula));
    }

    public override IEnumerable<Formula> Rewrite(Formula formula) => formula switch
    {
        Transposed transposed => [Mirror(transposed.Operand)],
        Dft or Product { IsComplexLinear: true } => [Transposed.Of(formula.Transpose())],
        _ => [],
    };

    private static Formula Mirror(Pass pass)
    {
        var computation = Mirror(pass.Computation);
        if (pass is { Before: [], After: [] })
            return computation;
        var stores = pass.Before.ConvertAll(factor => factor.Transpose());
        var loads = pass.After.ConvertAll(factor => factor.Transpose());
        return OwnPass(Compose([.. stores, computation, .. loads]));
    }
}
