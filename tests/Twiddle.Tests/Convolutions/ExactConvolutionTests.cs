using System.Numerics;

namespace Twiddle.Tests.Convolutions;

[Trait("Speed", "Quick")]
public sealed class ExactConvolutionTests
{
    [Theory]
    [InlineData(5, 7, 63, 63)]
    [InlineData(100, 49, 1, 1)]
    [InlineData(300, 200, 64, 56)]
    [InlineData(200, 300, 24, 64)]
    [InlineData(257, 256, 17, 48)]
    public void RandomIntegersEqualTheSumInBigIntegers(int lengthA, int lengthB, int bitsA, int bitsB)
    {
        var random = new Random(lengthA);
        long DrawOne(int bits) => random.NextInt64(long.MinValue, long.MaxValue) >> 64 - bits;
        long[] Draw(int length, int bits) => [.. Enumerable.Range(0, length).Select(_ => DrawOne(bits))];
        long[] a = Draw(lengthA, bitsA), b = Draw(lengthB, bitsB);
        var expected = new BigInteger[lengthA + lengthB - 1];
        for (int i = 0; i < lengthA; i++)
        {
            for (int j = 0; j < lengthB; j++)
                expected[i + j] += (BigInteger)a[i] * b[j];
        }
        Assert.Equal(expected, Convolution.Exact(a, b).Select(entry => (BigInteger)entry));
    }

    // Equal entries make the largest sums, and so the largest rounding errors.
    [Theory]
    [InlineData(long.MaxValue, -0x5555555555L)]
    [InlineData(long.MinValue, 0x7BDEF7BDEFL)]
    public void LongRunsOfEqualEntriesAreExact(long a, long b)
    {
        const int N = 1 << 17;
        var result = Convolution.Exact([.. Enumerable.Repeat(a, N)], [.. Enumerable.Repeat(b, N)]);
        var triangle = Enumerable.Range(0, 2 * N - 1).Select(k => (Int128)a * b * Math.Min(k + 1, 2 * N - 1 - k));
        Assert.True(result.SequenceEqual(triangle));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void OnlyAResultThatDoesNotFitOverflows(int zeros)
    {
        const long Least = long.MinValue, Most = long.MaxValue;
        Int128[] Exact(long[] a, long[] b) => Convolution.Exact([.. a, .. new long[zeros]], [.. b, .. new long[zeros]]);
        Assert.Equal(Int128.One << 63, Exact([2], [1L << 62])[0]);
        Assert.Throws<OverflowException>(() => Exact([Least, Least], [Least, Least]));
        Assert.Equal(Int128.MinValue, Exact([Least, Least, Least], [Most, 2, Most])[2]);
        Assert.Throws<OverflowException>(() => Exact([Least, Least, Least], [Most, 3, Most]));
    }
}
