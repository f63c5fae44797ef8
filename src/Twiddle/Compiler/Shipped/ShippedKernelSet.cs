using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Shipped;

/// <summary>The kernels that ship with the library, as the planner sees them.</summary>
internal sealed class ShippedKernelSet : KernelSet
{
    /// <summary>
    /// The untangling of shorter signals has constants in place of tables, and so would be a kernel of its own.
    /// </summary>
    private const int ShortestUntangled = 4;

    /// <summary>
    /// With twiddles, this radix overflows the registers and the cache's sets, and two shorter passes are faster.
    /// Its kernel ships for formulas that come from wisdom or from the user.
    /// </summary>
    private const int CrowdedRadix = 16;

    /// <summary>A shorter DFT would feel the call, and the moves round it.</summary>
    private const int ShortestCalled = 96;

    private readonly int[] radices = ShippedKernels.Radices;
    private readonly int[] twiddledRadices = ShippedKernels.TwiddledRadices;
    private readonly int[] realRadices = ShippedKernels.RealRadices;
    private readonly int[] realSizes = ShippedKernels.RealSizes;
    private readonly int[] cosineSizes = ShippedKernels.CosineSizes;
    private readonly int[] hadamardSizes = ShippedKernels.HadamardSizes;

    private ShippedKernelSet()
        : base(ShippedKernels.Radices[^1])
    {
    }

    public static ShippedKernelSet Instance { get; } = new();

    public override bool IsShipped => true;

    public override bool Has(Transform transform) => transform switch
    {
        Dft => transform.Size == 1 || radices.Contains(transform.Size),
        RealDft or InverseRealDft => transform.Size == 1 || realSizes.Contains(transform.Size),
        Trigonometric { IsSine: false, Type: 2 or 3 } => cosineSizes.Contains(transform.Size),
        WalshHadamardTransform => hadamardSizes.Contains(transform.Size),
        _ => false,
    };

    /// <summary>Many lengths are padded to one that is smooth, and many have one large prime as a factor.</summary>
    public override bool Calls(Transform transform, Site site)
    {
        bool isPlain = site is { Inner: 1, Threads: 1, IsOrderFree: false };
        if (!isPlain || transform is not (Dft or RealDft or InverseRealDft))
            return false;
        return Covers(transform.Size)
            ? transform.Size >= ShortestCalled
            : transform.Size > Lowerer.LargestKernel && site.Outer > 1;
    }

    public override bool HasTwiddled(int radix) => radix != CrowdedRadix && twiddledRadices.Contains(radix);

    public override bool CanUntangle(int signals, int length) =>
        realRadices.Contains(signals) && length >= ShortestUntangled;
}
