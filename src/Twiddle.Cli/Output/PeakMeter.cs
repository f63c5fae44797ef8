using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>Watches audio on its way to a file for samples that a player would clip.</summary>
internal sealed class PeakMeter<T> where T : unmanaged, INumberBase<T>
{
    // Rounding in a transform can lift a sample at full scale this far.
    private const double FullScale = 1 + 1e-6;
    private double peak;
    private long loudSamples;

    /// <summary>Null if no sample was too loud.</summary>
    public string? Warning => loudSamples == 0
        ? null
        : $"the peak is {peak:G4} ({20 * Math.Log10(peak):+0.0} dB re 1 FS), " +
            $"and {loudSamples:N0} samples are beyond ±1. " +
            "The file holds them exactly, but a player will clip them.";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<T> samples)
    {
        if (!Vector<T>.IsSupported)
        {
            AddEach(samples);
            return;
        }
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(samples);
        Vector<T> limit = new(T.CreateTruncating(FullScale)), peaks = Vector<T>.Zero;
        long loud = 0;
        foreach (var vector in vectors)
        {
            var sizes = Vector.Abs(vector);
            loud += Vector.CountWhereAllBitsSet(Vector.GreaterThan(sizes, limit));
            peaks = Vector.MaxNative(sizes, peaks);
        }
        loudSamples += loud;
        for (int lane = 0; lane < Vector<T>.Count; lane++)
            peak = double.MaxNative(double.CreateTruncating(peaks[lane]), peak);
        AddEach(samples[(vectors.Length * Vector<T>.Count)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEach(ReadOnlySpan<T> samples)
    {
        foreach (var sample in samples)
        {
            double size = Math.Abs(double.CreateTruncating(sample));
            loudSamples += size > FullScale ? 1 : 0;
            peak = double.MaxNative(size, peak);
        }
    }
}
