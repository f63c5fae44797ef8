using System.Diagnostics;
using System.Text;

namespace Twiddle.Planning;

/// <summary>
/// The text of a wisdom file: a first line with the format's version, and then paragraphs with blank lines between
/// them. A paragraph that is not an entry is kept as it is, so that writing the file again loses nothing.
/// </summary>
internal sealed class WisdomFile
{
    public const int LargestBytes = 16 << 20;

    private const string Heading = "twiddle wisdom ", Version = "1";

    /// <summary>How much of an unknown version a message quotes.</summary>
    private const int LongestVersion = 20;

    private const int BufferLength = 1 << 14;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(10);

    public List<WisdomEntry> Entries { get; } = [];

    /// <summary>The first line of each paragraph that is neither an entry nor a comment.</summary>
    public List<int> DamagedLines { get; } = [];

    private List<string> Others { get; } = [];

    /// <exception cref="InvalidDataException">The file is not wisdom, or is of another version.</exception>
    public static WisdomFile Read(string path) => Parse(ReadText(path), path);

    /// <inheritdoc cref="Read"/>
    public static WisdomFile Parse(string text, string path)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries);
        var file = new WisdomFile();
        if (Array.TrueForAll(lines, line => line == ""))
            return file;
        CheckHeading(lines[0], path);
        int first = 1;
        while (first < lines.Length)
        {
            int blank = Array.IndexOf(lines, "", first);
            int end = blank >= 0 ? blank : lines.Length;
            file.AddParagraph(lines[first..end], lineNumber: first + 1);
            first = end + 1;
        }
        return file;
    }

    /// <summary>
    /// Changes a file, or makes it. Readers see the old text or the new, and writers in other processes take turns.
    /// </summary>
    public static void Update(string path, Action<List<WisdomEntry>> change)
    {
        var link = new FileInfo(path);
        path = (link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        using var turn = WaitForTurn(path + ".lock");
        var file = File.Exists(path) ? Read(path) : new();
        change(file.Entries);
        byte[] bytes = Encoding.UTF8.GetBytes(file.Write());
        if (bytes.Length > LargestBytes)
            throw new IOException($"{path} would be past the limit of {LargestBytes >> 20} MB for a wisdom file.");
        ReplaceWhole(path, bytes);
    }

    public string Write() =>
        string.Join("\n\n", [Heading + Version, .. Others, .. Entries.Select(entry => entry.Write())]) + "\n";

    private static string ReadText(string path)
    {
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var reader = new StreamReader(stream);
        var text = new StringBuilder();
        char[] buffer = new char[BufferLength];
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            text.Append(buffer, 0, count);
            if (text.Length > LargestBytes)
            {
                throw new InvalidDataException(
                    $"{path} is past the limit of {LargestBytes >> 20} MB for a wisdom file.");
            }
        }
        return text.ToString();
    }

    private static void CheckHeading(string line, string path)
    {
        if (!line.StartsWith(Heading, StringComparison.Ordinal))
        {
            throw new InvalidDataException(
                $"{path} is not a wisdom file: it does not start with '{Heading}{Version}'.");
        }
        string version = line[Heading.Length..];
        if (version == Version)
            return;
        string quoted = version[..Math.Min(version.Length, LongestVersion)];
        throw new InvalidDataException(
            $"{path} is wisdom of version {quoted}, but this Twiddle reads version {Version}.");
    }

    private static void ReplaceWhole(string path, byte[] bytes)
    {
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
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && Stopwatch.GetElapsedTime(start) < LongestWait)
            {
                // Another writer has it.
                Thread.Sleep(BetweenTries);
            }
        }
    }

    private void AddParagraph(string[] lines, int lineNumber)
    {
        string[] comments = Array.FindAll(lines, line => line.StartsWith('#'));
        string[] fields = Array.FindAll(lines, line => !line.StartsWith('#'));
        var entry = WisdomEntry.Read(fields);
        if (entry is not null)
            Entries.Add(entry);
        else if (fields.Length > 0)
            DamagedLines.Add(lineNumber);

        string[] kept = entry is null ? lines : comments;
        if (kept.Length > 0)
            Others.Add(string.Join('\n', kept));
    }
}
