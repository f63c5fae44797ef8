using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>From a segment's samples to its scaled spectrum.</summary>
internal readonly unsafe struct SegmentTransform<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Loops over bins run on whole vectors of doubles.</summary>
    private const int BinsPerVector = Target.CacheLineBytes / sizeof(double);

    private readonly SegmentWeights<T> weights;
    private readonly Detrend detrend;
    private readonly JobCode code;

    /// <param name="weights">The window.</param>
    /// <param name="detrend">What to take off each segment.</param>
    /// <param name="isStream">Whether one thread runs it, and may not compile, lock or allocate.</param>
    /// <param name="keepsSpectra">Whether each spectrum goes after the one before, and not to the same place.</param>
    public SegmentTransform(SegmentWeights<T> weights, Detrend detrend, bool isStream = false, bool keepsSpectra = false)
    {
        (this.weights, this.detrend) = (weights, detrend);
        var upcoming = (Cut.Ahead * Cut.Parts, keepsSpectra ? 2 * Cut.Bins : 0);
        var job = new WindowedSpectrum(Cut.Length, Cut.FftLength, Cut.IsComplex) { Upcoming = upcoming };
        code = JobCode.For<T, WindowedSpectrum>(job, Cut.Search);
        if (isStream)
            code = code.ForStream();
    }

    public Segmentation Cut => weights.Cut;

    public int SegmentScalars => Cut.Length * Cut.Parts;

    /// <summary>The bins, and as many more as make whole vectors.</summary>
    public int PaddedBins => (int)Integers.RoundUp(Cut.Bins, BinsPerVector);

    /// <param name="segment">The samples.</param>
    /// <param name="detrended">Room for as many, if a trend is taken off.</param>
    /// <param name="bins">Where the spectrum goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T* segment, T* detrended, T* bins)
    {
        var next = new NextBlock(segment + SegmentScalars, bins + 2L * Cut.Bins);
        if (detrend != Detrend.None)
        {
            VectorLoop<T>.Run(
                new Detrending<T>(segment, detrended, Cut.Length, Cut.Parts, isLinear: detrend == Detrend.Linear));
            segment = detrended;
        }
        code.Run(segment, bins, weights.Start, next);
        GC.KeepAlive(weights);
    }
}
