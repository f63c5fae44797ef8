using System.Text;
using System.Text.Unicode;

namespace Twiddle.Cli;

/// <summary>Reads a file as text: by its byte-order mark, else as UTF-16 or UTF-8 where it is that, else as Windows-1252.</summary>
internal static class TextDecoder
{
    private const char FirstWide = '！', LastWide = '～';

    public static string Read(ByteSource source)
    {
        // The first bytes are enough to refuse most binary files, however long they are.
        var (encoding, markLength) = ByFirstBytes(source.Head);
        RefuseBinary((encoding ?? Encoding.Latin1).GetString(source.Head[markLength..]), source);
        ReadOnlySpan<byte> bytes = source.ReadToEnd("a table")[markLength..];
        encoding ??= Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        string text = encoding.GetString(bytes);
        // DOS ended a file with Ctrl-Z, and some instruments fill its last block with zeros.
        text = text.TrimEnd('\u001A', '\0');
        if (text.IndexOf('\0') is >= 0 and int zero)
            throw source.Fault($"line {text.AsSpan(0, zero).Count('\n') + 1} has a zero byte: the table is damaged. If the file is no table, give --format NAME.");
        return text.AsSpan().ContainsAnyInRange(FirstWide, LastWide) ? Narrow(text) : text;
    }

    // East Asian keyboards type digits and brackets in full-width forms.
    private static string Narrow(string text) => string.Create(text.Length, text, (narrow, wide) =>
    {
        for (int i = 0; i < narrow.Length; i++)
            narrow[i] = wide[i] is >= FirstWide and <= LastWide ? (char)(wide[i] - FirstWide + '!') : wide[i];
    });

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

    private static void RefuseBinary(ReadOnlySpan<char> text, ByteSource source)
    {
        text = text.TrimEnd('\0');
        if (text.IsEmpty || text.ContainsAnyInRange('\0', '\u0006'))
            throw source.Fault($"it is not WAV, NPY, MP3, Ogg Vorbis or text. For raw I/Q give --format {string.Join('|', RawIq.Formats)}.");
    }
}
