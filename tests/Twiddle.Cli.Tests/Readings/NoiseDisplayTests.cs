using System.Xml.Linq;
using SkiaSharp;
using static Twiddle.Cli.Tests.Synthetic;

namespace Twiddle.Cli.Tests;

public sealed class NoiseDisplayTests : IDisposable
{
    private static readonly string White = Case("white-noise.wav");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--segment 1024")]
    [InlineData("--segment 1024 --average median --window flat-top")]
    public void WhiteNoiseHasItsDensityAndNoPeak(string options)
    {
        var tones = Tones.OfFile(White, options);
        Assert.Empty(tones.Peaks);
        Assert.Equal(-79.0, (double)tones.Json["channels"][0]["noiseDensity"], 0.2);
    }

    [Fact]
    public void ADensityIsPrintedAndChartedAtItsLevel()
    {
        string[] lines = Tool.Run("spectrum", White, "--density", "--db").Checked().Split('\n');
        Assert.Contains("Noise density: -79.0 dB re 1 FS²/Hz", lines);
        string[] rows = Array.FindAll(lines, line => line.Contains('│') || line.Contains('┤'));
        double top = Number(rows[0].Split('┤')[0]);
        double bottom = Number(lines.Single(line => line.Contains('└')).Split('└')[0]);
        double eighths = rows.Sum(row => row.Sum(block => "▁▂▃▄▅▆▇█".IndexOf(block) + 1));
        double share = eighths / 8 / rows.Length / rows[^1].Count(block => block == '█');
        Assert.Equal(-79.0, double.Lerp(bottom, top, share), 0.3);
    }

    [Fact]
    public void TonesDoNotLiftTheDensityAndColourIsTold()
    {
        Assert.Contains("Noise density: -159.", Tool.Run("spectrum", Case("harmonics.wav"), "--density").Checked());
        string coloured = Tool.Run("spectrum", Case("tone-over-coloured-noise.wav"), "--density").Checked();
        Assert.Matches(@"at the median, from -2\d\d\.\d dB near 7750 Hz to -4\d\.\d dB near 250 Hz", coloured);
    }

    [Fact]
    public void APlottedDensityLiesAtItsLevel()
    {
        var texts = Texts("spectrum", White, "--density", "--db");
        Assert.Contains("Power density (dB re 1 FS²/Hz)", texts.Select(text => text.Value.Trim()));
        Tool.Run("spectrum", White, "--density", "--db", "--plot", folder.PathOf("a.png")).Checked();
        using var picture = SKBitmap.Decode(folder.PathOf("a.png"));
        double line = picture.Pixels.Index().Where(pixel => pixel.Item.Blue > pixel.Item.Red + 60)
            .Average(pixel => pixel.Index / picture.Width);

        double HeightOf(string label) => Number(texts.First(text => text.Value.Trim() == label)
            .Attribute("transform").Value.TrimEnd(')').Split(' ')[^1]);
        Assert.Equal(-79.0, -80 + 10 * (line - HeightOf("-80")) / (HeightOf("-70") - HeightOf("-80")), 1.0);
    }

    [Theory]
    [InlineData("spectrum", "--db")]
    [InlineData("spectrogram", "--log-frequency")]
    public void APlotTakesInTheFloorAndNamesItsReference(string command, string option)
    {
        string[] texts = [.. Texts(command, Case("harmonics.wav"), option).Select(text => text.Value.Trim())];
        Assert.Contains("Amplitude (dB re 1 FS)", texts);
        Assert.Contains(command == "spectrum" ? "-160" : "-140", texts);
    }

    [Fact]
    public void ASpectrogramThatMergesChannelsSaysSo()
    {
        File.WriteAllBytes(folder.PathOf("two.npy"), Npy(Sines(512, (50, 1)), Sines(512, (90, 1))));
        string[] command = ["spectrogram", folder.PathOf("two.npy"), "--rate", "512"];
        Assert.Contains(Texts(command), text => text.Value.Contains("the strongest of 2 channels"));
        Assert.Contains("merges them", Tool.Run([.. command, "--plot", folder.PathOf("a.svg")]).Error);
        Assert.Equal("", Tool.Run([.. command, "-o", folder.PathOf("a.csv")]).Error);
    }

    [Fact]
    public void TheTimesOfAStretchAreThoseOfItsFile()
    {
        string table = Run(Npy(Sines(512, (50, 1))), "spectrogram - --rate 64 --start 5 --segment 64 -o -").Checked();
        Assert.StartsWith("time,frequency,amplitude_db\n5.5,0,", table);
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private List<XElement> Texts(params string[] arguments) => SvgTexts.Of(folder, arguments);
}
