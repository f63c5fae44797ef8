using System.Numerics;
using Twiddle.Machines;
using Twiddle.Planning;

namespace Twiddle.Tests;

/// <summary>Faults that users report in other FFT libraries, each with its right result.</summary>
[Trait("Speed", "Quick")]
public class PitfallTests
{
    [Theory]
    [InlineData(46_500)]
    [InlineData(65_537)]
    [InlineData(92_699)]
    public void IndexProductsDoNotOverflow(int n)
    {
        var data = new Complex[n];
        data[1] = 1;
        Fft.Forward(data);
        var errors = data.Select((bin, k) => (bin - Complex.FromPolarCoordinates(1, -2 * Math.PI * k / n)).Magnitude);
        Assert.InRange(errors.Max(), 0, 5e-15);
    }

    [Fact]
    public void PaddingTakesNoPartInADirectSum()
    {
        const double Infinity = double.PositiveInfinity;
        var direct = new ConvolutionOptions { Method = ConvolutionMethod.Direct };
        double[] line = new double[6], square = new double[9];
        Convolution.Linear([1.0, 1, 1, 1], [Infinity, 1, 1], line, direct);
        Assert.Equal([Infinity, Infinity, Infinity, Infinity, 2, 1], line);
        Convolution.Linear([1.0, 1, 1, -Infinity], [1, 1, Infinity], line, direct);
        Assert.Equal([1, 2, Infinity, double.NaN, double.NaN, -Infinity], line);
        Convolution.Linear([1.0, 2, 3, 4], [2, 2], [1, 1, 1, Infinity], [2, 2], square, direct);
        Assert.Equal([1, 3, 2, 4, Infinity, Infinity, 3, Infinity, Infinity], square);
    }

    [Theory]
    [InlineData("complex", 32767, 32767)]
    [InlineData("complex", 999_999_999)]
    [InlineData("complex", 268_435_459)]
    [InlineData("dct8", 1 << 29)]
    public void ACandidatesLimitIsNotThePlans(string name, params int[] shape)
    {
        var kind = Kind.Named.Single(known => known.Name == name);
        var formula = new Request(kind, new(shape, null, Target.Of<float>()), IsInverse: false).Plan();
        Assert.Equal(shape.Aggregate(1, (size, length) => size * length), formula.Rows);
    }

