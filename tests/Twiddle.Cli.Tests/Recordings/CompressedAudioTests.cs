using static Twiddle.Cli.Tests.Inputs;
using static Twiddle.Cli.Tests.Recording;

namespace Twiddle.Cli.Tests;

public sealed class CompressedAudioTests : IDisposable
{
    private const double Tolerance = 1e-5;
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tone.flac", 440, 0.5, 4000)]
    [InlineData("tone.aiff", 440, 0.5, 4000)]
    [InlineData("tone.opus", 440, 0.5, 24000)]
    [InlineData("tone-8khz.mp3", 440, 0.475, 4000)]
    [InlineData("trimmed-start.ogg", 1000, 0.5, 30870)]
    public void AToneHasItsAmplitudeAndLength(string name, double frequency, double amplitude, int frames)
    {
        Assert.Empty(AssertTones([Case(name)], (frequency, amplitude)));
        Assert.Equal(frames, Of(File.ReadAllBytes(Case(name)), isPipe: true).Array.Frames);
    }

    [Fact]
    public void SurroundVorbisHasAToneInEachChannel()
    {
        AssertTones(
            [Case("surround-5.1.ogg")], (400, 0.4), (700, 0.4), (1000, 0.4), (1300, 0.4), (1600, 0.4), (60, 0.49));
        AssertTones([Case("surround-5.1.ogg"), "--column", "4"], (60, 0.49));
        var recording = Of(Case("surround-5.1.ogg"));
        Assert.Equal((22050, 0x3Fu), (recording.Array.Frames, recording.Layout.ChannelMask));
    }

    [Fact]
    public void SharpAttacksInMp3DoNotOvershoot()
    {
        double[] samples = Of(Case("attacks-8khz.mp3")).Numbers;
        Assert.Equal(5600, samples.Length);
        Assert.Equal(0.66, samples.Max(Math.Abs), 0.01);
    }

    [SkippableTheory]
    [InlineData(
        1, "-ar 8000 a.mp3", "-ar 11025 b.mp3", "-ar 22050 -q:a 4 c.mp3", "-write_xing 0 d.mp3",
        "-ar 8000 -b:a 8k e.opus")]
    [InlineData(
        2, "a.mp3", "-ar 16000 b.mp3", "c.mp2", "-b:a 24k -application voip d.opus", "-ar 8000 e.ogg",
        "-c:a flac f.oga")]
    [InlineData(
        2, "-ar 11025 -sample_fmt s16 -frame_size 65535 a.flac", "-ar 192000 b.flac",
        "-c:a libvorbis -page_duration 50000 c.ogg")]
    [InlineData(3, "a.ogg", "b.flac")]
    [InlineData(6, "a.opus", "b.flac", "c.ogg")]
    [InlineData(8, "a.opus", "b.flac", "c.ogg")]
    [InlineData(16, "-mapping_family 255 a.opus", "b.ogg")]
    [InlineData(
        3, "-c:a pcm_s8 a.aiff", "-c:a pcm_s24be b.aiff", "-c:a pcm_s16le c.aiff", "-c:a pcm_f32be d.aiff",
        "-c:a pcm_f64be e.aiff")]
    [InlineData(
        1, "-c:a pcm_u8 a.aiff", "-c:a pcm_alaw b.aiff", "-c:a pcm_mulaw c.aiff",
        "-c:a pcm_s32be -write_id3v2 1 d.aiff")]
    [InlineData(2, "a.m4a", "-c:a adpcm_ms b.wav", "-c:a adpcm_ima_qt c.aiff", "-write_id3v2 1 d.aac")]
    public void TheSamplesAreFfmpegs(int channels, params string[] outputs)
    {
        // Long enough for two pages of Ogg, and odd.
        WriteSound(folder.PathOf("in.wav"), channels, 48000, 55_001);
        Ffmpeg(folder, $"-i in.wav {string.Join(' ', outputs)}");
        string[] names = [.. outputs.Select(output => output.Split(' ')[^1])];
        foreach (var (name, expected) in names.Zip(FfmpegSamples(folder, names)))
        {
            var recording = Of(folder.PathOf(name));
            Assert.Equal((name, channels, ""), (name, recording.Layout.Channels, recording.Notes));
            Scipy.AssertClose(expected, recording.Numbers, Tolerance, name);
        }
    }

