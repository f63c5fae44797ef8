using System.Numerics;
using Twiddle.Convolutions;
using Twiddle.Tests.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Convolutions;

public sealed class ConvolutionTests
{
    private static readonly (int[] A, int[] B)[] Shapes =
    [
        ([1], [1]), ([7], [4]), ([4], [7]), ([3], [50]), ([40], [40]), ([5000], [37]), ([6, 9], [3, 4]), ([2, 3], [5, 6]), ([8, 1], [3, 1]), ([4, 5, 6], [2, 1, 3]),
    ];

    [SkippableFact]
    public void EveryMethodAndModeEqualsScipysDirectSum()
    {
        var cases = (from shapes in Shapes from mode in Enum.GetValues<ConvolutionMode>() select (shapes.A, shapes.B, Mode: mode)).ToList();
        double[][] all = Evaluate("""
            def case(shape_a, shape_b, mode):
                a, b = (rng.normal(size=shape) + 1j * rng.normal(size=shape) for shape in (shape_a, shape_b))
                return a, b, signal.convolve(a, b, mode, 'direct'), signal.convolve(a.real, b.real, mode, 'direct'), signal.correlate(a, b, mode, 'fft')
            rng = np.random.default_rng(3)
            """, cases.Select(c => $"*case([{string.Join(',', c.A)}], [{string.Join(',', c.B)}], '{c.Mode.ToString().ToLowerInvariant()}')"));
        foreach (var ((shapeA, shapeB, mode), expected) in cases.Zip(all.Chunk(5)))
        {
            Complex[] a = expected[0].Pairs(), b = expected[1].Pairs();
            double[] realA = [.. a.Select(z => z.Real)], realB = [.. b.Select(z => z.Real)];
            string what = $"{string.Join('x', shapeA)} with {string.Join('x', shapeB)}, {mode}";
            foreach (var method in Enum.GetValues<ConvolutionMethod>())
            {
                AssertClose(expected[2], Convolver<double>.Linear<Complex>(a, shapeA, b, shapeB, mode, method).Flat(), 1e-14, $"{what}, {method}");
                AssertClose(expected[3], Convolver<double>.Linear<double>(realA, shapeA, realB, shapeB, mode, method), 1e-14, $"{what}, {method}");
            }
            AssertClose(expected[2], Convolution.Linear(expected[0].Floats().Pairs(), shapeA, expected[1].Floats().Pairs(), shapeB, mode).Flat(), 1e-5, what);
            AssertClose(expected[3], Convolution.Linear(realA.Floats(), shapeA, realB.Floats(), shapeB, mode).Flat(), 1e-5, what);
            AssertClose(expected[4], Convolution.Correlate(a, shapeA, b, shapeB, mode).Flat(), 1e-14, what);
            Assert.Equal(expected[3].Length, Convolution.ResultShape(shapeA, shapeB, mode).Aggregate((x, y) => x * y));
        }
    }

    [Theory]
    [InlineData(1, 5, 1, 5)]
    [InlineData(1, 3, 1, 700)]
    [InlineData(1, 509, 1, 509)]
    [InlineData(4, 3, 2, 5)]
    [InlineData(24, 30, 20, 32)]
    public void CircularEqualsItsDefinition(int rowsA, int columnsA, int rowsB, int columnsB)
    {
        var random = new Random(columnsA);
        Complex[] a = random.Noise(2 * rowsA * columnsA).Pairs(), b = random.Noise(2 * rowsB * columnsB).Pairs();
        int rows = Math.Max(rowsA, rowsB), columns = Math.Max(columnsA, columnsB);
        var expected = new Complex[rows * columns];
        double[] expectedReal = new double[rows * columns];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                int k = (i / columnsA + j / columnsB) % rows * columns + (i % columnsA + j % columnsB) % columns;
                expected[k] += a[i] * b[j];
                expectedReal[k] += a[i].Real * b[j].Real;
            }
        }
        double[] realA = [.. a.Select(z => z.Real)], realB = [.. b.Select(z => z.Real)];
        int[] shapeA = [rowsA, columnsA], shapeB = [rowsB, columnsB];
        AssertClose(expected.Flat(), (rows == 1 ? Convolution.Circular(a, b) : Convolution.Circular(a, shapeA, b, shapeB)).Flat(), 1e-14);
        AssertClose(expectedReal, rows == 1 ? Convolution.Circular(realA, realB) : Convolution.Circular(realA, shapeA, realB, shapeB), 1e-14);
    }

    [Theory]
    [InlineData(1_000_000, 5, "Direct")]
    [InlineData(1_000_000, 500, "OverlapSave")]
    [InlineData(10_000, 9_000, "WholeFft")]
    public void TheMethodFollowsTheSizes(int length, int taps, string method) =>
        Assert.Equal(method, new Costs(IsComplex: false).Cheapest(length + taps - 1, taps, taps, length + taps - 1).Method.ToString());

    [Theory]
    [InlineData(1, false)]
    [InlineData(9, true)]
    [InlineData(300, false)]
    [InlineData(300, true)]
    public void AFilterTakesBlocksOfAnySizeAndAllocatesNothing(int length, bool isComplex)
    {
        var random = new Random(length);
        int parts = isComplex ? 2 : 1;
        double[] taps = random.Noise(length * parts), x = random.Noise(12_000 * parts), y = [.. x];
        double[] expected = isComplex
            ? Convolver<double>.Linear<Complex>(x.Pairs(), [12_000], taps.Pairs(), [length], ConvolutionMode.Full, ConvolutionMethod.Direct).Flat()
            : Convolver<double>.Linear<double>(x, [12_000], taps, [length], ConvolutionMode.Full, ConvolutionMethod.Direct);
        var filter = new FirFilter<double>(taps, isComplex);
        filter.Process(x, new double[x.Length]);
        filter.Reset();

        int[] blocks = [0, 1, 2, 31, 1000, 1, 5000, 299, 300, 301, 5065];
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0, start = 0; i < blocks.Length; start += blocks[i++] * parts)
            filter.Process(y.AsSpan(start, blocks[i] * parts));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        AssertClose(expected[..y.Length], y, 1e-14);

        float[] single = x.Floats();
        new FirFilter<float>(taps.Floats(), isComplex).Process(single);
        AssertClose(expected[..y.Length], single.Flat(), 1e-5);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        double[] six = new double[6];
        Assert.Throws<ArgumentException>("b", () => Convolution.Linear(six, []));
        Assert.Throws<ArgumentException>("a", () => Convolution.Linear(six, [2, 2], six, [2, 3]));
        Assert.Throws<ArgumentException>("shapeB", () => Convolution.Circular(six, [2, 3], six, [6]));
        Assert.Throws<ArgumentException>("mode", () => Convolution.Linear(six, [2, 3], six, [3, 2], ConvolutionMode.Valid));
        Assert.Throws<ArgumentException>("taps", () => new FirFilter<double>([]));
        Assert.Throws<ArgumentException>("output", () => new FirFilter<double>(six).Process(six, new double[5]));
        Assert.Throws<ArgumentException>("output", () => new FirFilter<double>(six).Process(six.AsSpan(1), six.AsSpan(0, 5)));
    }
}
