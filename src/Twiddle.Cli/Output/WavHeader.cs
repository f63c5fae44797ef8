using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>The header of a WAV file of 32- or 64-bit floats, which neither round nor clip. Past 4 GiB it is RF64 (EBU Tech 3306).</summary>
internal static class WavHeader
{
    private const int IeeeFloat = 3, LongSizesLength = 28, LongestHeader = 94;

    /// <summary>Why a WAV file cannot hold such an array, or null if it can.</summary>
    public static string? Obstacle(Layout layout) => layout switch
    {
        { IsComplex: true } => "the result is complex, and WAV holds real samples. Write .npy or .csv, or use 'fft --inverse --real'.",
        { SampleRate: null } => "WAV needs a sample rate, and the input has none. Give --rate HZ.",
        { SampleRate: { } rate } when !double.IsInteger(rate) || rate > int.MaxValue => $"WAV needs a whole number of hertz, not {rate}. Give --rate HZ.",
        { Channels: > ushort.MaxValue / sizeof(double) } => $"WAV cannot hold {layout.Channels} channels.",
        _ => null,
    };

    /// <summary>With <paramref name="mayGrow"/>, the header has the same size for any number of frames.</summary>
    public static byte[] Of<T>(Layout layout, long frames, bool mayGrow)
    {
        int sampleBytes = Unsafe.SizeOf<T>(), frameBytes = sampleBytes * layout.Channels;
        long dataBytes = frames * frameBytes, rate = (long)layout.SampleRate!.Value;
        bool isLong = dataBytes + LongestHeader > uint.MaxValue, hasLongSizes = isLong || mayGrow;
        long riffBytes = dataBytes + LongestHeader - 8 - (hasLongSizes ? 0 : 8 + LongSizesLength);
        List<byte> header = [];

        Chunk(isLong ? "RF64"u8 : "RIFF"u8, isLong ? uint.MaxValue : riffBytes);
        header.AddRange("WAVE"u8);
        if (hasLongSizes)
            Chunk(isLong ? "ds64"u8 : "JUNK"u8, LongSizesLength, (riffBytes, 8), (dataBytes, 8), (frames, 8), (0, 4));
        Chunk("fmt "u8, 18, (IeeeFloat, 2), (layout.Channels, 2), (rate, 4), (Math.Min(rate * frameBytes, uint.MaxValue), 4), (frameBytes, 2), (8 * sampleBytes, 2), (0, 2));
        Chunk("fact"u8, 4, (Math.Min(frames, uint.MaxValue), 4));
        Chunk("data"u8, isLong ? uint.MaxValue : dataBytes);
        return [.. header];

        void Chunk(ReadOnlySpan<byte> id, long size, params (long Value, int Bytes)[] fields)
        {
            header.AddRange(id);
            foreach (var (value, bytes) in fields.Prepend((size, 4)))
                header.AddRange(BitConverter.GetBytes(value).AsSpan(0, bytes));
        }
    }
}
