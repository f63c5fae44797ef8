namespace Twiddle.Cli;

/// <summary>
/// The squared magnitudes of one channel's bins, and how they came about. Any whole number is a bin: a spectrum is
/// periodic, and that of a real signal is its own mirror image.
/// </summary>
internal sealed class BinPowers
{
    public BinPowers(double[] power, WelchOptions options, bool isComplex, long segments, WindowResponse response)
    {
        (Options, IsComplex, Segments, Response) = (options, isComplex, segments, response);
        Values = new double[power.Length];
        for (int bin = 0; bin < power.Length; bin++)
            Values[bin] = power[bin] / Sides(bin);
    }

    public double[] Values { get; }

    public WelchOptions Options { get; }

    public bool IsComplex { get; }

    public long Segments { get; }

    public WindowResponse Response { get; }

    /// <summary>That of a segment.</summary>
    public int Length => Options.SegmentLength;

    public double this[int bin] => Values[IndexOf(bin)];

    public int IndexOf(int bin)
    {
        if ((uint)bin < Values.Length)
            return bin;
        bin = (bin % Length + Length) % Length;
        return bin < Values.Length ? bin : Length - bin;
    }

    /// <summary>The same bin, with those of negative frequencies below zero.</summary>
    public int Signed(int bin) => IsComplex && 2 * bin >= Length ? bin - Length : bin;

    public int Sides(int bin) => TimeSeries.Sides(bin, Length, IsComplex);

    public bool IsMaximum(int bin) => this[bin] > 0 && this[bin] >= this[bin + 1]
        && (this[bin] > this[bin - 1] || (bin == 0 && this[bin] == this[-1]));
}
