using System.Numerics;
using Twiddle.Convolutions;
using Twiddle.Jobs;
using Twiddle.Planning;

namespace Twiddle.Signals;

/// <summary>
/// The three operands of a chirp-z transform, which calls with the same arguments share. jk = (j² + k² - (k - j)²)/2
/// turns its sum into a convolution with a chirp, between two products with one (Rabiner, Schafer and Rader 1969).
/// </summary>
internal sealed unsafe class Chirps : IKept
{
    /// <summary>
    /// Up to this many terms, the sums are done directly: that needs no plan, and a spiral loses no digits by it.
    /// </summary>
    private const int MostDirectTerms = 1 << 15;

    private static readonly ConvolutionOptions Direct =
        new() { Mode = ConvolutionMode.Valid, Method = ConvolutionMethod.Direct };

    private readonly Complex[] before, after;

    // The chirp from the lag 1 - samples on; or where there are transforms, its scaled spectrum.
    private readonly Complex[] filter;

    private Chirps(Key key)
    {
        var (samples, count, ratio, start) = key;
        var chirp = new Complex[Math.Max(samples, count)];
        for (int k = 0; k < chirp.Length; k++)
            chirp[k] = ratio.Power(HalfSquare(k));
        after = chirp[..count];
        before = new Complex[samples];
        for (int j = 0; j < samples; j++)
            before[j] = start.Power(-j) * chirp[j];

        int lags = samples + count - 1;
        filter = new Complex[IsDirect ? lags : new TileChoice<double>(parts: 2).CheapestPadded(lags)];
        for (int lag = 1 - samples; lag < count; lag++)
        {
            int place = IsDirect ? lag + samples - 1 : (int)Integers.Mod(lag, filter.Length);
            filter[place] = ratio.Growth == 0 ? Complex.Conjugate(chirp[Math.Abs(lag)]) : ratio.Power(-HalfSquare(lag));
        }
        if (!IsDirect)
            filter = SpectrumOf(filter);
    }

    public long Bytes => ((long)before.Length + after.Length + filter.Length) * sizeof(Complex);

    private bool IsDirect => (long)before.Length * after.Length <= MostDirectTerms;

    public static Chirps For(int samples, int count, Logarithm ratio, Logarithm start) =>
        Cache.Get(new Key(samples, count, ratio, start), static key => new Chirps(key));

    public static DoubleDouble HalfSquare(int k) => (DoubleDouble)(k / 2.0) * k;

    public Complex[] Transform(ReadOnlySpan<Complex> samples)
    {
        var bins = new Complex[after.Length];
        if (IsDirect)
        {
            SumDirectly(samples, bins);
            return bins;
        }
        var code = JobCode.For<double, ChirpConvolution>(new(before.Length, after.Length, filter.Length));
        fixed (Complex* input = samples, output = bins, first = before, second = filter, third = after)
            code.Run(input, output, first, second, third);
        return bins;
    }

    private static Complex[] SpectrumOf(Complex[] taps)
    {
        var spectrum = new Complex[taps.Length];
        var code = JobCode.For<double, BlockSpectrum>(new(new(isComplex: true, taps.Length), IsScaled: true) { IsOneOff = true });
        fixed (Complex* input = taps, output = spectrum)
            code.Run(input, output);
        return spectrum;
    }

    private void SumDirectly(ReadOnlySpan<Complex> samples, Span<Complex> bins)
    {
        var weighted = new Complex[samples.Length];
        for (int j = 0; j < weighted.Length; j++)
            weighted[j] = samples[j] * before[j];
        Convolution.Linear(filter, weighted, bins, Direct);
        for (int k = 0; k < bins.Length; k++)
            bins[k] *= after[k];
    }

    private readonly record struct Key(int Samples, int Count, Logarithm Ratio, Logarithm Start);

    private readonly record struct ChirpConvolution(int Samples, int Count, int Padded) : IJob
    {
        public bool TakesReals => false;

        public bool GivesReals => false;

        public bool IsOneOff => true;

        public Formula Write(JobPlanner planner) =>
            new OperandDiagonal(2, Count) * I(Count, Padded) * planner.Dft(isComplex: true, [Padded], isInverse: true)
            * new OperandDiagonal(1, Padded) * planner.Dft(isComplex: true, [Padded])
            * I(Padded, Samples) * new OperandDiagonal(0, Samples);
    }
}
