using System.Formats.Tar;
using System.Text;
using static Twiddle.Cli.Tests.Inputs;
using static Twiddle.Cli.Tests.Recording;

namespace Twiddle.Cli.Tests;

public sealed class RadioTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("iq-stereo.wav", true, null)]
    [InlineData("iq-auxi.wav", true, 7.1e6)]
    [InlineData("iq-auxi.wav", false, 7.1e6)]
    [InlineData("sigmf-ci16.sigmf-meta", false, 433.92e6)]
    [InlineData("sigmf-ci16.sigmf-data", true, 433.92e6)]
    public void TonesLieOnBothSidesOfTheCentre(string name, bool saysIq, double? center)
    {
        AssertTones(saysIq ? [Case(name), "--iq"] : [Case(name)], (-7000, 0.5), (3000, 0.1));
        Assert.Equal(center, Of(Case(name), new() { IsIq = saysIq ? true : null }).Layout.CenterFrequency);
    }

    [Fact]
    public void WhatIsAssumedOfTwoChannelsIsSaid()
    {
        Assert.Contains("Give --iq to", AssertTones([Case("iq-stereo.wav")], (7000, 0.5), (3000, 0.1)));
        Assert.Contains("--iq false", Of(Case("iq-auxi.wav")).Notes);
        Assert.Empty(AssertTones(["--iq", "false", Case("iq-auxi.wav")], (7000, 0.5), (3000, 0.1)));
        Assert.Empty(AssertTones(["--iq", Case("iq-stereo.wav")], (-7000, 0.5)));
        Assert.Empty(Tool.Run("spectrum", Case("stereo.wav")).Error);
        Assert.Equal((false, null), Of(Case(
            "iq-auxi.wav"), new() { Column = "1" }).Layout is var one ? (one.IsComplex, one.CenterFrequency) : default);
        Tool.Run("spectrum", Case("tone.wav"), "--iq").Refused("needs two channels");
        Assert.True(ReadText("a,b\n1,2\n5,3\n2,2\n", new() { IsIq = true }).Layout is { IsComplex: true, Channels: 1 });
    }

    [Fact]
    public void AnAuxiChunkMayBeXmlOrFollowTheSamples()
    {
        const string Xml =
            "<?xml version=\"1.0\"?><SDR-XML-Root><Definition RadioCenterFreq=\"10489550000\"/></SDR-XML-Root>";
        foreach (var encoding in (Encoding[])[Encoding.Unicode, Encoding.UTF8])
            Assert.Equal(10489.55e6, Of(
                Wav(new byte[8], channels: 2, extra: Chunk("auxi", encoding.GetBytes(Xml)))).Layout.CenterFrequency);
        byte[] record = [.. new byte[32], .. BitConverter.GetBytes(2_400_000_000u), .. new byte[32]];
        var recording = Of([.. Wav(new byte[8], channels: 2), .. Chunk("auxi", record)]);
        Assert.Equal((2.4e9, 2), (recording.Layout.CenterFrequency, recording.Array.Frames));
    }

    [Fact]
    public void FilteredIqIsWrittenAsIq()
    {
        File.WriteAllText(folder.PathOf("one.csv"), "1");
        Tool.Run("convolve", Case("iq-auxi.wav"), folder.PathOf("one.csv"), "-o", folder.PathOf("out.wav")).Checked();
        AssertTones([folder.PathOf("out.wav")], (-7000, 0.5), (3000, 0.1));
        Assert.Equal(7.1e6, Of(folder.PathOf("out.wav")).Layout.CenterFrequency);
    }

    [SkippableFact]
    public void EverySigmfTypeReadsAsNumpyWroteIt()
    {
        string[] numbers = ["f64", "f32", "i32", "i16", "u32", "u16"];
        string[] types =
        [
            .. from kind in "cr"
               from number in numbers
               from order in (string[])["le", "be"]
               select $"{kind}{number}_{order}",
            "ci8", "cu8", "ri8", "ru8",
        ];
        double[] values = [0.5, -1, 0.25, -0.125, 0, 0.75, -0.5, 0.375];
        Scipy.Run($$"""
            for type in ['{{string.Join("', '", types)}}']:
                bits = int(type[2:].split('_')[0])
                x = np.array([{{string.Join(", ", values.Select(value => (int)(8 * value)))}}]) / 8
                x = x if type[1] == 'f' else (x + (type[1] == 'u')) * 2 ** (bits - 1)
                x.astype(('>' if type.endswith('be') else '<') + type[1] + str(bits // 8)).tofile(type + '.sigmf-data')
            """, folder.Root);
        Assert.All(types, type =>
        {
            var recording = Of(WriteMeta(type, Metadata(type, ", 'core:num_channels': 2")));
            Assert.Equal(values, recording.Numbers);
            var layout = recording.Layout;
            Assert.Equal(
                (type[0] == 'c', 2, 1e6, ""), (layout.IsComplex, layout.Channels, layout.SampleRate, recording.Notes));
        });
    }

    [Fact]
    public void HeadersAndTrailersOfADatasetAreNoSamples()
    {
        File.WriteAllBytes(folder.PathOf("raw.bin"), [9, 9, 9, 64, 32, 9, 128, 192, 9, 9]);
        string captures = "{'core:sample_start': 100, 'core:header_bytes': 3, 'core:frequency': 1e6}, " +
            "{'core:sample_start': 101, 'core:header_bytes': 1, 'core:frequency': 2e6, 'core:global_index': 50}";
        var recording = Of(WriteMeta("a", Metadata(
            "ci8", ", 'core:dataset': 'raw.bin', 'core:trailing_bytes': 2, 'core:offset': 100", captures)));
        Assert.Equal([0.5, 0.25, -1, -0.5], recording.Numbers);
        Assert.Null(recording.Layout.CenterFrequency);
        Assert.Contains("2 frequencies", recording.Notes);
        Assert.Contains("samples were lost", recording.Notes);
    }

    [Theory]
    [InlineData("ci12_le", "", "no sample type")]
    [InlineData("ci8", ", 'core:dataset': '../a.bin'", "its own folder")]
    [InlineData("ci8", ", 'core:dataset': 'b.bin'", "no such file")]
    [InlineData("ci8", ", 'core:num_channels': 1e9", "limit")]
    [InlineData("ci8", ", 'core:num_channels': '2'", "not a JSON number")]
    [InlineData("ci8", ", 'core:trailing_bytes': -1", "not a count")]
    [InlineData("ci8", ", 'core:trailing_bytes': 99", "no samples")]
    [InlineData("ci8", ", 'core:metadata_only': true", "no samples")]
    [InlineData("ci8", ", 'core:metadata_only': true, 'core:dataset': 'b.bin'", "metadata_only")]
    [InlineData("ci8", ", 'core:extensions': [{'name': 'packed', 'optional': false}]", "'packed'")]
    [InlineData("ci8", ", 'core:offset': 9223372036854775808", "not a count")]
    [InlineData("ci8", " x", "not valid JSON")]
    public void BadMetadataIsRefused(string type, string more, string cause)
    {
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), [1, 2]);
        AssertRefused(() => Of(WriteMeta("a", Metadata(type, more))), cause);
    }

    [Theory]
    [InlineData(", 'core:metadata_only': true, 'core:dataset': 'a.sigmf-data'", "")]
    [InlineData(", 'core:extensions': [{'name': 'x', 'optional': true}, {'name': 'antenna', 'optional': false}]", "")]
    [InlineData(", 'core:offset': 9223372036854775807", "{'core:sample_start': 0}")]
    [InlineData(
        ", 'core:offset': 9223372036854775806",
        "{'core:sample_start': 9223372036854775806}, {'core:sample_start': 9223372036854775807}")]
    public void WhatTheSchemaAllowsIsRead(string more, string captures)
    {
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), [64, 128, 32, 0]);
        var recording = Of(WriteMeta("a", Metadata("ci8", more, captures)));
        Assert.Equal([0.5, -1, 0.25, 0], recording.Numbers);
        Assert.Empty(recording.Notes);
    }

    [Fact]
    public void ACollectionLeadsToOneOfItsRecordings()
    {
        File.WriteAllBytes(folder.PathOf("b.sigmf-data"), [64, 128]);
        WriteMeta("b", Metadata("ci8"));
        string path = folder.PathOf("all.sigmf-collection");
        File.WriteAllText(path, """{"collection": {"core:streams": [["a", "0"], {"name": "b", "hash": "0"}]}}""");
        AssertRefused(() => Of(path), "a, b", "--array");
        Assert.Equal([0.5, -1], Of(path, new() { ArrayName = "b" }).Numbers);
        ReaderFuzzTests.Damage(File.ReadAllBytes(path), path, 300);
    }

    [Fact]
    public void DataWithoutMetadataOrWithTooMuchIsRefused()
    {
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), [1, 2]);
        AssertRefused(() => Of(folder.PathOf("a.sigmf-data")), "a.sigmf-meta", "--format");
        using (var huge = File.Create(folder.PathOf("a.sigmf-meta")))
            huge.SetLength(Limits.MetadataBytes + 1);
        AssertRefused(() => Of(folder.PathOf("a.sigmf-data")), "limit");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnArchiveIsReadInPlace(bool isPipe)
    {
        var settings = new ReadSettings { Format = "sigmf" };
        var one = Of(Archive("a"), isPipe, settings: settings);
        Assert.Equal([0.5, -1, 0.25, 0], one.Numbers);
        Assert.Empty(one.Notes);
        AssertRefused(() => Of(Archive("a", "b"), isPipe, settings: settings), "a, b", "--array");
        Assert.Equal(one.Numbers, Of(Archive("a", "b"), isPipe, settings: settings with { ArrayName = "b" }).Numbers);
        // Two headers and the metadata take three blocks of 512 bytes.
        var cut = Of(Archive("a")[..(3 * 512 + 2)], isPipe, settings: settings);
        Assert.Equal([0.5, -1], cut.Numbers);
        Assert.Contains("truncated", cut.Notes);
    }

    [Fact]
    public void DamagedRecordings()
    {
        File.WriteAllBytes(folder.PathOf("a.sigmf-data"), new byte[64]);
        string captures =
            "{'core:sample_start': 0, 'core:header_bytes': 4, 'core:frequency': 1e6}, "
            + "{'core:sample_start': 2, 'core:global_index': 5}";
        string metadata =
            Metadata("ci16_le", ", 'core:num_channels': 2, 'core:trailing_bytes': 4, 'core:offset': 0", captures);
        ReaderFuzzTests.Damage(Encoding.UTF8.GetBytes(metadata), folder.PathOf("a.sigmf-meta"), 1000);
        ReaderFuzzTests.Damage(Archive("a")[..(4 * 512)], "a.sigmf", 1000);
        ReaderFuzzTests.Damage(File.ReadAllBytes(Case("iq-auxi.wav"))[..200], "a.wav", 1000);
    }

    private static string Metadata(string type, string more = "", string captures = "") =>
        $"{{'global': {{'core:datatype': '{type}', 'core:sample_rate': 1e6{more}}}, 'captures': [{captures}]}}".Replace(
            '\'', '"');

    private static byte[] Archive(params string[] names)
    {
        var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes))
        {
            foreach (string name in names)
            {
                Add($"{name}/{name}.sigmf-meta", Encoding.UTF8.GetBytes(Metadata("ci8")));
                Add($"{name}/{name}.sigmf-data", [64, 128, 32, 0]);
            }

            void Add(string path, byte[] content) => tar.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, path)
                {
                    DataStream =
                    new MemoryStream(content),
                    ModificationTime = DateTimeOffset.UnixEpoch
                });
        }
        return bytes.ToArray();
    }

    private string WriteMeta(string name, string metadata)
    {
        File.WriteAllText(folder.PathOf($"{name}.sigmf-meta"), metadata);
        return folder.PathOf($"{name}.sigmf-meta");
    }
}
