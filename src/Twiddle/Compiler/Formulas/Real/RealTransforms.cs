using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// A transform of real data, or to it. Of a complex input where it expects reals, it takes the real parts.
/// </summary>
internal abstract class RealTransform(int size, long rows, long columns) : Transform(size, rows, columns)
{
    internal sealed override bool IsComplexLinear => false;

    internal sealed override Complex[] Apply(Complex[] input)
    {
        var output = new Complex[Rows];
        for (int k = 0; k < Rows; k++)
        {
            for (int j = 0; j < Columns; j++)
                output[k] += Term(k, j, input[j]);
        }
        return output;
    }

    internal sealed override Formula Transpose() => throw new InvalidOperationException($"{Symbol} has no transpose.");

    /// <summary>What input j adds to output k.</summary>
    private protected abstract Complex Term(long k, long j, Complex input);
}

/// <summary>rdft(n): the first n/2 + 1 bins of the DFT of n reals.</summary>
internal sealed class RealDft(int size) : RealTransform(size, size / 2 + 1, size)
{
    internal override string Symbol => "rdft";

    private protected override Complex Term(long k, long j, Complex input) => Octant.Root(Size, j * k) * input.Real;
}

/// <summary>
/// irdft(n): n reals from their first n/2 + 1 bins, unscaled. The imaginary parts of the bins 0 and n/2 are ignored.
/// </summary>
internal sealed class InverseRealDft(int size) : RealTransform(size, size, size / 2 + 1)
{
    public override bool GivesReals => true;

    internal override string Symbol => "irdft";

    private protected override Complex Term(long k, long j, Complex input) =>
        (2 * j % Size == 0 ? 1 : 2) * (Octant.Root(Size, -j * k) * input).Real;
}

/// <summary>dht(n): the Hartley transform, whose entries are cos + sin of 2π·jk/n.</summary>
internal sealed class HartleyTransform(int size) : RealTransform(size, size, size)
{
    public override bool GivesReals => true;

    internal override string Symbol => "dht";

    private protected override Complex Term(long k, long j, Complex input) =>
        (Octant.Root(Size, j * k) * new Complex(1, 1)).Real * input.Real;
}
