using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Transposes a plan pass by pass, so that what was folded into a pass's loads is folded into its stores.</summary>
internal static class Mirror
{
    public static Formula Of(Formula formula) => formula switch
    {
        Product => Compose(Pass.Group([.. Enumerable.Reverse(formula.Operands)], []).ConvertAll(Of)),
        TensorProduct or DirectSum or Tag or Conjugated => formula.WithOperands(Array.ConvertAll(formula.Operands, Of)),
        _ => formula.Transpose(),
    };

    private static Formula Of(Pass pass) =>
        pass is { Before: [], After: [] } ? Of(pass.Computation)
        : OwnPass(Compose([.. pass.Before.ConvertAll(factor => factor.Transpose()), Of(pass.Computation), .. pass.After.ConvertAll(factor => factor.Transpose())]));
}
