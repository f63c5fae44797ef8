using System.Numerics;
using Twiddle.Jobs;
using Twiddle.Tests.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Jobs;

/// <summary>The loops between transforms equal their definitions.</summary>
public sealed unsafe class VectorLoopTests
{
    private const int Count = 96;

    [Fact]
    public void EachEqualsItsDefinition()
    {
        Check<float>(tolerance: 1e-6);
        Check<double>(tolerance: 1e-14);
    }

    private static void Check<T>(double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(1);
        double[] first = random.Noise(2 * Count).Floats().Flat(), second = random.Noise(2 * Count).Floats().Flat();
        Complex[] u = first.Pairs(), v = second.Pairs();
        T[] result = new T[2 * Count];
        fixed (T* x = Array.ConvertAll(first, T.CreateTruncating), y = Array.ConvertAll(second, T.CreateTruncating))
        fixed (T* output = result)
        fixed (int* offsets = (int[])[2, 0])
        {
            new SpectrumSum<T>(new((nint)x, 1, 2 * Count), 0, y, 1, output, 0, 2 * Count).Add();
            AssertClose(u.Zip(v, Complex.Multiply).ToArray().Flat(), result.Flat(), tolerance);

            new TapSum<T>(y, offsets, 2, isComplex: false, x, output, 189).Run();
            AssertClose(
                Each(189, i => second[0] * first[i + 2] + second[1] * first[i]), result[..189].Flat(), tolerance);
            new TapSum<T>(y, offsets, 2, isComplex: true, x, output, 190).Run();
            AssertClose(Each(95, i => v[0] * u[i + 1] + v[1] * u[i]).Flat(), result[..190].Flat(), tolerance);

            const int Length = 93;
            Complex mean = u[..Length].Aggregate(Complex.Add) / Length;
            double[] times = Each(Length, i => i - (Length - 1) / 2.0);
            Complex slope = Each(Length, i => u[i] * times[i]).Aggregate(Complex.Add) / times.Sum(time => time * time);
            foreach (bool isLinear in (bool[])[false, true])
            {
                new Detrending<T>(x, output, Length, parts: 2, isLinear).Run();
                Complex[] rest = Each(Length, i => u[i] - mean - (isLinear ? slope * times[i] : 0));
                AssertClose(rest.Flat(), result[..(2 * Length)].Flat(), tolerance);
            }
        }
    }

    private static TValue[] Each<TValue>(int count, Func<int, TValue> value) =>
        [.. Enumerable.Range(0, count).Select(value)];
}
