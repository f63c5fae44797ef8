using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using Twiddle.Tests.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class GenericCodeTests
{
    [Fact]
    public void TensorPrimitivesTakesComplexF()
    {
        ComplexF[] x = [new(1, 2), new(3, -4)], y = [new(0, 1), 2], result = new ComplexF[2];
        TensorPrimitives.Multiply<ComplexF>(x, y, result);
        Assert.Equal([new(-2, 1), new(6, -8)], result);
        TensorPrimitives.Abs<ComplexF>(result, result);
        Assert.Equal(10, result[1]);
        Assert.Equal(new(4, -7), TensorPrimitives.Dot<ComplexF>(x, y));
        Assert.Equal(new(2, -1), TensorPrimitives.Average<ComplexF>(x));

        var widened = new Complex[2];
        TensorPrimitives.ConvertChecked<ComplexF, Complex>(x, widened);
        TensorPrimitives.ConvertTruncating<Complex, ComplexF>(widened, result);
        Assert.Equal([new(1, 2), new(3, -4)], widened);
        Assert.Equal(x, result);
    }

    [Fact]
    public void ComplexFIsANumberAsComplexIs()
    {
        Assert.Equal(Facts<Complex>(), Facts<ComplexF>());

        static string Facts<T>()
            where T : ISignedNumber<T>
        {
            T z = T.Parse("<1.5; -2>", CultureInfo.InvariantCulture), three = T.CreateSaturating(3);
            object[] facts =
            [
                z, ++three, T.MaxMagnitude(z, three), T.MinMagnitudeNumber(z, T.NegativeOne), T.IsComplexNumber(z),
                T.IsEvenInteger(three), T.IsZero(z), T.IsNormal(z), int.CreateChecked(three),
                T.TryParse("x", null, out _),
            ];
            return string.Join(' ', facts) + $"{z:F2}";
        }
    }

    [Fact]
    public void EveryPlanTakesScalarsInEitherPrecision()
    {
        Check<double>(1e-15);
        Check<float>(1e-6);

        static void Check<T>(double tolerance)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            double[] x = [1, 2, 3, 5];
            T[] input = Array.ConvertAll(x, T.CreateChecked), back = new T[x.Length];
            (TransformPlan<T> Plan, double[] Bins)[] cases =
            [
                (Fft.Plan<T>(2), [4, 7, -2, -3]),
                (Fft.PlanReal<T>(4), [11, 0, -2, 3, -3, 0]),
                (Hartley.Plan<T>(4), [11, -5, -3, 1]),
            ];
            foreach (var (plan, expected) in cases)
            {
                var bins = new T[expected.Length];
                plan.Forward(input, bins);
                plan.Inverse(bins, back);
                AssertClose(expected, bins.Flat(), tolerance);
                AssertClose(x, back.Flat(), tolerance);
            }
            Formula.Parse("F(2)").Compile<T>().Apply(input, back);
            Fft.Plan<T>(2).Forward(input);
            Assert.Equal(cases[0].Bins, input.Flat());
            Assert.Equal(input, back);
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(17)]
    public void AWrongNumberOfScalarsIsNamed(int count) => Assert.Contains(
        $"{count} scalars, but the plan needs 16",
        Assert.Throws<ArgumentException>(() => Fft.Plan<float>(8).Forward(new float[count])).Message);
}
