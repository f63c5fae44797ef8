using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Twiddle.Cli.Tests;

public sealed class SpectrumCommandTests : IDisposable
{
    private static readonly string Chord = Repository.PathOf("samples/data/chord.wav");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheSampleShowsItsChordAndAChart()
    {
        string output = Tool.Run("spectrum", Chord).Checked();
        Assert.Contains("8000 samples at 8000 Hz", output);
        Assert.Contains("█", output);
        Assert.Matches(@"440\.00 +0\.4 +-8\.0\n +554\.37 +0\.25 +-12\.0\n +659\.26 +0\.15 +-16\.5\n", output);
    }

    [Theory]
    [InlineData("hann", 1e-4)]
    [InlineData("hamming", 1e-3)]
    [InlineData("blackman", 1e-4)]
    [InlineData("blackman-harris", 1e-4)]
    [InlineData("nuttall", 1e-4)]
    [InlineData("flat-top", 1e-4)]
    [InlineData("bartlett", 1e-4)]
    [InlineData("kaiser:8", 1e-4)]
    [InlineData("tukey:0.25", 1e-4)]
    [InlineData("rectangular", 3e-3)]
    public void ASineBetweenBinsHasItsTrueFrequencyAndAmplitudeAndNoSideLobes(string window, double tolerance)
    {
        foreach (double hertz in new[] { 1000, 1000.13, 1000.5, 1000.77 })
        {
            double[] tone = [.. Enumerable.Range(0, 4100).Select(i => Math.Sin(2 * Math.PI * hertz * i / 4100 + 1))];
            string path = Save(tone);
            var (frequency, amplitude) = Assert.Single(Peaks(path, "--rate", "4100", "--window", window));
            Assert.Equal(hertz, frequency, 10 * tolerance);
            Assert.Equal(1, amplitude, tolerance);
        }
    }

    [Theory]
    [InlineData(new double[] { 1, -1, 1, -1 }, 2)]
    [InlineData(new double[] { 1, 1, 1, 1 }, 0)]
    [InlineData(new double[] { 1 }, 0)]
    public void NyquistAndDcAreNotDoubled(double[] samples, double hertz)
    {
        foreach (string window in new[] { "hann", "rectangular" })
            Assert.Equal([(hertz, 1)], Peaks(Save(samples), "--rate", "4", "--window", window));
    }

    [Fact]
    public void AnEmptyBinIsAtTheFloorAndSilenceHasNoPeaks()
    {
        var result = Tool.Run("spectrum", Save([1, 1, 1, 1]), "--window", "none", "--db", "-o", "-");
        Assert.Equal("frequency,amplitude_db\n0,0\n0.25,-300\n0.5,-300\n", result.Checked());
        Assert.Empty(Peaks(Save(new double[100]), "--db", "--plot", folder.PathOf("a.png")));
        Assert.Contains("No peaks.", Tool.Run("spectrum", Save(new double[100])).Checked());
    }

    [Fact]
    public void AComplexSignalHasTwoSides()
    {
        static Complex Tone(double amplitude, double halfTurns, int i) =>
            Complex.FromPolarCoordinates(amplitude, halfTurns * Math.PI * i);
        Complex[] iq = [.. Enumerable.Range(0, 1000).Select(i => Tone(0.5, -0.2, i) + Tone(0.1, 0.6006, i))];
        File.WriteAllBytes(folder.PathOf("a.cf64"), MemoryMarshal.AsBytes(iq.AsSpan()));
        var peaks = Peaks(folder.PathOf("a.cf64"), "--rate", "1MHz", "-o", folder.PathOf("a.npy"));
        var rounded = peaks.Select(peak => (Math.Round(peak.Frequency), Math.Round(peak.Amplitude, 5)));
        Assert.Equal([(-100_000, 0.5), (300_300, 0.1)], rounded);
        var frequencies = Channels.Of(Inputs.ReadFile(folder.PathOf("a.npy")), 0);
        Assert.Equal(Enumerable.Range(-500, 1000).Select(k => 1000.0 * k), frequencies);
        Assert.Equal(0.1, Assert.Single(Peaks(folder.PathOf("a.cf64"), "--from", "0")).Amplitude, 1e-5);
    }

