using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// The test vector (1, z, z², …) for a random z. Its DFT is a geometric series, (zⁿ - 1)/(z·w^k - 1), so a formula is compared
/// with the DFT's definition and not with another fast algorithm.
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
        (this.field, powers) = (field, field.Filled(length + 1, 1));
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
        T minusOne = field.Constant(-1), step = field.Root(n, sign), point = powers[1], product = powers[0];
        T[] denominators = new T[n], sums = new T[n];
        for (int k = 0; k < n; k++, point = field.Multiply(point, step))
        {
            (denominators[k], sums[k]) = (field.Add(point, minusOne), product);
            product = field.Multiply(product, denominators[k]);
        }
        var quotient = field.Multiply(field.Add(powers[n], minusOne), field.FromInteger(field.Field.Inverse(field.ToInteger(product))));
        for (int k = n - 1; k >= 0; k--)
            (sums[k], quotient) = (field.Multiply(sums[k], quotient), field.Multiply(quotient, denominators[k]));
        return sums;
    }
}