    [Fact]
    public void MemoryThatTheMachineLacksIsRefusedByName()
    {
        var refusal = Assert.Throws<InsufficientMemoryException>(() => new Code.AlignedMemory(1L << 50));
        Assert.Contains("GB are left", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<InsufficientMemoryException>(() => new Twiddle.Jobs.Workspace(1L << 50).Dispose());
    }

    [Theory]
    [InlineData(127)]
    [InlineData(1009)]
    [InlineData(2 * 127)]
    public void AnOrderFreePlanOfALargePrimeSaysWhereItsBinsAre(int n)
    {
        var plan = Fft.PlanOrderFree<double>(n);
        var data = Vectors.Random(n, n);
        var bins = Reference.Definitions.Dft(data);
        plan.Forward(data);
        Vectors.AssertClose([.. Enumerable.Range(0, n).Select(slot => bins[plan.FrequencyAt(slot)])], data, 1e-15);
    }

    [Fact]
    public void ScipysNameForAPeriodicWindowIsRead() => Assert.Same(Window.Hann, Window.Parse("hann_periodic"));

    [Fact]
    public void FloatTwiddlesDoNotDrift()
    {
        var data = new ComplexF[8192];
        data[1] = 1;
        Fft.Forward(data);
        static Complex Root(int k) => Complex.FromPolarCoordinates(1, -2 * Math.PI * k / 8192);
        Assert.InRange(data.Select((bin, k) => ((Complex)bin - Root(k)).Magnitude).Max(), 0, 5e-7);
    }

    [Fact]
    public void FastLengthsAreNeverSmaller()
    {
        var fastLengths = new[] { 1, 11, 1021, 1025, 2_144_153_025 }.Select(Fft.NextFastLength);
        Assert.Equal([1, 12, 1024, 1029, 2_144_153_025], fastLengths);
        Assert.Throws<ArgumentOutOfRangeException>(() => Fft.NextFastLength(int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>(() => Fft.NextFastLength(0));
    }

    [Fact]
    public void DegenerateLengthsAreErrorsOrTheInput()
    {
        Assert.Equal("data", Assert.ThrowsAny<ArgumentException>(() => Fft.Forward(Array.Empty<Complex>())).ParamName);
        Assert.Equal("length", Assert.ThrowsAny<ArgumentException>(() => Fft.Plan<float>(-1)).ParamName);
        Assert.Equal("shape", Assert.ThrowsAny<ArgumentException>(() => Fft.Plan<float>([65536, 65536])).ParamName);
        var tooShort = Assert.ThrowsAny<ArgumentException>(() => Dct.Forward(new double[1], DctType.I));
        Assert.Contains("2 points", tooShort.Message, StringComparison.Ordinal);
        Assert.Throws<NotSupportedException>(() => Fft.Plan<Half>(8));
        Complex[] one = [new(2, 3)];
        Fft.Inverse(one);
        Assert.Equal(new(2, 3), one[0]);
    }

    [Fact]
    public void BadOptionsAreNamed()
    {
        foreach (var (options, name) in new (PlanOptions, string)[]
        {
            (new() { Axes = [0, -2] }, "Axes"),
            (new() { Axes = [2] }, "Axes"),
            (new() { Axes = [] }, "Axes"),
            (new() { Threads = 0 }, "Threads"),
            (new() { InputStrides = [1] }, "InputStrides"),
            (new() { OutputStrides = [3, 1] }, "OutputStrides"),
            (new() { InputStrides = [int.MinValue, 1] }, "InputStrides"),
            (new() { Algorithm = "fastest" }, "stockham"),
            (new() { Algorithm = "rader" }, "prime"),
            (new() { Effort = (Effort)7 }, "Effort"),
            (new() { Formula = Formula.Parse("F(2) ⊗ F(2)") }, "not the DFT"),
            (new() { Formula = Formula.Parse("F(8)") }, "8 rows"),
        })
        {
            var refusal = Assert.ThrowsAny<ArgumentException>(() => Fft.Plan<double>([4, 4], options));
            Assert.Contains(name, refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AnOddRealTransformComesBack()
    {
        var bins = Fft.ForwardReal([-9.0, 1, 3]);
        Vectors.AssertClose([-5, new(-11, Math.Sqrt(3))], bins, 1e-15);
        Vectors.AssertClose([-9, 1, 3], Fft.InverseReal(bins, 3).Widen(), 1e-15);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(67)]
    [InlineData(256)]
    [InlineData(1001)]
    public void ImaginaryPartsOfRealBinsAreIgnored(int n)
    {
        var bins = new Complex[n / 2 + 1];
        (bins[0], bins[^1]) = (new(1, 100), n % 2 == 0 ? new Complex(0, 50) : 0);
        Vectors.AssertClose([.. Enumerable.Repeat<Complex>(1.0 / n, n)], Fft.InverseReal(bins, n).Widen(), 1e-15);
    }

    [Fact]
    public void TheOrthoSineTransformScalesItsLastBin()
    {
        double[] data = [1, 2, 3, 4];
        Dst.Forward(data, DstType.II, Normalization.Ortho);
        Vectors.AssertClose([4.61939766, -2, 1.91341716, -1], data.Widen(), 1e-8);
    }

    [Fact]
    public void ABadSpanIsRefusedBeforeAnythingIsWritten()
    {
        var bins = new Complex[4];
        var realPlan = Fft.PlanReal<double>(8);
        var refusal = Assert.Throws<ArgumentException>(() => realPlan.Forward(Vectors.Reals(8, 1), bins));
        Assert.Equal("bins", refusal.ParamName);
        Assert.Contains("needs 5", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(new Complex[4], bins);

        var data = Vectors.Random(17, 1);
        var plan = Fft.Plan<double>(16);
        var overlap = Assert.Throws<ArgumentException>(() => plan.Forward(data.AsSpan(0, 16), data.AsSpan(1)));
        Assert.Contains("overlap", overlap.Message, StringComparison.Ordinal);
        Assert.Equal(Vectors.Random(17, 1), data);
        double[] parts = new double[16];
        Assert.Throws<ArgumentException>(() => plan.Forward(new double[16], new double[16], parts, parts));
    }

    [Theory]
    [InlineData(64)]
    [InlineData(1000)]
    [InlineData(1009)]
    public void AlignmentDoesNotChangeTheBits(int n)
    {
        var (plan, input) = (Fft.Plan<float>(n), Array.ConvertAll(Vectors.Random(n, n), value => (ComplexF)value));
        var results = Enumerable.Range(0, 9).Select(offset =>
        {
            ComplexF[] from = [.. new ComplexF[8 - offset], .. input], to = new ComplexF[n + offset];
            plan.Forward(from.AsSpan(8 - offset), to.AsSpan(offset));
            return to[offset..];
        }).ToList();
        Assert.All(results, result => Assert.Equal(results[0], result));
    }

    [Fact]
    public void ThreadsPlanAndShareAPlanSafely()
    {
        var (shared, input) = (Fft.Plan<double>(1 << 16, new() { Threads = 3 }), Vectors.Random(1 << 16, 1));
        var expected = new Complex[input.Length];
        shared.Forward(input, expected);
        Vectors.AssertClose(Definitions.Dft(input), expected, 5e-16);
        Parallel.For(0, 64, new() { MaxDegreeOfParallelism = 16 }, i =>
        {
            var data = input.ToArray();
            shared.Forward(data);
            Assert.True(expected.SequenceEqual(data));
            data = input[..(100 + i % 8)];
            Fft.Forward(data);
            Vectors.AssertClose(Definitions.Dft(input[..data.Length]), data, 1e-15);
        });
    }

    [Theory]
    [InlineData(16, 1)]
    [InlineData(10_007, 1)]
    [InlineData(1 << 17, 2)]
    public void APlanAllocatesNothingPerCall(int n, int threads)
    {
        var (plan, data) = (Fft.Plan<double>(n, new() { Threads = threads }), Vectors.Random(n, 1));
        long AllocatedByARoundTrip()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            plan.Forward(data);
            plan.Inverse(data);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first call compiles the inverse, and the thread pool now and then adds to its queue or its threads.
        Assert.Equal(0, Enumerable.Range(0, 9).Select(_ => AllocatedByARoundTrip()).Order().ElementAt(4));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(45)]
    [InlineData(256)]
    public void ANaNStaysInItsRow(int n)
    {
        double[] samples = Vectors.Reals(10 * n, 1);
        samples[3 * n + 2] = double.NaN;
        Complex[] data = samples.Widen(), bins = new Complex[10 * (n / 2 + 1)];
        Fft.Plan<double>([10, n], new() { Axes = [1] }).Forward(data);
        Fft.PlanReal<double>([10, n], new() { Axes = [1] }).Forward(samples, bins);
        Assert.Equal([3], data.Index().Where(bin => Complex.IsNaN(bin.Item)).Select(bin => bin.Index / n).Distinct());
        var spoilt = bins.Index().Where(bin => Complex.IsNaN(bin.Item));
        Assert.Equal([3], spoilt.Select(bin => bin.Index / (n / 2 + 1)).Distinct());
    }

    [Fact]
    public void FrequenciesAndShiftsAreNumpys()
    {
        Assert.Equal([0, 1, 2], Fft.RealFrequencies(5, 5));
        Assert.Equal([0, 1, 2, -2, -1], Fft.Frequencies(5, 5));
        Assert.Equal([0, 2, -4, -2], Fft.Frequencies(4, 8));
        int[] line = [0, 1, 2, 3, 4], grid = [0, 1, 2, 3, 4, 5];
        Fft.Shift(line.AsSpan());
        Assert.Equal([3, 4, 0, 1, 2], line);
        Fft.InverseShift(line.AsSpan());
        Assert.Equal([0, 1, 2, 3, 4], line);
        Fft.Shift(grid.AsSpan(), [2, 3]);
        Assert.Equal([5, 3, 4, 2, 0, 1], grid);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1024)]
    [InlineData(6 * 67)]
    [InlineData(1 << 17)]
    public void AnOrderFreePlanNamesItsBinsAndNeedsNoSecondArray(int n)
    {
        var (plan, data) = (Fft.PlanOrderFree<double>(n), Vectors.Random(n, n));
        var bins = Definitions.Dft(data);
        plan.Forward(data);
        Vectors.AssertClose([.. Enumerable.Range(0, n).Select(slot => bins[plan.FrequencyAt(slot)])], data, 6e-16);
        plan.Inverse(data);
        Vectors.AssertClose(Vectors.Random(n, n), data, 1e-15);
        var code = plan.ForwardDirection.Executable;
        Assert.InRange(code.ScratchBytes + (n > 1024 ? code.TableBytes / 100 : 0), 0, 16 << 10);
    }
}
