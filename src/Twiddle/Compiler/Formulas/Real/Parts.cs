using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>An operator on the real and imaginary parts of each entry. It is linear over the reals only.</summary>
internal abstract class PartOperator(int size, long rows, long columns) : Formula(rows, columns)
{
    internal sealed override long[] Arguments => [size];

    internal sealed override bool IsComplexLinear => false;

    internal sealed override Formula Transpose() => throw new InvalidOperationException($"{Symbol} has no transpose.");
}

/// <summary>re(n): the real part of each entry.</summary>
internal sealed class RealPart(int size) : PartOperator(size, size, size)
{
    internal override string Symbol => "re";

    internal override Complex[] Apply(Complex[] input) => Array.ConvertAll(input, value => (Complex)value.Real);
}

/// <summary>bar(n): the conjugate of each entry.</summary>
internal sealed class Conjugation(int size) : PartOperator(size, size, size)
{
    internal override string Symbol => "bar";

    internal override Complex[] Apply(Complex[] input) => Array.ConvertAll(input, Complex.Conjugate);
}

/// <summary>pack(n): n complex numbers from 2n reals, y[k] = x[2k] + i·x[2k+1].</summary>
internal sealed class Pack(int size) : PartOperator(size, size, 2L * size)
{
    internal override string Symbol => "pack";

    internal override Complex[] Apply(Complex[] input) =>
        [.. input.Chunk(2).Select(pair => new Complex(pair[0].Real, pair[1].Real))];
}

/// <summary>unpack(n): the 2n real and imaginary parts of n complex numbers.</summary>
internal sealed class Unpack(int size) : PartOperator(size, 2L * size, size)
{
    internal override string Symbol => "unpack";

    internal override Complex[] Apply(Complex[] input) =>
        [.. input.SelectMany(value => new Complex[] { value.Real, value.Imaginary })];
}
