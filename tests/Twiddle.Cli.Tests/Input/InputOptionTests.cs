using System.Runtime.InteropServices;
using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class InputOptionTests
{
    private const int Frames = 50_000;
    private static readonly double[] Ramp = [.. Enumerable.Range(0, 2 * Frames).Select(i => (double)i)];
    private static readonly byte[] RampBytes = [.. MemoryMarshal.AsBytes(Ramp.AsSpan())];
    private static readonly ReadSettings Stereo = new() { Format = "f64", Channels = 2, Rate = 100 };

    [Theory]
    [InlineData(0.07, 0.29, 7, 29)]
    [InlineData(0.071, 400.001, 8, 40_001)]
    [InlineData(null, 163.84, 0, 16_384)]
    [InlineData(499.99, null, Frames - 1, Frames)]
    [InlineData(200.0, 1e30, 20_000, Frames)]
    public void AStretchHasTheFramesFromItsStartUpToItsEnd(double? start, double? end, int first, int last)
    {
        foreach (bool isPipe in (bool[])[false, true])
        {
            var stretch = Recording.Of(RampBytes, isPipe, settings: Stereo with { Stretch = (start, end) });
            Assert.Equal(Ramp[(2 * first)..(2 * last)], stretch.Numbers);
            Assert.Equal(first / 100.0, stretch.Layout.StartTime);
            Assert.Equal(end > 500, stretch.Notes.Contains("lasts only 500 s"));
        }
    }

    [Theory]
    [InlineData("--rate 100 --start 1000", "lasts only 1000 s")]
    [InlineData("--rate 100 --start 0.011 --end 0.012", "no sample lies")]
    [InlineData("--start 1", "--rate")]
    [InlineData("--rate 100 --start 2 --end 1", "later than --start")]
    [InlineData("--rate 100 --start -1", "seconds")]
    [InlineData("--rate 100 --end NaN", "seconds")]
    [InlineData("--channels 0", "from 1 to")]
    [InlineData("--layout rows", "tables and arrays")]
    public void OptionsThatCannotBeMetAreRefused(string options, string cause) => Tool
        .RunWithInput(new Pipe(RampBytes), ["spectrum", "-", "--format", "f64", .. options.Split(' ')]).Refused(cause);

    [Fact]
    public void AStretchOfAWideArrayIsCutAlongItsRows()
    {
        byte[] npy = Npy("'<f8'", $"2, {Frames}", RampBytes);
        var settings = new ReadSettings { IsTimeSeries = true, Rate = 1, Stretch = (3, 5) };
        Assert.Equal([3, Frames + 3, 4, Frames + 4], Read(npy, settings).Numbers);
        Assert.Equal([Frames + 3, Frames + 4], Read(npy, settings with { Column = "2" }).Numbers);
        Assert.Equal([2 * Frames], Read(npy, new() { Layout = TableLayout.Wrapped }).Shape);
        Assert.Equal([2, Frames], Read(npy, new() { IsTimeSeries = true, Layout = TableLayout.Columns }).Shape);
    }

    [Theory]
    [InlineData("s16", "0040 0080 0100 00E0", 1.0 / (1 << 15))]
    [InlineData("s24", "000040 000080 010000 0000E0", 1.0 / (1 << 23))]
    [InlineData("s32", "00000040 00000080 01000000 000000E0", 1.0 / (1L << 31))]
    [InlineData("f32", "0000003F 000080BF 00000040 000080BE", 2)]
    public void RawSamplesAreLittleEndianAndInterleaved(string format, string hex, double third)
    {
        byte[] bytes = Convert.FromHexString(hex.Replace(" ", ""));
        var array = Read(bytes, new() { Format = format, Channels = 2 }, isPipe: true);
        Assert.Equal([0.5, -1, third, -0.25], array.Numbers);
        Assert.Equal([2, 2], array.Shape);
        Assert.Equal([4], Read(bytes, name: $"take.{format}").Shape);
    }

    [Fact]
    public void ChannelsAreOnlyForRawSamples() =>
        AssertRefused(() => Read(Wav([1, 2]), new() { Channels = 2 }), "--channels is for raw samples");

    [Theory]
    [InlineData("min", 60)]
    [InlineData("h", 3600)]
    [InlineData("d", 86_400)]
    public void TimesMayBeInLongUnits(string unit, double seconds) =>
        Assert.Equal(2 / seconds, Tones.OfText("time,v\n0,1\n0.5,2\n1,0\n1.5,1\n", $"--time-unit {unit}").Rate, 1e-15);
}
