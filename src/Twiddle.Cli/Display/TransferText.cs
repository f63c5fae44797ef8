namespace Twiddle.Cli;

/// <summary>What <c>transfer</c> prints for a person: the bins that are nearest to some round frequencies.</summary>
internal static class TransferText
{
    private const int MostRows = 20;

    public static void Write(Transfer transfer, FrequencyAxis axis, TextWriter output)
    {
        var source = transfer.Source;
        double[] frequencies = transfer.Frequencies;
        var (from, to) = axis.Ends(frequencies, source.Resolution);
        int Nearest(double tick) => (int)Math.Clamp(
            Math.Round((tick - axis.Center - frequencies[0]) / source.Resolution), 0, frequencies.Length - 1);
        string[] Row(int bin) =>
        [
            Readable.Frequency(axis.Center + frequencies[bin], source.Resolution),
            Readable.Fixed(transfer.Gains[bin], 2),
            Readable.Fixed(transfer.Phases[bin], 1),
            Readable.Fixed(transfer.Coherences[bin], 3),
        ];

        output.WriteLine(SourceText.Signal(source));
        output.WriteLine(SourceText.Bins(source));
        output.WriteLine();
        string[] headings =
            [$"Frequency ({Scale.FrequencyUnit(source.Layout)})", "Gain (dB)", "Phase (°)", "Coherence"];
        TextTable.Write(output, [headings, .. axis.Ticks(from, to, MostRows).Select(Nearest).Distinct().Select(Row)]);
    }
}
