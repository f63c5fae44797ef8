using System.Formats.Tar;

namespace Twiddle.Cli;

/// <summary>
/// A SigMF recording, opened by its metadata, by its data file, or as the tar archive that holds both.
/// </summary>
internal static class SigmfReader
{
    private const string Meta = ".sigmf-meta", Data = ".sigmf-data", Collection = ".sigmf-collection";
    private const int TarMagicAt = 257;

    public static bool Recognises(string extension) => $".{extension}" is ".sigmf" or Meta or Data or Collection;

    public static Signal Open(ByteSource source, ReadSettings settings)
    {
        if (HasExtension(source.Name, Collection))
            return OpenCollection(source, settings);
        if (!HasExtension(source.Name, Data) && source.Peek(TarMagicAt + 5).EndsWith("ustar"u8))
            return OpenArchive(source, settings);
        if (!HasExtension(source.Name, Meta))
        {
            using var beside =
                OpenBeside(source, Sibling(source.Name, Meta), "metadata", " Without it, give --format and --rate.");
            return OpenData(source, SigmfMetadata.Read(beside, length: null), source.Remaining);
        }
        return OpenByMetadata(source);
    }

    private static BinarySignal OpenByMetadata(ByteSource source)
    {
        var metadata = SigmfMetadata.Read(source, length: null);
        string reason = metadata.IsMetadataOnly ? " It holds no samples: 'core:metadata_only' is set." : "";
        var data = OpenBeside(source, DataPath(source, source.Name, metadata), "samples", reason);
        source.Dispose();
        try
        {
            return OpenData(data, metadata, data.Head.IsEmpty ? 0 : data.Remaining);
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    private static BinarySignal OpenCollection(ByteSource source, ReadSettings settings)
    {
        string[] paths = [.. SigmfMetadata.ReadCollection(source).Select(name =>
            InFolderOf(source.Name, HasExtension(name, Meta) ? name : name + Meta, "core:streams", source))];
        using var meta = OpenBeside(source, Choose(paths, settings.ArrayName, source), "recording", advice: "");
        source.Dispose();
        return OpenByMetadata(meta);
    }

    private static BinarySignal OpenData(ByteSource data, SigmfMetadata metadata, long? length) =>
        new(data, metadata.Layout, metadata.Encoding, new SigmfSamples(data, metadata, length));

    private static bool HasExtension(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static string Sibling(string name, string extension) =>
        Path.ChangeExtension(
            name, Path.GetExtension(name).Any(char.IsLower) ? extension : extension.ToUpperInvariant());

    private static string DataPath(ByteSource source, string metaPath, SigmfMetadata meta) =>
        meta.Dataset is { } name ? InFolderOf(metaPath, name, "core:dataset", source) : Sibling(metaPath, Data);

    private static string InFolderOf(string path, string name, string field, ByteSource source) =>
        name.Length == 0 || name.AsSpan().ContainsAny("/\\:\0")
            ? throw source.Fault($"its '{field}' must name a file in its own folder, not '{name}'.")
            : path[..^Path.GetFileName(path).Length] + name;

    private static ByteSource OpenBeside(ByteSource source, string path, string content, string advice)
    {
        if (!File.Exists(path))
            throw source.Fault($"its {content} should be in {path}, but there is no such file.{advice}");
        var other = ByteSource.OpenFile(path);
        other.Listener = source.Listener;
        return other;
    }

    private static BinarySignal OpenArchive(ByteSource source, ReadSettings settings)
    {
        var stream = source.ToSeekable();
        var members = ListMembers(stream, source);
        string metaPath = Choose([.. members.Keys.Where(IsRecording)], settings.ArrayName, source);
        stream.Position = 0;
        var archive = source.Length is null
            ? new ByteSource(stream, source.Name) { Listener = source.Listener }
            : source;

        archive.MoveTo(members[metaPath].Start);
        var metadata = SigmfMetadata.Read(archive, members[metaPath].Length);
        string dataPath = DataPath(source, metaPath, metadata);
        if (!members.TryGetValue(dataPath, out var data))
            throw source.Fault($"the archive has no {dataPath}.");
        archive.MoveTo(data.Start);
        long present = Math.Min(data.Length, archive.Remaining ?? 0);
        if (present < data.Length)
            source.Note($"{CountedBytes.CutShort(data.Length, present)} Those are read.");
        return OpenData(archive, metadata, present);

        // The tar of macOS adds a hidden file beside each one.
        static bool IsRecording(string path) =>
            HasExtension(path, Meta) && !Path.GetFileName(path).StartsWith("._", StringComparison.Ordinal);
    }

    private static Dictionary<string, (long Start, long Length)> ListMembers(Stream stream, ByteSource source)
    {
        Dictionary<string, (long Start, long Length)> members = [];
        using var tar = new TarReader(stream, leaveOpen: true);
        try
        {
            while (tar.GetNextEntry() is { } entry)
            {
                if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile)
                    members[entry.Name] = (entry.DataOffset, entry.Length);
            }
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or FormatException
            or ArgumentException or OverflowException or InvalidOperationException or NotSupportedException)
        {
            source.Note("the archive is truncated or damaged, so only the files before that place are seen.");
        }
        return members;
    }

    private static string Choose(string[] paths, string? wanted, ByteSource source)
    {
        if (paths.Length == 0)
            throw source.Fault($"the archive has no {Meta} file.");
        string[] names = Array.ConvertAll(paths, path => Path.GetFileNameWithoutExtension(path));
        int index = wanted is null && paths.Length == 1 ? 0 : Array.IndexOf(names, wanted);
        if (index < 0 && int.TryParse(wanted, out int number) && number >= 1 && number <= paths.Length)
            index = number - 1;
        return index >= 0
            ? paths[index]
            : throw source.Fault($"it holds the recordings {string.Join(", ", names)}. Choose one with --array NAME.");
    }
}
