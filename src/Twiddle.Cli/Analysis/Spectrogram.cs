using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>
/// Amplitude over time and frequency, on a grid that fits a picture however long the signal is. A cell that covers
/// several segments, bins or channels keeps the strongest, so that a click or a thin line does not vanish.
/// </summary>
internal sealed class Spectrogram
{
    public const int MostColumns = 1100, MostRows = 560;

    private readonly SegmentPowers segments;
    private readonly List<double[]> columns = [];

    // The bins that each row covers, from the lowest row up.
    private readonly (int Start, int End)[] rows;
    private long segmentsPerColumn;

    public Spectrogram(SegmentPowers segments, FrequencyAxis axis)
    {
        (this.segments, Axis) = (segments, axis);
        segmentsPerColumn = (segments.Count - 1) / MostColumns + 1 ?? 1;
        (rows, Positions) = axis.IsLogarithmic || axis.IsMel ? UnevenRows() : EvenRows();
    }

    public string Name => segments.Name;

    public Layout Layout => segments.Layout;

    public FrequencyAxis Axis { get; }

    /// <summary>The outer edges of the grid, on <see cref="Axis"/>.</summary>
    public (double From, double To) Positions { get; }

    /// <summary>The outer edges of the grid in time.</summary>
    public (double From, double To) Times =>
        (segments.TimeOf(-0.5), segments.TimeOf(columns.Count * segmentsPerColumn - 0.5));

    /// <summary>The level of each cell in dB, with the highest frequency in the first row.</summary>
    public double[,] Levels()
    {
        double[,] levels = new double[rows.Length, columns.Count];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Count; column++)
                levels[rows.Length - 1 - row, column] = Decibels.OfPower(columns[column][row]);
        }
        return levels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long segment, ReadOnlySpan<double> powers)
    {
        if (segment / segmentsPerColumn == MostColumns)
            HalveColumns();
        if (segment / segmentsPerColumn == columns.Count)
            columns.Add(new double[rows.Length]);
        double[] column = columns[(int)(segment / segmentsPerColumn)];
        var binsOf = rows;
        for (int row = 0; row < binsOf.Length; row++)
        {
            double strongest = column[row];
            for (int bin = binsOf[row].Start; bin < binsOf[row].End; bin++)
                strongest = double.MaxNative(strongest, powers[bin]);
            column[row] = strongest;
        }
    }

    private ((int, int)[], (double, double)) EvenRows()
    {
        int bins = segments.Frequencies.Length, binsPerRow = (bins + MostRows - 1) / MostRows;
        var even = new (int, int)[(bins + binsPerRow - 1) / binsPerRow];
        for (int row = 0; row < even.Length; row++)
            even[row] = (row * binsPerRow, Math.Min(bins, (row + 1) * binsPerRow));
        double bottom = Axis.PositionOf(segments.Frequencies[0] - segments.BinWidth / 2);
        return (even, (bottom, bottom + even.Length * binsPerRow * segments.BinWidth));
    }

    // A row takes the bins whose middles lie in it. Low down there is none, and it takes the bin in which its own
    // middle lies.
    private ((int, int)[], (double, double)) UnevenRows()
    {
        double[] frequencies = segments.Frequencies;
        double width = segments.BinWidth;
        int first = Array.FindIndex(frequencies, frequency => Axis.Shows(frequency - width / 2));
        if (first < 0)
            throw FrequencyAxis.NothingToShow();
        double bottom = Axis.PositionOf(frequencies[first] - width / 2);
        double top = Axis.PositionOf(frequencies[^1] + width / 2);
        double BinAt(double row) =>
            (Axis.FrequencyAt(double.Lerp(bottom, top, row / MostRows)) - frequencies[0]) / width;

        var spread = new (int, int)[MostRows];
        for (int row = 0; row < spread.Length; row++)
        {
            int start = (int)Math.Clamp(Math.Ceiling(BinAt(row)), first, frequencies.Length);
            int end = (int)Math.Clamp(Math.Ceiling(BinAt(row + 1)), first, frequencies.Length);
            int nearest = (int)Math.Clamp(Math.Round(BinAt(row + 0.5)), first, frequencies.Length - 1);
            spread[row] = start < end ? (start, end) : (nearest, nearest + 1);
        }
        return (spread, (bottom, top));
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
