using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Estimates a formula's time from its stages, without generating their code. It counts each <see cref="Quantity"/>,
/// and multiplies by the <see cref="Prices"/> of the machine's family.
/// </summary>
internal sealed class CostModel(Target target)
{
    private readonly Prices prices = Prices.For(target.Machine);

    /// <summary>The nanoseconds that a way to do a transform takes, for all the copies at its site.</summary>
    public double Cost(Transform transform, Site site, Formula candidate)
    {
        var (input, output) = site.LayoutsOf(transform);
        return Nanoseconds(site.Surround(candidate), input, output);
    }

    /// <summary>The time of one call of a finished formula, on one thread and out of place.</summary>
    public double Nanoseconds(Formula formula, DataLayout input, DataLayout output) =>
        prices.Of(Census.Of(formula, target, input, output, prices.AssumeAlignedArrays));
}
