using System.Numerics;
using Twiddle.Convolutions;
using Twiddle.Tests.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Convolutions;

public sealed class ConvolutionTests
{
    private static readonly (int[] A, int[] B)[] Shapes =
    [
        ([1], [1]), ([7], [4]), ([4], [7]), ([3], [50]), ([40], [40]), ([5000], [37]), ([6, 9], [3, 4]),
        ([2, 3], [5, 6]), ([8, 1], [3, 1]), ([4, 5, 6], [2, 1, 3]),
        ([150, 170], [7, 9]), ([3, 40], [30, 2]),
    ];

    [SkippableFact]
    public void EveryMethodAndModeEqualsScipysDirectSum()
    {
        var cases = (from shapes in Shapes
                     from mode in Enum.GetValues<ConvolutionMode>()
                     where mode != ConvolutionMode.Valid || shapes.A is not [3, 40]
                     select (shapes.A, shapes.B, Mode: mode)).ToList();
        var calls =
            from c in cases
            let mode = c.Mode.ToString().ToLowerInvariant()
            select $"*case([{string.Join(',', c.A)}], [{string.Join(',', c.B)}], '{mode}')";
        double[][] all = Evaluate("""
            def case(shape_a, shape_b, mode):
                a, b = (rng.normal(size=shape) + 1j * rng.normal(size=shape) for shape in (shape_a, shape_b))
                reals = signal.convolve(a.real, b.real, mode, 'direct')
                return a, b, signal.convolve(a, b, mode, 'direct'), reals, signal.correlate(a, b, mode, 'fft')
            rng = np.random.default_rng(3)
            """, calls);
        foreach (var ((shapeA, shapeB, mode), expected) in cases.Zip(all.Chunk(5)))
        {
            Complex[] a = expected[0].Pairs(), b = expected[1].Pairs();
            double[] realA = [.. a.Select(z => z.Real)], realB = [.. b.Select(z => z.Real)];
            string what = $"{string.Join('x', shapeA)} with {string.Join('x', shapeB)}, {mode}";
            foreach (var method in Enum.GetValues<ConvolutionMethod>())
            {
                var options = new ConvolutionOptions { Mode = mode, Method = method };
                var (complex, real) = (new Complex[expected[3].Length], new double[expected[3].Length]);
                Convolution.Linear(a, shapeA, b, shapeB, complex, options);
                AssertClose(expected[2], complex.Flat(), 1e-14, $"{what}, {method}");
                Convolution.Linear(realA, shapeA, realB, shapeB, real, options);
                AssertClose(expected[3], real, 1e-14, $"{what}, {method}");
            }
            var singleA = expected[0].Floats().Pairs();
            var singleB = expected[1].Floats().Pairs();
            AssertClose(expected[2], Convolution.Linear(singleA, shapeA, singleB, shapeB, mode).Flat(), 1e-5, what);
            var ofRealSingles = Convolution.Linear(realA.Floats(), shapeA, realB.Floats(), shapeB, mode);
            AssertClose(expected[3], ofRealSingles.Flat(), 1e-5, what);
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
        var ofComplex = rows == 1 ? Convolution.Circular(a, b) : Convolution.Circular(a, shapeA, b, shapeB);
        AssertClose(expected.Flat(), ofComplex.Flat(), 1e-14);
        var ofReals = rows == 1
            ? Convolution.Circular(realA, realB)
            : Convolution.Circular(realA, shapeA, realB, shapeB);
        AssertClose(expectedReal, ofReals, 1e-14);
        foreach (var method in (ConvolutionMethod[])[ConvolutionMethod.Direct, ConvolutionMethod.Fft])
        {
            double[] result = new double[expectedReal.Length];
            Convolution.Circular(realA, shapeA, realB, shapeB, result, new() { Method = method });
            AssertClose(expectedReal, result, 1e-14, $"{method}");
        }
    }

    [Theory]
    [InlineData(1_000_000, 3, ConvolutionMethod.Direct, true)]
    [InlineData(1_000_000, 500, ConvolutionMethod.Fft, true)]
    [InlineData(8000, 8000, ConvolutionMethod.Fft, false)]
    public void TheMethodFollowsTheSizes(int length, int taps, ConvolutionMethod method, bool isInTiles)
    {
        ConvolutionAxis axis = new(length, taps, Start: 0, Kept: length + taps - 1, IsCircular: false);
        var tiles = new TileAxis[1];
        Assert.Equal(method, new TileChoice<double>(parts: 1).Choose([axis], ConvolutionMethod.Automatic, tiles));
        Assert.Equal(isInTiles, tiles[0].Tiles > 1);
    }

    [Fact]
    public void TheDirectMethodKeepsSmallEntriesBesideALargeOne()
    {
        double[] x = [1e30, .. Enumerable.Repeat(1.0, 999)], taps = [.. Enumerable.Repeat(1.0, 300)];
        double[] result = new double[Convolution.ResultLength(x.Length, taps.Length)];
        Convolution.Linear(x, taps, result, new() { Method = ConvolutionMethod.Direct });
        Assert.All(result[300..1000], entry => Assert.Equal(300, entry));
    }

    [Fact]
    public void ARefusedCallWritesNothing()
    {
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8], taps = [1, 1], result = new double[9];
        Assert.Throws<ArgumentException>("destination", () => Convolution.Linear(x, taps, result.AsSpan(1)));
        Assert.Throws<ArgumentException>("destination", () => Convolution.Linear(x.AsSpan(0, 4), taps, x.AsSpan(3)));
        Assert.Throws<ArgumentException>("destination", () => Convolution.Correlate(taps, x.AsSpan(4), x.AsSpan(0, 5)));
        Assert.Throws<ArgumentOutOfRangeException>(
            "options", () => Convolution.Linear(x, taps, result, new() { Threads = 0 }));
        Assert.Throws<ArgumentException>(
            "options", () => Convolution.Circular(x, taps, result.AsSpan(1), new() { Mode = ConvolutionMode.Same }));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], x);
        Assert.Equal(new double[9], result);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        double[] six = new double[6];
        Assert.Throws<ArgumentException>("b", () => Convolution.Linear(six, []));
        Assert.Throws<ArgumentException>("a", () => Convolution.Linear(six, [2, 2], six, [2, 3]));
        Assert.Throws<ArgumentException>("shapeB", () => Convolution.Circular(six, [2, 3], six, [6]));
        Assert.Throws<ArgumentException>(
            "mode", () => Convolution.Linear(six, [2, 3], six, [3, 2], ConvolutionMode.Valid));
    }
}
