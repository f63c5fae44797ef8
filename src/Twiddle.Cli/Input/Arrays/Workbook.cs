using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Twiddle.Cli;

/// <summary>
/// Turns a sheet of an .xlsx workbook into a text table with a line for each row, which is then read like any other.
/// </summary>
internal static class Workbook
{
    private const int LongestCell = 1000;
    private const double LongestFineDuration = 1e8;

    public static Signal Open(Stream file, List<ZipArchiveEntry> entries, ByteSource source, ReadSettings settings)
    {
        static bool IsPicture(ZipArchiveEntry entry) =>
            entry.FullName.StartsWith("xl/media/", StringComparison.OrdinalIgnoreCase);

        CheckParts(entries.FindAll(entry => !IsPicture(entry)), source);
        var (names, sheet) = ReadSheets(file, source, settings.ArrayName);
        if (sheet is not { Numbers: > 0 })
        {
            string empty = settings.ArrayName is null ? "it" : $"the sheet {Cell.Quote(sheet!.Name)}";
            throw source.Fault($"{empty} holds no samples.");
        }
        names.Remove(sheet.Name);
        if (names.Count > 0 && settings.ArrayName is null)
        {
            source.Note($"the sheet {Cell.Quote(sheet.Name)} is read; left out: " +
                $"{Cell.Listed(names)}. Choose another with --sheet NAME.");
        }
        source.Dispose();
        sheet.Text.Position = 0;
        return TableReader.Open(new(sheet.Text, source.Name) { Listener = settings.Note }, settings);
    }

    // The library would unpack parts of any size, and compares no checksum.
    private static void CheckParts(List<ZipArchiveEntry> parts, ByteSource source)
    {
        if (parts.Sum(part => Math.Abs((double)part.Length)) > Limits.FileBytes)
        {
            throw source.Fault($"it unpacks to more than {Limits.FileBytes >> 20} MiB, the limit for a workbook. " +
                "Save the sheet as CSV.");
        }
        foreach (var part in parts)
        {
            using var bytes = UnpackedStream.OfEntry(part, source);
            bytes.CopyTo(Stream.Null);
        }
    }

    // Gives the names of all sheets, and the one that is wanted or else has the most numbers.
    private static (List<string> Names, Sheet? Chosen) ReadSheets(Stream file, ByteSource source, string? wanted)
    {
        try
        {
            file.Position = 0;
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true });
            List<string> names = [];
            for (bool hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
                names.Add(reader.Name);
            int? index = wanted is null ? null : ArrayChoice.Find(names, wanted, "sheet", "--sheet", source);

            reader.Reset();
            Sheet? chosen = null;
            double cells = 0;
            for (int i = 0; i < names.Count; i++, reader.NextResult())
            {
                if (index is null ? reader.VisibleState is "hidden" or "veryhidden" : i != index)
                    continue;
                if ((cells += reader.RowCount * (reader.FieldCount + 1.0)) > Limits.Numbers)
                {
                    throw source.Fault($"its sheets span more than {Limits.Numbers:N0} cells, the limit. " +
                        "Choose one with --sheet NAME.");
                }
                var sheet = ReadSheet(reader, source);
                chosen = sheet.Numbers > (chosen?.Numbers ?? -1) ? sheet : chosen;
            }
            return (names, chosen);
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // The library has no one type of exception for a workbook that makes no sense.
            throw source.Fault($"the workbook is damaged: {failure.Message}");
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader, ByteSource source)
    {
        var text = new MemoryStream();
        using var writer = new StreamWriter(text, Encoding.UTF8, leaveOpen: true);
        long numbers = 0;
        while (reader.Read())
        {
            for (int column = 0, written = 0; column < reader.FieldCount; column++)
            {
                if (TextOf(reader, column) is not { } cell)
                    continue;
                for (; written < column; written++)
                    writer.Write('\t');
                writer.Write(cell);
                numbers += cell.AsSpan().TrimStart(" +-−") is [>= '0' and <= '9', ..] ? 1 : 0;
            }
            // A last tab shows that the sheet has several columns, even where only one holds numbers.
            writer.Write(reader.FieldCount > 1 ? "\t\n" : "\n");
            if (text.Length > Limits.FileBytes)
            {
                throw source.Fault($"as text, the sheet {Cell.Quote(reader.Name)} is larger than " +
                    $"{Limits.FileBytes >> 20} MiB, the limit for a table.");
            }
        }
        return new(reader.Name, text, numbers);
    }

    private static string? TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => null,
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => Duration(span.TotalSeconds),
        // The library takes the built-in formats of East Asian dates and times for those of numbers.
        double days when IsAsianTime(reader.GetNumberFormatIndex(column)) => Duration(days * Timestamp.SecondsPerDay),
        bool isTrue => isTrue ? "1" : "0",
        string words => string.Concat(words.Take(LongestCell).Select(letter => char.IsControl(letter) ? ' ' : letter)),
        var number => Convert.ToString(number, CultureInfo.InvariantCulture),
    };

    private static bool IsAsianTime(int format) =>
        format is (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81);

    // As a count of days, a date is good to some microseconds, and a shorter time to less.
    private static string Duration(double seconds)
    {
        decimal exact = Math.Round((decimal)seconds, Math.Abs(seconds) < LongestFineDuration ? 6 : 3);
        decimal days = Math.Floor(exact / Timestamp.SecondsPerDay);
        var clock = TimeSpan.FromMicroseconds((long)((exact - days * Timestamp.SecondsPerDay) * 1_000_000));
        // The digits that are written tell how fine the times are.
        string fraction = $"{clock:ffffff}".TrimEnd('0').PadRight(3, '0');
        return $@"{days} days {clock:hh\:mm\:ss}.{fraction}";
    }

    private sealed record Sheet(string Name, MemoryStream Text, long Numbers);
}
