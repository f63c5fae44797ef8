using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Fitting;

namespace Twiddle.Planning;

/// <summary>
/// Swarztrauber's transforms without an ordering phase. Cooley-Tukey's passes P take digit-reversed input, F = P · R, so their
/// transpose gives digit-reversed output, P' = R · F, and conj(P) undoes it. Every pass is in place.
/// </summary>
internal static class OrderFree
{
    /// <summary>The radices, with the one that has the most room for vectors last.</summary>
    public static int[] RadicesOf(int length, Target target)
    {
        var large = Integers.PrimeFactors(length).FindAll(prime => prime > Lowerer.LargestKernel);
        int smooth = length / (int)Integers.ProductOf(large);
        int[] radices = [.. Radices.Best(smooth, 1, target)[0].OrderBy(radix => (Integers.Gcd(radix, target.Lanes), radix)), .. large];
        return radices is [] ? [1] : radices;
    }

    public static Formula Passes(int[] radices) => Compose(Array.ConvertAll(Digit.Of(radices), digit => RowPasses.Pass(digit.A, digit)));
}