    [Fact]
    public void ALongStreamIsAveragedAndAToneInBothChannelsIsListedOnce()
    {
        static float Sample(int i) => (float)(double.SinPi(i / 2 * 2 * 440.1 / 8000) * (1 + i % 2));
        float[] frames = [.. Enumerable.Range(0, 1_200_000).Select(Sample)];
        byte[] data = MemoryMarshal.AsBytes(frames.AsSpan()).ToArray();
        var pipe = new Inputs.Pipe(Inputs.Wav(data, tag: 3, channels: 2, bits: 32, dataSize: uint.MaxValue));
        var json = JsonNode.Parse(Tool.RunWithInput(pipe, "spectrum", "-", "--json").Checked());
        Assert.Equal((600_000, 17), ((int)json["samples"], (int)json["segments"]));
        var peak = Assert.Single(json["peaks"].AsArray());
        double frequency = Math.Round((double)peak["frequency"], 4);
        double amplitude = Math.Round((double)peak["amplitude"], 4);
        Assert.Equal((440.1, 2, 2), (frequency, amplitude, (int)peak["channel"]));
        Assert.Equal(1, (double)json["channels"][0]["peaks"][0]["amplitude"], 1e-4);
    }

    [SkippableFact]
    public void TheDensityEqualsScipysWelch()
    {
        string[] options = ["--segment", "500", "--overlap", "100", "--detrend", "constant", "--density"];
        Tool.Run(["spectrum", Chord, .. options, "-o", folder.PathOf("a.csv")]).Checked();
        double[][] expected = Scipy.Evaluate(
            $"x = wavfile.read('{Chord}')[1] / 32768", ["*signal.welch(x, 8000, nperseg=500, noverlap=100)"]);
        var found = Inputs.ReadFile(folder.PathOf("a.csv"));
        Scipy.AssertClose(expected[0], Channels.Of(found, 0), 1e-15);
        Scipy.AssertClose(expected[1], Channels.Of(found, 1), 1e-13);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASpectrogramPutsABurstAtItsTimeFrequencyAndLevel(bool isPipe)
    {
        static float Burst(int i) => i is >= 60_000 and < 60_064 ? 0.1f * float.SinPi(i / 4f) : 0;
        float[] samples = [.. Enumerable.Range(0, 80_000).Select(Burst)];
        byte[] data = MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();
        byte[] wav = Inputs.Wav(data, tag: 3, bits: 32, dataSize: uint.MaxValue);
        using var signal = SignalFile.Open(new(isPipe ? new Inputs.Pipe(wav) : new MemoryStream(wav), "burst"), new());
        var options = new WelchOptions { SampleRate = 8000, SegmentLength = 32, Detrend = Detrend.None };
        var segments = new SegmentPowers(signal, options, new(0, 4000));
        var spectrogram = new Spectrogram(segments, new(Center: 0, IsLogarithmic: false));
        segments.Read(
            new(() => Stream.Null, TextWriter.Null, TextWriter.Null),
            (segment, _, powers) => spectrogram.Add(segment, powers));
        double[,] levels = spectrogram.Levels();
        var (index, level) = levels.Cast<double>().Index().MaxBy(cell => cell.Item);
        int rows = levels.GetLength(0), columns = levels.GetLength(1);
        Assert.InRange(columns, Spectrogram.MostColumns / 2, Spectrogram.MostColumns);
        Assert.Equal(-20, level, 1e-3);
        double hertz =
            double.Lerp(spectrogram.Positions.To, spectrogram.Positions.From, (index / columns + 0.5) / rows);
        Assert.Equal(1000, hertz, 1e-9);
        double seconds = double.Lerp(spectrogram.Times.From, spectrogram.Times.To, (index % columns + 0.5) / columns);
        Assert.Equal(7.504, seconds, 0.016);
    }

    [Fact]
    public void PlotsHaveLabelsAndNamesStayText()
    {
        string table = folder.PathOf("a&b.csv");
        static string Row(int i) => string.Create(CultureInfo.InvariantCulture, $"{i},{Math.Sin(i)},0");
        const string Header = "time (ms),<script>x</script> (V),=b\u001B (V)";
        File.WriteAllLines(table, [Header, .. Enumerable.Range(0, 200).Select(Row)]);
        List<string> Texts(string command)
        {
            Assert.DoesNotContain('\u001B', Tool.Run(command, table, "--plot", folder.PathOf("a.svg")).Checked());
            var elements = XDocument.Load(folder.PathOf("a.svg")).Descendants();
            var texts = elements.Where(element => element.Name.LocalName == "text");
            return [.. texts.Select(text => text.Value.Trim())];
        }
        string[] labels =
            ["Spectrum of a&b.csv", "Frequency (Hz)", "Amplitude (V)", "<script>x</script> (V)", "159.15 Hz"];
        Assert.Empty(labels.Except(Texts("spectrum")));
        Assert.Empty(((string[])["Time (ms)", "Frequency (Hz)", "Amplitude (dB re 1 V)"]).Except(Texts("spectrogram")));
        Tool.Run("spectrogram", table, "--plot", folder.PathOf("a.PNG")).Checked();
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(folder.PathOf("a.PNG"))[1..4]);
    }

