namespace Twiddle.Rules;

/// <summary>
/// The parallel form on the most nearly square array:
/// three transpositions, so that both sets of transforms run along rows.
/// </summary>
internal sealed class SixStep : BreakdownRule
{
    public override string Name => "six-step";

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in FourStep.ShortSide(dft.Size) select ParallelForm.Of(r, dft.Size / r);
}
