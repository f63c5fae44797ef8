using System.Text;

namespace Twiddle.Cli;

/// <summary>Knows by sight the common formats that are not read, so that a refusal can name them.</summary>
internal static class UnreadFormats
{
    private const string Export = "Export the signal as CSV, WAV or NPY.", Unpack = "Unpack it first.";
    private const int EdfDateAt = 168;

    private static readonly (string Start, string Format, string Advice)[] Known =
    [
        ("\u001F\u008B", "compressed with gzip", Unpack),
        ("BZh91AY", "compressed with bzip2", Unpack),
        ("\u00FD7zXZ", "compressed with xz", Unpack),
        ("(\u00B5/\u00FD", "compressed with Zstandard", Unpack),
        ("7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        ("Rar!\u001A", "a RAR archive", Unpack),
        ("\u00FFBIOSEMI", "a BDF recording, the 24-bit form of EDF", Export),
        ("GDF 1.", "a GDF recording", Export),
        ("GDF 2.", "a GDF recording", Export),
        ("\u0089HDF", "an HDF5 file", Export),
        ("CDF\u0001", "a NetCDF file", Export),
        ("CDF\u0002", "a NetCDF file", Export),
        ("TDSm", "a TDMS file", Export),
        ("MDF     ", "an MDF file", Export),
        ("SIMPLE  =", "a FITS file", Export),
        ("PAR1\u0015", "a Parquet file", Export),
        ("ARROW1", "an Arrow file", Export),
        ("SQLite format 3", "an SQLite database", Export),
        ("%PDF-", "a PDF document", Export),
        ("<?xml", "an XML document", Export),
        ("\u0089PNG", "a PNG picture", "Save its pixels as NPY."),
        ("\u00FF\u00D8\u00FF", "a JPEG picture", "Save its pixels as NPY."),
    ];

    public static void Refuse(ByteSource source)
    {
        string head = Encoding.Latin1.GetString(source.Peek(EdfDateAt + "dd.mm.yy".Length));
        // EDF starts with its version, 0, and has a date at a fixed place in a header with no line end.
        if (head is ['0', ' ', .., '.', _, _, '.', _, _] && head.Length > EdfDateAt && !head.Contains('\n'))
            throw source.Fault($"it is an EDF recording, which is not read. {Export}");
        foreach (var (start, format, advice) in Known)
        {
            if (head.StartsWith(start, StringComparison.Ordinal))
                throw source.Fault($"it is {format}, which is not read. {advice}");
        }
    }
}
