using static Twiddle.Cli.Tests.Synthetic;

namespace Twiddle.Cli.Tests;

public sealed class TransferTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly double[] noise = new Synthetic(seed: 3).White(16_385);

    public void Dispose() => folder.Dispose();

    private double[] Input => noise[1..];

    private double[] HalvedAndDelayed => Array.ConvertAll(noise[..^1], sample => sample / 2);

    [SkippableTheory]
    [InlineData("r.normal(size=300_000)")]
    [InlineData("r.normal(size=150_000) + 1j * r.normal(size=150_000)")]
    public void MoreThanOneBatchGivesScipysNumbers(string input)
    {
        string signals = $"r = np.random.default_rng(1); x = {input}; " +
            "y = signal.lfilter([0.2, 0.3], [1, -0.7], x) + r.normal(size=len(x))";
        Scipy.Run($"{signals}; np.save('x.npy', x); np.save('y.npy', y)", folder.Root);
        string[] files = [folder.PathOf("x.npy"), folder.PathOf("y.npy"), "-o", folder.PathOf("h.npy")];
        Tool.Run(["transfer", .. files, "--segment", "500", "--overlap", "123", "--detrend", "constant"]).Checked();
        double[][] both = Scipy.Evaluate(
            $"""
            {signals}
            cut = dict(nperseg=500, noverlap=123, return_onesided=np.isrealobj(x))
            f, cross = signal.csd(x, y, **cut)
            xx, yy = signal.welch(x, **cut)[1], signal.welch(y, **cut)[1]
            table = np.c_[f, 20 * np.log10(abs(cross) / xx), np.degrees(np.angle(cross)), abs(cross) ** 2 / xx / yy]
            """,
            ["table[np.argsort(f)]", "np.load('h.npy')"],
            folder.Root);
        Scipy.AssertClose(both[0], both[1], 1e-10);
    }

    [Fact]
    public void ADelayLagsAndTheSameComesFromChannelsFilesAndColumns()
    {
        string pair = Save("pair", Input, HalvedAndDelayed), turned = Save("turned", HalvedAndDelayed, Input, Input);
        string table = Table(pair);
        Assert.StartsWith("frequency,gain_db,phase_degrees,coherence\n", table);
        Assert.Matches(@"\n2000,-6\.0\d+,-(89\.[89]|90\.[01])\d+,0\.999", table);
        Assert.Equal(table, Table(Save("in", Input), Save("out", [.. HalvedAndDelayed, 1, 2])));
        Assert.Equal(table, Table(turned, "--column", "3", "--second-column", "1"));
    }

    [Fact]
    public void BothFilesAreCutToTheStretch()
    {
        double[] output = [.. new double[8000], .. HalvedAndDelayed[8000..]];
        Assert.Contains("\n2000,-6.0", Table(Save("in", Input), Save("out", output), "--start", "1"));
    }

    [Fact]
    public void ThePlotAndTheTextShowAllThree()
    {
        string pair = Save("pair", Input, HalvedAndDelayed);
        var texts = SvgTexts.Of(folder, "transfer", pair, "--rate", "8000", "--log-frequency");
        string[] labels = ["Gain (dB re the input)", "Phase (°)", "Coherence", "Frequency (Hz)"];
        Assert.Empty(labels.Except(texts.Select(text => text.Value.Trim())));
        string text = Tool.Run("transfer", pair, "--rate", "8k").Checked();
        Assert.Matches(@"2000\.00 +-6\.0\d +-(89\.9|90\.\d) +1\.000", text);
    }

    [Fact]
    public void WhatIsLeftOutIsNotedAndWhatCannotWorkIsRefused()
    {
        string input = Save("in", Input), brief = Save("brief", Input[..1000]);
        Assert.Contains("in.npy is the longer, so only its first 1000", Tool.Run("transfer", input, brief).Error);
        Assert.Contains("in.npy is the longer, so only its first 1000", Tool.Run("transfer", brief, input).Error);
        Assert.Contains("coherence is 1", Tool.Run("transfer", brief, brief, "--segment", "1000").Error);
        Assert.Contains(",-300,0,0\n", Table(brief, Save("silent", new double[1000])));
        Tool.Run("transfer", input).Refused("needs two");
        Tool.Run("transfer", folder.PathOf("silent.npy"), brief).Refused("silent");
        Tool.Run("transfer", Case("harmonics.wav"), Repository.PathOf("samples/data/chord.wav")).Refused("one rate");
        Tool.Run("transfer", "-", "-").Refused("only once");
    }

    private static string Table(params string[] arguments) =>
        Tool.Run(["transfer", .. arguments, "--rate", "8000", "-o", "-"]).Checked();

    private string Save(string name, params double[][] channels)
    {
        File.WriteAllBytes(folder.PathOf($"{name}.npy"), Npy(channels));
        return folder.PathOf($"{name}.npy");
    }
}
