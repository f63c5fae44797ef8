using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>Runs the FFmpeg library that comes with the tool, in a second process of the tool itself.</summary>
internal static class BundledDecoder
{
    /// <summary>The first argument of that process.</summary>
    public const string Argument = "--decode-standard-input";

    /// <summary>The second, for samples of 32 bits, all of which a float would not keep.</summary>
    public const string Integers = "integers";

    private const int Failed = 2, Unable = 3;

    /// <summary>Null if the library does not load on this system, or cannot give so many channels here.</summary>
    public static DecodedSignal? Open(ByteSource source, CheckedAudio audio)
    {
        var log = new DecoderLog();
        var program = ThisProgram(audio.IsLossless ? [Argument, Integers] : [Argument]);
        var process = new DecoderProcess(program, audio.Pieces(source.ToSeekable()), log.AddError);
        return DecodedSignal.Open(source, process, log, audio, Unable);
    }

    /// <summary>The whole work of the second process: compressed audio in, WAV out. Returns its exit status.</summary>
    public static int Serve(bool asIntegers)
    {
        try
        {
            using var output = Console.OpenStandardOutput();
            var decoder = new FfmpegLibrary(Console.OpenStandardInput(), asIntegers);
            var samples = decoder.Read();
            var layout = Layout.OfAudio(decoder.Channels, decoder.Rate);
            output.Write(asIntegers
                ? WavHeader.Of<double>(layout, frames: 0, mayGrow: true)
                : WavHeader.Of<float>(layout, frames: 0, mayGrow: true));
            for (double[] wide = []; !samples.IsEmpty; samples = decoder.Read())
                output.Write(asIntegers ? Widened(samples, ref wide) : samples);
            return ExitStatus.Success;
        }
        catch (Exception failure)
            when (failure is DllNotFoundException or EntryPointNotFoundException or BadImageFormatException)
        {
            return Unable;
        }
        catch (InvalidDataException)
        {
            return Failed;
        }
    }

    private static Span<byte> Widened(Span<byte> integers, ref double[] room)
    {
        int count = integers.Length / sizeof(int);
        room = room.Length < count ? new double[count] : room;
        SampleEncoding.FullScale(NumberKind.Signed, sizeof(int)).Decode(integers, room.AsSpan(0, count));
        return MemoryMarshal.AsBytes(room.AsSpan(0, count));
    }

    private static ProcessStartInfo ThisProgram(string[] arguments)
    {
        var tool = typeof(BundledDecoder).Assembly;
        bool hasOwnLauncher = Assembly.GetEntryAssembly() == tool
            && Path.GetFileNameWithoutExtension(Environment.ProcessPath) != "dotnet";
        // The runtime lies in shared/Microsoft.NETCore.App/VERSION, under the folder of its host.
        string root = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..");
        string host = Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        var start = hasOwnLauncher && Environment.ProcessPath is { } launcher
            ? new ProcessStartInfo(launcher, arguments)
            : new ProcessStartInfo(Path.GetFullPath(host), ["exec", tool.Location, .. arguments]);
        // A process that is stopped would leave the debugger's pipes behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }
}
