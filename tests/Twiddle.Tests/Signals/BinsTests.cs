using System.Numerics;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Signals;

[Trait("Speed", "Quick")]
public sealed class BinsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(53)]
    public void EachEqualsItsDefinition(int count)
    {
        var random = new Random(count);
        ComplexF[] singleX = random.Noise(2 * count).Floats().Pairs();
        ComplexF[] singleY = random.Noise(2 * count).Floats().Pairs();
        Complex[] x = singleX.Flat().Pairs(), y = singleY.Flat().Pairs();
        double[] doubles = new double[count];
        float[] floats = new float[count];
        void AssertBoth(Func<Complex, double> definition)
        {
            AssertClose(Array.ConvertAll(x, bin => definition(bin)), doubles, 1e-15);
            AssertClose(Array.ConvertAll(x, bin => definition(bin)), floats.Flat(), 5e-7);
        }

        Bins.Power(x, doubles);
        Bins.Power(singleX, floats);
        AssertBoth(bin => Math.Pow(bin.Magnitude, 2));
        Bins.ToDecibels<double>(doubles, range: 6);
        Bins.ToDecibels<float>(floats, range: 6);
        AssertBoth(bin => Math.Max(20 * Math.Log10(bin.Magnitude), 20 * Math.Log10(x.Max(Complex.Abs)) - 6));
        Bins.Magnitude(x, doubles);
        Bins.Magnitude(singleX, floats);
        AssertBoth(Complex.Abs);
        Bins.Decibels(x, doubles, floor: -9);
        Bins.Decibels(singleX, floats, floor: -9);
        AssertBoth(bin => Math.Max(20 * Math.Log10(bin.Magnitude), -9));

        double[] products = x.Zip(y, (a, b) => a * Complex.Conjugate(b)).ToArray().Flat();
        Bins.MultiplyConjugate(x, y, x);
        Bins.MultiplyConjugate(singleX, singleY, singleY);
        AssertClose(products, x.Flat(), 1e-15);
        AssertClose(products, singleY.Flat(), 5e-7);
    }

    [Fact]
    public void MagnitudesHaveTheWholeRangeAndSilenceTheFloor()
    {
        ComplexF[] bins = [.. new ComplexF[20], new(3e30f, 4e30f), 1, new(3e-30f, -4e-30f), float.NaN];
        float[] values = new float[bins.Length];
        Bins.Magnitude(bins, values);
        Assert.Equal(bins.Select(bin => bin.Magnitude), values);
        Bins.Decibels(bins, values);
        Assert.Equal([-100, 614, 0, -100, float.NaN], values[19..].Select(level => MathF.Round(level)));
    }

    [Fact]
    public void BadArgumentsAreRefusedBeforeAnythingIsWritten()
    {
        Complex[] bins = [1, 2, 3];
        double[] values = [7, 7, 7];
        Assert.Throws<ArgumentException>(() => Bins.Power(bins, values.AsSpan(1)));
        Assert.Throws<ArgumentException>(() => Bins.MultiplyConjugate(bins, bins.AsSpan(1), bins));
        Assert.Throws<ArgumentException>(() => Bins.MultiplyConjugate(bins.AsSpan(1), [1, 1], bins.AsSpan(0, 2)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Bins.Decibels(bins, values, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Bins.ToDecibels<double>(values, range: -1));
        Assert.Equal([7, 7, 7], values);
        Assert.Equal([1, 2, 3], bins);
    }
}
