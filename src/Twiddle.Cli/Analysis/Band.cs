namespace Twiddle.Cli;

/// <summary>The frequencies that the user wants to see.</summary>
internal readonly record struct Band(double From, double To)
{
    public bool Contains(double frequency) => frequency >= From && frequency <= To;

    /// <summary>The frequency of every bin, in the order of the transform.</summary>
    public static double[] AllFrequencies(WelchOptions options, bool isComplex) => isComplex
        ? Fft.Frequencies(options.SegmentLength, options.SampleRate)
        : Fft.RealFrequencies(options.SegmentLength, options.SampleRate);

    /// <summary>The bins inside the band, lowest frequency first.</summary>
    public int[] Bins(double[] frequencies)
    {
        int lowest = frequencies[^1] < 0 ? (frequencies.Length + 1) / 2 : 0;
        List<int> bins = [];
        for (int i = 0; i < frequencies.Length; i++)
        {
            if (Contains(frequencies[(lowest + i) % frequencies.Length]))
                bins.Add((lowest + i) % frequencies.Length);
        }
        return bins.Count > 0 ? [.. bins] : throw new InputException(
            $"No bin lies between --from and --to. The {frequencies.Length} bins run " +
            $"from {frequencies.Min():G6} to {frequencies.Max():G6}.");
    }
}
