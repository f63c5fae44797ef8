using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Reference;

namespace Twiddle.Tests;

/// <summary>
/// A job, or a plan of a kind that <see cref="RandomProblem"/> lacks, with random sizes and options, in memory that
/// the caller supplies, against its definition.
/// </summary>
internal sealed class RandomJob(int seed, RandomProblem.Allocator allocate)
{
    private const double Tolerance = 4e-15;

    private static readonly RuleSet Halving = RuleSet.Parse(
        "rule halving: F(2*h) = L(2*h,h) * (F(h) (+) (F(h) * roots(h,2*h,0,1))) * (F(2) (x) I(h))");

    private readonly Random random = new(seed);

    public void Check()
    {
        // Their number is prime, so that seeds in any steps reach them all.
        Action[] kinds =
        [
            Convolve, ConvolveImages, Filter, Estimate, ShortTime, Analytic, Resample, WithOperand, WithRules,
            OddPeriod, Hadamard, Lapped, OrderFree,
        ];
        kinds[seed % kinds.Length]();
    }

    private static double[] Sums(double[] a, double[] b)
    {
        double[] sums = new double[a.Length + b.Length - 1];
        for (int k = 0; k < sums.Length; k++)
        {
            // Carrying what each addition loses keeps this more accurate than what it judges.
            double lost = 0;
            for (int j = Math.Max(0, k - a.Length + 1); j <= Math.Min(k, b.Length - 1); j++)
            {
                double term = a[k - j] * b[j] - lost;
                double sum = sums[k] + term;
                lost = sum - sums[k] - term;
                sums[k] = sum;
            }
        }
        return sums;
    }

    private void Convolve()
    {
        double[] a = Signal(5000), b = Signal(600);
        var result = Blank<double>(a.Length + b.Length - 1);
        var options = AnyMethod() with { Threads = random.Next(1, 3) };
        Convolution.Linear(Placed(a), Placed(b), result, options);
        Compare(Sums(a, b).Widen(), result.ToArray().Widen());
        Convolution.Correlate(Placed(a), Placed([.. Enumerable.Reverse(b)]), result, options);
        Compare(Sums(a, b).Widen(), result.ToArray().Widen());
    }

    private void ConvolveImages()
    {
        int[] image = [Length(60), Length(60)], taps = [Length(12), Length(12)];
        int width = image[1] + taps[1] - 1;
        double[] a = Vectors.Reals(image[0] * image[1], seed), b = Vectors.Reals(taps[0] * taps[1], seed + 1);
        var result = Blank<double>((image[0] + taps[0] - 1) * width);
        Convolution.Linear(Placed(a), image, Placed(b), taps, result, AnyMethod());

        // With their rows padded to the result's width, images convolve as signals do.
        double[] Padded(double[] values, int row) =>
            [.. values.Chunk(row).SelectMany(line => line.Concat(new double[width - row]))];
        Compare(Sums(Padded(a, image[1]), Padded(b, taps[1]))[..result.Length].Widen(), result.ToArray().Widen());
    }

    private void Filter()
    {
        double[] samples = Signal(6000), taps = Signal(1500);
        var filter = random.Next(2) == 0
            ? new FirFilter<double>(Placed(taps))
            : new(Placed(taps), blockLength: Length(300));
        Compare(Sums(samples, taps)[..samples.Length].Widen(), InBlocks(samples, filter.Process).Widen());
    }

    private double[] InBlocks(double[] input, Action<ReadOnlySpan<double>, Span<double>> process)
    {
        List<double> output = [];
        while (input.Length > 0)
        {
            int count = Math.Min(input.Length, Length(3000));
            var block = Blank<double>(count);
            process(Placed(input[..count]), block);
            output.AddRange(block);
            input = input[count..];
        }
        return [.. output];
    }

