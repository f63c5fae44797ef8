using Twiddle.Rules;

namespace Twiddle.Verification;

/// <summary>How the verifier applies a DFT that stands inside a formula, in n log n steps.</summary>
internal static class QuickDft
{
    /// <summary>A formula with smaller DFTs or powers of two; null where the matrix itself is as quick.</summary>
    public static Formula? Of(Dft dft) =>
        dft.Size <= 5 ? null
        : !Integers.IsPrime(dft.Size) ? new FourStep().Expand(dft).Single()
        : dft.Size <= 256 ? null
        : Bluestein.Of(dft.Size, Bluestein.PaddedSizes(dft.Size).Last());
}
