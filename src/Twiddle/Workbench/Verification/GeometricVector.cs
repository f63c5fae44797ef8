using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// The test vector (1, z, z², …) for a random z. Its DFT is a geometric series, (zⁿ - 1)/(z·w^k - 1), so a formula is
/// compared with the DFT's definition and not with another fast algorithm.
/// </summary>
internal sealed class GeometricVector<T>
{
    private readonly FieldEvaluator<T> field;
    private readonly T[] powers;

    public GeometricVector(FieldEvaluator<T> field, int length)
    {
        BigInteger z;
        do
            z = field.Field.RandomElement();
        while (BigInteger.ModPow(z, length, field.Field.Prime).IsOne);
        this.field = field;
        powers = field.Filled(length + 1, 1);
        var ratio = field.FromInteger(z);
        for (int i = 1; i <= length; i++)
            powers[i] = field.Multiply(powers[i - 1], ratio);
    }

    public T[] Through(Formula formula) => formula switch
    {
        Dft => Series(1),
        Conjugated { Operand: Dft } => Series(-1),
        _ => field.Apply(formula, powers[..^1]),
    };

    /// <summary>Divides by all the denominators with one inversion, of their product.</summary>
    private T[] Series(int sign)
    {
        int n = powers.Length - 1;
        var minusOne = field.Constant(-1);
        var step = field.Root(n, sign);
        var denominators = new T[n];
        var sums = new T[n];

        // Each sum starts as the product of the denominators before its own.
        var point = powers[1];
        var product = powers[0];
        for (int k = 0; k < n; k++)
        {
            denominators[k] = field.Add(point, minusOne);
            sums[k] = product;
            product = field.Multiply(product, denominators[k]);
            point = field.Multiply(point, step);
        }

        var reciprocal = field.FromInteger(field.Field.Inverse(field.ToInteger(product)));
        var quotient = field.Multiply(field.Add(powers[n], minusOne), reciprocal);
        for (int k = n - 1; k >= 0; k--)
        {
            sums[k] = field.Multiply(sums[k], quotient);
            quotient = field.Multiply(quotient, denominators[k]);
        }
        return sums;
    }
}
