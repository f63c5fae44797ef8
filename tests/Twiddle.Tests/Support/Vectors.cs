using System.Numerics;

namespace Twiddle.Tests;

/// <summary>Seeded test vectors, and the distance between two.</summary>
internal static class Vectors
{
    /// <summary>Values that a float holds exactly, so that both precisions transform the same input.</summary>
    public static double[] Reals(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (double)(float)(random.NextDouble() - 0.5))];
    }

    public static Complex[] Random(int count, int seed) =>
        [.. Reals(2 * count, seed).Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];

    public static Complex[] Impulse(int count, int at) =>
        [.. Enumerable.Range(0, count).Select(j => j == at ? Complex.One : Complex.Zero)];

    /// <summary>
    /// The root-mean-square difference over the root-mean-square expected value, or over a floor if that is larger.
    /// </summary>
    public static double Error(IReadOnlyList<Complex> expected, IReadOnlyList<Complex> actual, double floor = 0)
    {
        Assert.Equal(expected.Count, actual.Count);
        double difference = 0, size = 0;
        for (int i = 0; i < expected.Count; i++)
        {
            difference += Squared(expected[i] - actual[i]);
            size += Squared(expected[i]);
        }
        return difference == 0 ? 0 : Math.Sqrt(difference / Math.Max(size, floor * floor * expected.Count));
    }

    public static void AssertClose(
        IReadOnlyList<Complex> expected,
        IReadOnlyList<Complex> actual,
        double tolerance,
        object? what = null,
        double floor = 0)
    {
        double error = Error(expected, actual, floor);
        Assert.True(error <= tolerance, $"The relative error {error:G3} is above {tolerance:G3}: {what}");
    }

    public static Complex[] Widen(this double[] values) => Array.ConvertAll(values, value => (Complex)value);

    public static Complex[] Widen(this float[] values) => Array.ConvertAll(values, value => (Complex)value);

    public static Complex[] Widen(this ComplexF[] values) => Array.ConvertAll(values, value => (Complex)value);

    private static double Squared(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
}
