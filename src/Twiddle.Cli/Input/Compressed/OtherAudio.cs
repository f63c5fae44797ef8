namespace Twiddle.Cli;

/// <summary>Knows by sight the common formats that are left to an installed ffmpeg.</summary>
internal static class OtherAudio
{
    /// <summary>What the first bytes show, in words, or null.</summary>
    public static string? Describe(ReadOnlySpan<byte> head) => head switch
    {
        [0, _, _, _, .. var rest] when rest.StartsWith("ftyp"u8) => "an MP4 or M4A file",
        [0x1A, 0x45, 0xDF, 0xA3, ..] => "a Matroska or WebM file",
        [0x30, 0x26, 0xB2, 0x75, ..] => "Windows Media",
        [0xFF, 0xF0 or 0xF1 or 0xF8 or 0xF9, ..] => "AAC audio",
        [0x0B, 0x77, ..] => "AC-3 audio",
        _ when head.StartsWith("caff\0"u8) => "a Core Audio file",
        _ when head.StartsWith(".snd\0"u8) => "Sun AU audio",
        _ when head.StartsWith("riff."u8) => "a Wave64 file",
        _ when head.StartsWith("wvpk"u8) => "WavPack audio",
        _ when head.StartsWith("#!AMR"u8) => "AMR audio",
        _ when head.Length > 12 && head.StartsWith("RIFF"u8) && head[8..].StartsWith("AVI "u8) => "an AVI file",
        _ => null,
    };

    public static bool HasExtension(string extension) => extension
        is "aac" or "m4a" or "m4b" or "mp4" or "mov" or "3gp" or "mka" or "mkv" or "webm" or "wma"
        or "ac3" or "eac3" or "dts" or "ape" or "tta" or "mpc" or "dsf" or "dff" or "voc" or "sph"
        or "flv" or "mpg" or "mpeg" or "mts" or "m2ts" or "gsm" or "g722" or "g729" or "sln" or "qcp" or "dss";
}