    private void Estimate()
    {
        var (samples, length, hop, spectra) = Segments();
        var options = new WelchOptions
        {
            Window = Window.Hamming,
            SegmentLength = length,
            Overlap = length - hop,
            Detrend = Detrend.None,
            Scaling = SpectrumScaling.Spectrum,
            Threads = random.Next(1, 3),
            Effort = AnyEffort(),
        };
        var power = Blank<double>(length / 2 + 1);
        Welch.Estimate(Placed(samples), power, options);
        double Expected(int k) =>
            spectra.Average(bins => Math.Pow(bins[k].Magnitude, 2)) * (2 * k % length == 0 ? 1 : 2);
        double[] expected = [.. Enumerable.Range(0, power.Length).Select(Expected)];
        Compare(expected.Widen(), power.ToArray().Widen(), floor: 0);
    }

    private void ShortTime()
    {
        var (samples, length, hop, spectra) = Segments();
        var options = new StftOptions
        {
            Window = Window.Hamming,
            SegmentLength = length,
            Overlap = length - hop,
            PadEnds = false,
            Effort = AnyEffort(),

            // Once the cache is emptied, a second search could find another formula for the stream.
            Wisdom = new(),
        };
        var bins = Blank<Complex>(spectra.Count * spectra[0].Length);
        Stft.Forward(Placed(samples), bins, options);
        Compare([.. spectra.SelectMany(spectrum => spectrum)], bins.ToArray(), floor: 0);
        var restored = Blank<double>(samples.Length);
        Stft.InverseReal(bins, restored, options);
        Compare(samples.Widen(), restored.ToArray().Widen());

        List<Complex> seen = [];
        var stream = new StftFilter<double, Complex>(options, frame => seen.AddRange(frame));
        double[] delayed = InBlocks([.. samples, .. new double[stream.Delay]], stream.Process);
        Assert.Equal(bins.ToArray(), seen[..bins.Length]);
        Compare(samples.Widen(), delayed[stream.Delay..].Widen());

        var powers = Blank<double>(bins.Length);
        Stft.Power(Placed(samples), powers, options);
        var squares = spectra.SelectMany(spectrum => spectrum).Select(bin => bin * Complex.Conjugate(bin));
        Compare([.. squares], powers.ToArray().Widen(), floor: 0);
    }

    private void Analytic()
    {
        double[] samples = Signal(3000);
        int n = samples.Length;
        var result = Blank<Complex>(n);
        Hilbert.AnalyticSignal(Placed(samples), result);
        var expected = Definitions.Dft(samples.Widen())
            .Select((bin, k) => 2 * k % n == 0 ? bin : 2 * k < n ? 2 * bin : 0);
        Compare([.. expected], Definitions.Dft(result.ToArray()));
    }

    /// <summary>Between odd lengths no bin is split or joined, so the longer signal has the shorter's bins.</summary>
    private void Resample()
    {
        int n = Length(2000) | 1, m = Length(2000) | 1;
        double[] samples = Vectors.Reals(n, seed);
        var result = Blank<double>(m);
        Resampling.Resample(Placed(samples), result);
        var bins = Definitions.Dft(samples.Widen());
        var expected = Enumerable.Range(0, m / 2 + 1).Select(k => k <= n / 2 ? bins[k] * m / n : 0);
        Compare([.. expected], Definitions.Dft(result.ToArray().Widen())[..(m / 2 + 1)]);
    }

    private void WithOperand()
    {
        int n = Length(2000);
        Complex[] samples = Vectors.Random(n, seed), weights = Vectors.Random(n, seed + 1);
        var result = Blank<Complex>(n);
        Formula.Parse($"F({n}) * operand(0,{n})").Compile<double>().Apply(Placed(samples), result, weights);
        Compare(Definitions.Dft([.. samples.Zip(weights, Complex.Multiply)]), result.ToArray());
    }

    private void WithRules()
    {
        var samples = Vectors.Random(2 * Length(500), seed);
        var result = Blank<Complex>(samples.Length);
        Fft.Plan<double>(samples.Length, new() { Rules = Halving }).Forward(Placed(samples), result);
        Compare(Definitions.Dft(samples), result.ToArray());
    }

