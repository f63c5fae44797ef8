using System.Globalization;
using System.Text;
using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

/// <summary>Tables that are wrapped or on their side, and what a table states about itself.</summary>
[Trait("Speed", "Quick")]
public sealed class LayoutTests
{
    private static readonly ReadSettings Series = new() { IsTimeSeries = true };

    private static string Sample(int index, double cycles = 0.0125, string format = "0.0000E+00") =>
        double.SinPi(2 * cycles * index + 0.3).ToString(format, CultureInfo.InvariantCulture);

    private static string Wrapped(int count, int width, double cycles = 0.0125, int field = 13) => string.Join('\n',
        Enumerable.Range(0, count).Select(i => Sample(i, cycles).PadLeft(field)).Chunk(width)
            .Select(cells => string.Concat(cells)));

    private static string Row(Func<int, object> cell, int count = 400) =>
        string.Join(',', Enumerable.Range(0, count).Select(i => FormattableString.Invariant($"{cell(i)}"))) + "\n";

    [Theory]
    [InlineData("NPTS= 800, DT= .0050 SEC", 800, 5, 0.31, 13)]
    [InlineData("NPTS= 803, DT= .0050 SEC", 803, 5, 0.0125, 13)]
    [InlineData("  801  0.0050  NPTS, DT", 801, 8, 0.31, 13)]
    [InlineData("800 POINTS OF ACCEL DATA EQUALLY SPACED AT .005 SEC.", 800, 8, 0.0125, 11)]
    [InlineData("SERIES X, 805 samples, 200 sps, FLOAT", 805, 6, 0.31, 13)]
    [InlineData("Sampling Freq(Hz) 200Hz\nMemo.", 803, 8, 0.0125, 13)]
    [InlineData("# fs = 200\n# length 800", 800, 4, 0.0125, 13)]
    public void AWrappedSignalIsReadWhole(string preamble, int count, int width, double cycles, int field)
    {
        var tones = Tones.OfText($"{preamble}\n{Wrapped(count, width, cycles, field)}\n").Has(200 * cycles, 1);
        Assert.Equal(count, tones.Samples);
        Assert.Contains("--layout columns", tones.Notes);
    }

    [Fact]
    public void AShortLastLineFromAPipeNeedsNoLineEnd() =>
        Assert.Equal([803], Read(Encoding.UTF8.GetBytes($"NPTS=803\n{Wrapped(803, 5)}"), isPipe: true).Shape);

    [Fact]
    public void WhereTwoLayoutsRemainTheOptionsAreNamedAndSettleIt()
    {
        string text = Wrapped(800, 5) + "\n";
        AssertRefused(() => ReadText(text, Series), "--layout wrapped", "--layout columns");
        Assert.Equal([800], ReadText(text, Series with { Layout = TableLayout.Wrapped }).Shape);
        Assert.Equal([160, 5], ReadText(text, Series with { Layout = TableLayout.Columns }).Shape);
        Assert.Equal([5, 160], ReadText(text, Series with { Layout = TableLayout.Rows, Time = "none" }).Shape);
        Assert.Equal([160, 5], ReadText("Points: 160\n" + text, Series).Shape);
        Assert.Equal([160, 5], ReadText("a b c d e\n" + text, Series).Shape);

        string named = Row(i => $"s{i}") + Row(i => Sample(i)) + Row(i => Sample(i, 0.1));
        AssertRefused(() => ReadText(named, Series), "--layout rows", "--layout columns");
    }

    [Fact]
    public void RowsOfGrowingAmplitudeAreNotTimesAndANearlySquareTableIsOpen()
    {
        string Rows(int count) => string.Concat(Enumerable.Range(1, count).Select(k => Row(i => k * Math.Cos(i), 100)));
        Assert.Equal([100, 12], ReadText(Rows(12), Series).Shape);
        AssertRefused(() => ReadText(Rows(60), Series), "--layout rows", "--layout columns");
    }