    [Fact]
    public void BadInputIsExplainedAndWritesNothing()
    {
        Tool.Run("spectrum", Save([1, 2, double.NaN])).Refused("index 2", "NaN");
        Tool.Run("spectrum", Save([1e200, 1e200])).Refused("too large");
        Tool.Run("spectrum", Chord, "--window", "round").Refused("'round'", "hamming");
        Tool.Run("spectrum", Chord, "--segment", "2000000000").Refused("--segment");
        Tool.Run("spectrum", Chord, "--from", "5k").Refused("--from", "4000");
        Tool.Run("spectrum", Chord, "--plot", "a.jpg").Refused(".png or .svg");
        Tool.Run("spectrum", Chord, "--plot", folder.PathOf("a.png"), "-o", folder.PathOf("no/a.csv"))
            .Refused("folder");
        Tool.Run("spectrogram", Chord).Refused("--plot");
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void TheMedianIgnoresABurstAndTheMaximumHoldsIt()
    {
        static double Burst(int i) => i is >= 4096 and < 4608 ? 3 * double.SinPi(i / 2.0) : 0;
        string path = Save([.. Enumerable.Range(0, 20_000).Select(i => double.SinPi(i / 8.0) + Burst(i))]);
        var steady = Assert.Single(Peaks(path, "--segment", "256", "--average", "median"));
        Assert.Equal(1 / 16.0, steady.Frequency, 1e-6);
        Assert.Equal(1, steady.Amplitude, 1e-6);
        var loudest = Peaks(path, "--segment", "256", "--average", "maximum")[0];
        Assert.Equal(0.25, loudest.Frequency, 1e-6);
        Assert.Equal(3, loudest.Amplitude, 0.3);
        Assert.Contains("one segment, so", Tool.Run("spectrum", path, "--average", "median").Error);
    }

    [SkippableFact]
    public void AMedianDensityOfMoreThanMemoryHoldsEqualsScipys()
    {
        const string Signal = "x = np.random.default_rng(1).normal(size=(300_000, 2))";
        Scipy.Run($"{Signal}; np.save('x.npy', x)", folder.Root);
        string[] options = ["--segment", "256", "--overlap", "248", "--average", "median", "--density"];
        Tool.Run(["spectrum", folder.PathOf("x.npy"), .. options, "-o", folder.PathOf("p.npy")]).Checked();
        double[][] both = Scipy.Evaluate(
            Signal,
            ["signal.welch(x.T, noverlap=248, detrend=False, average='median')[1].T", "np.load('p.npy')[:, 1:]"],
            folder.Root);
        Scipy.AssertClose(both[0], both[1], 1e-12);
    }

    [Fact]
    public void ALongFileGetsAProgressBarOnlyOnAScreen()
    {
        string path = Save(new double[300_000]);
        using var error = new StringWriter();
        Program.Run(
            ["spectrum", path, "--rate", "1", "--segment", "256"],
            new(() => Stream.Null, TextWriter.Null, error) { ErrorIsScreen = true });
        Assert.Contains("%", error.ToString());
        Assert.Equal("", Tool.Run("spectrum", path, "--rate", "1", "--segment", "256").Error);
    }

    private static List<(double Frequency, double Amplitude)> Peaks(string path, params string[] options)
    {
        var json = JsonNode.Parse(Tool.Run(["spectrum", path, "--json", .. options]).Checked());
        return [.. json["peaks"].AsArray().Select(peak => ((double)peak["frequency"], (double)peak["amplitude"]))];
    }

    private string Save(double[] samples)
    {
        byte[] data = MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();
        File.WriteAllBytes(folder.PathOf("samples.npy"), Inputs.Npy("'<f8'", $"{samples.Length},", data));
        return folder.PathOf("samples.npy");
    }
}
