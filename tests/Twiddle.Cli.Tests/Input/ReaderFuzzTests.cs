using System.Text;
using static Twiddle.Cli.Tests.Inputs;

namespace Twiddle.Cli.Tests;

/// <summary>Whatever is done to a file, the result is an array or a clear error.</summary>
public sealed class ReaderFuzzTests
{
    private static readonly string[] Pieces =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", "#", ".", "-", "e999", "i", "(", ")", "[", "NaN", "time", "0",
        "99999999999999999999999999999", ":", "/", "\u00A0", "\0",
        "#DIV/0!", "inf", "about ", "Total", "(1)", "\uFEFF", "−", "=", "{", "}", " days ",
    ];

    internal static void Damage(byte[] original, string name, int rounds)
    {
        var random = new Random(original.Length);
        for (int round = 0; round < rounds; round++)
        {
            List<byte> bytes = [.. original];
            for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count), kind = random.Next(8);
                if (kind < 3)
                    bytes[at] = (byte)(kind == 0 ? 255 * random.Next(2) : random.Next(256));
                else if (kind < 6)
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
                else
                    bytes.RemoveRange(at, kind == 6 ? Math.Min(random.Next(1, 9), bytes.Count - at) : bytes.Count - at);
            }
            var settings = random.Next(8) switch
            {
                0 => new ReadSettings { Missing = MissingSamples.Interpolate },
                1 => new() { Column = "2" },
                2 => new() { Time = "2", DecimalMark = ',' },
                3 => new() { Lines = (2, 4) },
                4 => new() { Uneven = UnevenTimes.Hold, Rate = 1 },
                5 => new() { Layout = (TableLayout)random.Next(3), Rate = 1, Stretch = (1, 3) },
                _ => new() { IsTimeSeries = round % 3 > 0 },
            };
            var failure = Record.Exception(() =>
            {
                var array = Read([.. bytes], settings, isPipe: round % 2 == 0, name);
                Assert.True(array.Frames > 0 && array.Layout.SampleRate is null or (> 0 and < double.PositiveInfinity));
            });
            string start = Encoding.Latin1.GetString([.. bytes.Take(300)]);
            Assert.True(failure is null or InputException, $"Round {round}, {settings}:\n{start}\n{failure}");
        }
    }

    [Fact]
    public void DamagedBinaryFiles()
    {
        byte[] data = [.. Enumerable.Range(0, 48).Select(i => (byte)(37 * i))];
        Damage(Wav(data, channels: 2, bits: 24, extra: Chunk("LIST", [1, 2, 3])), "a.wav", 1000);
        Damage([.. WavHeader.Of<float>(Layout.OfAudio(2, 8000), 6, mayGrow: true), .. data], "a.wav", 1000);
        Damage(Npy("'>i2'", "2, 3, 4", data, order: "True"), "a.npy", 1000);
        Damage(Npy("'<c16'", "3,", data), "a.npy", 1000);
    }

    [Theory]
    [InlineData("Model,X1\n\nTime (ms),\"a, b\",c\n0,1.5,2\n0.5,-2,3e1\n1,4,5\n1.5,0,1\n")]
    [InlineData("# note\nt;re;im\ns;V;V\n0;1,5;2\n1;1.234,5;3\n2;4;5\nend\n")]
    [InlineData("01/02/2024 23:59:59 (1+2j)\n02/02/2024 00:00:00 1 - 2i\n02/02/2024 00:00:01 3\n")]
    [InlineData("x\n1,5\n2\n3,25\n")]
    [InlineData("0\t1\n0.1\t2\n0.2\t3\n0.3\t3\n")]
    [InlineData("; Sample rate: 1 kHz\nX,a,Increment\nSequence,V,1e-3\n0,1\n1,2\n3,1\nX,a,Increment\n0,5\n1,6")]
    [InlineData("t,a,t,b\n0,1,0,0\n1,2,0.3,1\n2,3,1,0\n3,2,1.2,1\n7,1,2,0\n8,0,2.1,1\n9,2,4,0\n10,1,5,1\n11,1,,\n")]
    [InlineData("NPTS= 8, DT= .005 SEC\n 1.0E-01-2.5E-01 3.0E+00\n-1.0E-01 2.5E-01-3.0E+00\n 1.0E-01 2.0E-01\n")]
    [InlineData("TOA5,x,1,2\nTIMESTAMP,RECORD,u\nTS,RN,\n,,Smp\n-00:00:01,1,2\n00:00:00,2,1\n00:00:01,3,4\n")]
    public void DamagedTables(string text) => Damage(Encoding.UTF8.GetBytes(text), "a.csv", 1000);

    [Fact]
    public void DamagedLogs()
    {
        static byte[] Lines(string header, Func<int, string> line, string mark = "\n") =>
            Encoding.UTF8.GetBytes(header + string.Join(mark, Enumerable.Range(0, 48).Select(line)) + "\n");
        Damage(Lines("time,v\n", i => $"{i / 3 * 30 + (i > 30 ? 90 : 0) + i % 2},{i * i % 7}"), "a.csv", 400);
        Damage(Lines("# fs=10\n", i => $"{i % 16} {i * i % 7}"), "a.csv", 400);
        Damage([.. Lines("t,", i => $"{i}", ","), .. Lines("v,", i => $"{i * i % 7}", ",")], "a.csv", 400);
    }
}
