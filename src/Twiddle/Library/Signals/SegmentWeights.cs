using System.Numerics;
using Twiddle.Code;
using Twiddle.Planning;

namespace Twiddle.Signals;

/// <summary>
/// A window as the operand of a segment's formula, with every scale in it. Calls with equal options share one.
/// </summary>
internal sealed unsafe class SegmentWeights<T> : IKept
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AlignedMemory memory;

    /// <summary>For the forward transform.</summary>
    public SegmentWeights(Segmentation cut)
        : this(cut, i => cut.Weights[i] / cut.Gain)
    {
    }

    private SegmentWeights(Segmentation cut, Func<int, double> weight)
    {
        Cut = cut;
        memory = new((long)cut.Length * cut.Parts * sizeof(T));
        for (int i = 0; i < cut.Length; i++)
            new Span<T>(Start + (long)i * cut.Parts, cut.Parts).Fill(T.CreateTruncating(weight(i)));
    }

    public Segmentation Cut { get; }

    /// <summary>
    /// For the inverse: at each place in a hop, the sum of the squared weights of all the segments that overlap there.
    /// </summary>
    public double[] Cover { get; private init; } = [];

    /// <summary>The weights. They last as long as this object does.</summary>
    public T* Start => (T*)memory.Start;

    public long Bytes => memory.Bytes + (Cut.Length + (long)Cover.Length) * sizeof(double);

    public static SegmentWeights<T> Forward(SegmentOptions options, SpectrumScaling scaling, bool isComplex) =>
        Cache.Get(
            new Key(options, scaling, isComplex, IsInverse: false),
            static key => new SegmentWeights<T>(new(key.Options, key.Scaling, key.IsComplex)));

    /// <summary>For weighted overlap-add, which gives the least-squares signal of Griffin and Lim (1984).</summary>
    public static SegmentWeights<T> Inverse(StftOptions options, bool isComplex) => Cache.Get(
        new Key(options, options.Scaling, isComplex, IsInverse: true),
        static key => TryInverse(new(key.Options, key.Scaling, key.IsComplex))
            ?? throw new ArgumentException(NoInverse(key.Options), nameof(options)));

    /// <summary>Null if the windows leave some samples with no weight.</summary>
    public static SegmentWeights<T>? TryInverse(Segmentation cut)
    {
        double[] cover = new double[cut.Hop];
        for (int i = 0; i < cut.Length; i++)
            cover[i % cut.Hop] += cut.Weights[i] * cut.Weights[i];
        if (cover.Min() <= SegmentInverse<T>.LeastCover)
            return null;
        return new(cut, i => cut.Weights[i] * cut.Gain / (cut.FftLength * cover[i % cut.Hop])) { Cover = cover };
    }

    public static string NoInverse(SegmentOptions options) =>
        $"With this overlap the window {options.Window} is zero at some samples, so there is no inverse.";

    private readonly record struct Key(SegmentOptions Options, SpectrumScaling Scaling, bool IsComplex, bool IsInverse);
}