    private void OddPeriod()
    {
        double[] samples = Signal(1000);
        bool isSine = random.Next(2) == 0;
        int type = random.Next(5, 9);
        var plan = isSine
            ? Dst.Plan<double>(samples.Length, (DstType)type)
            : Dct.Plan<double>(samples.Length, (DctType)type);
        var result = Blank<double>(samples.Length);
        plan.Forward(Placed(samples), result);
        Compare(PreciseSums.Trigonometric(isSine, type, samples), result);
    }

    private void Hadamard()
    {
        double[] samples = Vectors.Reals(1 << random.Next(14), seed);
        var result = Blank<double>(samples.Length);
        WalshHadamard.Plan<double>(samples.Length).Forward(Placed(samples), result);
        Compare(PreciseSums.WalshHadamard(samples), result);
    }

    private void Lapped()
    {
        double[] frame = Vectors.Reals(2 * Length(500), seed);
        var plan = Mdct.Plan<double>(frame.Length);
        var coefficients = Blank<double>(frame.Length / 2);
        plan.Forward(Placed(frame), coefficients);
        Compare(PreciseSums.Mdct(frame), coefficients);
        var aliased = Blank<double>(frame.Length);
        plan.Inverse(coefficients, aliased);
        double[] scaled = [.. coefficients.ToArray().Select(value => value / frame.Length)];
        Compare(PreciseSums.TransposedMdct(scaled), aliased);
    }

    private void OrderFree()
    {
        var samples = Vectors.Random(Length(5000), seed);
        var plan = Fft.PlanOrderFree<double>(samples.Length);
        var result = Blank<Complex>(samples.Length);
        plan.Forward(Placed(samples), result);
        var bins = Definitions.Dft(samples);
        Compare([.. Enumerable.Range(0, bins.Length).Select(slot => bins[plan.FrequencyAt(slot)])], result.ToArray());
    }

    /// <summary>A signal of whole segments, and the scaled half spectrum of each under Hamming's window.</summary>
    private (double[] Samples, int Length, int Hop, List<Complex[]> Spectra) Segments()
    {
        int length = 1 + Length(400), hop = random.Next(1, length + 1), count = Length(20);
        double[] samples = Vectors.Reals(length + (count - 1) * hop, seed);
        double[] window = [.. Enumerable.Range(0, length).Select(i => 0.54 - 0.46 * double.CosPi(2.0 * i / length))];
        double gain = 0.54 * length;
        Complex[] Weighted(int start) =>
            [.. window.Select((weight, i) => (Complex)(weight / gain * samples[start + i]))];
        Complex[] Spectrum(int segment) => Definitions.Dft(Weighted(segment * hop))[..(length / 2 + 1)];
        return (samples, length, hop, [.. Enumerable.Range(0, count).Select(Spectrum)]);
    }

    /// <summary>A short result may be small by chance, so its error is relative to at least a typical entry.</summary>
    private void Compare(Complex[] expected, Complex[] actual, double floor = 0.1) =>
        Vectors.AssertClose(expected, actual, Tolerance, $"job {seed}", floor);

    private void Compare(Wide[] expected, Span<double> actual) =>
        Compare(Array.ConvertAll(expected, value => value.Rounded), actual.ToArray().Widen());

    private ConvolutionOptions AnyMethod() =>
        new() { Method = (ConvolutionMethod)random.Next(3), Effort = AnyEffort() };

    /// <summary>A search takes far longer than the rest, so few jobs have one.</summary>
    private Effort AnyEffort() => random.Next(10) == 0 ? Effort.Measure : Effort.Estimate;

    private int Length(int limit) => (int)Math.Pow(limit, Math.Sqrt(random.NextDouble()));

    private double[] Signal(int limit) => Vectors.Reals(Length(limit), random.Next());

    private Span<T> Blank<T>(int count)
        where T : unmanaged
    {
        var bytes = allocate(count * Marshal.SizeOf<T>());
        MemoryMarshal.Cast<byte, double>(bytes).Fill(double.NaN);
        return MemoryMarshal.Cast<byte, T>(bytes);
    }

    private ReadOnlySpan<T> Placed<T>(T[] values)
        where T : unmanaged
    {
        var span = Blank<T>(values.Length);
        values.CopyTo(span);
        return span;
    }
}
