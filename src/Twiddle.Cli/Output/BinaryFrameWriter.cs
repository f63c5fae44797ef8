using System.Runtime.InteropServices;

namespace Twiddle.Cli;

/// <summary>A header and then the numbers as they lie in memory. Where the length was not known, the header is written again at the end.</summary>
internal sealed class BinaryFrameWriter<T>(Stream stream, Layout layout, long? frames, Func<long, byte[]> headerFor) : IFrameWriter<T>
    where T : unmanaged
{
    // The bytes of a longer span could not be counted in an int.
    private const int LongestSpan = 1 << 24;
    private long numbersWritten;

    public void Write(ReadOnlySpan<T> numbers)
    {
        if (frames is null && !stream.CanSeek)
            throw new InputException("The length of the result is not known in advance, so it cannot go to a pipe in this format. Write a file, or CSV.");
        if (numbersWritten == 0 && !numbers.IsEmpty)
            stream.Write(headerFor(frames ?? 0));
        numbersWritten += numbers.Length;
        for (int start = 0; start < numbers.Length; start += LongestSpan)
            stream.Write(MemoryMarshal.AsBytes(numbers.Slice(start, Math.Min(LongestSpan, numbers.Length - start))));
    }

    public void Finish()
    {
        if (frames is not null)
            return;
        stream.Position = 0;
        stream.Write(headerFor(numbersWritten / layout.NumbersPerFrame));
    }
}