    [SkippableTheory]
    [InlineData("lame", 2, 44100, 8001)]
    // At this rate ffmpeg 5.1 differs from LAME and from later versions of itself.
    [InlineData("lame", 1, 24000, 8001)]
    [InlineData("oggenc", 2, 44100, 4410)]
    [InlineData("oggenc", 1, 8000, 3001)]
    public void AShortFileEqualsTheEncodersOwnDecoding(string encoder, int channels, int rate, int frames)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled(encoder), encoder);
        var random = new Random(frames);
        byte[] noise = [.. Enumerable.Range(0, channels * frames).SelectMany(
            _ => BitConverter.GetBytes((short)random.Next(-9000, 9000)))];
        byte[] wav = Wav(noise, channels: channels);
        BitConverter.GetBytes(rate).CopyTo(wav, 24);
        File.WriteAllBytes(folder.PathOf("in.wav"), wav);
        string commands = encoder == "lame"
            ? "lame -V2 --add-id3v2 --tt noise in.wav a.mp3 && lame --decode a.mp3 out.wav && mv a.mp3 packed"
            : "oggenc in.wav -o packed && oggdec packed -o out.wav";
        ExternalProgram.Run("sh", ["-c", commands], folder: folder.Root).Checked();
        var recording = Of(folder.PathOf("packed"));
        Assert.Equal((frames, ""), (recording.Array.Frames, recording.Notes));
        // The encoder's decoding is rounded to 16 bits.
        Scipy.AssertClose(Of(folder.PathOf("out.wav")).Numbers, recording.Numbers, 1e-4);
    }

    [SkippableFact]
    public void VorbisOfMoreChannelsThanFfmpegWritesKeepsTheirOrder()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("oggenc"), "oggenc");
        var random = new Random(1);
        byte[] wav = Wav([.. Enumerable.Range(0, 70 * 2000).SelectMany(
            _ => BitConverter.GetBytes((short)random.Next(-9000, 9000)))], channels: 70);
        File.WriteAllBytes(folder.PathOf("a.wav"), wav);
        ExternalProgram.Run("oggenc", ["-q", "10", folder.PathOf("a.wav")]).Checked();
        // No other decoder here gives so many channels, so this allows for the encoder's loss.
        Scipy.AssertClose(Of(wav).Numbers, Of(folder.PathOf("a.ogg")).Numbers, 0.3);
    }

    [SkippableTheory]
    [InlineData("a.mp3")]
    [InlineData("a.flac")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    public void AFileThatIsCutShortIsNotedAndDamageIsRefused(string name)
    {
        WriteSound(folder.PathOf("in.wav"), 2, 48000, 48000);
        Ffmpeg(folder, $"-i in.wav -page_duration 100000 {name}");
        byte[] bytes = File.ReadAllBytes(folder.PathOf(name));
        byte[] id3v1 = [.. "TAG"u8, .. new byte[125]], id3v2 = [.. "ID3"u8, 3, 0, 0, 0, 0, 0, 20, .. new byte[20]];
        var whole = Of([.. id3v2, .. bytes, .. id3v1]);
        Assert.Equal((48000, ""), (whole.Array.Frames, whole.Notes));

        var part = Of(bytes[..(bytes.Length * 3 / 4)], isPipe: true);
        Assert.Contains("truncated", part.Notes);
        Assert.InRange(part.Array.Frames, 24000, 40000);
        Assert.Equal(whole.Numbers[..part.Numbers.Length], part.Numbers);

        int middle = bytes.Length * 2 / 3;
        AssertRefused(() => Of([.. bytes[..middle], .. bytes[(middle + 7)..]]), "damaged", "--format ffmpeg");
        AssertRefused(() => Of([.. bytes[..middle], .. new byte[2000], .. bytes[(middle + 2000)..]]), "damaged");
        AssertRefused(() => Of(bytes[..40], name: name), "truncated");
        ReaderFuzzTests.Damage(bytes, name, rounds: 24);
    }

    [Fact]
    public void AnOggWithoutItsLastPageIsNoted() =>
        Assert.Contains("last page is missing", AssertTones([Case("cut-short.ogg")], (1000, 0.5)));

    [Fact]
    public void JoinedFilesAreReadWholeOrRefused()
    {
        byte[] opus = File.ReadAllBytes(Case("tone.opus")), mp3 = File.ReadAllBytes(Case("tone-8khz.mp3"));
        var chain = Of([.. opus, .. opus]);
        double[] once = Of(opus).Numbers;
        Assert.Equal([.. once, .. once], chain.Numbers);
        Assert.Contains("chain of 2", chain.Notes);
        AssertRefused(() => Of([.. opus, .. File.ReadAllBytes(Case("surround-5.1.ogg"))]), "differ");
        var joined = Of([.. mp3, .. mp3]);
        Assert.InRange(joined.Array.Frames, 8000, 11000);
        Assert.Contains("joined", joined.Notes);
    }

    [SkippableFact]
    public void WhatIsLeftOutIsNoted()
    {
        WriteSound(folder.PathOf("in.wav"), 1, 8000, 16000);
        Ffmpeg(
            folder,
            "-i in.wav -map 0 -map 0 two.ogg -map 0 -map 0 two.mka "
            + "-write_xing 0 -id3v2_version 0 a.mp3 -movflags faststart a.m4a");
        Assert.Contains("only the first", Of(folder.PathOf("two.ogg")).Notes);
        Assert.Contains("only the first", Of(folder.PathOf("two.mka")).Notes);
        Assert.Contains(
            "before its first whole frame", Of(File.ReadAllBytes(folder.PathOf("a.mp3"))[5..], name: "a.mp3").Notes);
        Assert.Contains("truncated", Of(File.ReadAllBytes(folder.PathOf("a.m4a"))[..^1000], isPipe: true).Notes);
    }

    [SkippableFact]
    public void TooLongAFileIsRefusedBeforeItIsDecoded()
    {
        Ffmpeg(
            folder,
            "-f lavfi -i anullsrc=r=48000:cl=7.1 -af atrim=end_sample=65535 -frame_size 65535 -sample_fmt s16 a.flac");
        byte[] bytes = File.ReadAllBytes(folder.PathOf("a.flac"));
        byte[] frame = bytes[bytes.AsSpan().LastIndexOf([(byte)0xFF, (byte)0xF8])..];
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => Of([.. bytes, .. Enumerable.Repeat(frame, 600).SelectMany(part => part)]), "limit");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }
}
