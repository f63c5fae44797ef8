using System.Text;

namespace Twiddle.Cli.Tests;

/// <summary>Makes small input files, and reads bytes as the commands do.</summary>
internal static class Inputs
{
    public static NumberArray<double> Read(
        byte[] bytes, ReadSettings? settings = null, bool isPipe = false, string name = "input")
    {
        Stream stream = isPipe ? new Pipe(bytes) : new MemoryStream(bytes);
        using var signal = SignalFile.Open(new(stream, name), settings ?? new());
        return signal.ReadAll<double>();
    }

    public static NumberArray<double> ReadFile(string path) => Read(File.ReadAllBytes(path), name: path);

    public static NumberArray<double> ReadText(string text, ReadSettings? settings = null) =>
        Read(Encoding.UTF8.GetBytes(text), settings);

    public static void AssertRefused(Func<object> read, params string[] parts)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    public static byte[] Chunk(string id, byte[] body, uint? size = null)
    {
        byte[] claimed = BitConverter.GetBytes(size ?? (uint)body.Length);
        return [.. Encoding.ASCII.GetBytes(id), .. claimed, .. body, .. new byte[body.Length % 2]];
    }

    public static byte[] Wav(
        byte[] data,
        int tag = 1,
        int channels = 1,
        int bits = 16,
        uint? dataSize = null,
        uint? fileSize = null,
        byte[]? extra = null)
    {
        int frameBytes = channels * bits / 8;
        int[] fields = [tag, channels, 8000, 0, 8000 * frameBytes, 8000 * frameBytes >> 16, frameBytes, bits];
        byte[] format = [.. fields.SelectMany(field => BitConverter.GetBytes((short)field))];
        byte[] chunks = [.. "WAVE"u8, .. extra ?? [], .. Chunk("fmt ", format), .. Chunk("data", data, dataSize)];
        return Chunk("RIFF", chunks, fileSize);
    }

    public static byte[] Npy(string type, string shape, byte[] data, string order = "False")
    {
        byte[] text = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': {order}, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)text.Length, 0, .. text, .. data];
    }

    /// <summary>Cannot seek, and gives its bytes in small pieces.</summary>
    public sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, 1021));
    }
}
