using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Verification;

/// <summary>How the verifier applies a transform that stands inside a formula, in n log n steps.</summary>
internal static class QuickTransforms
{
    private const int LargestByDefinition = 256;

    /// <summary>A DFT that has factors is split in two, unless it has no more points than this.</summary>
    private const int LargestUnsplit = 5;

    /// <summary>A formula with simpler transforms; null where the definition is quick enough.</summary>
    public static Formula? Of(Transform transform) => transform switch
    {
        ConvolutionTransform => transform.Definition,
        Dft { Size: > LargestUnsplit } dft when !Integers.IsPrime(dft.Size) => new FourStep().Expand(dft).Single(),
        { Size: <= LargestByDefinition } => null,
        Dft => Bluestein.Of(transform.Size, Bluestein.PaddedSizes(transform.Size).Last()),
        RealDft or InverseRealDft => RealByComplex.Of(transform),
        _ => ByFourier.Of(transform).First(),
    };
}