    [Fact]
    public void ChannelsAlongRowsKeepTheirNamesTimesAndRate()
    {
        string a = Row(i => Sample(i, 0.1)), b = Row(i => Sample(i, 0.2));
        Assert.Equal(2, Tones.OfText("# fs=500\n" + a + b).Has(50, 1).Has(100, 1).Json["channels"].AsArray().Count);
        string labelled = $"time (ms),{Row(i => 2 * i)}left,{a}right,{b}";
        Assert.Equal(["left", "right"], ReadText(labelled, Series).Layout.Names);
        Assert.Single(Tones.OfText(labelled, "--column right --end 0.4").Has(100, 1).Json["channels"].AsArray());
        Tones.OfText(Row(i => $"10:00:00.{2 * i:D3}") + a).Has(50, 1);
        Tones.OfText($"volts,{a}", "--rate 500").Has(50, 1);
        Assert.Equal([70_000], ReadText(Row(i => i / 8.0, 70_000) + Row(i => i % 3, 70_000)).Shape);
    }

    [Fact]
    public void AMatrixToTransformAndManyChannelsWithTimesStayAsTheyAre()
    {
        Assert.Equal([2, 400], ReadText(Row(i => Sample(i)) + Row(i => Sample(i, 0.1))).Shape);
        Assert.Equal([2, 400], ReadText(Row(i => i) + Row(i => Sample(i)), new() { NamesAxes = true }).Shape);
        string timed = string.Concat(Enumerable.Range(0, 10).Select(row => $"{row}.5," + Row(i => Sample(i * row))));
        Assert.Equal([10, 400], ReadText(timed, Series).Shape);
    }

    [Theory]
    [InlineData("Record Length,1000", true)]
    [InlineData("Number of samples: 1,000", true)]
    [InlineData("Record Length,800", false)]
    [InlineData("Trigger points 5\nSamples per second: 1000", false)]
    public void AStatedCountIsChecked(string preamble, bool isWrong)
    {
        string notes = Tones.OfText($"{preamble}\n\nvolts\n{Wrapped(800, 1)}\n").Notes;
        Assert.Equal(isWrong, notes.Contains("samples, but there are 800"));
    }

    [Fact]
    public void StatedRatesAreWeighed()
    {
        string samples = $"\nvolts\n{Wrapped(800, 1)}\n";
        Assert.Equal(400, Tones.OfText("Rate: 30\nSample rate: 400 Hz" + samples).Rate);
        Assert.Equal(400, Tones.OfText("Sample time: 2 s\nfs=400, dt=0.0025" + samples).Rate);
        AssertRefused(() => ReadText("fs=400\ndt=0.01" + samples), "line 1", "line 2", "--rate 400", "--rate 100");
        const string Timed = "fs=400\ntime,v\n0,1\n0.01,2\n0.02,1\n";
        AssertRefused(() => ReadText(Timed), "--rate 400", "--time-unit");
        Assert.Equal(100, ReadText(Timed, new() { TimeUnit = "s" }).Layout.SampleRate);
    }

    [Theory]
    [InlineData("TOA5,x,1\nTIMESTAMP,a,b\nTS,m/s,degC\n,Avg,Smp", "a (m/s)", "b (degC)")]
    [InlineData("TIMESTAMP,a,b\nTS,,\n,Smp,Smp", "a", "b")]
    [InlineData("TIMESTAMP,a,b\nTS,arb,\nfirst,second,third", "a", "b")]
    [InlineData("when,a,b\nlocal,V,mV", "a (V)", "b (mV)")]
    [InlineData("Site,North,Mast\nwhen,a,b", "a", "b")]
    [InlineData("Title,,\nwhen,a,a", "a", "a")]
    [InlineData("Title,,", "", "")]
    public void TheNamesAreFoundAmongSeveralLinesOfHeader(string header, string first, string second) => Assert.Equal(
        [first, second], ReadText($"{header}\n10:00:00,1,2\n10:00:01,3,1\n10:00:02,2,2\n").Layout.Names);
}
