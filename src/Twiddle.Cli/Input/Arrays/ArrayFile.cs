using System.IO.Compression;

namespace Twiddle.Cli;

/// <summary>Files that hold several named arrays or sheets.</summary>
internal static class ArrayFile
{
    /// <summary>The arrays, struct fields or zip entries in one file.</summary>
    public const int MostParts = 1 << 14;

    /// <summary>The format that the first bytes show. Every zip archive counts as "npz" until it is opened.</summary>
    public static string? FormatOf(ByteSource source) => source.Head switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => "npz",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "xlsx",
        _ when MatFile.Recognises(source) || Mat4File.Recognises(source) => "mat",
        _ => null,
    };

    public static Signal Open(ByteSource source, ReadSettings settings)
    {
        string? format = FormatOf(source);
        if (format == "xlsx")
        {
            throw source.Fault("it is an old Excel workbook, or one with a password. " +
                "Save it as .xlsx with none, or as CSV.");
        }
        if (format is null && settings.Format != "mat")
        {
            throw source.Fault("it does not start as a zip archive does. " +
                "If it is of another format, name that with --format.");
        }
        bool isVersion4 = Mat4File.Recognises(source);
        var file = source.ToSeekable();
        return format == "npz"
            ? OpenZip(file, source, settings)
            : ArrayChoice.Open(
                isVersion4 ? Mat4File.List(file, source) : new MatFile(file, source).Arrays, source, settings);
    }

    private static Signal OpenZip(Stream file, ByteSource source, ReadSettings settings)
    {
        var entries = EntriesOf(file, source);
        if (entries.Count > MostParts)
            throw source.Fault($"it has more than {MostParts:N0} entries, the limit.");
        if (entries.Exists(entry => entry.FullName.Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)))
            return Workbook.Open(file, entries, source, settings);
        var arrays = entries.FindAll(entry => entry.FullName.EndsWith(".npy", StringComparison.OrdinalIgnoreCase));
        return arrays is []
            ? throw source.Fault("it is a zip archive with neither numpy arrays nor an .xlsx workbook. " +
                "Unpack it, or save the sheet as .xlsx or CSV.")
            : ArrayChoice.Open(arrays.ConvertAll(entry => NpzArray(entry, source, settings)), source, settings);
    }

    private static List<ZipArchiveEntry> EntriesOf(Stream file, ByteSource source)
    {
        try
        {
            // The archive holds nothing but the file, which the source closes.
            return [.. new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true).Entries];
        }
        catch (Exception failure) when (UnpackedStream.IsDamage(failure))
        {
            throw source.Fault("it is a zip archive that is truncated or damaged: " +
                "the list of entries at its end cannot be read.");
        }
    }

    private static NamedArray NpzArray(ZipArchiveEntry entry, ByteSource source, ReadSettings settings)
    {
        string name = entry.FullName[..^".npy".Length];
        ByteSource OpenEntry(ByteSource? owned) => new(UnpackedStream.OfEntry(entry, source, owned), source.Name);
        using var start = OpenEntry(owned: null);
        try
        {
            var header = NpyHeader.Read(start);
            return start.Position + header.DataBytes == entry.Length
                ? new(name, header.Shape, header.IsComplex, owned => NpyReader.Open(OpenEntry(owned), settings))
                : NamedArray.Unreadable(name, "it is damaged: its size is not the one that its header gives.");
        }
        catch (InputException fault)
        {
            return NamedArray.Unreadable(name, fault.Message[(source.Name.Length + 2)..]);
        }
    }
}
