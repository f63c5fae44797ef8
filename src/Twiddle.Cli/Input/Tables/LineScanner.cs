using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>Goes through the lines of a table that are not blank, as bytes, and keeps only the present one.</summary>
internal sealed class LineScanner(Stream stream, ByteSource source)
{
    private const int BlockBytes = 1 << 16, LongestQuotedBreak = 200;
    private const byte ControlZ = 0x1A, Quote = (byte)'"', Return = (byte)'\r', Feed = (byte)'\n';

    private byte[] buffer = new byte[BlockBytes];
    private int start, length, next, end, nextNumber = 1;
    private bool isAtEnd, bufferHasQuotes;

    /// <summary>The line without its line end.</summary>
    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(start, length);

    /// <summary>The number that an editor shows for the line.</summary>
    public int Number { get; private set; }

    public bool IsComment { get; private set; }

    /// <summary>Whether the first cell may be a number. Such a line is neither blank nor a comment.</summary>
    public bool StartsAsNumber { get; private set; }

    /// <summary>False for a last line that the end of the file breaks off.</summary>
    public bool HasLineEnd => start + length < end;

    public TextLine Decode() => TextLine.Decode(Number, Bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (FindLine())
        {
            // A row of separators alone is as empty as a blank line.
            var line = Bytes;
            int first = 0;
            while (first < line.Length && (char)line[first] is ' ' or '\t' or ',' or ';')
                first++;
            if (first == line.Length)
                continue;
            IsComment = false;
            StartsAsNumber = (char)line[first] is (>= '0' and <= '9') or '-' or '+' or '.' or '"';
            if (StartsAsNumber || IsText())
                return true;
        }
        return false;
    }

    private static int LengthOfLine(ReadOnlySpan<byte> rest) =>
        rest.IndexOfAny(Return, Feed) is >= 0 and int length ? length : rest.Length;

    // A quoted name such as "Voltage⏎(V)" goes on past the end of its line. The inch mark in a title starts no cell.
    private static int LengthWithQuotedBreak(ReadOnlySpan<byte> rest, int length)
    {
        var line = rest[..length];
        if (line.Count(Quote) % 2 == 0)
            return length;
        if (line[..line.LastIndexOf(Quote)] is not ([] or [.., (byte)',' or (byte)';' or (byte)'\t']))
            return length;
        int distance = rest[length..Math.Min(rest.Length, length + LongestQuotedBreak)].IndexOf(Quote);
        return distance < 0 ? length : length + distance + LengthOfLine(rest[(length + distance)..]);
    }

    private bool IsText()
    {
        var line = Decode();
        IsComment = line.IsComment;
        return !line.IsBlank;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindLine()
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = buffer.AsSpan(next, end - next);
            int plainLength = LengthOfLine(rest);
            length = bufferHasQuotes ? LengthWithQuotedBreak(rest, plainLength) : plainLength;
            if (length > Limits.LineLength)
                throw TooLong();
            if (!isAtEnd && length + LongestQuotedBreak > rest.Length)
            {
                Refill();
                continue;
            }
            if (rest.IsEmpty)
                return false;

            (start, Number) = (next, nextNumber++);
            if (length > plainLength)
                nextNumber += Math.Max(rest[..length].Count(Feed), rest[..length].Count(Return));
            next += length + rest[length..] switch
            {
                [] => 0,
                [Return, Feed, ..] => 2,
                [Return, Return, Feed, ..] => 3,
                _ => 1,
            };
            return true;
        }
    }

    private InputException TooLong() =>
        source.Fault($"line {nextNumber} is longer than {Limits.LineLength:N0} bytes, the limit.");

    private void Refill()
    {
        var kept = buffer.AsSpan(next, end - next);
        if (kept.Length > buffer.Length / 2)
            buffer = new byte[2 * buffer.Length];
        kept.CopyTo(buffer);
        (next, end) = (0, kept.Length);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        isAtEnd = end < buffer.Length;
        if (buffer.AsSpan(0, end).IndexOf((byte)0) is >= 0 and int zero)
            EndAtPadding(zero);
        if (isAtEnd)
            end = buffer.AsSpan(0, end).TrimEnd(ControlZ).Length;
        bufferHasQuotes = buffer.AsSpan(0, end).Contains(Quote);
    }

    // DOS ended a file with Ctrl-Z, and some instruments fill its last block with zeros.
    private void EndAtPadding(int zero)
    {
        bool isPadding = !buffer.AsSpan(zero..end).ContainsAnyExcept((byte)0, ControlZ);
        byte[] block = new byte[BlockBytes];
        for (int count; isPadding && (count = stream.Read(block)) > 0;)
            isPadding = !block.AsSpan(0, count).ContainsAnyExcept((byte)0, ControlZ);
        if (!isPadding)
        {
            int line = nextNumber + buffer.AsSpan(0, zero).Count(Feed);
            throw source.Fault(
                $"line {line} has a zero byte. If the file is a table, remove that. {RawSamples.Advice}");
        }
        (end, isAtEnd) = (zero, true);
    }
}
