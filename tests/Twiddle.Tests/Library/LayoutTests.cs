using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Formulas;
using Twiddle.Lowering;

namespace Twiddle.Tests;

/// <summary>
/// Strides that go backwards, interleave or overlap, real transforms in place, and halfcomplex order.
/// </summary>
[Trait("Speed", "Quick")]
public class LayoutTests
{
    private const double Tolerance = 1e-15;

    [Fact]
    public void ANegativeStrideStartsAtTheEndOfTheSpan()
    {
        Complex[] signal = Vectors.Random(48, seed: 1), bins = new Complex[48];
        Fft.Plan<double>(48, new() { InputStrides = [-1] }).Forward(signal, bins);
        Vectors.AssertClose(Definitions.Dft([.. Enumerable.Reverse(signal)]), bins, Tolerance);
    }

    [Fact]
    public void AxesMayInterleave()
    {
        int[] places = [0, 3, 2, 5, 4, 7];
        Complex[] signal = Vectors.Random(6, seed: 2), bins = new Complex[8];
        Fft.Plan<double>([3, 2], new() { Axes = [1], OutputStrides = [2, 3] }).Forward(signal, bins);
        Complex[] expected = [.. signal.Chunk(2).SelectMany(Definitions.Dft)];
        Vectors.AssertClose(expected, Array.ConvertAll(places, place => bins[place]), Tolerance);
        Assert.Equal([0, 0], [bins[1], bins[6]]);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(400, 160)]
    [InlineData(30, 0)]
    public void FramesMayOverlapButThenHaveNoInverse(int length, int hop)
    {
        const int Frames = 9;
        double[] samples = Vectors.Reals((Frames - 1) * hop + length, seed: 3);
        var plan = Fft.PlanReal<double>([Frames, length], new() { Axes = [1], InputStrides = [hop, 1] });
        var bins = new Complex[plan.BinCount];
        plan.Forward(samples, bins);
        var expected = Enumerable.Range(0, Frames).SelectMany(frame => BinsOf(samples[(frame * hop)..][..length]));
        Vectors.AssertClose([.. expected], bins, Tolerance);

        double[] before = [.. samples];
        var refusal = Assert.Throws<ArgumentException>(() => plan.Inverse(bins, samples));
        Assert.Contains("InputStrides", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(before, samples);
    }

    [Fact]
    public void StridesAreDistinctJustWhenNoTwoPlacesAreEqual()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 2000; trial++)
        {
            Dimension[] axes = [.. new int[3].Select(_ => new Dimension(random.Next(1, 5), random.Next(-9, 10)))];
            var places = axes.Aggregate((List<long>)[0], (known, axis) =>
                [.. from place in known from i in Enumerable.Range(0, axis.Count) select place + i * axis.Stride]);
            Assert.Equal(places.Distinct().Count() == places.Count, Strides.AreDistinct(axes));
            Assert.Equal(-places.Min(), Strides.OriginOf(axes));
            Assert.Equal(places.Max() - places.Min() + 1, Strides.ExtentOf(axes));
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(15)]
    [InlineData(1000)]
    public void PaddedRowsAreTransformedInPlaceWithNoCopy(int length)
    {
        const int Rows = 7;
        int pitch = 2 * (length / 2 + 1);
        double[] data = Vectors.Reals(Rows * pitch, seed: 5), before = [.. data];
        var bins = MemoryMarshal.Cast<double, Complex>(data.AsSpan());
        var plan = Fft.PlanReal<double>([Rows, length], new() { Axes = [1], InputStrides = [pitch, 1] });
        Complex[] Samples(double[] rows) => [.. rows.Chunk(pitch).SelectMany(row => row[..length].Widen())];

        plan.Forward(data, bins);
        Vectors.AssertClose([.. before.Chunk(pitch).SelectMany(row => BinsOf(row[..length]))], [.. bins], Tolerance);
        plan.Inverse(bins, data);
        Vectors.AssertClose(Samples(before), Samples(data), Tolerance);

        bool NeedsNoCopy(Formula formula, DataLayout input, DataLayout output) =>
            Lowerer.Lower(formula, Machines.Target.Of<double>(), input, output).Memory.CanOverwriteInput;
        var padded = new DataLayout(Arrangement.Real, [new(Rows, pitch), new(length, 1)]);
        Assert.True(NeedsNoCopy(plan.Formula, padded, DataLayout.Complex));
        Assert.True(NeedsNoCopy(plan.InverseFormula, DataLayout.Complex, padded));
        Assert.False(NeedsNoCopy(plan.Formula, DataLayout.Real, DataLayout.Complex));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(405)]
    [InlineData(1024)]
    public void HalfcomplexOrderHasTheRealPartsAndThenTheImaginaryOnesBackwards(int n)
    {
        double[] samples = Vectors.Reals(n, seed: 6);
        Complex[] bins = BinsOf(samples), actual = new Complex[n];
        var ordered = Enumerable.Range(0, n).Select(k => k <= n / 2 ? bins[k].Real : bins[n - k].Imaginary).ToArray();

        Formula.Parse($"halfcomplex({n}) * rdft({n})").Compile<double>().Apply(samples.Widen(), actual);
        Vectors.AssertClose(ordered.Widen(), actual, Tolerance);
        Formula.Parse($"irdft({n}) * unhalfcomplex({n})").Compile<double>().Apply(ordered.Widen(), actual);
        Vectors.AssertClose(Array.ConvertAll(samples, sample => (Complex)(n * sample)), actual, Tolerance);
    }

    [Fact]
    public void ARulesFileKeepsItsOwnHalfcomplex()
    {
        var rules = RuleSet.Parse("define halfcomplex(n) = J(n)");
        Assert.Equal([3, 2, 1], Formula.Parse("halfcomplex(3)", values: null, rules).Evaluate([1, 2, 3]));
    }

    private static Complex[] BinsOf(double[] samples) => Definitions.Dft(samples.Widen())[..(samples.Length / 2 + 1)];
}
