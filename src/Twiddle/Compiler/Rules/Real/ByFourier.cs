namespace Twiddle.Rules.Real;

/// <summary>
/// For those that need a formula without planning: each transform from reals to reals, a step nearer to DFTs.
/// </summary>
internal static class ByFourier
{
    /// <summary>
    /// Where there are two formulas, the first has the simpler addresses and the last fewer operations.
    /// </summary>
    public static IEnumerable<Formula> Of(Transform transform) => transform switch
    {
        ConvolutionTransform => [transform.Definition!],
        WalshHadamardTransform hadamard => [HadamardPasses.TensorPower(hadamard)],
        LappedTransform lapped => [LappedByCosine.Of(lapped)],
        Trigonometric { Type: > 5 } shifted => [ShiftByReversal.Of(shifted)],
        Trigonometric { Type: 5 } fifth => CosineRules.Of(fifth).Concat(SymmetricByPairs.WithFewestSignals(fifth)),
        _ => CosineRules.Of(transform),
    };
}
