using System.Numerics;

namespace Twiddle.Export;

/// <summary>The circular convolution of real values with taps that are known when the code is written.</summary>
internal static class FixedFilter
{
    /// <summary>
    /// irdft(n) · response(n) · rdft(n) / n, by the convolution theorem; or the program that split nesting makes.
    /// </summary>
    public static ExportedTransform Convolution(int[] shape, EmitOptions options)
    {
        bool isPlain = options is { Transform: EmitTransform.Dft, Axes: null, IsInverse: false };
        if (shape is not [var n] || !isPlain || options.Normalization != Normalization.Backward)
            throw new ArgumentException("A convolution has one length, and no inverse, norm, axes or other transform.");
        var filter = options.Filter!;
        if (filter.Count < 1 || filter.Count > n)
            throw new ArgumentException(
                $"The filter has {filter.Count} taps, but a length of {n} takes from 1 to {n}.");
        if (!filter.All(double.IsFinite))
            throw new ArgumentException("Every tap of the filter must be a finite number.");

        double[] taps = [.. filter, .. new double[n - filter.Count]];
        string title = $"The circular convolution of {n} real points with a fixed filter h of {filter.Count} "
            + $"tap{(filter.Count == 1 ? "" : "s")}: out[k] is the sum of h[j] in[(k - j) mod {n}]";
        ExportedTransform transform = options.Algorithm == "split-nesting"
            ? new(title, $"Convolve{n}", Algorithms.CircularConvolution(taps))
            : new(title, $"Convolve{n}", new InverseRealDft(n) * new Response(taps) * new RealDft(n))
            {
                IsOpen = true,
                Gain = Scalar.Ratio(1, n),
            };
        return transform with { TakesReals = true, GivesReals = true };
    }

    /// <summary>
    /// The bins of the taps' DFT. They are computed in double, so they have no exact form and no text.
    /// </summary>
    private sealed class Response : Diagonal
    {
        private readonly Complex[] bins;

        public Response(double[] taps)
            : base(taps.Length / 2 + 1)
        {
            bins = Fft.ForwardReal(taps);
            Require(Array.TrueForAll(bins, Complex.IsFinite), "The filter's taps are too large for a double.");
        }

        internal override string Symbol => "response";

        internal override long[] Arguments => [Rows];

        public override Complex ValueAt(int index) => bins[index];

        public override (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) =>
            (bins[index].Real, bins[index].Imaginary);

        public override Scalar EntryAt(int index) =>
            throw new ArgumentException(
                "A filter's response is not exact, so a rule that needs its entries cannot be used.");

        private protected override bool HasSameEntries(Formula other) => ReferenceEquals(this, other);
    }
}
