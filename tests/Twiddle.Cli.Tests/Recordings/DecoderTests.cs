using static Twiddle.Cli.Tests.Inputs;
using static Twiddle.Cli.Tests.Recording;

namespace Twiddle.Cli.Tests;

public sealed class DecoderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData("exec sleep 100", "gave nothing for 1 s")]
    [InlineData("cat tone.wav; exec sleep 100", "gave nothing for 1 s")]
    [InlineData("cat tone.wav; kill -KILL $$", "cannot be decoded")]
    [InlineData("echo '[mp3 @ 0x1] Header missing' >&2; exit 2", "(Header missing)")]
    public void ADecoderThatStallsOrDiesIsAnError(string script, string cause)
    {
        Skip.If(OperatingSystem.IsWindows());
        AssertRefused(() => ReadFromMock(script, patience: cause.Contains("1 s") ? 1 : 60), cause);
    }

    [SkippableFact]
    public void ADecoderThatComplainsOrStopsEarlyIsNoted()
    {
        Skip.If(OperatingSystem.IsWindows());
        string notes = ReadFromMock("cat tone.wav; echo 'bad block' >&2", patience: 60);
        Assert.Contains("(bad block)", notes);
        Assert.Contains("gave 4,000, but the file counts at least 5,000", notes);
    }

    [SkippableFact]
    public void OnlyOtherFormatsNeedAnInstalledFfmpeg()
    {
        Ffmpeg(folder, "-f lavfi -i sine -t 0.1 a.m4a");
        string dotnet = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(path => Path.Combine(path, "dotnet")).First(File.Exists);
        ProgramResult Run(string file) =>
            ExternalProgram.Run(dotnet, [Tool.AssemblyPath, "spectrum", file], new() { ["PATH"] = folder.Root });

        Run(folder.PathOf("a.m4a")).Refused("M4A", "needs the program ffmpeg");
        Assert.Contains("440", Run(Case("tone.flac")).Checked());
    }

    [SkippableFact]
    public void AnInstalledFfmpegCanStandInForTheBundledDecoder()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("ffmpeg"), "ffmpeg");
        var source = ByteSource.OpenFile(Case("attacks-8khz.mp3"));
        var file = new ByteWindow(source.ToSeekable());
        using var signal = InstalledFfmpeg.Open(source, new Mp3Frames(file, source).Check(Tags.Skip(file, 0)));
        Scipy.AssertClose(Of(Case("attacks-8khz.mp3")).Numbers, signal.ReadAll<double>().Numbers, 1e-5);
    }

    [SkippableFact]
    public void FfmpegIsNotLedToOtherFiles()
    {
        File.Copy(Case("tone.wav"), folder.PathOf("tone.wav"));
        File.WriteAllText(folder.PathOf("list.m4a"), "ffconcat version 1.0\nfile tone.wav\n");
        Ffmpeg(folder, "-i list.m4a followed.wav");
        AssertRefused(() => Of(folder.PathOf("list.m4a")), "cannot be decoded", "'concat'", "convert it first");
    }

    [SkippableFact]
    public void FfmpegReadsTelephoneAudioWithNoHeader()
    {
        Ffmpeg(folder, "-f lavfi -i sine=440:r=8000 -t 0.5 a.gsm");
        var settings = new ReadSettings { Format = "ffmpeg" };
        Assert.Equal(FfmpegSamples(folder, "a.gsm")[0], Of(folder.PathOf("a.gsm"), settings).Numbers);
    }

    [Fact]
    public void AllTheBitsOfFlacAreKept()
    {
        // The file's first frame holds its samples as they are, after a header of nine bytes.
        const int FirstSample = 51, Samples = 4096;
        var stored = File.ReadAllBytes(Case("32-bit.flac")).Skip(FirstSample).Chunk(4).Take(Samples)
            .Select(bytes => System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(bytes) / -(double)int.MinValue);
        Assert.Equal(stored, Of(Case("32-bit.flac")).Numbers[..Samples]);
    }

    [Fact]
    public void ACopyForAnotherProgramIsNotHeldOpen()
    {
        var copy = TemporaryFile.CopyOf(new MemoryStream([1, 2]));
        using (copy)
        using (var alone = new FileStream(copy.Name, FileMode.Open, FileAccess.Read, FileShare.None))
            Assert.Equal(2, alone.Length);
        Assert.False(File.Exists(copy.Name));
    }

    [Fact]
    public void ALongPipeIsNotHeldInMemory()
    {
        byte[] bytes = new byte[9 << 20];
        new Random(1).NextBytes(bytes.AsSpan(^100..));
        using var source = new ByteSource(new Pipe(bytes), "pipe");
        var copy = Assert.IsType<FileStream>(source.ToSeekable());
        Assert.Equal(OperatingSystem.IsWindows(), File.Exists(copy.Name));
        Assert.Equal(bytes[^100..], new ByteWindow(copy).At(bytes.Length - 100, 200).ToArray());
    }

    private static string ReadFromMock(string script, int patience)
    {
        List<string> notes = [];
        var source = new ByteSource(new MemoryStream([1]), "input") { Listener = notes.Add };
        var log = new DecoderLog();
        var process = new DecoderProcess(
            new("sh", ["-c", script]) { WorkingDirectory = Case("") }, [new byte[1 << 20]], log.AddError, patience);
        using var signal = DecodedSignal.Open(source, process, log, new(source, "mock") { LeastFrames = 5000 });
        signal.ReadAll<double>();
        return string.Join('\n', notes);
    }
}
