using System.Diagnostics;
using System.Text;

namespace Twiddle.Planning;

/// <summary>
/// The text of a wisdom file: a first line with the format's version, and then paragraphs with blank lines between them.
/// A paragraph that is not an entry is kept as it is, so that writing the file again loses nothing.
/// </summary>
internal sealed class WisdomFile
{
    public const int LargestBytes = 16 << 20;

    private const string Heading = "twiddle wisdom ", Version = "1";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    public List<WisdomEntry> Entries { get; } = [];

    /// <summary>The first line of each paragraph that is neither an entry nor a comment.</summary>
    public List<int> DamagedLines { get; } = [];

    private List<string> Others { get; } = [];

    /// <exception cref="InvalidDataException">The file is not wisdom, or is of another version.</exception>
    public static WisdomFile Read(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        var text = new StringBuilder();
        char[] buffer = new char[1 << 14];
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            if (text.Append(buffer, 0, count).Length > LargestBytes)
                throw new InvalidDataException($"{path} is past the limit of {LargestBytes >> 20} MB for a wisdom file.");
        }
        string[] lines = text.ToString().ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries);
        var file = new WisdomFile();
        if (Array.TrueForAll(lines, line => line == ""))
            return file;
        if (!lines[0].StartsWith(Heading, StringComparison.Ordinal))
            throw new InvalidDataException($"{path} is not a wisdom file: it does not start with '{Heading}{Version}'.");
        if (lines[0][Heading.Length..] is var version and not Version)
            throw new InvalidDataException($"{path} is wisdom of version {version[..Math.Min(version.Length, 20)]}, but this Twiddle reads version {Version}.");
        for (int first = 1, end; first < lines.Length; first = end + 1)
        {
            end = Array.IndexOf(lines, "", first) is var blank and >= 0 ? blank : lines.Length;
            file.AddParagraph(lines[first..end], first + 1);
        }
        return file;
    }

    /// <summary>Changes a file, or makes it. Readers see the old text or the new, and writers in other processes take turns.</summary>
    public static void Update(string path, Action<List<WisdomEntry>> change)
    {
        var link = new FileInfo(path);
        path = (link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        using var turn = WaitForTurn(path + ".lock");
        var file = File.Exists(path) ? Read(path) : new();
        change(file.Entries);
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join("\n\n", [Heading + Version, .. file.Others, .. file.Entries.Select(entry => entry.Write())]) + "\n");
        if (bytes.Length > LargestBytes)
            throw new IOException($"{path} would be past the limit of {LargestBytes >> 20} MB for a wisdom file.");
        string temporary = path + ".tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }
            if (File.Exists(path) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The lock file stays: deleting it would let two writers each lock a file of that name.</summary>
    private static FileStream WaitForTurn(string path)
    {
        for (long start = Stopwatch.GetTimestamp(); ; Thread.Sleep(10))
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && Stopwatch.GetElapsedTime(start) < LongestWait)
            {
                // Another writer has it.
            }
        }
    }

    private void AddParagraph(string[] lines, int lineNumber)
    {
        string[] comments = Array.FindAll(lines, line => line.StartsWith('#')), fields = Array.FindAll(lines, line => !line.StartsWith('#'));
        var entry = WisdomEntry.Read(fields);
        Entries.AddRange(entry is null ? [] : [entry]);
        DamagedLines.AddRange(entry is null && fields.Length > 0 ? [lineNumber] : []);
        if ((entry is null ? lines : comments) is [_, ..] kept)
            Others.Add(string.Join('\n', kept));
    }
}
