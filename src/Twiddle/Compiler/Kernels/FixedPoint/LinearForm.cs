namespace Twiddle.Kernels;

/// <summary>A value in a block: a known number, or a sum of multiples of the scalars that it loads.</summary>
internal sealed class LinearForm
{
    private readonly double number;
    private readonly double[] multiples;

    private LinearForm(double number, double[] multiples) => (this.number, this.multiples) = (number, multiples);

    public double this[int variable] => variable < multiples.Length ? multiples[variable] : 0;

    public static LinearForm Of(double number) => new(number, []);

    public static LinearForm Variable(int variable)
    {
        double[] multiples = new double[variable + 1];
        multiples[variable] = 1;
        return new(0, multiples);
    }

    public LinearForm Plus(double factor, LinearForm other)
    {
        double[] sum = new double[Math.Max(multiples.Length, other.multiples.Length)];
        for (int i = 0; i < sum.Length; i++)
            sum[i] = this[i] + factor * other[i];
        return new(number + factor * other.number, sum);
    }

    /// <summary>One of the two is a known number, for a transform is linear.</summary>
    public LinearForm Times(LinearForm other) =>
        multiples.Length == 0 ? Of(0).Plus(number, other) : Of(0).Plus(other.number, this);
}
