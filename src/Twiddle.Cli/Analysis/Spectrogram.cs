using System.Runtime.CompilerServices;
using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// Amplitude over time and frequency, on a grid that fits a picture however long the signal is. A cell that covers several
/// segments, bins or channels keeps the strongest, so that a click or a thin line does not vanish.
/// </summary>
internal sealed class Spectrogram
{
    public const int MostColumns = 1100, MostRows = 560;

    private readonly List<double[]> columns = [];
    private readonly int[] bins, rowOfBin;
    private readonly double[] weightOfBin;
    private readonly int rows;
    private long segmentsPerColumn = 1;

    public Spectrogram(Signal signal, WelchOptions options, Band band, Terminal terminal)
    {
        (Name, Layout) = (signal.Name, signal.Layout);
        var cut = new Segmentation(options, SpectrumScaling.Spectrum, Layout.IsComplex);
        double[] frequencies = cut.Frequencies();
        bins = band.Bins(frequencies);
        int binsPerRow = (bins.Length + MostRows - 1) / MostRows;
        rows = (bins.Length + binsPerRow - 1) / binsPerRow;
        rowOfBin = [.. Enumerable.Range(0, bins.Length).Select(index => index / binsPerRow)];
        weightOfBin = Array.ConvertAll(bins, bin => Math.Pow(TimeSeries.Sides(bin, cut.Length, cut.IsComplex), 2));
        if (signal.Frames is { } frames)
            segmentsPerColumn = (frames - cut.Length) / cut.Hop / MostColumns + 1;

        long[] segments = new long[Layout.Channels];
        var spectra = Enumerable.Range(0, Layout.Channels)
            .Select(channel => new SegmentSpectra<double>(cut, options.Detrend, spectrum => Add(spectrum, segments[channel]++))).ToArray();
        TimeSeries.Read(signal, terminal, (channel, samples) => spectra[channel].Add(samples));
        if (columns.Exists(column => !double.IsFinite(column.Max())))
            throw signal.Source.Fault("its samples are too large: their squares overflow a double.");

        double binWidth = cut.SampleRate / cut.Length, bottom = frequencies[bins[0]] - binWidth / 2, start = (cut.Length - cut.Hop) / 2.0;
        Frequencies = (bottom, bottom + rows * binsPerRow * binWidth);
        Times = (start / cut.SampleRate, (start + columns.Count * segmentsPerColumn * cut.Hop) / cut.SampleRate);
    }

    public string Name { get; }

    public Layout Layout { get; }

    /// <summary>The outer edges of the grid.</summary>
    public (double From, double To) Frequencies { get; }

    /// <inheritdoc cref="Frequencies"/>
    public (double From, double To) Times { get; }

    /// <summary>The level of each cell in dB, with the highest frequency in the first row.</summary>
    public double[,] Levels()
    {
        double[,] levels = new double[rows, columns.Count];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns.Count; column++)
                levels[rows - 1 - row, column] = Decibels.OfPower(columns[column][row]);
        }
        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<double> spectrum, long segment)
    {
        if (segment / segmentsPerColumn == MostColumns)
            HalveColumns();
        if (segment / segmentsPerColumn == columns.Count)
            columns.Add(new double[rows]);
        double[] column = columns[(int)(segment / segmentsPerColumn)], weights = weightOfBin;
        int[] shown = bins, rowOf = rowOfBin;
        for (int i = 0; i < shown.Length; i++)
        {
            double real = spectrum[2 * shown[i]], imaginary = spectrum[2 * shown[i] + 1];
            column[rowOf[i]] = double.MaxNative(column[rowOf[i]], weights[i] * (real * real + imaginary * imaginary));
        }
    }

    // The length of a stream shows only at its end.
    private void HalveColumns()
    {
        for (int i = 0; i < MostColumns / 2; i++)
            columns[i] = [.. columns[2 * i].Zip(columns[2 * i + 1], Math.Max)];
        columns.RemoveRange(MostColumns / 2, MostColumns / 2);
        segmentsPerColumn *= 2;
    }
}
