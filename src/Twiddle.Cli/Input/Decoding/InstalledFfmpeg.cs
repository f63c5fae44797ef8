using System.Diagnostics;

namespace Twiddle.Cli;

/// <summary>
/// Decodes with the program ffmpeg, where the user has it. It may open the one file, and nothing else.
/// </summary>
internal static class InstalledFfmpeg
{
    // Formats that hold their sound themselves. Playlists and the like, which name other files or addresses, are not
    // among them.
    private const string Containers =
        "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,iff,ircam,loas,matroska,mov,mp3,mpc,mpc8,mpeg," +
        "mpegts,nistsphere,ogg,rm,shn,sox,tak,truehd,tta,voc,w64,wav,wv," +
        "adx,amrnb,amrwb,aptx,avr,codec2,dss,g722,g723_1,g729,gsm,ilbc,mlp,nut,oma,pvf,qcp,sbc,sln,wve,xwma";

    /// <summary>Decodes a file that is <paramref name="kind"/>, such as "AAC audio".</summary>
    public static Signal Open(ByteSource source, string kind)
    {
        string program = Find() ?? throw source.Fault(
            $"it is {kind}, which needs the program ffmpeg. Install that, or convert it to WAV or FLAC.");
        if (!source.CanRestart)
            throw source.Fault($"it is {kind}. To read that from a pipe, give --format ffmpeg.");
        var whole = source.ToSeekable();
        // Many formats keep their index at the end, so ffmpeg needs a file. A name under /dev means another one to it.
        string? path = source.Length is not null && whole is FileStream file
            && !file.Name.StartsWith("/dev/", StringComparison.Ordinal)
            ? file.Name
            : null;
        var copy = path is null ? TemporaryFile.CopyOf(whole) : null;
        try
        {
            string[] input =
                ["-protocol_whitelist", "file", "-format_whitelist", Containers, "-i", $"file:{path ?? copy?.Name}"];
            var signal = Start(source, program, input, audio: null);
            signal.Resource = copy;
            return signal;
        }
        catch
        {
            copy?.Dispose();
            throw;
        }
    }

    /// <summary>Stands in for the bundled decoder.</summary>
    public static DecodedSignal Open(ByteSource source, CheckedAudio audio)
    {
        string program = Find() ?? throw source.Fault(
            "the decoder that comes with the tool cannot read it on this system. Install the program ffmpeg, " +
            "or convert it to WAV.");
        return Start(source, program, ["-protocol_whitelist", "pipe", "-f", audio.Container, "-i", "pipe:0"], audio);
    }

    private static DecodedSignal Start(ByteSource source, string program, string[] input, CheckedAudio? audio)
    {
        string[] arguments =
        [
            "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info", "-guess_layout_max", "0", .. input,
            "-map", "0:a:0", "-map_metadata", "-1", "-codec:a", "pcm_f64le", "-f", "wav", "pipe:1",
        ];
        var start = new ProcessStartInfo(program, arguments) { Environment = { ["AV_LOG_FORCE_NOCOLOR"] = "1" } };
        var log = new DecoderLog();
        var process = new DecoderProcess(start, audio?.Pieces(source.ToSeekable()) ?? [], log.AddMarked);
        return DecodedSignal.Open(source, process, log, audio) ?? throw new UnreachableException();
    }

    // Process.Start would also look in the current folder, where the files of strangers lie.
    private static string? Find() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg"))
        .FirstOrDefault(File.Exists);
}
