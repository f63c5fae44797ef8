using System.Runtime.InteropServices;
using System.Xml.Linq;
using SkiaSharp;

namespace Twiddle.Cli.Tests;

public sealed class PictureTests : IDisposable
{
    private static readonly string Chord = Repository.PathOf("samples/data/chord.wav");
    private static readonly string Radio =
        Repository.PathOf("tests/Twiddle.Cli.Tests/Recordings/Cases/sigmf-ci16.sigmf-meta");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBrightRowOfASpectrogramIsCentredOnItsTone(bool isLogarithmic)
    {
        string tone = Save([.. Enumerable.Range(0, 4000).Select(i => 0.5f * float.SinPi(i / 4f))], channels: 1);
        string[] axis = isLogarithmic ? ["--log-frequency"] : [];
        string[] options = ["--segment", "32", "--range", "20", "--plot", folder.PathOf("a.png"), .. axis];
        Tool.Run(["spectrogram", tone, .. options]).Checked();

        // Down one column of pixels, the map runs from its first dark pixel to its last.
        using var picture = SKBitmap.Decode(folder.PathOf("a.png"));
        var column = Enumerable.Range(0, picture.Height).Select(y => picture.GetPixel(picture.Width / 5, y)).ToList();
        int top = column.FindIndex(pixel => pixel.Red < 20), bottom = top;
        while (column[bottom + 1] != SKColors.White)
            bottom++;
        bool IsBright(SKColor pixel) => pixel is { Red: > 240, Green: > 240, Blue: < 220 };
        double HertzAt(double y)
        {
            double share = (bottom - y) / (bottom - top);
            return isLogarithmic ? 125 * Math.Pow(33, share) : 4250 * share - 125;
        }
        Assert.Equal(1125, HertzAt(column.FindIndex(top, IsBright)), 20.0);
        Assert.Equal(875, HertzAt(column.FindLastIndex(bottom, IsBright) + 1), 20.0);
    }

    [SkippableFact]
    public void TheNumbersOfASpectrogramAreScipys()
    {
        var random = new Random(5);
        string path = Save([.. Enumerable.Range(0, 40_000).Select(_ => random.NextSingle() - 0.5f)], channels: 2);
        double[][] expected = Scipy.Evaluate($"""
            x = wavfile.read('{path}')[1].T.astype(float)
            f, t, s = signal.spectrogram(x, 8000, 'hann', 64, 16, detrend=False, scaling='spectrum', mode='magnitude')
            s[:, 1:-1] *= 2
            """, ["np.repeat(t, len(f))", "np.tile(f, len(t))", "20 * np.log10(s[0].T)", "20 * np.log10(s[1].T)"]);
        foreach (string name in new[] { "a.npy", "a.csv" })
        {
            Tool.Run("spectrogram", path, "--segment", "64", "--overlap", "16", "-o", folder.PathOf(name)).Checked();
            var found = Inputs.Read(File.ReadAllBytes(folder.PathOf(name)), new() { Time = "none" });
            for (int column = 0; column < expected.Length; column++)
                Scipy.AssertClose(expected[column], Channels.Of(found, column), 1e-10);
        }
        Assert.StartsWith("time,frequency,channel 1 amplitude_db,", File.ReadAllText(folder.PathOf("a.csv")));
    }

    [Theory]
    [InlineData("spectrum")]
    [InlineData("spectrogram")]
    public void ALogarithmicAxisHasEqualDecades(string command)
    {
        var texts = Texts(command, Chord, "--log-frequency", "--segment", "4000");
        double PlaceOf(string label)
        {
            var labelled = texts.First(text => text.Value.Trim() == label);
            string[] numbers = labelled.Attribute("transform").Value.TrimEnd(')').Split('(', ' ');
            return double.Parse(numbers[command == "spectrum" ? ^2 : ^1], provider: null);
        }
        Assert.Equal(PlaceOf("100") - PlaceOf("10"), PlaceOf("1000") - PlaceOf("100"), 1.0);
        Assert.InRange(Math.Abs(PlaceOf("100") - PlaceOf("10")), 100, 500);
        string picture = folder.PathOf("b.svg");
        Tool.Run(command, Chord, "--log-frequency", "--to", "0", "--plot", picture).Refused("above 0 Hz");
    }

    [Fact]
    public void AMelAxisIsEvenUpToAKilohertzAndThenHasEqualOctaves()
    {
        var texts = Texts("spectrogram", Chord, "--mel", "--to", "3500");
        double PlaceOf(string label) => double.Parse(
            texts.Last(text => text.Value.Trim() == label).Attribute("transform").Value.Split(' ')[^1].TrimEnd(')'),
            provider: null);
        double octaveOver500Hertz = 27 * Math.Log(2, 6.4) / 7.5;
        double measured = (PlaceOf("2000") - PlaceOf("1000")) / (PlaceOf("1000") - PlaceOf("500"));
        Assert.Equal(octaveOver500Hertz, measured, 0.02);
        Tool.Run("spectrogram", Chord, "--mel", "--log-frequency", "--plot", folder.PathOf("b.svg")).Refused("one of");
    }

    [Fact]
    public void AKnownCentreGivesTrueFrequencies()
    {
        var tones = Tones.OfFile(Radio);
        Assert.Equal(433.92e6, (double)tones.Json["centerFrequency"]);
        Assert.Equal(-7000, tones.Peaks[0].Frequency, 0.1);
        Assert.Equal(3000, Tones.OfFile(Radio, "--from 433.921M").Peaks[0].Frequency, 0.1);
        Assert.Null(Tones.OfFile(Chord).Json["centerFrequency"]);
        Assert.Contains("433913000.0", Tool.Run("spectrum", Radio).Checked());
        Assert.Contains("433.913 MHz", Texts("spectrum", Radio).Select(text => text.Value.Trim()));
        var labels = Texts("spectrogram", Radio).Select(text => text.Value.Trim());
        Assert.Empty(((string[])["433.92", "Frequency (MHz)"]).Except(labels));
    }

    private List<XElement> Texts(params string[] arguments) => SvgTexts.Of(folder, arguments);

    private string Save(float[] samples, int channels)
    {
        byte[] data = MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();
        File.WriteAllBytes(folder.PathOf("a.wav"), Inputs.Wav(data, tag: 3, channels, bits: 32));
        return folder.PathOf("a.wav");
    }
}
