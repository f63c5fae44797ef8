using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A transform by its definition. Breakdown rules turn it into an algorithm.</summary>
internal abstract class Transform(int size, long rows, long columns, params Formula[] operands)
    : Formula(rows, columns, operands)
{
    public int Size => size;

    public virtual bool GivesReals => false;

    internal override long[] Arguments => [size];
}

/// <summary>F(n): the entry in row k and column j is exp(-2πi·jk/n).</summary>
internal sealed class Dft(int size) : Transform(size, size, size)
{
    internal override string Symbol => "F";

    internal override Complex[] Apply(Complex[] input)
    {
        var roots = new Complex[Size];
        for (int k = 0; k < Size; k++)
            roots[k] = Octant.Root(Size, k);
        var output = new Complex[Size];
        for (int k = 0; k < Size; k++)
        {
            for (int j = 0; j < Size; j++)
                output[k] += roots[(long)j * k % Size] * input[j];
        }
        return output;
    }

    internal override Formula Transpose() => this;
}
