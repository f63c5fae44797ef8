using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>
/// The native library of SoundFlow.Codecs.FFMpeg: FFmpeg behind a few C functions. It serves one stream, in a process
/// that ends with it, so nothing is freed. The structures below are those of the exact version that the project file
/// names.
/// </summary>
internal sealed unsafe partial class FfmpegLibrary
{
    private const string Library = "soundflow-ffmpeg";
    private const int IntegerSamples = 4, FloatSamples = 5, ConverterFailed = -17;

    // FFmpeg's own codes.
    private const int PlanarFloat = 8, EndOfFile = -0x20464F45;

    // The wrapper's reading function passes on only this many of FFmpeg's planes, and crashes on more.
    private const int MostWrappedChannels = 8;

    // No codec has longer blocks. If less were asked for, the rest would pile up inside the wrapper.
    private const int BlockFrames = 1 << 16;

    private static Stream input = Stream.Null;
    private readonly Wrapper* wrapper;
    private float[] samples = [];
    private Packet* packet;
    private Frame* frame;

    public FfmpegLibrary(Stream compressed, bool asIntegers)
    {
        input = compressed;
        wrapper = sf_decoder_create();
        int format = asIntegers ? IntegerSamples : FloatSamples;
        int status =
            sf_decoder_init(wrapper, &ReadInput, &RefuseSeek, 0, format, out _, out int channels, out int rate);
        (Channels, Rate) = (channels, rate);
        // The wrapper's converter takes at most 64 channels, but is not used for so many.
        bool isOpen = status == 0 || (status == ConverterFailed && channels > MostWrappedChannels);
        Require(isOpen && channels > 0 && rate > 0);
    }

    public int Channels { get; }

    public int Rate { get; }

    /// <summary>The next frames, interleaved, or none at the end. Each sample has four bytes.</summary>
    public Span<byte> Read() =>
        MemoryMarshal.AsBytes(Channels <= MostWrappedChannels ? ReadThroughWrapper() : ReadPastWrapper());

    private static void Require(bool hasSucceeded)
    {
        if (!hasSucceeded)
            throw new InvalidDataException();
    }

    private Span<float> Room(int frames)
    {
        if (samples.Length < frames * Channels)
            samples = new float[frames * Channels];
        return samples.AsSpan(0, frames * Channels);
    }

    private Span<float> ReadThroughWrapper()
    {
        Require(sf_decoder_read_pcm_frames(wrapper, Room(BlockFrames), BlockFrames, out long frames) == 0);
        return Room((int)frames);
    }

    /// <summary>Calls FFmpeg's own functions, which the library exports everywhere but on Windows.</summary>
    private Span<float> ReadPastWrapper()
    {
        if (packet is null)
        {
            packet = av_packet_alloc();
            frame = av_frame_alloc();
        }
        int status;
        while ((status = avcodec_receive_frame(wrapper->Codec, frame)) != 0)
        {
            if (status == EndOfFile)
                return [];
            SendPacket();
        }
        Require(frame->Format == PlanarFloat);
        var frames = Room(frame->Samples);
        for (int channel = 0; channel < Channels; channel++)
            Cli.Channels.Copy<float, float>(
                new(frame->Planes[channel], frame->Samples), 1, frames[channel..], Channels, frame->Samples);
        return frames;
    }

    private void SendPacket()
    {
        int status = av_read_frame(wrapper->Container, packet);
        Require(status is 0 or EndOfFile);
        // No packet tells the decoder to give what it still holds.
        if (status == EndOfFile || packet->Stream == wrapper->Stream)
            Require(avcodec_send_packet(wrapper->Codec, status == EndOfFile ? null : packet) == 0);
        av_packet_unref(packet);
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static nuint ReadInput(nint user, byte* buffer, nuint count) =>
        (nuint)input.ReadAtLeast(new(buffer, (int)count), (int)count, throwOnEndOfStream: false);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long RefuseSeek(nint user, long offset, int origin) => -1;

    [LibraryImport(Library)]
    private static partial Wrapper* sf_decoder_create();

    [LibraryImport(Library)]
    private static partial int sf_decoder_init(
        Wrapper* wrapper,
        delegate* unmanaged[Cdecl]<nint, byte*, nuint, nuint> read,
        delegate* unmanaged[Cdecl]<nint, long, int, long> seek,
        nint user,
        int format,
        out int storedFormat,
        out int channels,
        out int rate);

    [LibraryImport(Library)]
    private static partial int sf_decoder_read_pcm_frames(
        Wrapper* wrapper, Span<float> samples, long wanted, out long frames);

    [LibraryImport(Library)]
    private static partial Packet* av_packet_alloc();

    [LibraryImport(Library)]
    private static partial void av_packet_unref(Packet* packet);

    [LibraryImport(Library)]
    private static partial Frame* av_frame_alloc();

    [LibraryImport(Library)]
    private static partial int av_read_frame(nint container, Packet* packet);

    [LibraryImport(Library)]
    private static partial int avcodec_send_packet(nint codec, Packet* packet);

    [LibraryImport(Library)]
    private static partial int avcodec_receive_frame(nint codec, Frame* frame);

    /// <summary>The start of SF_Decoder.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Wrapper
    {
        public nint Container, Codec, Packet, Frame, Converter;
        public int Stream;
    }

    /// <summary>The start of AVPacket.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Packet
    {
        public nint Buffer;
        public long PresentationTime, DecodingTime;
        public nint Data;
        public int Size, Stream;
    }

    /// <summary>The start of AVFrame.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Frame
    {
        public InlineArray8<nint> FirstPlanes;
        public InlineArray8<int> LineSizes;
        public float** Planes;
        public int Width, Height, Samples, Format;
    }
}
