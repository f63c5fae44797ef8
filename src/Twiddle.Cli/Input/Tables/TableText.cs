using System.Text;

namespace Twiddle.Cli;

/// <summary>The text of a table, which can be scanned more than once.</summary>
internal sealed class TableText
{
    private const int JudgedBytes = 1 << 12;

    // Of any bytes an eighth are control characters, and of any pairs nearly all are far from ASCII.
    private const double MostControlShare = 0.02, LeastAsciiShare = 0.2;

    private readonly ByteSource source;
    private readonly Stream stream;
    private readonly Encoding? encoding;
    private readonly int markLength;

    public TableText(ByteSource source)
    {
        this.source = source;
        (encoding, markLength) = ByFirstBytes(source.Head);
        // The first bytes are enough to refuse most binary files, however long they are.
        var start = (encoding ?? Encoding.Latin1).GetString(source.Peek(JudgedBytes)[markLength..]).AsSpan();
        if (!IsText(start.TrimEnd("\0\u001A"), isWide: encoding is not (null or UTF8Encoding)))
            throw source.Fault($"it is neither text nor of a known format. {RawSamples.Advice}");
        stream = source.ToSeekable();
        if (stream.Length > Limits.FileBytes)
        {
            throw source.Fault($"it is larger than {Limits.FileBytes >> 20} MiB, the limit for a table. " +
                "WAV and NPY files have no such limit.");
        }
        stream.Position = Math.Max(0, stream.Length - JudgedBytes);
        if (start.TrimStart() is ['{', ..] && new StreamReader(stream).ReadToEnd().TrimEnd().EndsWith('}'))
            throw source.Fault("it is JSON, which is not read. For a SigMF recording give --format sigmf.");
    }

    /// <summary>Starts at the first line. An earlier scanner is no longer valid.</summary>
    public LineScanner Scan()
    {
        stream.Position = markLength;
        bool isWide = encoding is not (null or UTF8Encoding);
        var bytes = isWide
            ? Encoding.CreateTranscodingStream(stream, encoding!, Encoding.UTF8, leaveOpen: true)
            : stream;
        return new(bytes, source);
    }

    private static bool IsText(ReadOnlySpan<char> start, bool isWide)
    {
        int controls = 0, ascii = 0;
        foreach (char letter in start)
        {
            controls += letter < ' ' && !char.IsWhiteSpace(letter) ? 1 : 0;
            ascii += char.IsAscii(letter) ? 1 : 0;
        }
        return !start.IsEmpty && controls <= MostControlShare * start.Length
            && (!isWide || ascii > LeastAsciiShare * start.Length);
    }

    private static (Encoding?, int MarkLength) ByFirstBytes(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };
}
