using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>I(n).</summary>
internal sealed class Identity(int size) : Formula(size, size)
{
    internal override string Symbol => "I";

    internal override long[] Arguments => [Rows];

    internal override Complex[] Apply(Complex[] input) => [.. input];

    internal override Formula Transpose() => this;
}
