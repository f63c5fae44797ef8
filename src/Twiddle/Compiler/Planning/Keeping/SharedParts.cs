using Twiddle.Code;
using Twiddle.Lowering;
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
        var (input, output) = Site.Alone.LayoutsOf(TransformOf(part));
        var code = Cache.Get(new Key(part, target), key => new KeptCode(Planned(part, target), input, output, target, isOneOff: true));
        long inputBytes = (long)part.Columns * input.ScalarsPerElement * target.ScalarBytes;
        return (from, to) => code.Use().Run(from, to, inputBytes);
    }

    /// <summary>A formula with the operations of the parts that it calls in their places.</summary>
    public static Formula Inlined(Formula formula, Target target) =>
        formula.Map(node => Lowerer.IsCalled(node) ? Inlined(Planned(node, target), target) : node);

    private static Transform TransformOf(Formula part) => (Transform)(part is Conjugated conjugated ? conjugated.Operand : part);

    private static Formula Planned(Formula part, Target target)
    {
        var transform = TransformOf(part);
        var planner = KeptCode.StartsShipped(target, isOneOff: true) ? Planners.ForShippedKernels(target) : new(target);
        var formula = planner.Fit(transform, Search.SiteOf(transform, target));
        return part is Conjugated ? Conj(formula) : formula;
    }

    private readonly record struct Key(Formula Part, Target Target);
}
