using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>The transforms that can be one kernel, and so may be left in a finished formula.</summary>
/// <param name="largestRadix">The largest DFT among them.</param>
internal class KernelSet(int largestRadix)
{
    /// <summary>Whatever is short enough to be compiled as straight-line code.</summary>
    public static KernelSet Compiled { get; } = new(Lowerer.LargestKernel);

    public int LargestRadix => largestRadix;

    /// <summary>
    /// Whether the kernels were made beforehand.
    /// Then a formula must keep to plain passes, with twiddles on their loads.
    /// </summary>
    public virtual bool IsShipped => false;

    /// <summary>Whether a transform can be one kernel.</summary>
    public virtual bool Has(Transform transform) =>
        transform is not ConvolutionTransform
        && transform.Size <= (transform is Dft ? largestRadix : Lowerer.LargestKernel);

    /// <summary>Whether a transform that is part of a formula is left whole, to be run by code of its own.</summary>
    public virtual bool Calls(Transform transform, Site site) => false;

    /// <summary>Whether the kernel for a radix can multiply by twiddles as it loads.</summary>
    public virtual bool HasTwiddled(int radix) => true;

    /// <summary>
    /// Whether a kernel can do the last pass of a real DFT that is taken as some interleaved signals.
    /// </summary>
    public virtual bool CanUntangle(int signals, int length) => signals <= largestRadix;

    public bool HasRadix(int radix) => radix <= largestRadix && Has(new Dft(radix));

    /// <summary>Whether every prime factor of a size has a kernel.</summary>
    public bool Covers(int size) => Integers.HasNoFactorAbove(size, largestRadix);
}
