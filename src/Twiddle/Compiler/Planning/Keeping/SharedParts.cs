using Twiddle.Code;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// The DFTs that one-off formulas call, and do not break down. Many lengths are padded to one, so a new length finds
/// most of its work planned, with its tables filled, and often compiled.
/// </summary>
internal static class SharedParts
{
    /// <summary>The code of a DFT, a real DFT, or the conjugate of one, between plain arrays.</summary>
    public static unsafe PartCode CodeOf(Formula part, Target target)
    {
        var code = Cache.Get(new Key(part, target), key => MakeCode(key.Part, key.Target));
        long inputBytes = (long)part.Columns * (TransformOf(part) is RealDft ? 1 : 2) * target.ScalarBytes;
        return (from, to) => code.Use().Run(from, to, inputBytes);
    }

    public static Formula Planned(Transform part, Target target)
    {
        var planner = KeptCode.StartsShipped(target, isOneOff: true) ? Planners.ForShippedKernels(target) : new(target);
        return planner.Fit(part, Search.SiteOf(part, target, isOneOff: true));
    }

    private static KeptCode MakeCode(Formula part, Target target)
    {
        var transform = TransformOf(part);
        var formula = Planned(transform, target);
        var (input, output) = Site.Alone.LayoutsOf(transform);
        return new(part is Conjugated ? Conj(formula) : formula, input, output, target, isOneOff: true);
    }

    private static Transform TransformOf(Formula part) =>
        (Transform)(part is Conjugated conjugated ? conjugated.Operand : part);

    private readonly record struct Key(Formula Part, Target Target);
}
