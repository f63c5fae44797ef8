using System.Globalization;
using System.Text;
using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class TableTests
{
    private static readonly double[] Samples = [1.5, -2, 1234.25, 0];

    [Theory]
    [InlineData("time,v\n0,1.5\n0.001,-2\n0.002,1234.25\n0.003,0\n")]
    [InlineData("TIME;V;\r\n0;1,5;\r\n0,001;-2;\r\n;;\r\n\r\n0,002;1.234,25;\r\n0,003;0;")]
    [InlineData("t [ms]\tU [µV]\r0\t1.5\r1\t−2\r2\t1'234.25\r3\t0\r")]
    [InlineData("Time (us)  Voltage (V)\n   0   1.5\n1000    -2\n2000 1.23425D+03\n3000 0\n")]
    [InlineData("sep=,\n\"time_ms\",\"Voltage\n(V)\"\n\"0\",\"1,5\"\n\"1\",\"-2\"\n\"2\",\"1 234,25\"\n\"3\",\"0\"\n")]
    [InlineData(
        "5\" probe, run 2\nPoints,4\nInterval,0.001\n\nTime,CH1\n(ms),(V)\n"
        + "0,1.5\n1,-2\n# pause\n2,1234.25\n3,0\n\nEnd of data\n")]
    [InlineData("x-axis,1\nsecond,Volt\n-1.0E-03,+1.5\n+0.0E+00,-2\n+1.0E-03,1234.25\n+2.0E-03,0\n")]
    [InlineData("Record Length,4,,0,1.5,\nSample Interval,1e-3,,0.001,-2,\n,,,0.002,1234.25,\n,,,0.003,0,\n")]
    [InlineData("# t v\n0.000e+00 1.5\n1.000e-03 -2\n2.000e-03 1234.25\n3.000e-03 0\n")]
    [InlineData("0,1.5\n0.001,-2\n0.002,1234.25\n0.003,0\n")]
    [InlineData(",v,time,state\n0,1.5,0,ok\n1,-2,0.001,ok\n2,1234.25,0.002,ok\n3,0,0.003,ok\n")]
    [InlineData("timestamp,v\n1700000000000,1.5\n1700000000001,-2\n1700000000002,1234.25\n1700000000003,0\n")]
    [InlineData(
        "when,v\n2024-03-31T00:59:59.998Z,1.5\n2024-03-31T00:59:59.999Z,-2\n2024-03-31T03:00:00+02:00,1234.25\n"
        + "2024-03-31T03:00:00.001+02:00,0\n")]
    [InlineData(
        "Datum;Zeit;Wert\n01.02.2024;23:59:59,998;1,5\n01.02.2024;23:59:59,999;-2\n02.02.2024;00:00:00,000;1234,25\n"
        + "02.02.2024;00:00:00,001;0\n")]
    [InlineData("11:59:59.998 PM 1.5\n11:59:59.999 PM -2\n12:00:00.000 AM 1234.25\n12:00:00.001 AM 0\n")]
    [InlineData(
        "at\tv\tlabel\n2024-03-05 10:00:00.000\t1.5\trun 1\n2024-03-05 10:00:00.001\t-2\trun 2\n"
        + "2024-03-05 10:00:00.002\t1234.25\trun 3\n2024-03-05 10:00:00.003\t0\trun 4\n")]
    [InlineData("Time （ms）,v\n-,-\n０,１．５\n1,-2\n2,1234.25\n3,0\n")]
    [InlineData("time,v\n0 s,1.5\n1 ms,-2\n2ms,1234.25\n3000 µs,0\n")]
    [InlineData("; Sample Rate 1000\n; Channels 1\n 0 1.5\n 0.001 -2\n 0.002 1234.25\n 0.003 0\n")]
    [InlineData("Points,4\n0,1.5\n0.001,-2\n0.002,1234.25\n0.003,0\n")]
    public void EachSpellingGivesTheSameSignalAndRate(string text)
    {
        var array = ReadText(text);
        Assert.Equal(Samples, array.Numbers);
        Assert.Equal([4], array.Shape);
        Assert.Equal(1000, array.Layout.SampleRate);
    }

    [Theory]
    [InlineData("1.5\n-2\n\n1234.25\n0")]
    [InlineData("Wert\n1,5\n-2\n1234,25\n0\n")]
    [InlineData("1.5,-2,1234.25,0\n")]
    [InlineData("index,T\n1,1.5\n2,-2\n3,1234.25\n4,0\n")]
    [InlineData("[1.5, -2, 1234.25, 0]\n")]
    public void ATableWithNoTimesHasNoRate(string text)
    {
        var array = ReadText(text);
        Assert.Equal(Samples, array.Numbers);
        Assert.Equal([4], array.Shape);
        Assert.Null(array.Layout.SampleRate);
    }

    [Theory]
    [InlineData("re,im\n1,2\n0,-0.5\n30,0\n")]
    [InlineData("IM;RE\n2;1\n-0,5;0\n0;30\n")]
    [InlineData("I Q\n1 2\n0 -0.5\n30 0\n")]
    [InlineData(" (1.0e+00+2.0e+00j)\n (0+-5.0e-01j)\n (30+0j)\n")]
    [InlineData("1+2i\n-0.5i\n30\n")]
    [InlineData("   1.0000 + 2.0000i\n   0.0000 - 0.5000i\n  30.0000 + 0.0000i\n")]
    public void EachSpellingGivesTheSameComplexSignal(string text)
    {
        var array = ReadText(text);
        Assert.Equal([1, 2, 0, -0.5, 30, 0], array.Numbers);
        Assert.Equal([3], array.Shape);
    }

    [Fact]
    public void EachEncodingGivesTheSameNamesAndUnits()
    {
        const string Text = "Zeit (µs);Größe (°C)\n0;1,5\n10;2\n";
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        var encodings = new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, western };
        foreach (var encoding in encodings)
        {
            byte[][] marks = [encoding.GetPreamble(), encoding == Encoding.UTF32 ? encoding.GetPreamble() : []];
            foreach (byte[] mark in marks)
            {
                var array = Read([.. mark, .. encoding.GetBytes(Text)], new() { Column = "größe" });
                Assert.Equal([1.5, 2], array.Numbers);
                Assert.Equal((100_000, "°C"), (array.Layout.SampleRate, array.Layout.Unit));
            }
        }
    }

    [Theory]
    [InlineData("F6", 44100)]
    [InlineData("G6", 48000)]
    [InlineData("R", 3)]
    public void RoundedTimesGiveTheRoundRate(string format, double rate)
    {
        string TimeOf(int i) => (i / rate).ToString(format, CultureInfo.InvariantCulture);
        var rows = Enumerable.Range(0, 3000).Select(i => TimeOf(i) + ",1\n");
        Assert.Equal(rate, ReadText("time,v\n" + string.Concat(rows)).Layout.SampleRate);
    }

    [Theory]
    [InlineData("1,5\n2,25\n", "line 1", "--decimal")]
    [InlineData("a;b\n1,234;2\n5;6\n", "line 2", "--decimal")]
    [InlineData("a;b\n1,5;2\n0.5;6\n", "line 3", "--decimal")]
    [InlineData("a,b\n1,2\n3,\n5,6\n", "line 3", "--missing")]
    [InlineData("a,b\n1,\n3,4\n5,6\n", "line 2", "--missing")]
    [InlineData("a,b\n1,2\n3,\n5,\n7,\n", "line 3", "--missing")]
    [InlineData("a,b\n1,\n3,\n5,\n7,8\n", "line 2", "--missing")]
    [InlineData("a\nNaN\n1\n2\n", "line 2", "--missing")]
    [InlineData("a\n1\n#N/A\n2\n", "line 3", "--missing")]
    [InlineData("a\n1\n\"\"\n2\n", "line 3", "--missing")]
    [InlineData("a,b\nx,2\n3,4\n5,6\n", "line 2", "--lines")]
    [InlineData("a,b\n1,2\n3,4\n5,x\n", "line 4", "--lines")]
    [InlineData("1.2.3\n2\n3\n", "line 1", "--lines")]
    [InlineData("1\n2\noops\n", "line 3", "--lines")]
    [InlineData("1\n1e999\n3\n", "line 2", "finite")]
    [InlineData("a,b\n1.5,2\n3,4,5\n6,7\n8,9\n", "line 3", "--lines")]
    [InlineData("a,b\n1.5,2\n3,4,5\n", "line 3", "--lines")]
    [InlineData("k,v\nx,1\ny,2\nTotal,3\n", "line 4", "--lines 1-3")]
    [InlineData("time,v\n0,1\n2,2\n1,3\n3,4\n", "line 4", "--lines")]
    [InlineData("a,b\n1,2\n3,9.9E37\n5,6\n", "over range", "--missing")]
    [InlineData("time,v\n0,1\n1,2\noops,3\n3,4\n", "line 4", "--rate")]
    [InlineData("dt=1\nv\n1\n2\ndt=2\nv\n3\n4\n", "line 5", "--lines 1-4")]
    [InlineData("time,v\n0,1\n0,2\n", "line 3", "--rate")]
    [InlineData("time,v\n0,1\n,2\n2,3\n", "line 3", "--rate")]
    [InlineData("time (ticks),v\n0,1\n1,2\n", "ticks", "--rate")]
    [InlineData("date,v\n01/02/2024,1\n01/03/2024,2\n", "line 2", "--rate")]
    [InlineData("date,v\n45356.25,1\n45356.5,2\n", "column 'date'", "--time-unit d")]
    [InlineData("time,v\n45356,1\n45356.02083333,2\n", "column 'time'", "--time-unit d")]
    [InlineData("v,state\n1.25,ok\n2.25,running well\0\n3.25,ok\n4.25,ok\n5.25,ok\n", "line 3", "zero byte")]
    [InlineData("v,w\n1,2\n(3),4-\n5,6\n", "line 3", "'(3)'")]
    [InlineData("1.5,,3,4\n", "line 1", "--missing")]
    [InlineData("just words\n", "line 1", "no samples")]
    public void WhatIsOpenOrWrongIsRefusedWithItsLineAndItsOption(string text, string place, string cure) =>
        AssertRefused(() => ReadText(text), place, cure);

    [Theory]
    [InlineData("1,5\n2,25\n", "--decimal comma", "1.5 2.25")]
    [InlineData("1,5\n2,25\n", "--decimal point", "1 5 2 25")]
    [InlineData("a;b\n1,234;2\n", "--decimal point --column a", "1234")]
    [InlineData("a\nNA\n1\nNA\nNA\n4\nNA\n", "--missing interpolate", "1 1 2 3 4 4")]
    [InlineData("a,b\n1,\n3,4\n", "--missing zero", "1 0 3 4")]
    [InlineData("a,b\n1,\n3,4\n", "--column A", "1 3")]
    [InlineData("time,v\n0,1\n1,2\n5,3\n", "--rate 1k", "1 2 3")]
    [InlineData("time,v\n0,1\n5,2\n", "--time none", "0 1 5 2")]
    [InlineData("a,b\n0,1\n5,2\n", "--time a", "1 2")]
    [InlineData("1000\nvolts\n1\n2\nsum 3\n", "--lines 3-4", "1 2")]
    public void TheOptionsSettleIt(string text, string options, string expected)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("one"), "1");
        var input = new MemoryStream(Encoding.UTF8.GetBytes(text));
        string[] arguments = ["convolve", "-", folder.PathOf("one"), .. options.Split(' ')];
        string output = Tool.RunWithInput(input, arguments).Checked();
        Assert.Equal(expected, string.Join(' ', output.Split('\n')[1..^1]).Replace(',', ' '));
    }

    [Theory]
    [InlineData("0,5\n0.5,-1\n1,2\n", "--time none")]
    [InlineData("x,y\n0,5\n0.5,-1\n1,2\n", "--time 1")]
    [InlineData("v\n1,5\n2,5\n", "--decimal point")]
    [InlineData("v,state\n1,ok\n2,ok\n", "left out: column 'state'")]
    [InlineData("time\n0\n1\n2\n", "looks like times")]
    [InlineData("title\nv\n1\n2\n", "line 3")]
    [InlineData("v\n1\n\n2\n3\n", "line 3")]
    public void AChoiceOfTheReaderIsToldToTheUser(string text, string part)
    {
        List<string> notes = [];
        ReadText(text, new() { Note = notes.Add });
        Assert.Contains(part, Assert.Single(notes));
    }
}
