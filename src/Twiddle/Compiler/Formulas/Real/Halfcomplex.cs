namespace Twiddle.Formulas;

/// <summary>
/// halfcomplex(n): the n/2 + 1 bins of n reals as n reals, y[k] = Re x[k] and y[n - k] = Im x[k]. The imaginary parts
/// of the bins 0 and n/2 are left out, and unhalfcomplex(n) gives them as zeros.
/// </summary>
internal sealed class Halfcomplex(int size, bool isInverse) : RealStep(size, size / 2 + 1, isInverse)
{
    internal override string Symbol => IsInverse ? "unhalfcomplex" : "halfcomplex";

    internal override long[] Arguments => [size];

    private protected override Formula Define()
    {
        int paired = (size - 1) / 2;
        if (paired == 0)
            return new RealPart(size);
        var parts = IsInverse ? new Pack(paired) * L(2 * paired, paired) : L(2 * paired, 2) * new Unpack(paired);
        var bins = size % 2 == 0 ? Sum(new RealPart(1), parts, new RealPart(1)) : Sum(new RealPart(1), parts);
        var mirror = Sum(I(paired + 1), J(size - paired - 1));
        return IsInverse ? bins * mirror : mirror * bins;
    }
}
