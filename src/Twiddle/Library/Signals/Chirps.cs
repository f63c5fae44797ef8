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
        ratio.WriteChirp(after = Uncleared(count));
        ratio.WriteChirp(before = Uncleared(samples), linear: start.Inverse);

        int lags = samples + count - 1;
        if (IsDirect)
        {
            filter = new Complex[lags];
            ratio.Inverse.WriteChirp(filter.AsSpan(0, samples));
            filter.AsSpan(0, samples).Reverse();
            ratio.Inverse.WriteChirp(filter.AsSpan(samples - 1));
        }
        else
        {
            filter = Uncleared(new TileChoice<double>(parts: 2).CheapestPadded(lags));
            WriteSpectrum(ratio.Inverse);
        }
    }

    public long Bytes => ((long)before.Length + after.Length + filter.Length) * sizeof(Complex);

    private bool IsDirect => (long)before.Length * after.Length <= MostDirectTerms;

    public static Chirps For(int samples, int count, Logarithm ratio, Logarithm start) =>
        Cache.Get(new Key(samples, count, ratio, start), static key => new Chirps(key));

    public Complex[] Transform(ReadOnlySpan<Complex> samples)
    {
        var bins = Uncleared(after.Length);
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

    private static Complex[] Uncleared(int length) => GC.AllocateUninitializedArray<Complex>(length);

    /// <summary>The lags below zero go backwards from the end, round the circle.</summary>
    private void WriteSpectrum(Logarithm chirp)
    {
        using var workspace = new Workspace((filter.Length + 1L) * sizeof(Complex));
        var taps = new Span<Complex>(workspace.Start, filter.Length + 1);
        taps[after.Length..].Clear();
        chirp.WriteChirp(taps[^before.Length..]);
        taps[^before.Length..].Reverse();
        chirp.WriteChirp(taps[..after.Length]);
        var spectrum = new BlockSpectrum(new(isComplex: true, filter.Length), IsScaled: true) { IsOneOff = true };
        fixed (Complex* output = filter)
            JobCode.For<double, BlockSpectrum>(spectrum).Run(workspace.Start, output);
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
