using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

/// <summary>Even samples whose rows were stamped, or counted, on their way to the file.</summary>
[Trait("Speed", "Quick")]
public sealed class ArrivalTests
{
    private const int Rows = 3000, Rate = 250;

    public static TheoryData<string> Kinds =>
        ["jitter", "queue", "pairs", "stall", "slow recovery", "packets", "ragged packets", "dated back", "long dated"];

    // When each sample is stamped, in steps.
    private static double[] Stamps(string kind, Random random)
    {
        double[] chance = [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble())];
        double latest = 0, next = 0;
        double Stamp(int i) => kind switch
        {
            "jitter" => i + 0.6 * chance[i],
            "queue" => latest = Math.Max(latest + 0.01, i - 3 * Math.Log(1 - chance[i])),
            "pairs" => Math.Ceiling((i is > 700 and < 712 ? 712 : i) / 1.875) * 1.875,
            "stall" => i is > 700 and < 1100 ? 1100 + i * 1e-5 - 0.1 : i + 0.1 * chance[i],
            "slow recovery" => i + (i > 700 ? Math.Max(0, 30 - 0.2 * (i - 700)) : 0),
            "packets" => i / 20 * 20 + 4 * chance[i / 20] + i % 20 * 0.005,
            "ragged packets" => next = i <= next ? next : i + 5 + 20 * chance[i],
            "dated back" => i + 3 * chance[i / 12],
            _ => i + 20 * chance[i / 100],
        };
        return [.. Enumerable.Range(0, Rows).Select(Stamp)];
    }

    private static string Table(string header, IEnumerable<int> rows, Func<int, object> stamp, double noise = 0)
    {
        var random = new Random(2);
        double Value(int i) => double.SinPi(2.0 * 31 * i / Rate) + noise * (random.NextDouble() - 0.5);
        var lines = rows.Select(i => FormattableString.Invariant($"{stamp(i)},{Value(i):F4}\n"));
        return $"{header}\n{string.Concat(lines)}";
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void LateStampsLeaveTheSamplesAsTheyAre(string kind)
    {
        foreach (int noise in (int[])[0, 1, 100])
        {
            double[] stamps = Stamps(kind, new(noise));
            string text = Table("time,v", Enumerable.Range(0, Rows), i => Math.Round(stamps[i] / Rate, 5), noise);
            var array = ReadText(text);
            Assert.Equal(ReadText(text, new() { Time = "none", Column = "v" }).Numbers, array.Numbers);
            Assert.Equal(Rate, array.Layout.SampleRate.Value, 0.002 * Rate);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void RowsAreLostWhereTheStampsStayBehind(string kind)
    {
        double[] stamps = Stamps(kind, new(3));
        var kept = Enumerable.Range(0, Rows).Where(i => i is < 1800 or >= 1900);
        string text = Table("time,v", kept, i => Math.Round(stamps[i] / Rate, 5));
        List<string> notes = [];
        var array = ReadText(text, new() { Note = notes.Add });
        // The stamps tell the gap only as well as they tell any time.
        Assert.Equal(Rows, array.Frames, kind is "long dated" or "ragged packets" ? 8.0 : 1.0);
        Assert.Contains("line 1802", notes[^1]);
        Assert.Equal(Rows - 100, ReadText(text, new() { Rate = Rate }).Frames);
    }

    [Fact]
    public void SingleLostRowsShowBehindStampsInPairs()
    {
        var kept = Enumerable.Range(0, Rows).Where(i => i % 700 != 500);
        string inPackets = Table("time,v", kept, i => Math.Round(Math.Ceiling(i / 1.875) * 0.0075, 4));
        Assert.Equal(Rows, ReadText(inPackets).Frames);
    }

    [Fact]
    public void AColumnThatChangesWithEachPacketDoesNotMakeTheRowsUneven()
    {
        string Start(int i) => FormattableString.Invariant($"{i / 12 * 0.048 + i % 12 * 1e-4:F4},{i / 12 % 5}");
        Assert.Equal(240, ReadText(Table("time,battery,v", Enumerable.Range(0, 240), Start, noise: 0.5)).Frames);
    }

    [Theory]
    [InlineData("# fs=250", 16, 1)]
    [InlineData("# fs=250", 4, 1)]
    [InlineData("# fs=250\ncounter,v", 100, 1)]
    [InlineData("# fs=250\nnSeq,v", 256, 1)]
    [InlineData("time (ms),v", 4096, 4)]
    public void ACounterThatWrapsStillShowsLostRows(string header, int period, int step)
    {
        var kept = Enumerable.Range(3, Rows).Where(i => i != 2001);
        Assert.Equal(Rows, Tones.OfText(Table(header, kept, i => i * step % period)).Has(31, 1).Samples);
    }

    [Theory]
    [InlineData("lsl_timestamps", 5000)]
    [InlineData("TimeStamps", 0)]
    [InlineData("uptime", 0)]
    [InlineData("received", 1.6e9)]
    public void TimesAreKnownByTheirNameOrTheirSize(string name, double start) =>
        Tones.OfText(Table($"{name},v", Enumerable.Range(0, 300), i => Math.Round(start + i * 0.004, 3))).Has(31, 1);

    [Theory]
    [InlineData("-00:00:01.0,-00:00:00.5,00:00:00.0,00:00:00.5")]
    [InlineData("-1 days +23:59:59,-1 days +23:59:59.500000,0 days 00:00:00,0 days 00:00:00.500000")]
    public void DurationsMayBeNegative(string times) => Assert.Equal(
        2, ReadText(Table("t,v", Enumerable.Range(0, 4), i => times.Split(',')[i])).Layout.SampleRate);

    [Fact]
    public void AClockThatIsSetBackIsNoDelay() => AssertRefused(
        () => ReadText(Table("time,v", Enumerable.Range(0, Rows), i => i / 4.0 - (i > 1500 ? 100 : 0))), "go back");
}
