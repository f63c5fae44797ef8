using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>From a segment's samples to its scaled spectrum.</summary>
internal readonly unsafe struct SegmentTransform<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentWeights<T> weights;
    private readonly Detrend detrend;

    /// <param name="weights">The window.</param>
    /// <param name="detrend">What to take off each segment.</param>
    /// <param name="form">What to store of each bin.</param>
    /// <param name="isStream">Whether one thread runs it, and may not compile, lock or allocate.</param>
    /// <param name="keepsSpectra">Whether each spectrum goes after the one before, and not to the same place.</param>
    public SegmentTransform(
        SegmentWeights<T> weights,
        Detrend detrend = Detrend.None,
        BinForm form = BinForm.Complex,
        bool isStream = false,
        bool keepsSpectra = false)
    {
        (this.weights, this.detrend) = (weights, detrend);
        SpectrumScalars = form == BinForm.Complex ? 2 * Cut.Bins : Cut.Bins;
        var upcoming = (Cut.Ahead * Cut.Parts, keepsSpectra ? SpectrumScalars : 0);
        var job = new WindowedSpectrum(Cut.Length, Cut.FftLength, Cut.IsComplex, form) { Upcoming = upcoming };
        Code = JobCode.For<T, WindowedSpectrum>(job, Cut.Search);
        if (isStream)
            Code = Code.ForStream();
    }

    public JobCode Code { get; }

    public Segmentation Cut => weights.Cut;

    public int SegmentScalars => Cut.Length * Cut.Parts;

    public int SpectrumScalars { get; }

    /// <param name="segment">The samples.</param>
    /// <param name="detrended">Room for as many, if a trend is taken off.</param>
    /// <param name="bins">Where the spectrum goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T* segment, T* detrended, T* bins)
    {
        var next = new NextBlock(segment + SegmentScalars, bins + SpectrumScalars);
        if (detrend != Detrend.None)
        {
            new Detrending<T>(segment, detrended, Cut.Length, Cut.Parts, isLinear: detrend == Detrend.Linear).Run();
            segment = detrended;
        }
        Code.Run(segment, bins, weights.Start, next);
        GC.KeepAlive(weights);
    }
}
